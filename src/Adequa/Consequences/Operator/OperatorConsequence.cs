namespace Adequa;

/// <summary>
/// What an operator's rules lose in an AC network: from the solved base case, apply the outages, run a power flow, take the
/// first action of the strategy that applies, and repeat. No hour is skipped, since rules promise nothing about lighter load.
/// </summary>
internal sealed class OperatorConsequence : PatternConsequence
{
    private const int MostFlows = 60;

    private readonly OperatorRules _rules;
    private readonly BusSchedule[] _schedule;
    private readonly OperatingGrid _grid;
    private readonly OperatorAction[] _actions;
    private readonly ShareByReserve _baseBalance;
    private readonly FastDecoupledPowerFlow _solver;
    private readonly IPowerFlow[] _solvers;
    private readonly bool _holdsReactiveLimits;
    private readonly BoundedCache<BaseCase> _baseCases;
    private readonly double[] _whole;
    private readonly double[] _meanOutputPu;
    private OperatorAction? _settledBy;

    // By the first limit of the network that a flow of the present state broke.
    private LossCause? _firstCause;

    public OperatorConsequence(AcModel model, OperatorRules rules)
        : base(model, ChannelSet.Operator, CacheBudget)
    {
        _rules = rules;
        _whole = [.. model.Grid.Elements.Select(_ => 1.0)];
        _meanOutputPu = [.. model.Grid.Units.Select((_, unit) => model.Grid.Farms.FirstOrDefault(farm => farm.Unit == unit).Model?.Law.Mean ?? 1)];
        _schedule = new FlowSchedule(model.Grid, model.Network, _whole, 1, null).Units;
        _grid = new OperatingGrid(model, _schedule, rules.SlackBus);
        _actions = [.. rules.Steps.Except(Strategies.Modifiers).Select(name => Strategies.Actions[name](_grid, rules))];
        _baseBalance = new ShareByReserve(_grid);
        _solver = new FastDecoupledPowerFlow(model.Network);

        // The decoupled method gives up on some stressed states that have a solution. If Newton's finds none either, the
        // decoupled method's last iterate is restored, since actions read their triggers from it.
        _solvers = rules.Steps.Contains(Strategies.SolveDecoupled) ? [_solver, _grid.Newton, _solver] : [_grid.Newton];
        _holdsReactiveLimits = rules.Steps.Contains(Strategies.HoldReactiveLimits);
        _baseCases = new(key => SolveBaseCase(key[0], BitConverter.Int64BitsToDouble(((long)key[2] << 32) | (uint)key[1])), _ => 6L * model.Network.BusCount, CacheBudget / 2);
    }

    protected override double CertifiedLoadMw() => 0;

    protected override bool SolveInFull(int step, ReadOnlySpan<double> availability)
    {
        int row = Conditions.Demand.Rows[step];
        long factor = BitConverter.DoubleToInt64Bits(Conditions.LoadFactor);
        var log = _grid.Log;
        _grid.Log = null;
        var baseCase = _baseCases.Get([row, (int)factor, (int)(factor >> 32)]);
        _grid.Log = log;
        _grid.SetEquipment(availability, Buses.OutputPu);
        _grid.State.SetLoad(row, Conditions.LoadFactor);
        _grid.Begin(baseCase);
        bool isSolved = Settle(_actions);
        Record();
        return isSolved;
    }

    protected override StateDetail DescribeFilled(int step)
    {
        _grid.Log = [];
        bool isSolved = SolveInFull(step, State.Availability);
        var detail = _settledBy?.Optimiser is { } optimiser && isSolved
            ? new AcReport(Model, _grid.State, optimiser).Describe(Buses, isSolved, _grid.Log)
            : new StateDetail(isSolved, [.. Buses.Describe(_grid.Islands.OfBus, isSolved).Select((bus, index) => isSolved ? WithFlow(bus, index) : bus)], isSolved ? DescribeBranches() : []) { Steps = [.. _grid.Log] };
        _grid.Log = null;
        return detail with { Buses = [.. detail.Buses.Select((bus, index) => bus with { VarShortageMvar = _grid.Support[index] * Model.Network.BaseMva })] };
    }

    /// <summary>False if the flows run out, or if the strategy leaves a flow unsolved, an overload or a slack beyond its range.</summary>
    private bool Settle(OperatorAction[] actions)
    {
        (_settledBy, _firstCause, _grid.RoundsLeft) = (null, null, _rules.MostRounds);
        Array.ForEach(actions, action => action.Begin());
        Prepare(actions);
        LimitViolation answered = default;
        for (int flow = 0; flow < MostFlows + (5 * _rules.MostRounds); flow++)
        {
            SolveFlow();
            _grid.Marks |= flow == 0 && HasHighVoltage() ? StateMarks.HighVoltage : StateMarks.None;
            _firstCause ??= Causes is null ? null : _grid.Worst.Kind switch
            {
                ViolationKind.Overload => LossCause.Congestion,
                ViolationKind.Divergence or ViolationKind.Voltage or ViolationKind.ReactiveLimit => LossCause.Voltage,
                _ => null,
            };
            var (result, taken) = (ActionResult.NotApplied, -1);
            TellEffect(answered);
            int told = _grid.Log?.Count ?? 0;
            while (result == ActionResult.NotApplied && ++taken < actions.Length)
            {
                result = actions[taken].TakesRound && _grid.RoundsLeft == 0 ? ActionResult.NotApplied : actions[taken].Try();
            }

            if (result != ActionResult.Applied)
            {
                _settledBy = result == ActionResult.Settled ? actions[taken] : null;
                return result == ActionResult.Settled || (result == ActionResult.NotApplied && _grid.Worst.Kind is ViolationKind.None or >= ViolationKind.ReactiveLimit);
            }

            answered = actions[taken].TakesRound ? _grid.Worst : _grid.Log?.Count > told ? default : answered;
            if (actions[taken].TakesRound || actions[taken] is BlackOut)
            {
                _grid.RoundsLeft -= actions[taken].TakesRound ? 1 : 0;
                Prepare(actions);
            }
        }

        return false;
    }

