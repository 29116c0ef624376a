namespace Adequa;

internal enum AcStatus
{
    /// <summary>At a local optimum that has been verified.</summary>
    Solved,

    /// <summary>The least violation that was found is above zero.</summary>
    Infeasible,
    Failed,
}

/// <summary>Builds the optimal power flows of one state, and solves each from one start after another until an answer checks out.</summary>
internal sealed class AcOptimiser
{
    // A control with less room than this is a constant.
    private const double LeastRange = 1e-9;

    // Each tries another start, a dearer fictitious power, or more care.
    private static readonly Attempt[] Attempts =
    [
        new(new InteriorPointPlan(0.1, 50), Penalty: 100, Voltage: 0.6, Shed: 0.1),
        new(new InteriorPointPlan(1, 80), Penalty: 3000, Voltage: 0.5, Shed: 0.5),
        new(new InteriorPointPlan(1, 200, IsCautious: true), Penalty: 3000, Voltage: 0.7, Shed: 0.8),
        new(new InteriorPointPlan(10, 300, IsCautious: true), Penalty: 1000, Voltage: 0.3, Shed: 0.3),
        new(new InteriorPointPlan(0.01, 150), Penalty: 1000, Voltage: 0.9, Shed: 0.95),
    ];

    private readonly AcModel _model;
    private readonly AcState _state;
    private readonly AcVerifier _verifier;
    private readonly double[] _outputShare;

    public AcOptimiser(AcModel model, AcState state)
    {
        (_model, _state) = (model, state);
        Problem = new AcProblem(model.Network, model.Rules.Limit, model.Grid);
        Program = new AcProgram(Problem);
        _verifier = new AcVerifier(Problem);
        _outputShare = new double[model.Network.BusCount];
        Shedding = new (double, double)[model.Network.BusCount];
        MayInject = new bool[model.Network.BusCount];
        Parts = new Islands(0, []);
    }

    public AcProblem Problem { get; }

    public AcProgram Program { get; }

    /// <summary>What branches and links together connect.</summary>
    public Islands Parts { get; private set; }

    /// <summary>By bus: the range of the share of its load that may be shed.</summary>
    public (double Min, double Max)[] Shedding { get; }

    /// <summary>Buses where a reactive shortage may be made up. If any may, that is what is minimised.</summary>
    public bool[] MayInject { get; }

    /// <summary>Replaces every lower voltage limit that is above it.</summary>
    public double LowestVMinPu { get; set; }

    public double Voltage(int bus) => Problem.IsEnergised[bus] ? Program.Solver.X[(2 * bus) + 1] : 0;

    public double ValueOf(int control) => Program.Solver.X[Program.FirstControl + control];

    /// <summary>Finds what is energised: the parts that have both supply and load. Any load may then be shed.</summary>
    public void Begin()
    {
        var network = _model.Network;
        var islands = network.IslandsOf(_state.IsIn);
        Parts = network.Links.Length == 0 ? islands : network.IslandsOf(_state.IsIn, withLinks: true);
        var parts = new (double Supply, double Load, bool HasSlack)[Parts.Count];
        for (int bus = 0; bus < network.BusCount; bus++)
        {
            ref var part = ref parts[Parts.OfBus[bus]];
            part.Supply += _state.IsDisconnected[bus] ? 0 : _state.Capacity[bus] + Math.Max(0, -_state.LoadP[bus]);
            part.Load += Math.Max(0, _state.LoadP[bus]);
            part.HasSlack |= _model.SlackBuses?.Contains(bus) != false;
        }

        foreach (var (bus, output, _) in _state.Farms)
        {
            parts[Parts.OfBus[bus]].Supply += _state.IsDisconnected[bus] ? 0 : output;
        }

        foreach (var (_, offer) in _state.Offers)
        {
            ref var part = ref parts[Parts.OfBus[offer.Bus]];
            (offer.Sign > 0 ? ref part.Supply : ref part.Load) += _state.IsDisconnected[offer.Bus] ? 0 : offer.MostMw / network.BaseMva;
        }

        for (int bus = 0; bus < network.BusCount; bus++)
        {
            var part = parts[Parts.OfBus[bus]];
            Problem.IsEnergised[bus] = part is { Supply: > 0, HasSlack: true } && (part.Load > 0 || (_model.Rules.SlackAbsorbs && _state.Farms.Length > 0));
            Problem.IsReference[bus] = islands.FirstBus[islands.OfBus[bus]] == bus;
            _outputShare[bus] = part.Load / part.Supply;
        }

        Problem.Branches.Clear();
        for (int branch = 0; branch < network.Branches.Length; branch++)
        {
            if (_state.IsIn[branch] && Problem.IsEnergised[network.Branches[branch].From])
            {
                Problem.Branches.Add(branch);
            }
        }

        AllowAnyShedding();
    }

