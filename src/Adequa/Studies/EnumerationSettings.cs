namespace Adequa;

/// <summary>
/// Which states an enumeration visits. With no depth, cut-off or list, it takes them in order of probability until the
/// bounds meet <see cref="StudySettings.Precision"/>. A depth that is not given is the largest that is.
/// </summary>
public sealed record EnumerationSettings
{
    /// <summary>The most outages at once, over all kinds together. An event counts once.</summary>
    public int? Depth { get; init; }

    /// <summary>The most units out. Wind farms and compensators count as units.</summary>
    public int? UnitDepth { get; init; }

    /// <summary>The most branches out. DC lines and events count as branches.</summary>
    public int? BranchDepth { get; init; }

    /// <summary>The most outages in a state that has both units and branches out.</summary>
    public int? MixedDepth { get; init; }

    /// <summary>Leaves out states less probable than this.</summary>
    public double? ProbabilityCutoff { get; init; }

    /// <summary>Leaves out states entered less often than this in 8760 hours.</summary>
    public double? FrequencyCutoffPerYr { get; init; }

    /// <summary>Lets each last-level state stand for its deeper descendants. It improves estimates, and leaves bounds as they are.</summary>
    public bool Termination { get; init; }

    /// <summary>From this order on, a state that loses load stands for all its descendants. It needs a constant load, and understates the energy.</summary>
    public int? EarlyTermination { get; init; }

    /// <summary>Also merges units whose rates differ by under 10 %, with the worst rates among them. It overstates the risk.</summary>
    public bool MergeSimilarUnits { get; init; }

    /// <summary>The only states to visit, beside the intact one: for each, the ids of what is out.</summary>
    public IReadOnlyList<IReadOnlyList<string>>? Contingencies { get; init; }

    /// <summary>The most states to solve, with identical units merged. By default three million, or fewer where each is solved at many loads.</summary>
    public long? MaxStates { get; init; }

    internal bool HasDepth => (Depth ?? UnitDepth ?? BranchDepth ?? MixedDepth) is not null;

    internal bool HasFixedStates => HasDepth || (ProbabilityCutoff ?? FrequencyCutoffPerYr) is not null || Contingencies is not null;
}

/// <summary>What an enumeration visited.</summary>
public sealed record EnumerationSummary
{
    internal EnumerationSummary()
    {
    }

    /// <summary>The states that were solved, the intact one included, with identical units merged.</summary>
    public long StatesSolved { get; internal init; }

    /// <summary>The probability of the states that they are.</summary>
    public double Probability { get; internal init; }

    /// <summary>With termination: that probability, and what the states that lose load stand for.</summary>
    public double? TerminatedProbability { get; internal init; }

    /// <summary>The sum of the frequencies of all of them, if rates are known.</summary>
    public double? StateFrequencyPerYr { get; internal init; }

    /// <summary>How many states there are of each kind, such as <c>unit</c> or <c>bus_isolation</c>, with none merged.</summary>
    public IReadOnlyDictionary<string, double> StateCounts { get; internal init; } = new Dictionary<string, double>();

    /// <summary>The worst states, for the system and for each bus.</summary>
    public IReadOnlyList<WorstState> Maxima { get; internal init; } = [];

    /// <summary>How deeply each bus is curtailed.</summary>
    public IReadOnlyList<CurtailmentDepth> Depths { get; internal init; } = [];
}
