namespace Adequa;

/// <summary>One simulated year, step by step.</summary>
public sealed record ReplayResult : SystemResult
{
    internal ReplayResult(PreparedStudy study, long year)
        : base(study) => Year = year;

    /// <summary>Counted from 1.</summary>
    public long Year { get; }

    /// <summary>The weather year that it meets, if there are several.</summary>
    public string? WeatherYear { get; internal init; }

    /// <summary>The length of a step.</summary>
    public double StepH { get; internal init; }

    /// <summary>Every step.</summary>
    public IReadOnlyList<ReplayStep> Steps { get; internal init; } = [];

    /// <summary>Every outage, by its start.</summary>
    public IReadOnlyList<ReplayOutage> Outages { get; internal init; } = [];

    /// <summary>The system's losses, as far as they lie within the year.</summary>
    public IReadOnlyList<LossEvent> Events { get; internal init; } = [];
}

/// <summary>One step of a replayed year. Power is the mean over the step.</summary>
public sealed record ReplayStep
{
    internal ReplayStep()
    {
    }

    /// <summary>When it begins, from the start of the year.</summary>
    public double StartH { get; internal init; }

    /// <summary>The same by the calendar, if the load has dates.</summary>
    public DateTimeOffset? Time { get; internal init; }

    /// <summary>The system's load.</summary>
    public double LoadMw { get; internal init; }

    /// <summary>What its units could give, without stores.</summary>
    public double AvailableMw { get; internal init; }

    /// <summary>What stores gave, less what they took.</summary>
    public double FromStoresMw { get; internal init; }

    /// <summary>What they hold at its end, less what is owed to loads.</summary>
    public double StoredMwh { get; internal init; }

    /// <summary>The load lost.</summary>
    public double LostMw { get; internal init; }

    /// <summary>The buses that lost any.</summary>
    public IReadOnlyList<string> LosingBuses { get; internal init; } = [];

    /// <summary>False if some of it could not be solved.</summary>
    public bool IsSolved { get; internal init; }
}

/// <summary>A stretch in which one thing is out, or derated.</summary>
public sealed record ReplayOutage
{
    internal ReplayOutage(string id) => Id = id;

    /// <summary>The equipment or the event.</summary>
    public string Id { get; }

    /// <summary>When it begins, from the start of the year.</summary>
    public double FromH { get; internal init; }

    /// <summary>When it ends, or the year does.</summary>
    public double ToH { get; internal init; }

    /// <summary>The share that is left.</summary>
    public double AvailablePu { get; internal init; }

    /// <summary>True for maintenance.</summary>
    public bool IsPlanned { get; internal init; }
}
