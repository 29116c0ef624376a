namespace Adequa;

/// <summary>The details of a study by minimal cut sets.</summary>
public sealed record CutSetSummary
{
    internal CutSetSummary()
    {
    }

    /// <summary>Each delivery point's minimal cuts, by falling energy.</summary>
    public IReadOnlyList<MinimalCut> Cuts { get; internal init; } = [];

    /// <summary>Every operating state, the rejected ones too.</summary>
    public IReadOnlyList<OperatingStateResult> States { get; internal init; } = [];

    /// <summary>Where strategies were compared: each, by rising energy not served. All other results are those of the one listed first in the settings.</summary>
    public IReadOnlyList<PlaceIndices> Ranking { get; internal init; } = [];
}

/// <summary>Outages that interrupt a bus while no part of them does. Amounts are means over the operating states, for the study's period.</summary>
public sealed record MinimalCut
{
    internal MinimalCut(string bus, IReadOnlyList<string> outages, CutSums sums, bool hasCost) =>
        (Bus, Outages, Frequency, DurationH, InterruptedMw, EensMwh, Cost) = (bus, outages, sums.Frequency, sums.MeanDurationH, sums.Hours > 0 ? sums.EnergyMwh / sums.Hours : 0, sums.EnergyMwh, hasCost ? sums.Cost : null);

    /// <summary>The delivery point.</summary>
    public string Bus { get; }

    /// <summary>What is out. It is nothing where the intact grid loses load.</summary>
    public IReadOnlyList<string> Outages { get; }

    /// <summary>How often it interrupts the bus.</summary>
    public double Frequency { get; }

    /// <summary>For how long each time.</summary>
    public double DurationH { get; }

    /// <summary>The mean power lost each time.</summary>
    public double InterruptedMw { get; }

    /// <summary>The energy not served.</summary>
    public double EensMwh { get; }

    /// <summary>Its cost, if every load has one.</summary>
    public double? Cost { get; }

    /// <summary>Why it ends in a blackout, where it does: <c>divergence</c>, <c>rounds</c> or <c>no_action</c>.</summary>
    public IReadOnlyList<string> Blackout { get; internal init; } = [];
}

/// <summary>What became of one operating state. Amounts are sums over buses, as if it lasted the study's whole period.</summary>
public sealed record OperatingStateResult
{
    internal OperatingStateResult(string id) => Id = id;

    /// <summary>Its name.</summary>
    public string Id { get; }

    /// <summary>Its share of the weight of all states.</summary>
    public double Weight { get; internal init; }

    /// <summary>Its load, exchanges included.</summary>
    public double LoadMw { get; internal init; }

    /// <summary>The first kind of limit that it breaks with nothing out, if screening rejected it.</summary>
    public string? RejectedFor { get; internal init; }

    /// <summary>Where it does.</summary>
    public string? RejectedAt { get; internal init; }

    /// <summary>How many contingencies were solved. It and the rest are null if the state was not studied.</summary>
    public int? Contingencies { get; internal init; }

    /// <summary>How many of them end in a blackout.</summary>
    public int? Blackouts { get; internal init; }

    /// <summary>How many leave a voltage too high before any action of an operator.</summary>
    public int? Overvoltages { get; internal init; }

    /// <summary>The interruptions.</summary>
    public double? Frequency { get; internal init; }

    /// <summary>Their hours.</summary>
    public double? Hours { get; internal init; }

    /// <summary>The power that they interrupt.</summary>
    public double? InterruptedMw { get; internal init; }

    /// <summary>The energy not served.</summary>
    public double? EensMwh { get; internal init; }

    /// <summary>Its cost, if every load has one.</summary>
    public double? Cost { get; internal init; }
}
