namespace Adequa;

/// <summary>Where a LINWRI lies on the reliability bar.</summary>
public enum ReliabilityZone
{
    /// <summary>Above zero: better than the reference in its first year.</summary>
    Improvement,

    /// <summary>Zero.</summary>
    Unchanged,

    /// <summary>Below zero, and above the unacceptable level if there is one.</summary>
    ModerateDegradation,

    /// <summary>At that level or below it.</summary>
    SignificantDegradation,
}

/// <summary>Scenarios side by side.</summary>
public sealed record ComparisonResult : SystemResult
{
    internal ComparisonResult(StudySettings settings, ProblemList problems, Study study, RunSummary run)
        : base(settings, problems, study) => Run = run;

    /// <summary>The work behind them all. Its precision is the worst among them.</summary>
    public RunSummary Run { get; }

    /// <summary>The reference first.</summary>
    public IReadOnlyList<ScenarioResult> Scenarios { get; internal init; } = [];

    /// <summary>For each sweep over the size of farms that must be taken.</summary>
    public IReadOnlyList<HostingResult> Hosting { get; internal init; } = [];

    /// <summary>True if the scenarios are places, and follow the reference from best to worst.</summary>
    public bool IsRanked { get; internal init; }
}

/// <summary>One scenario in all years of the plan.</summary>
public sealed record ScenarioResult
{
    internal ScenarioResult(string name, IReadOnlyList<ScenarioYear> years) => (Name, Years) = (name, years);

    /// <summary>The scenario.</summary>
    public string Name { get; }

    /// <summary>The first year first.</summary>
    public IReadOnlyList<ScenarioYear> Years { get; }

    /// <summary>Its present values, and its benefit over the reference. docs/compare.md defines the keys.</summary>
    public IndexSet Economics { get; internal init; } = new();

    /// <summary>If it is one point of a sweep: which.</summary>
    public SweepPoint? Sweep { get; internal init; }

    /// <summary>For a stage of a project: the scenario that it follows.</summary>
    public string? From { get; internal init; }

    /// <summary>For a stage: its benefit over that scenario.</summary>
    public IndexSet Step { get; internal init; } = new();

    /// <summary>The rating of its farms that must be taken.</summary>
    public double MustTakeMw { get; internal init; }

    /// <summary>The first year of the plan whose LINWRI is unacceptable.</summary>
    public int? UnacceptableYear { get; internal init; }

    /// <summary>How much later that is than the reference's. If the scenario has no such year, it is at least this much later.</summary>
    public int? DeferralYears { get; internal init; }
}

/// <summary>One scenario in one year of the plan.</summary>
public sealed record ScenarioYear
{
    internal ScenarioYear(int year, RunResult result) => (Year, Result) = (year, result);

    /// <summary>Counted from 1.</summary>
    public int Year { get; }

    /// <summary>Its own indices.</summary>
    public RunResult Result { get; }

    /// <summary>Its system indices less the reference's in the same year, each with the error of that difference.</summary>
    public IndexSet Difference { get; internal init; } = new();

    /// <summary>The same for each bus that both have.</summary>
    public IReadOnlyList<PlaceIndices> BusDifferences { get; internal init; } = [];

    /// <summary>The interruption cost avoided for each further MWh reduced or shifted, against the point before it in a sweep, or the stage before it, or the reference.</summary>
    public Estimate? Dricb { get; internal init; }

    /// <summary>One less the weighted sum of its indices, each over the reference's in the first year.</summary>
    public Estimate? Linwri { get; internal init; }

    /// <summary>Where that lies on the reliability bar.</summary>
    public ReliabilityZone? Zone { get; internal init; }
}
