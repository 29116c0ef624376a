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

    /// <summary>Power that a store gives, or that it forgoes of what it would take.</summary>
    Offer,

    /// <summary>Output curtailed at a farm that must otherwise be taken.</summary>
    Spill,

    /// <summary>Reactance added to a branch. It injects nothing itself.</summary>
    SeriesReactance,

    /// <summary>Reactive power from equipment that does not exist, to measure a shortage.</summary>
    Shortage,

    /// <summary>Power from nowhere, at a high price. It keeps every problem feasible, and shows where a real one is not.</summary>
    Fictitious,
}

/// <summary>A bounded variable that injects P and Q at a bus, in proportion to its value. Its owner is the link, offer or branch that it belongs to.</summary>
internal readonly record struct Control(ControlKind Kind, int Bus, double P, double Q, double Lower, double Upper, double Cost = 0, int Owner = -1)
{
    public bool JoinsBuses => Kind is ControlKind.Link or ControlKind.SeriesReactance;
}

/// <summary>One optimal power flow, in per unit. It is filled anew for each solve.</summary>
internal sealed class AcProblem(AcNetwork network, BranchLimit limit, Grid grid)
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

    /// <summary>All of the network's branches. Those whose reactance or rating moves are this problem's own.</summary>
    public AcBranch[] BranchModels { get; } = [.. network.Branches.Select((branch, index) => network.Limits[index].ForwardMw.Varies || grid.SeriesCompensators.Exists(device => device.Branch == index) ? branch.Copy() : branch)];

    /// <summary>The controls that are reactances.</summary>
    public List<int> SeriesControls { get; } = [];

    public int MostControls { get; } = (11 * network.BusCount) + grid.MustTake.Length + network.Links.Length + grid.SeriesCompensators.Count + (2 * grid.Stores.Length);

    /// <summary>Gives the branches the reactances of a point.</summary>
    public void Tune(ReadOnlySpan<double> x)
    {
        foreach (int control in SeriesControls)
        {
            BranchModels[Controls[control].Owner].AddReactance(x[(2 * network.BusCount) + control]);
        }
    }

    /// <summary>A voltage whose limits leave no room is a constant.</summary>
    public bool HasFreeVoltage(int bus) => IsEnergised[bus] && VMax[bus] - VMin[bus] > 1e-7;

    /// <summary>The from bus of a link or a reactance, whose own bus is the to bus.</summary>
    public int OtherBus(in Control control) => network.Ends[(control.Kind == ControlKind.Link ? network.Branches.Length : 0) + control.Owner].From;
}
