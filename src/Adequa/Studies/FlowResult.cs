namespace Adequa;

/// <summary>One AC power flow.</summary>
public sealed record FlowResult : SystemResult
{
    internal FlowResult(PreparedStudy study, IReadOnlyList<string> outages)
        : base(study) => Outages = outages;

    /// <summary>The equipment that is out.</summary>
    public IReadOnlyList<string> Outages { get; }

    /// <summary>False if no solution was found. There are then no buses or branches, and <see cref="Failure"/> says why.</summary>
    public bool Converged => Failure is null;

    /// <summary>The likely place and cause, if it did not converge.</summary>
    public FlowFailure? Failure { get; internal init; }

    /// <summary>The Newton steps from the last start.</summary>
    public int Iterations { get; internal init; }

    /// <summary>True if a flat start failed, and the buses' own voltages were the start.</summary>
    public bool StartedFromFile { get; internal init; }

    /// <summary>The active power lost in branches.</summary>
    public double LossesMw => Branches.Sum(branch => branch.FromMw + branch.ToMw);

    /// <summary>Every bus.</summary>
    public IReadOnlyList<BusFlow> Buses { get; internal init; } = [];

    /// <summary>Every energised branch and DC line.</summary>
    public IReadOnlyList<BranchFlow> Branches { get; internal init; } = [];
}

/// <summary>Why a power flow has no solution.</summary>
public sealed record FlowFailure
{
    internal FlowFailure(string bus, string cause) => (Bus, Cause) = (bus, cause);

    /// <summary>The bus most likely to blame.</summary>
    public string Bus { get; }

    /// <summary>The likely cause, in words.</summary>
    public string Cause { get; }
}

/// <summary>One bus in a power flow.</summary>
public sealed record BusFlow
{
    internal BusFlow(string id, string type) => (Id, Type) = (id, type);

    /// <summary>The bus.</summary>
    public string Id { get; }

    /// <summary>What it ended as: <c>slack</c>, <c>pv</c>, <c>pq</c>, or <c>dead</c> in an island without generation.</summary>
    public string Type { get; }

    /// <summary>Its island, counted from 1.</summary>
    public int Island { get; internal init; }

    /// <summary>The voltage.</summary>
    public double VmPu { get; internal init; }

    /// <summary>The angle.</summary>
    public double VaDeg { get; internal init; }

    /// <summary>The output of its units.</summary>
    public double GenerationMw { get; internal init; }

    /// <summary>The reactive output of its units and of the compensators that hold its voltage.</summary>
    public double GenerationMvar { get; internal init; }

    /// <summary>Its demand, which a dead bus does not get.</summary>
    public double LoadMw { get; internal init; }

    /// <summary>Its reactive demand.</summary>
    public double LoadMvar { get; internal init; }

    /// <summary>The limits that it is beyond, among <c>v_min</c>, <c>v_max</c>, <c>q_min</c>, <c>q_max</c> and <c>capacity</c>.</summary>
    public IReadOnlyList<string> Violations { get; internal init; } = [];
}

/// <summary>One branch or DC line in a power flow. Power counts as positive into it, at both ends.</summary>
public sealed record BranchFlow
{
    internal BranchFlow(Connection connection) => (Id, FromBus, ToBus) = (connection.Id, connection.FromBus, connection.ToBus);

    /// <summary>The branch or DC line.</summary>
    public string Id { get; }

    /// <summary>Its from bus.</summary>
    public string FromBus { get; }

    /// <summary>Its to bus.</summary>
    public string ToBus { get; }

    /// <summary>The active power at the from end.</summary>
    public double FromMw { get; internal init; }

    /// <summary>The reactive power there.</summary>
    public double FromMvar { get; internal init; }

    /// <summary>The active power at the to end.</summary>
    public double ToMw { get; internal init; }

    /// <summary>The reactive power there.</summary>
    public double ToMvar { get; internal init; }

    /// <summary>The flow as a share of the rating, if there is one.</summary>
    public double? LoadingPu { get; internal init; }
}
