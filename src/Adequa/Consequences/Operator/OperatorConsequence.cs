namespace Adequa;

/// <summary>
/// What an operator's rules lose in an AC network: from the solved base case, apply the outages, run a power flow, take the
/// first action of the strategy that applies, and repeat. No hour is skipped, since rules promise nothing about lighter load.
/// </summary>
internal sealed class OperatorConsequence : PatternConsequence
{
    private const int MostRounds = 60;

    private readonly OperatorRules _rules;
    private readonly BusSchedule[] _schedule;
    private readonly OperatingGrid _grid;
    private readonly OperatorAction[] _actions;
    private readonly ShareByReserve _baseBalance;
    private readonly FastDecoupledPowerFlow _solver;
    private readonly NewtonPowerFlow _newton;
    private readonly BoundedCache<BaseCase> _baseCases;
    private readonly double[] _whole;
    private readonly double[] _meanOutputPu;
    private readonly double[] _lastVoltages;
    private OperatorAction? _settledBy;

    public OperatorConsequence(AcModel model, OperatorRules rules)
        : base(model, ChannelSet.Operator, CacheBudget)
    {
        _rules = rules;
        _whole = [.. model.Grid.Elements.Select(_ => 1.0)];
        _meanOutputPu = [.. model.Grid.Units.Select((_, unit) => model.Grid.Farms.FirstOrDefault(farm => farm.Unit == unit).Model?.Law.Mean ?? 1)];
        _schedule = new FlowSchedule(model.Grid, model.Network, _whole, 1, null).Units;
        _grid = new OperatingGrid(model, _schedule, rules.SlackBus);
        _actions = [.. Strategies.Expand(rules.Strategy).Select(name => Strategies.Actions[name](_grid, rules))];
        _baseBalance = new ShareByReserve(_grid);
        _solver = new FastDecoupledPowerFlow(model.Network);
        _newton = new NewtonPowerFlow(model.Network);
        _baseCases = new(key => SolveBaseCase(key[0], BitConverter.Int64BitsToDouble(((long)key[2] << 32) | (uint)key[1])), _ => 6L * model.Network.BusCount, CacheBudget / 2);
        _lastVoltages = new double[model.Network.BusCount];
    }

    protected override double CertifiedLoadMw() => 0;

    protected override bool SolveInFull(int hour, ReadOnlySpan<double> availability)
    {
        int row = Conditions.Demand.Rows[hour];
        long factor = BitConverter.DoubleToInt64Bits(Conditions.LoadFactor);
        var log = _grid.Log;
        _grid.Log = null;
        var baseCase = _baseCases.Get([row, (int)factor, (int)(factor >> 32)]);
        _grid.Log = log;
        _grid.State.SetEquipment(availability, Buses.OutputPu);
        _grid.State.SetLoad(row, Conditions.LoadFactor);
        _grid.Begin(baseCase);
        bool isSolved = Settle(_actions);
        Record();
        return isSolved;
    }

    protected override StateDetail DescribeFilled(int hour)
    {
        _grid.Log = [];
        bool isSolved = SolveInFull(hour, State.Availability);
        var detail = _settledBy is RelieveOptimally relief && isSolved
            ? new AcReport(Model, _grid.State, relief.Optimiser).Describe(Buses, isSolved, _grid.Log)
            : new StateDetail(isSolved, [.. Buses.Describe(_grid.Islands.OfBus, isSolved).Select((bus, index) => isSolved ? WithFlow(bus, index) : bus)], isSolved ? DescribeBranches() : []) { Steps = [.. _grid.Log] };
        _grid.Log = null;
        return detail with { Buses = [.. detail.Buses.Select((bus, index) => bus with { VarShortageMvar = _grid.Support[index] * Model.Network.BaseMva })] };
    }

    /// <summary>False if the rounds run out, or if the strategy leaves a flow unsolved, an overload or a slack over its capacity.</summary>
    private bool Settle(OperatorAction[] actions)
    {
        _settledBy = null;
        _grid.EstimateSlacks();
        foreach (var action in actions)
        {
            action.Begin();
            _ = action.Prepares ? action.Try() : default;
        }

        for (int round = 0; round < MostRounds; round++)
        {
            SolveFlow();
            var result = ActionResult.NotApplied;
            for (int index = 0; index < actions.Length && result == ActionResult.NotApplied; index++)
            {
                result = actions[index].Try();
                _settledBy = result == ActionResult.Settled ? actions[index] : null;
            }

            if (result != ActionResult.Applied)
            {
                return result == ActionResult.Settled || (result == ActionResult.NotApplied && IsAcceptable());
            }
        }

        return false;
    }

