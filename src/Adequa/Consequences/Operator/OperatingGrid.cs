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
    private readonly (double Sin, double Cos)[] _phases = new (double, double)[model.Network.BusCount];
    private readonly Complex[] _linkDraws = new Complex[model.Network.BusCount];
    private readonly BranchLoad[] _flows = new BranchLoad[model.Network.Branches.Length];
    private BaseCase? _base;
    private LimitViolation? _worst;

    public AcModel Model => model;

    /// <summary>The equipment and the load before any shedding.</summary>
    public AcState State { get; } = new(model);

    public FlowCase Flow { get; } = new(model.Network);

    public NewtonPowerFlow Newton { get; } = new(model.Network) { TolerancePu = 1e-6 };

    public FlowStatus Status { get; private set; }

    public BusControls[] Controls { get; } = new BusControls[model.Network.BusCount];

    /// <summary>The first thing wrong with the latest flow.</summary>
    public LimitViolation Worst => _worst ??= LimitViolation.WorstIn(this);

    /// <summary>A live bus in the part where the latest flow failed.</summary>
    public int DivergentBus => IsLive(Newton.WorstBus) ? Newton.WorstBus : Slacks.Max();

    public Islands Islands { get; private set; } = model.Network.IslandsOf([.. model.Network.Ends.Select(_ => true)]);

    /// <summary>By island: its slack bus, or -1 if it is dead.</summary>
    public List<int> Slacks { get; } = [];

    /// <summary>The slack's entry is its output in the last flow.</summary>
    public double[] Generation { get; } = new double[model.Network.BusCount];

    /// <summary>What each bus is meant to give. A slack's output differs from it by whatever has not been shared out.</summary>
    public double[] Planned { get; } = new double[model.Network.BusCount];

    public double[] Shed { get; } = new double[model.Network.BusCount];

    /// <summary>Reactive power from equipment that the grid does not have.</summary>
    public double[] Support { get; } = new double[model.Network.BusCount];

    /// <summary>The buses whose voltage was too low before any support.</summary>
    public bool[] WasLow { get; } = new bool[model.Network.BusCount];

    public StateMarks Marks { get; set; }

    public int RoundsLeft { get; set; }

    /// <summary>Null unless someone will read it.</summary>
    public List<CorrectiveStep>? Log { get; set; }

    public BaseCase Base => _base ?? throw new InvalidOperationException("No state has begun.");

    public string NameOf(int bus) => model.Grid.Buses[bus].Id;

    public string Mw(double valuePu) => (valuePu * model.Network.BaseMva).ToString("0.##", System.Globalization.CultureInfo.InvariantCulture);

    public bool IsLive(int bus) => Slacks[Islands.OfBus[bus]] >= 0;

    public double Reserve(int bus) => Math.Max(0, State.Capacity[bus] - Generation[bus]);

    /// <summary>The reactive load that is still served.</summary>
    public double ServedQ(int bus) => State.LoadP[bus] > 0 ? State.LoadQ[bus] * (1 - (Shed[bus] / State.LoadP[bus])) : State.LoadQ[bus];

    /// <summary>That of the units which hold the voltage.</summary>
    public double ReactiveOutput(int bus) => Flow.Injections[(2 * bus) + 1] - OtherQ(bus);

    /// <summary>The load that is still served at a delivery point. Exchanges are not shed.</summary>
    public double Sheddable(int bus) => model.Grid.Buses[bus].DemandShare > 0 && IsLive(bus) ? Math.Max(0, State.LoadP[bus] - Shed[bus]) : 0;

    public void SetEquipment(ReadOnlySpan<double> availability, ReadOnlySpan<double> outputPu)
    {
        State.SetEquipment(availability, outputPu);
        BusControls.Fill(Controls, model, schedule, State, availability);
    }

    /// <summary>Gives <see cref="State"/> the assumed support, and the range that shunts have left.</summary>
    public void HandToOptimiser()
    {
        for (int bus = 0; bus < _busCount; bus++)
        {
            State.Susceptance[bus] = Controls[bus].Shunt;
            State.Reactive[bus].Max += Support[bus];
        }
    }

    /// <summary>Changes what a bus gives, and is meant to.</summary>
    public void Move(int bus, double change) => (Generation[bus], Planned[bus]) = (Generation[bus] + change, Planned[bus] + change);

    /// <summary>Finds by a flow of its own what a bus lacks to hold a voltage. The latest flow is then spent.</summary>
    public double? ReactiveToHold(int bus, double voltagePu)
    {
        (Flow.Roles[bus], Flow.Vm[bus], Status) = (BusRole.Regulated, voltagePu, FlowStatus.Estimated);
        return Newton.Solve(Flow) ? Flow.Injections[(2 * bus) + 1] - Flow.Q[bus] : null;
    }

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
            Planned[bus] = Generation[bus];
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

        Array.Clear(_linkDraws);
        for (int link = 0; link < model.Network.Links.Length; link++)
        {
            var (from, to) = model.Network.Ends[model.Network.Branches.Length + link];
            if (State.IsIn[model.Network.Branches.Length + link] && IsLive(from) && IsLive(to))
            {
                var draw = model.Network.DrawOf(link, model.Network.Links[link].PMw);
                (_linkDraws[from], _linkDraws[to]) = (_linkDraws[from] + draw.From, _linkDraws[to] + draw.To);
            }
        }

        (bool, double) Rank(int bus) => (slackBus is null ? model.Grid.Buses[bus].IsSlack : NameOf(bus) == slackBus, State.Capacity[bus]);
    }

    /// <summary>Sets each slack's output to what balances its island, given the losses of the latest flow, or else each branch's equal share of the base case's.</summary>
    public void EstimateSlacks()
    {
        Status = Status == FlowStatus.Diverged ? FlowStatus.Estimated : Status;
        Array.Clear(_excess);
        for (int bus = 0; bus < _busCount; bus++)
        {
            _excess[Islands.OfBus[bus]] += NetInjection(bus) - model.Network.Shunts[bus].Real;
        }

        for (int branch = 0; branch < model.Network.Branches.Length; branch++)
        {
            _excess[Islands.OfBus[model.Network.Branches[branch].From]] -= !State.IsIn[branch] || !IsLive(model.Network.Branches[branch].From) ? 0
                : Status == FlowStatus.Converged ? _flows[branch].FromPower.Real + _flows[branch].ToPower.Real : Base.LossesPu / model.Network.Branches.Length;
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

        (Status, _worst) = (isSolved ? FlowStatus.Converged : FlowStatus.Diverged, null);
        foreach (int slack in Slacks.Where(slack => isSolved && slack >= 0))
        {
            Generation[slack] += Flow.Injections[2 * slack] - NetInjection(slack);
        }

        UpdateFlows();
    }

    public void SolveDcFlow(FastDecoupledPowerFlow solver)
    {
        Schedule(keepsVoltages: false);
        solver.SolveDc(Flow);
        (Status, _worst) = (FlowStatus.DcOnly, null);
        EstimateSlacks();
        UpdateFlows();
    }

    public BranchLoad FlowOn(int index) => _flows[index];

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

    private double NetInjection(int bus) => Generation[bus] - State.LoadP[bus] + Shed[bus] - _linkDraws[bus].Real;

    private double OtherQ(int bus) => Controls[bus].FixedQ + Support[bus] - ServedQ(bus) - _linkDraws[bus].Imaginary;

    private void Schedule(bool keepsVoltages)
    {
        for (int bus = 0; bus < _busCount; bus++)
        {
            bool regulates = schedule[bus].Voltage is not null && Controls[bus].Regulation.Min < Controls[bus].Regulation.Max;
            var role = Flow.Roles[bus] = !IsLive(bus) ? BusRole.Dead : Slacks[Islands.OfBus[bus]] == bus ? BusRole.Slack : regulates ? BusRole.Regulated : BusRole.Load;
            Flow.Vm[bus] = role == BusRole.Dead ? 0 : role != BusRole.Load ? schedule[bus].Voltage ?? 1 : keepsVoltages && Flow.Vm[bus] > 0 ? Flow.Vm[bus] : Base.Vm[bus];
            Flow.Va[bus] = keepsVoltages ? Flow.Va[bus] : Base.Va[bus];
            Flow.P[bus] = NetInjection(bus);
            Flow.Q[bus] = Controls[bus].Regulation.Min + OtherQ(bus);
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
            double allowed = Math.Clamp(output, Controls[bus].Regulation.Min, Controls[bus].Regulation.Max);
            if (Flow.Roles[bus] == BusRole.Regulated && Math.Abs(output - allowed) > 1e-5)
            {
                (Flow.Roles[bus], Flow.Q[bus], hasChanged) = (BusRole.Load, allowed + OtherQ(bus), true);
            }
        }

        return hasChanged;
    }

    private void UpdateFlows()
    {
        for (int bus = 0; bus < _busCount; bus++)
        {
            _phases[bus] = Math.SinCos(Flow.Va[bus]);
        }

        for (int index = 0; index < _flows.Length; index++)
        {
            var branch = model.Network.Branches[index];
            double dcFlow = branch.DcSusceptance * (Flow.Va[branch.From] - Flow.Va[branch.To] - branch.Shift);
            _flows[index] = !Flow.IsIn[index] ? default : Status == FlowStatus.DcOnly ? new BranchLoad(dcFlow, -dcFlow, Math.Abs(dcFlow)) : branch.LoadAt(Flow.Vm, _phases);
        }
    }
}
