namespace Adequa;

/// <summary>
/// Splits a state's curtailment into the part that stays when the lower voltage limits are relaxed (P) and the rest (Q),
/// and finds the least reactive power that would avoid the rest (Birkeland and Bjørgve 2021, after Qin et al. 2011).
/// </summary>
internal sealed class ReactiveSplitter(AcModel model, AcState state, AcOptimiser optimiser, AcCurtailment curtailment)
{
    // Holding every load at an optimum leaves no interior; this much room, in per unit, restores one.
    private const double RoomPu = 2e-6;

    private readonly int _busCount = model.Network.BusCount;
    private readonly double[] _activePu = new double[model.Network.BusCount];
    private readonly double[] _totalPu = new double[model.Network.BusCount];
    private readonly double[] _shortagePu = new double[model.Network.BusCount];
    private readonly bool[] _isLow = new bool[model.Network.BusCount];

    /// <summary>Call with the optimiser still at the standard solution. Writes each <see cref="Channel"/> by bus.</summary>
    public StateMarks Split(ReadOnlySpan<double> shedPu, Span<double> channels)
    {
        shedPu.CopyTo(_activePu);
        shedPu.CopyTo(_totalPu);
        Array.Clear(_shortagePu);

        // If no lower voltage limit has a price, the standard solution solves the relaxed problem too.
        var marks = optimiser.Program.ActiveBounds.Any(bound => bound.Variable < 2 * _busCount && !bound.IsUpper) ? Relax(shedPu) : StateMarks.None;
        for (int bus = 0; bus < _busCount; bus++)
        {
            double reactivePu = Math.Abs(_totalPu[bus] - _activePu[bus]) < AcCurtailment.ThresholdPu ? 0 : _totalPu[bus] - _activePu[bus];
            double mvarPerMw = state.LoadP[bus] > 0 ? state.LoadQ[bus] / state.LoadP[bus] : 0;
            ReadOnlySpan<double> values = [_totalPu[bus] - reactivePu, reactivePu, (_totalPu[bus] - reactivePu) * mvarPerMw, reactivePu * mvarPerMw, _shortagePu[bus]];
            for (int channel = 0; channel < values.Length; channel++)
            {
                channels[(channel * _busCount) + bus] = values[channel] * model.Network.BaseMva;
            }
        }

        return marks;
    }

    private StateMarks Relax(ReadOnlySpan<double> standardPu)
    {
        optimiser.LowestVMinPu = model.Rules.RelaxedVMinPu;
        if (optimiser.Minimise() != AcStatus.Solved)
        {
            return StateMarks.SplitIncomplete;
        }

        curtailment.ReadShedding(_activePu);
        if (Cost(_activePu) > Cost(standardPu) - AcCurtailment.ThresholdPu)
        {
            standardPu.CopyTo(_activePu);
            return StateMarks.None;
        }

        for (int bus = 0; bus < _busCount; bus++)
        {
            _isLow[bus] = optimiser.Problem.IsEnergised[bus] && optimiser.Voltage(bus) < model.Grid.Buses[bus].VMinPu;
        }

        if (model.Rules.Split == ReactiveSplit.ThreeStep && ShedAtLowBuses() && Inject(_isLow))
        {
            return StateMarks.None;
        }

        // The three steps can be infeasible, since they act at the low buses only. The order-free split then stands in.
        standardPu.CopyTo(_totalPu);
        return Inject(optimiser.Problem.IsEnergised) && model.Rules.Split == ReactiveSplit.OrderFree ? StateMarks.None : StateMarks.SplitIncomplete;
    }

    private bool ShedAtLowBuses()
    {
        HoldShedding(exceptAtLowBuses: true);
        bool isSolved = optimiser.Minimise() == AcStatus.Solved;
        curtailment.ReadShedding(_totalPu);
        return isSolved;
    }

    private bool Inject(bool[] allowed)
    {
        HoldShedding(exceptAtLowBuses: false);
        allowed.CopyTo(optimiser.MayInject, 0);
        if (optimiser.Minimise() != AcStatus.Solved)
        {
            return false;
        }

        foreach (var (index, control) in optimiser.Problem.Controls.Index().Where(control => control.Item.Kind == ControlKind.Shortage))
        {
            _shortagePu[control.Bus] = optimiser.ValueOf(index) < AcCurtailment.ThresholdPu ? 0 : optimiser.ValueOf(index);
        }

        return true;
    }

    private void HoldShedding(bool exceptAtLowBuses)
    {
        optimiser.AllowAnyShedding();
        for (int bus = 0; bus < _busCount; bus++)
        {
            if (state.LoadP[bus] > 0)
            {
                double share = _activePu[bus] / state.LoadP[bus];
                optimiser.Shedding[bus] = (share, exceptAtLowBuses && _isLow[bus] ? 1 : Math.Min(1, share + (RoomPu / state.LoadP[bus])));
            }
        }
    }

    private double Cost(ReadOnlySpan<double> shedPu)
    {
        double cost = 0;
        for (int bus = 0; bus < _busCount; bus++)
        {
            double remaining = shedPu[bus];
            foreach (var (_, share, weight) in model.Blocks[bus])
            {
                cost += weight * Math.Clamp(remaining, 0, share * Math.Max(0, state.LoadP[bus]));
                remaining -= share * state.LoadP[bus];
            }
        }

        return cost;
    }
}