    public void AllowAnyShedding()
    {
        Array.Fill(Shedding, (0, 1));
        Array.Clear(MayInject);
        LowestVMinPu = double.PositiveInfinity;
    }

    /// <summary>True only if a point within all limits was found that serves every load.</summary>
    public bool ServesAll()
    {
        for (int bus = 0; bus < Shedding.Length; bus++)
        {
            if (_state.LoadP[bus] > 0 && !(Problem.IsEnergised[bus] && _outputShare[bus] < 1))
            {
                return false;
            }

            Shedding[bus] = (0, 0);
        }

        bool serves = Try(new Attempt(new InteriorPointPlan(1, 15), Penalty: 0, Voltage: 0.6, Shed: 0.1)) == AcStatus.Solved;
        AllowAnyShedding();
        return serves;
    }

    /// <summary>Leaves the solver at the optimum, or at the point of least violation.</summary>
    public AcStatus Minimise()
    {
        // One local verdict of infeasibility may be the fault of its start, or of too low a penalty.
        int infeasible = 0;
        int lastInfeasible = 0;
        for (int index = 0; index < Attempts.Length; index++)
        {
            var status = Try(Attempts[index]);
            (infeasible, lastInfeasible) = status == AcStatus.Infeasible ? (infeasible + 1, index) : (infeasible, lastInfeasible);
            if (status == AcStatus.Solved && Program.Solver.Objective > AcCurtailment.ThresholdPu && _state.Farms.Length == 0 && HasSurplus())
            {
                TryOtherStarts(index + 1);
            }

            if (status == AcStatus.Solved || infeasible == 2)
            {
                return status;
            }
        }

        return lastInfeasible > 0 ? Try(Attempts[lastInfeasible]) : AcStatus.Failed;
    }

    /// <summary>Sets the problem up for an attempt. With no penalty there is no fictitious power.</summary>
    public void Build(double penalty)
    {
        var network = _model.Network;
        Problem.Controls.Clear();
        Array.Clear(Problem.Demand);
        bool pricesShedding = !MayInject.Contains(true);
        for (int bus = 0; bus < network.BusCount; bus++)
        {
            var limits = _model.Grid.Buses[bus];
            (Problem.VMin[bus], Problem.VMax[bus]) = _state.VoltageRange[bus] ?? (limits.VMinPu == limits.VMaxPu ? limits.VMinPu ?? 0 : Math.Min(limits.VMinPu ?? 0, LowestVMinPu), limits.VMaxPu ?? 2);
            Problem.Susceptance[bus] = Problem.IsEnergised[bus] ? _state.FixedSusceptance[bus] : 0;
            if (Problem.IsEnergised[bus])
            {
                AddControls(bus, pricesShedding, penalty);
            }
        }

        for (int branch = 0; branch < network.Branches.Length && _model.Grid.HasVaryingLimits; branch++)
        {
            Problem.BranchModels[branch].LimitPu = network.Limits[branch].ForwardMw.Varies ? Math.Max(1e-4, _state.LimitsOf(branch).Forward) : Problem.BranchModels[branch].LimitPu;
        }

        for (int link = 0; link < network.Links.Length; link++)
        {
            var (to, limits) = (network.Ends[network.Branches.Length + link].To, _state.LimitsOf(network.Branches.Length + link));
            if (_state.IsIn[network.Branches.Length + link] && Problem.IsEnergised[to])
            {
                Add(new Control(ControlKind.Link, to, 1, 0, -limits.Backward, limits.Forward, Owner: link));
                var (from, draw) = (network.Ends[network.Branches.Length + link].From, network.DrawOf(link, 0));
                Problem.Demand[(2 * from) + 1] += draw.From.Imaginary;
                Problem.Demand[2 * to] += draw.To.Real;
                Problem.Demand[(2 * to) + 1] += draw.To.Imaginary;
            }
        }

        AddDevices(pricesShedding);
        Program.Load();
    }

