using System.Numerics;

namespace Adequa;

internal enum FlowStatus
{
    /// <summary>No flow has been run since the last change, so losses are those of the base case.</summary>
    Estimated,
    Converged,
    Diverged,

    /// <summary>Only the DC model could be solved.</summary>
    DcOnly,
}

/// <summary>The intact grid at one load, solved: where an operator starts from.</summary>
internal sealed record BaseCase(double[] Vm, double[] Va, double[] Generation, int[] ReceivingBus, double LossesPu);

/// <summary>The grid as an operator sees and changes it while settling one state, in per unit by bus. Each thread has its own.</summary>
internal sealed class OperatingGrid(AcModel model, BusSchedule[] schedule, string? slackBus = null)
{
    private readonly int _busCount = model.Network.BusCount;
    private readonly double[] _excess = new double[model.Network.BusCount];
    private readonly Complex[] _voltages = new Complex[model.Network.BusCount];
    private BaseCase? _base;

    public AcModel Model => model;

    /// <summary>The equipment and the load before any shedding.</summary>
    public AcState State { get; } = new(model);

    public FlowCase Flow { get; } = new(model.Network);

    public FlowStatus Status { get; set; }

    public Islands Islands { get; private set; } = model.Network.IslandsOf([.. model.Network.Ends.Select(_ => true)]);

    /// <summary>By island: its slack bus, or -1 if it is dead.</summary>
    public List<int> Slacks { get; } = [];

    /// <summary>The slack's entry is its output in the last flow.</summary>
    public double[] Generation { get; } = new double[model.Network.BusCount];

    public double[] Shed { get; } = new double[model.Network.BusCount];

    /// <summary>Reactive power from equipment that the grid does not have.</summary>
    public double[] Support { get; } = new double[model.Network.BusCount];

    /// <summary>The buses whose voltage was too low before any support.</summary>
    public bool[] WasLow { get; } = new bool[model.Network.BusCount];

    /// <summary>The buses that have lost capacity.</summary>
    public bool[] HasLostCapacity { get; } = new bool[model.Network.BusCount];

    public StateMarks Marks { get; set; }

    /// <summary>Null unless someone will read it.</summary>
    public List<CorrectiveStep>? Log { get; set; }

    public BaseCase Base => _base ?? throw new InvalidOperationException("No state has begun.");

    public string NameOf(int bus) => model.Grid.Buses[bus].Id;

    public string Mw(double valuePu) => (valuePu * model.Network.BaseMva).ToString("0.##", System.Globalization.CultureInfo.InvariantCulture);

    public bool IsLive(int bus) => Slacks[Islands.OfBus[bus]] >= 0;

    public double Reserve(int bus) => Math.Max(0, State.Capacity[bus] - Generation[bus]);

    /// <summary>The reactive load that is still served.</summary>
    public double ServedQ(int bus) => State.LoadP[bus] > 0 ? State.LoadQ[bus] * (1 - (Shed[bus] / State.LoadP[bus])) : State.LoadQ[bus];

    public double ReactiveOutput(int bus) => Flow.Injections[(2 * bus) + 1] + ServedQ(bus) - Support[bus];

    /// <summary>Starts from a base case, once <see cref="State"/> is set.</summary>
    public void Begin(BaseCase baseCase)
    {
        (_base, Marks, Status) = (baseCase, StateMarks.None, FlowStatus.Estimated);
        Array.Clear(Shed);
        Array.Clear(Support);
        Array.Clear(WasLow);
        for (int bus = 0; bus < _busCount; bus++)
        {
            Generation[bus] = Math.Min(baseCase.Generation[bus], State.Capacity[bus]);
            HasLostCapacity[bus] = State.Capacity[bus] < schedule[bus].Capacity - 1e-9;
        }

        FindIslands();
    }

    /// <summary>Each island with capacity gets a slack: the marked bus if it has any, else the largest. The others lose their load.</summary>
    public void FindIslands()
    {
        Islands = model.Network.IslandsOf(State.IsIn);
        Slacks.Clear();
        Slacks.AddRange(Islands.FirstBus.Select(_ => -1));
        for (int bus = 0; bus < _busCount; bus++)
        {
            int island = Islands.OfBus[bus];
            bool survives = model.SlackBuses?.Any(slack => Islands.OfBus[slack] == island) != false;
            if (survives && State.Capacity[bus] > 0 && (Slacks[island] < 0 || Rank(bus).CompareTo(Rank(Slacks[island])) > 0))
            {
                Slacks[island] = bus;
            }
        }

        for (int bus = 0; bus < _busCount; bus++)
        {
            (Shed[bus], Generation[bus]) = IsLive(bus) ? (Shed[bus], Generation[bus]) : (Math.Max(0, State.LoadP[bus]), 0);
        }

        (bool, double) Rank(int bus) => (slackBus is null ? model.Grid.Buses[bus].IsSlack : NameOf(bus) == slackBus, State.Capacity[bus]);
    }