    private void SolveFlow()
    {
        if (_grid.Marks.HasFlag(StateMarks.DcFallback))
        {
            _grid.SolveDcFlow(_solver);
            return;
        }

        // The decoupled method gives up on some stressed states that have a solution. If Newton's finds none either, the
        // decoupled method's last iterate is restored, since actions read their triggers from it.
        foreach (var solver in (ReadOnlySpan<IPowerFlow>)[_solver, _newton, _solver])
        {
            _grid.SolveFlow(solver, enforcesReactiveLimits: true);
            if (_grid.Status == FlowStatus.Converged)
            {
                break;
            }
        }

        _grid.Marks |= _grid.Status == FlowStatus.Diverged ? StateMarks.NonConvergent : StateMarks.None;
        _grid.Flow.Vm.CopyTo(_lastVoltages, 0);
    }

    private bool IsAcceptable() => _grid.Status != FlowStatus.Diverged && _grid.MostOverloaded() < 0
        && _grid.Slacks.TrueForAll(slack => slack < 0 || _grid.Generation[slack] <= _grid.State.Capacity[slack] + 1e-3);

    private void Record()
    {
        Buses.ClearLosses();
        bool hasVoltages = _grid.Status == FlowStatus.Converged;
        for (int bus = 0; bus < Model.Network.BusCount; bus++)
        {
            bool isLow = _grid.IsLive(bus) && (hasVoltages ? _lastVoltages[bus] < (_rules.SupportVoltagePu ?? Grid.Buses[bus].VMinPu) - 1e-6 : _grid.WasLow[bus]);
            Buses.ShedMw[bus] = _grid.Shed[bus] * Model.Network.BaseMva;
            Buses.Channel((int)OperatorChannel.LowVoltage)[bus] = isLow || _grid.WasLow[bus] ? 1 : 0;
            Buses.Channel((int)OperatorChannel.StillLow)[bus] = isLow ? 1 : 0;
            Buses.Channel((int)OperatorChannel.Support)[bus] = _grid.Support[bus] * Model.Network.BaseMva;
            _grid.Marks |= isLow || _grid.WasLow[bus] ? StateMarks.LowVoltage : StateMarks.None;
            var (least, most) = _grid.State.Reactive[bus];
            bool isBeyond = hasVoltages && _grid.Flow.Roles[bus] == BusRole.Slack && (_grid.ReactiveOutput(bus) < least - 1e-4 || _grid.ReactiveOutput(bus) > most + 1e-4);
            _grid.Marks |= isBeyond ? StateMarks.MvarViolation : StateMarks.None;
        }

        Buses.Marks = _grid.Marks;
    }

    /// <summary>The schedule follows the load. If it has no solution, states start flat.</summary>
    private BaseCase SolveBaseCase(int row, double factor)
    {
        var network = Model.Network;
        _grid.State.SetEquipment(_whole, _meanOutputPu);
        _grid.State.SetLoad(row, factor);
        double scale = Model.OwnLoadMw > 0 ? _grid.State.LoadP.Sum(load => Math.Max(0, load)) * network.BaseMva / Model.OwnLoadMw : 1;
        var flat = new BaseCase(
            [.. _schedule.Select(_ => 1.0)], new double[network.BusCount], [.. _schedule.Select(bus => bus.P * scale)], [.. network.Branches.Select(branch => branch.To)], 0);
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
        GenerationMvar = _grid.Status == FlowStatus.Converged && _grid.IsLive(index) ? Math.Round(_grid.ReactiveOutput(index) * Model.Network.BaseMva, 3) : 0,
        VmPu = _grid.Flow.Vm[index],
        VaDeg = double.RadiansToDegrees(_grid.Flow.Va[index]),
    };

    private BranchState[] DescribeBranches() => [.. Enumerable.Range(0, Model.Network.Branches.Length).Where(index => _grid.State.IsIn[index]).Select(index =>
        AcReport.Describe(Model, index, _grid.FlowOn(index)))];
}