    /// <summary>Flat voltages, and units sharing the load.</summary>
    public void WriteStart(Span<double> x, double voltage, double shed, double fictitious)
    {
        for (int bus = 0; bus < _outputShare.Length; bus++)
        {
            (x[2 * bus], x[(2 * bus) + 1]) = (0, double.Lerp(Math.Max(Problem.VMin[bus], Problem.VMax[bus] - 0.15), Problem.VMax[bus], voltage));
        }

        int variable = Program.FirstControl;
        foreach (var control in Problem.Controls)
        {
            double range = control.Upper - control.Lower;
            x[variable++] = control.Kind switch
            {
                ControlKind.Fictitious => fictitious,
                ControlKind.Shortage => 0.01,
                ControlKind.Shedding => control.Lower + (shed * range),
                ControlKind.Generation => Math.Clamp(_outputShare[control.Bus] * (1 - shed), 0.1, 0.9) * control.Upper,
                _ => Math.Clamp(0, control.Lower + Math.Min(0.3 * range, 1), control.Upper - Math.Min(0.3 * range, 1)),
            };
        }
    }

    /// <summary>
    /// A negative price means that power has to be got rid of somewhere. Losses do that with flow in either direction,
    /// so the problem then tends to have several optima.
    /// </summary>
    private bool HasSurplus() => Program.Solver.Lambda.ToArray().Min() < -0.02;

    private void TryOtherStarts(int first)
    {
        double best = Program.Solver.Objective;
        Program.Solver.Keep();
        foreach (var attempt in Attempts.AsSpan(first))
        {
            if (!attempt.Plan.IsCautious && best > AcCurtailment.ThresholdPu && Try(attempt) == AcStatus.Solved && Program.Solver.Objective < best - 1e-6)
            {
                best = Program.Solver.Objective;
                Program.Solver.Keep();
            }
        }

        Program.Solver.Recall();
    }

    private AcStatus Try(Attempt attempt)
    {
        Build(attempt.Penalty);
        WriteStart(Program.Solver.X, attempt.Voltage, attempt.Shed, attempt.Plan.FirstBarrier / attempt.Penalty);
        if (!Program.Solver.Solve(attempt.Plan with { GoodEnough = 1e-6 }))
        {
            return AcStatus.Failed;
        }

        return _verifier.LargestError(Program.Solver.X) <= AcVerifier.TolerancePu ? AcStatus.Solved : attempt.Penalty > 0 ? AcStatus.Infeasible : AcStatus.Failed;
    }