    /// <summary>Sets each slack's output to what balances its island, given each branch's equal share of the base case's losses.</summary>
    public void EstimateSlacks()
    {
        Array.Clear(_excess);
        for (int bus = 0; bus < _busCount; bus++)
        {
            _excess[Islands.OfBus[bus]] += NetInjection(bus);
        }

        for (int branch = 0; branch < model.Network.Branches.Length; branch++)
        {
            _excess[Islands.OfBus[model.Network.Branches[branch].From]] -= State.IsIn[branch] ? Base.LossesPu / model.Network.Branches.Length : 0;
        }

        foreach (int slack in Slacks.Where(slack => slack >= 0))
        {
            Generation[slack] -= _excess[Islands.OfBus[slack]];
        }
    }

    /// <summary>Runs a flow from the base case's voltages, or from the last solution.</summary>
    public void SolveFlow(IPowerFlow solver, bool enforcesReactiveLimits)
    {
        Schedule(keepsVoltages: Status == FlowStatus.Converged);
        bool isSolved;
        do
        {
            isSolved = solver.Solve(Flow);
        }
        while (isSolved && enforcesReactiveLimits && FixBusesAtReactiveLimits());

        Status = isSolved ? FlowStatus.Converged : FlowStatus.Diverged;
        foreach (int slack in Slacks.Where(slack => isSolved && slack >= 0))
        {
            Generation[slack] += Flow.Injections[2 * slack] - NetInjection(slack);
        }

        UpdateVoltages();
    }

    public void SolveDcFlow(FastDecoupledPowerFlow solver)
    {
        Schedule(keepsVoltages: false);
        solver.SolveDc(Flow);
        EstimateSlacks();
        UpdateVoltages();
        Status = FlowStatus.DcOnly;
    }

    public BranchLoad FlowOn(int index)
    {
        var branch = model.Network.Branches[index];
        double dcFlow = branch.DcSusceptance * (Flow.Va[branch.From] - Flow.Va[branch.To] - branch.Shift);
        return !Flow.IsIn[index] ? default : Status == FlowStatus.DcOnly ? new BranchLoad(dcFlow, -dcFlow, Math.Abs(dcFlow)) : branch.Flow(_voltages[branch.From], _voltages[branch.To]);
    }

    public double Loading(int branch) => FlowOn(branch).Size(model.Rules.Limit) / model.Network.Branches[branch].LimitPu;

    /// <summary>The branch that is furthest over its limit, or -1.</summary>
    public int MostOverloaded()
    {
        (int Branch, double Loading) worst = (-1, 1 + 1e-6);
        for (int branch = 0; branch < model.Network.Branches.Length; branch++)
        {
            worst = Loading(branch) is var loading && loading > worst.Loading ? (branch, loading) : worst;
        }

        return worst.Branch;
    }

    private double NetInjection(int bus) => Generation[bus] - State.LoadP[bus] + Shed[bus] + LinkInjection(bus);

    private double LinkInjection(int bus)
    {
        double injection = 0;
        for (int link = 0; link < model.Network.Links.Length; link++)
        {
            var (from, to) = model.Network.Ends[model.Network.Branches.Length + link];
            bool runs = State.IsIn[model.Network.Branches.Length + link] && IsLive(from) && IsLive(to);
            injection += runs ? ((bus == to ? 1 : 0) - (bus == from ? 1 : 0)) * model.Network.Links[link].PMw / model.Network.BaseMva : 0;
        }

        return injection;
    }

    private void Schedule(bool keepsVoltages)
    {
        for (int bus = 0; bus < _busCount; bus++)
        {
            bool regulates = schedule[bus].Voltage is not null && State.Reactive[bus].Min < State.Reactive[bus].Max;
            var role = Flow.Roles[bus] = !IsLive(bus) ? BusRole.Dead : Slacks[Islands.OfBus[bus]] == bus ? BusRole.Slack : regulates ? BusRole.Regulated : BusRole.Load;
            Flow.Vm[bus] = role == BusRole.Dead ? 0 : role != BusRole.Load ? schedule[bus].Voltage ?? 1 : keepsVoltages ? Flow.Vm[bus] : Base.Vm[bus];
            Flow.Va[bus] = keepsVoltages ? Flow.Va[bus] : Base.Va[bus];
            Flow.P[bus] = NetInjection(bus);
            Flow.Q[bus] = Math.Clamp(schedule[bus].Q, State.Reactive[bus].Min, State.Reactive[bus].Max) - ServedQ(bus) + Support[bus];
            Flow.Susceptance[bus] = State.FixedSusceptance[bus];
        }

        for (int connection = 0; connection < Flow.IsIn.Length; connection++)
        {
            Flow.IsIn[connection] = State.IsIn[connection] && IsLive(model.Network.Ends[connection].From);
        }
    }

    private bool FixBusesAtReactiveLimits()
    {
        bool hasChanged = false;
        for (int bus = 0; bus < _busCount; bus++)
        {
            double output = ReactiveOutput(bus);
            double allowed = Math.Clamp(output, State.Reactive[bus].Min, State.Reactive[bus].Max);
            if (Flow.Roles[bus] == BusRole.Regulated && Math.Abs(output - allowed) > 1e-5)
            {
                (Flow.Roles[bus], Flow.Q[bus], hasChanged) = (BusRole.Load, allowed - ServedQ(bus) + Support[bus], true);
            }
        }

        return hasChanged;
    }

    private void UpdateVoltages()
    {
        for (int bus = 0; bus < _busCount; bus++)
        {
            _voltages[bus] = Complex.FromPolarCoordinates(Flow.Vm[bus], Flow.Va[bus]);
        }
    }
}
