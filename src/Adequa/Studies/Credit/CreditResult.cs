namespace Adequa;

/// <summary>How load is added to measure what a resource can carry.</summary>
public enum AddedLoad
{
    /// <summary>The same MW in every step.</summary>
    Flat,

    /// <summary>All load is scaled, and the credit is the rise of its peak.</summary>
    Scaled,
}

/// <summary>What to find the capacity credit of.</summary>
public sealed record CreditRequest
{
    /// <summary>The ids of the equipment that is taken together as the resource, whether or not it is in service. Empty asks only what the standards need.</summary>
    public IReadOnlyList<string> Resource { get; init; } = [];

    /// <summary>The key of the index that is held level.</summary>
    public string Metric { get; init; } = "eens";

    /// <summary>How load is added.</summary>
    public AddedLoad Load { get; init; }
}

/// <summary>The firm capacity that brings one index to its limit.</summary>
public sealed record FirmNeed
{
    internal FirmNeed(string index, double limit, Estimate firm) => (Index, Limit, Firm) = (index, limit, firm);

    /// <summary>Its key in results.</summary>
    public string Index { get; }

    /// <summary>The limit.</summary>
    public double Limit { get; }

    /// <summary>Negative if the standard is met, by so much flat load to spare.</summary>
    public Estimate Firm { get; }
}

/// <summary>Capacity credits. From a simulation, the bounds of each are its 95 % interval.</summary>
public sealed record CreditResult : SystemResult
{
    internal CreditResult(StudySettings settings, ProblemList problems, Study study, RunSummary run, CreditRequest request)
        : base(settings, problems, study) => (Run, Request) = (run, request);

    /// <summary>The years of each of its runs, and the time of all.</summary>
    public RunSummary Run { get; }

    /// <summary>What was asked.</summary>
    public CreditRequest Request { get; }

    /// <summary>The resource's rating.</summary>
    public double NameplateMw { get; internal init; }

    /// <summary>The metric without the resource.</summary>
    public Estimate? Without { get; internal init; }

    /// <summary>The metric with it.</summary>
    public Estimate? With { get; internal init; }

    /// <summary>Effective load-carrying capability: the load that can be added with it, at the risk that there is without it.</summary>
    public Estimate? Elcc { get; internal init; }

    /// <summary>Equivalent firm capacity: what never-failing capacity gives the same risk in its place.</summary>
    public Estimate? Efc { get; internal init; }

    /// <summary>For each standard, with the resource in service.</summary>
    public IReadOnlyList<FirmNeed> Needs { get; internal init; } = [];
}