    private void AddControls(int bus, bool pricesShedding, double penalty)
    {
        var (p, q) = (_state.LoadP[bus], _state.LoadQ[bus]);
        (Problem.Demand[2 * bus], Problem.Demand[(2 * bus) + 1]) = (p, q);
        Add(new Control(ControlKind.Generation, bus, 1, 0, _model.Rules.SlackAbsorbs && _model.Grid.Buses[bus].IsSlack ? -_state.Capacity[bus] : 0, _state.Capacity[bus]));
        Add(new Control(ControlKind.ReactiveGeneration, bus, 0, 1, _state.Reactive[bus].Min, _state.Reactive[bus].Max));
        Add(new Control(ControlKind.Susceptance, bus, 0, 1, _state.Susceptance[bus].Min, _state.Susceptance[bus].Max));
        if (p < 0)
        {
            // Shedding a negative load spills generation, which is free.
            Add(new Control(ControlKind.Shedding, bus, -1, q / -p, 0, -p));
        }

        double cheaper = 0;
        foreach (var (_, share, weight) in p > 0 ? _model.Blocks[bus] : [])
        {
            var (least, most) = (Math.Clamp(Shedding[bus].Min - cheaper, 0, share), Math.Clamp(Shedding[bus].Max - cheaper, 0, share));
            Add(new Control(ControlKind.Shedding, bus, 1, q / p, least * p, most * p, pricesShedding ? weight : 0));
            cheaper += share;
        }

        if (MayInject[bus])
        {
            Add(new Control(ControlKind.Shortage, bus, 0, 1, 0, double.PositiveInfinity, 1));
        }

        if (penalty > 0)
        {
            // Active power is dearer, so that a want of reactive power shows as one.
            Add(new Control(ControlKind.Fictitious, bus, 0, 1, 0, double.PositiveInfinity, penalty));
            Add(new Control(ControlKind.Fictitious, bus, 0, -1, 0, double.PositiveInfinity, penalty));
            Add(new Control(ControlKind.Fictitious, bus, 0.1, 0, 0, double.PositiveInfinity, penalty));
            Add(new Control(ControlKind.Fictitious, bus, -0.1, 0, 0, double.PositiveInfinity, penalty));
        }
    }

    private void AddDevices(bool pricesOffers)
    {
        foreach (var (index, offer) in _state.Offers)
        {
            if (Problem.IsEnergised[offer.Bus])
            {
                double most = offer.MostMw / _model.Network.BaseMva;
                Problem.Demand[2 * offer.Bus] += offer.Sign < 0 ? most : 0;
                Add(new Control(ControlKind.Offer, offer.Bus, 1, 0, 0, most, pricesOffers ? offer.Cost : 0, index));
            }
        }

        // Curtailing wind costs more than discharging a store, and much less than shedding.
        for (int farm = 0; farm < _state.Farms.Length; farm++)
        {
            var (bus, output, isControlled) = _state.Farms[farm];
            if (Problem.IsEnergised[bus])
            {
                Problem.Demand[2 * bus] -= output;
                Add(new Control(ControlKind.Spill, bus, -1, 0, 0, isControlled ? output : 0, pricesOffers ? 0.1 * _model.LeastWeight : 0, farm));
            }
        }

        Problem.SeriesControls.Clear();
        for (int device = 0; device < _state.SeriesReactance.Length; device++)
        {
            var (branch, (least, most)) = (_model.Grid.SeriesCompensators[device].Branch, _state.SeriesReactance[device]);
            Problem.BranchModels[branch].AddReactance(least);
            if (most - least > LeastRange && Problem.Branches.Contains(branch))
            {
                Problem.SeriesControls.Add(Problem.Controls.Count);
                Add(new Control(ControlKind.SeriesReactance, Problem.BranchModels[branch].To, 0, 0, least, most, Owner: branch));
            }
        }
    }

    private void Add(Control control)
    {
        if (control.Upper - control.Lower > LeastRange)
        {
            Problem.Controls.Add(control);
        }
        else if (control.Kind == ControlKind.Susceptance)
        {
            Problem.Susceptance[control.Bus] += control.Lower;
        }
        else
        {
            Problem.Demand[2 * control.Bus] -= control.P * control.Lower;
            Problem.Demand[(2 * control.Bus) + 1] -= control.Q * control.Lower;
        }
    }

    /// <param name="Plan">How the solver proceeds.</param>
    /// <param name="Penalty">The price of fictitious power, where the dearest load costs 1.</param>
    /// <param name="Voltage">Where voltages start within their limits.</param>
    /// <param name="Shed">The share of each load that starts as shed.</param>
    private readonly record struct Attempt(InteriorPointPlan Plan, double Penalty, double Voltage, double Shed);
}
