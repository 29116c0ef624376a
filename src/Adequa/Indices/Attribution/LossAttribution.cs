namespace Adequa;

/// <summary>Why load is lost. Each is what remains once those before it are accounted for.</summary>
public enum LossCause
{
    /// <summary>All capacity together is too little.</summary>
    Capacity,

    /// <summary>Load is cut off, or lies in a part of the grid that has too little by itself.</summary>
    Isolation,

    /// <summary>Flows meet their limits.</summary>
    Congestion,

    /// <summary>Voltages cannot be held.</summary>
    Voltage,
}

/// <summary>A part of the system's energy not served.</summary>
public sealed record LossShare
{
    internal LossShare(IReadOnlyList<string> outages, Estimate eens, double share) => (Outages, Eens, Share) = (outages, eens, share);

    /// <summary>The cause, in the list by cause.</summary>
    public LossCause? Cause { get; internal init; }

    /// <summary>The ids of what is out, in the other lists. There are none for the loss that no outage explains.</summary>
    public IReadOnlyList<string> Outages { get; }

    /// <summary>For one outage: the kind of equipment, or <c>maintenance</c>.</summary>
    public string? Kind { get; internal init; }

    /// <summary>For one outage: its buses.</summary>
    public IReadOnlyList<string> Buses { get; internal init; } = [];

    /// <summary>The energy.</summary>
    public Estimate Eens { get; }

    /// <summary>Its share of the whole.</summary>
    public double Share { get; }
}

/// <summary>What a small addition at one place would save.</summary>
public sealed record MarginalValue
{
    internal MarginalValue(string id, Estimate saved) => (Id, Saved) = (id, saved);

    /// <summary>The bus or the connection.</summary>
    public string Id { get; }

    /// <summary>The energy saved for each MW.</summary>
    public Estimate Saved { get; }
}

/// <summary>Why the system loses energy, and what would help. Each list is by falling size, and is empty if the method cannot give it.</summary>
public sealed record LossAttribution
{
    internal LossAttribution()
    {
    }

    /// <summary>The shares of the causes, which sum to one.</summary>
    public IReadOnlyList<LossShare> Causes { get; internal init; } = [];

    /// <summary>The shares of single outages, which sum to one.</summary>
    public IReadOnlyList<LossShare> Outages { get; internal init; } = [];

    /// <summary>The combinations of outages that lose most.</summary>
    public IReadOnlyList<LossShare> Combinations { get; internal init; } = [];

    /// <summary>The value of capacity that never fails, at each bus where it has any.</summary>
    public IReadOnlyList<MarginalValue> BusValues { get; internal init; } = [];

    /// <summary>The value of a higher limit, on each connection where it has any.</summary>
    public IReadOnlyList<MarginalValue> BranchValues { get; internal init; } = [];
}
