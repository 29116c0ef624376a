namespace Adequa;

/// <summary>One bus in a solved state.</summary>
public sealed record BusState
{
    internal BusState(string id) => Id = id;

    /// <summary>The bus.</summary>
    public string Id { get; }

    /// <summary>The connected part that it lies in, counted from 1.</summary>
    public int Island { get; internal init; }

    /// <summary>Its demand.</summary>
    public double LoadMw { get; internal init; }

    /// <summary>What its exchanges are scheduled to export beside that, if anything.</summary>
    public double ExportMw { get; internal init; }

    /// <summary>What its units, imports and any negative load could supply.</summary>
    public double AvailableMw { get; internal init; }

    /// <summary>What they supply in one dispatch that sheds least. Others may shed the same.</summary>
    public double? GenerationMw { get; internal init; }

    /// <summary>The load shed. Null if the state is unsolved.</summary>
    public double? CurtailmentMw { get; internal init; }

    /// <summary>In an AC network, the voltage. It is zero at a dead bus.</summary>
    public double? VmPu { get; internal init; }

    /// <summary>In an AC network, the angle.</summary>
    public double? VaDeg { get; internal init; }

    /// <summary>In an AC network, the reactive output of its units and compensators.</summary>
    public double? GenerationMvar { get; internal init; }

    /// <summary>With a reactive split, the part of the curtailment that is for want of reactive power.</summary>
    public double? ReactiveCurtailmentMw { get; internal init; }

    /// <summary>With a reactive split, this bus's share of the least injection that avoids that part everywhere.</summary>
    public double? VarShortageMvar { get; internal init; }

    /// <summary>In an AC network, its limits that hold back load, among <c>v_min</c>, <c>v_max</c>, <c>q_min</c>, <c>q_max</c> and <c>capacity</c>.</summary>
    public IReadOnlyList<string> BindingLimits { get; internal init; } = [];
}

/// <summary>One branch or DC line in service in a solved state.</summary>
public sealed record BranchState
{
    internal BranchState(Connection connection) => (Id, FromBus, ToBus) = (connection.Id, connection.FromBus, connection.ToBus);

    /// <summary>The branch or DC line.</summary>
    public string Id { get; }

    /// <summary>The bus that a positive flow leaves.</summary>
    public string FromBus { get; }

    /// <summary>The bus that a positive flow enters.</summary>
    public string ToBus { get; }

    /// <summary>The flow in the reported dispatch.</summary>
    public double FlowMw { get; internal init; }

    /// <summary>In an AC network, the reactive flow. Both flows are those at the from end.</summary>
    public double? FlowMvar { get; internal init; }

    /// <summary>The limit in the direction of the flow, if there is one. In an AC network it is the rating in MVA.</summary>
    public double? LimitMw { get; internal init; }

    /// <summary>The flow as a share of its limit.</summary>
    public double? LoadingPu { get; internal init; }

    /// <summary>The reactance that its series compensator adds, if it has one.</summary>
    public double? AddedXPu { get; internal init; }

    /// <summary>True if the limit holds back load that could otherwise be served, or served at less cost.</summary>
    public bool IsBinding { get; internal init; }
}

/// <summary>Something done to bring a state within limits.</summary>
public sealed record CorrectiveStep
{
    internal CorrectiveStep(string violation, string action) => (Violation, Action) = (violation, action);

    /// <summary>What was wrong.</summary>
    public string Violation { get; }

    /// <summary>What was done about it.</summary>
    public string Action { get; }

    /// <summary>What the next power flow showed, if there was one.</summary>
    public string? Effect { get; internal init; }
}

/// <summary>What a consequence says about one state in one hour.</summary>
internal sealed record StateDetail(bool IsSolved, BusState[] Buses, BranchState[] Branches)
{
    public CorrectiveStep[] Steps { get; init; } = [];
}