    private void Prepare(OperatorAction[] actions)
    {
        _grid.EstimateSlacks();
        foreach (var action in actions)
        {
            _ = action.Prepares ? action.Try() : default;
        }
    }

    private void TellEffect(LimitViolation answered)
    {
        if (_grid.Log is [.., var last] log)
        {
            log[^1] = last with { Effect = answered.Measure(_grid) };
        }
    }

    private bool HasHighVoltage()
    {
        bool isHigh = false;
        for (int bus = 0; bus < Model.Network.BusCount && _grid.Status == FlowStatus.Converged; bus++)
        {
            isHigh |= _grid.Flow.Vm[bus] > Grid.Buses[bus].VMaxPu + 1e-6;
        }

        return isHigh;
    }

    private void SolveFlow()
    {
        if (_grid.Marks.HasFlag(StateMarks.DcFallback))
        {
            _grid.SolveDcFlow(_solver);
            return;
        }

        foreach (var solver in _solvers)
        {
            _grid.SolveFlow(solver, _holdsReactiveLimits);
            if (_grid.Status == FlowStatus.Converged)
            {
                break;
            }
        }

        _grid.Marks |= _grid.Status == FlowStatus.Diverged ? StateMarks.NonConvergent : StateMarks.None;
    }

    private void Record()
    {
        Buses.ClearLosses();
        bool hasVoltages = _grid.Status == FlowStatus.Converged && _settledBy is not Optimise;
        for (int bus = 0; bus < Model.Network.BusCount; bus++)
        {
            bool isLow = _grid.IsLive(bus) && (hasVoltages ? _grid.Flow.Vm[bus] < (_rules.SupportVoltagePu ?? Grid.Buses[bus].VMinPu) - 1e-6 : _grid.WasLow[bus]);
            Buses.ShedMw[bus] = _grid.Shed[bus] * Model.Network.BaseMva;
            Buses.Channel((int)OperatorChannel.LowVoltage)[bus] = isLow || _grid.WasLow[bus] ? 1 : 0;
            Buses.Channel((int)OperatorChannel.StillLow)[bus] = isLow ? 1 : 0;
            Buses.Channel((int)OperatorChannel.Support)[bus] = _grid.Support[bus] * Model.Network.BaseMva;
            _grid.Marks |= isLow || _grid.WasLow[bus] ? StateMarks.LowVoltage : StateMarks.None;
            var (least, most) = _grid.Controls[bus].Regulation;
            bool isBeyond = hasVoltages && _grid.Flow.Roles[bus] == BusRole.Slack && (_grid.ReactiveOutput(bus) < least - 1e-4 || _grid.ReactiveOutput(bus) > most + 1e-4);
            _grid.Marks |= isBeyond ? StateMarks.MvarViolation : StateMarks.None;
        }

        Buses.Marks = _grid.Marks;
        if (Causes is not null && Buses.TotalShedMw() > 0)
        {
            SplitCauses(_firstCause ?? LossCause.Capacity, setsPrices: true);
        }
    }

    /// <summary>The schedule follows the load. If it has no solution, states start from the buses' own voltages, or flat.</summary>
    private BaseCase SolveBaseCase(int row, double factor)
    {
        var network = Model.Network;
        _grid.SetEquipment(_whole, _meanOutputPu);
        _grid.State.SetLoad(row, factor);
        double scale = Model.OwnLoadMw > 0 ? _grid.State.LoadP.Sum(load => Math.Max(0, load)) * network.BaseMva / Model.OwnLoadMw : 1;
        var flat = new BaseCase(
            [.. Grid.Buses.Select(bus => bus.VmPu ?? 1)], [.. Grid.Buses.Select(bus => double.DegreesToRadians(bus.VaDeg ?? 0))],
            [.. _schedule.Select(bus => bus.P * scale)], [.. network.Branches.Select(branch => branch.To)], 0);
        _grid.Begin(flat);
        Settle([_baseBalance]);
        var flows = Enumerable.Range(0, network.Branches.Length).Select(_grid.FlowOn).ToArray();
        return _grid.Status != FlowStatus.Converged ? flat : new BaseCase(
            [.. _grid.Flow.Vm.Select(voltage => voltage > 0 ? voltage : 1)],
            [.. _grid.Flow.Va],
            [.. _grid.Generation],
            [.. network.Branches.Zip(flows, (branch, flow) => flow.FromPower.Real >= 0 ? branch.To : branch.From)],
            flows.Sum(flow => flow.FromPower.Real + flow.ToPower.Real));
    }

    private BusState WithFlow(BusState bus, int index) => bus with
    {
        GenerationMw = _grid.Generation[index] * Model.Network.BaseMva,
        GenerationMvar = _grid.Status == FlowStatus.Converged && _grid.IsLive(index) ? Math.Round((_grid.ReactiveOutput(index) + _grid.Controls[index].FixedQ) * Model.Network.BaseMva, 3) : 0,
        VmPu = _grid.Flow.Vm[index],
        VaDeg = double.RadiansToDegrees(_grid.Flow.Va[index]),
    };

    private BranchState[] DescribeBranches() => [.. Enumerable.Range(0, Model.Network.Branches.Length).Where(index => _grid.State.IsIn[index]).Select(index =>
        AcReport.Describe(Model, index, _grid.FlowOn(index)))];
}
