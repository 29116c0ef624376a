namespace Adequa;

/// <summary>What a control of an <see cref="AcProblem"/> stands for.</summary>
internal enum ControlKind
{
    Generation,
    ReactiveGeneration,

    /// <summary>Its Q is multiplied by the voltage squared.</summary>
    Susceptance,

    /// <summary>The share of a load that is shed, times the size of that load.</summary>
    Shedding,

    /// <summary>Power that also leaves another bus.</summary>
    Link,

    /// <summary>Reactive power from equipment that does not exist, to measure a shortage.</summary>
    Shortage,

    /// <summary>Power from nowhere, at a high price. It keeps every problem feasible, and shows where a real one is not.</summary>
    Fictitious,
}

/// <summary>A bounded variable that injects P and Q at a bus, in proportion to its value.</summary>
internal readonly record struct Control(ControlKind Kind, int Bus, double P, double Q, double Lower, double Upper, double Cost = 0, int Link = -1);

/// <summary>One optimal power flow, in per unit. It is filled anew for each solve.</summary>
internal sealed class AcProblem(AcNetwork network, BranchLimit limit)
{
    public AcNetwork Network => network;

    public BranchLimit Limit => limit;

    public bool[] IsEnergised { get; } = new bool[network.BusCount];

    /// <summary>One bus of each island, whose angle is zero.</summary>
    public bool[] IsReference { get; } = new bool[network.BusCount];

    public double[] VMin { get; } = new double[network.BusCount];

    public double[] VMax { get; } = new double[network.BusCount];

    /// <summary>The power drawn whatever the controls do: P and Q of each bus in turn.</summary>
    public double[] Demand { get; } = new double[2 * network.BusCount];

    public double[] Susceptance { get; } = new double[network.BusCount];

    /// <summary>The branches that are in.</summary>
    public List<int> Branches { get; } = [];

    public List<Control> Controls { get; } = [];

    public int MostControls => (10 * network.BusCount) + network.Links.Length;

    /// <summary>A voltage whose limits leave no room is a constant.</summary>
    public bool HasFreeVoltage(int bus) => IsEnergised[bus] && VMax[bus] - VMin[bus] > 1e-7;

    /// <summary>The bus that a link's power leaves.</summary>
    public int OtherBus(in Control control) => network.Ends[network.Branches.Length + control.Link].From;
}
