namespace Adequa;

/// <summary>One cell of a piece of equipment as it changes through the load profile. It wins over the equipment's own value.</summary>
public sealed record TimeSeries
{
    /// <summary>Its id, or <c>kind:id</c>.</summary>
    public required string Equipment { get; init; }

    /// <summary>The column, such as <c>capacity_mw</c> or <c>failure_factor</c>. docs/series.md lists them.</summary>
    public required string Column { get; init; }

    /// <summary>One for each step of the load profile. Several series may share one list, which is then held once.</summary>
    public required IReadOnlyList<double> Values { get; init; }

    /// <summary>Where it was read, for messages.</summary>
    public InputLocation? Origin { get; init; }
}

/// <summary>A planned outage.</summary>
public sealed record Maintenance
{
    /// <summary>The id of the equipment, or <c>kind:id</c>.</summary>
    public required string Equipment { get; init; }

    /// <summary>When it begins, from the start of the year.</summary>
    public required double StartH { get; init; }

    /// <summary>How long it lasts.</summary>
    public required double DurationH { get; init; }

    /// <summary>The one weather year in which it happens. Null means every year, going on from the year's end to its start.</summary>
    public string? WeatherYear { get; init; }

    /// <summary>The share of a unit that stays in service.</summary>
    public double AvailablePu { get; init; }

    /// <summary>Where it was read, for messages.</summary>
    public InputLocation? Origin { get; init; }
}
