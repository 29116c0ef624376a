namespace Adequa;

/// <summary>What the values of a <see cref="LoadSeries"/> mean.</summary>
public enum LoadScope
{
    /// <summary>A factor on every bus's own load.</summary>
    PerUnit,

    /// <summary>The system's load in MW, shared in proportion to the buses' own loads.</summary>
    System,

    /// <summary>One area's load in MW, shared in proportion to its buses' own loads.</summary>
    Area,

    /// <summary>One bus's load in MW.</summary>
    Bus,
}

/// <summary>A load for every step, constant within the step.</summary>
public sealed record LoadSeries
{
    /// <summary>What the values mean.</summary>
    public LoadScope Scope { get; init; }

    /// <summary>The area or bus, for those scopes.</summary>
    public string? Id { get; init; }

    /// <summary>The values, weather years end to end.</summary>
    public required IReadOnlyList<double> Values { get; init; }

    internal string ColumnName => Scope switch
    {
        LoadScope.PerUnit => "load_pu",
        LoadScope.System => "load_mw",
        _ => Id ?? "",
    };
}

/// <summary>One year of a profile that holds several.</summary>
public sealed record WeatherYear
{
    /// <summary>The year's name.</summary>
    public required string Id { get; init; }

    /// <summary>How many values of each series belong to it.</summary>
    public required int Steps { get; init; }

    /// <summary>How likely it is beside the others.</summary>
    public double Weight { get; init; } = 1;

    /// <summary>When its first step begins, if known.</summary>
    public DateTimeOffset? Start { get; init; }
}

/// <summary>Load through time: one series for the whole system, or one for each area or bus.</summary>
public sealed record LoadProfile
{
    /// <summary>Series of equal length. A bus's own series takes it out of its area's.</summary>
    public required IReadOnlyList<LoadSeries> Series { get; init; }

    /// <summary>The years that the series hold, in order. Empty means one year or less.</summary>
    public IReadOnlyList<WeatherYear> WeatherYears { get; init; } = [];

    /// <summary>True if the hours are in no order of time, as when steps are given by their durations.</summary>
    public bool IsDurationCurve { get; init; }

    /// <summary>The length of a step.</summary>
    public double StepH { get; init; } = 1;

    /// <summary>True if the series are one period, however long, and not a row of years.</summary>
    public bool IsOnePeriod { get; init; }

    /// <summary>For each step: operating reserve, which is held before any load is served.</summary>
    public IReadOnlyList<double> ReserveMw { get; init; } = [];

    /// <summary>A price for each step, if demand response follows one.</summary>
    public IReadOnlyList<double> PricesPerMwh { get; init; } = [];

    /// <summary>When the first hour begins, if known.</summary>
    public DateTimeOffset? Start { get; init; }

    /// <summary>Where the profile was read, for messages.</summary>
    public InputLocation? Origin { get; init; }
}
