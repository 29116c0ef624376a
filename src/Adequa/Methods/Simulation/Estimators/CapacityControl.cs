namespace Adequa;

/// <summary>
/// A control variate: the loss of the same units, meeting the same outages, with no network. Its mean is known exactly by convolution.
/// It need only resemble the real loss, so capacities are rounded, whatever follows a series never fails, and stores never run out.
/// </summary>
internal sealed class CapacityControl : IControlVariate
{
    private const int MostLevels = 50_000;

    // By component and state: the steps of capacity that are out. Null for one that the control does not see.
    private readonly int[]?[] _stepsOut;
    private readonly double _stepMw;
    private readonly Dictionary<(DemandYear, double), (double[] MarginsMw, RangeCeiling Shortest)> _margins = [];

    /// <param name="grid">The grid.</param>
    /// <param name="demand">Its load.</param>
    public CapacityControl(Grid grid, Demand demand)
    {
        var chosen = grid.Components.Index().Where(one => one.Item is { Owner: PowerSource, Rates: null, Timetable: null } && grid.UnitFirmMw[one.Item.Elements[0]] > 0)
            .OrderByDescending(one => one.Item.IsWeather).DistinctBy(one => one.Item.Elements[0]).ToArray();
        double totalMw = chosen.Sum(one => grid.UnitFirmMw[one.Item.Elements[0]]);
        _stepMw = totalMw > MostLevels ? Math.Ceiling(totalMw / MostLevels) : Math.Min(1, Math.Pow(10, Math.Floor(Math.Log10(Math.Max(totalMw, 1e-6))) - 2));
        _stepsOut = new int[]?[grid.Components.Length];
        double[] probabilities = [1];
        foreach (var (index, component) in chosen)
        {
            int[] steps = _stepsOut[index] = [.. component.Chain.AvailableShares.Select(share => (int)Math.Round((1 - share) * grid.UnitFirmMw[component.Elements[0]] / _stepMw))];
            probabilities = Convolved(probabilities, steps, component.Chain.Probabilities);
        }

        var table = new CapacityTable([.. probabilities.Index().Reverse().Select(level => new CapacityLevel(-level.Index * _stepMw, level.Item, 0))], 0);
        Means = [.. demand.Years.Select(year => demand.Uncertainty.Steps.Aggregate(default(ControlTotals), (sum, load) =>
        {
            double[] shortMw = ShortMw(grid, demand, year, load.Factor);
            _margins[(year, load.Factor)] = (shortMw, new RangeCeiling(shortMw));
            Deficit[] deficits = [.. shortMw.Select(table.Against)];
            return new ControlTotals(sum.EnergyMwh + (load.Probability * year.StepH * deficits.Sum(one => one.ShortfallMw)), sum.Hours + (load.Probability * year.StepH * deficits.Sum(one => one.Probability)));
        }))];
    }

    public ControlTotals[] Means { get; }

    public Func<YearConditions, ReadOnlySpan<StateChange>, ControlTotals> CreateMeter()
    {
        var stepsOut = new int[_stepsOut.Length];
        return (year, history) => Of(year, history, stepsOut);
    }

    private ControlTotals Of(in YearConditions year, ReadOnlySpan<StateChange> history, int[] stepsOut)
    {
        var (demand, (shortMw, ceiling)) = (year.Demand, _margins[(year.Demand, year.LoadFactor)]);
        double energyMwh = 0, hours = 0, fromH = 0, highestMw = ceiling.Over(0, demand.Steps - 1);
        long outSteps = 0;
        Array.Clear(stepsOut);
        for (int index = 0; index <= history.Length; index++)
        {
            var (toH, outMw) = (index < history.Length ? history[index].TimeH : demand.Hours, outSteps * _stepMw);
            if (highestMw + outMw > 0 && toH > fromH && demand.StepsOf(fromH, toH) is var (first, last) && ceiling.Over(first, last) + outMw > 0)
            {
                for (int step = first; step <= last; step++)
                {
                    double lengthH = shortMw[step] + outMw > Conventions.LossThresholdMw ? Math.Min(toH, demand.StartH(step + 1)) - Math.Max(fromH, demand.StartH(step)) : 0;
                    (energyMwh, hours) = (energyMwh + (lengthH * (shortMw[step] + outMw)), hours + lengthH);
                }
            }

            fromH = toH;
            if (index < history.Length && _stepsOut[history[index].Component] is { } steps)
            {
                ref int own = ref stepsOut[history[index].Component];
                (outSteps, own) = (outSteps + steps[history[index].State] - own, steps[history[index].State]);
            }
        }

        return new ControlTotals(energyMwh, hours);
    }

    /// <summary>By step: what the load exceeds the capacity by with nothing out.</summary>
    private static double[] ShortMw(Grid grid, Demand demand, DemandYear year, double factor)
    {
        double firmMw = grid.UnitFirmMw.Sum() + grid.Stores.Sum(unit => grid.Units[unit] switch { Storage storage => storage.DischargeMw, DeferrableLoad load => load.BorrowMw, _ => 0 });
        double[] shortMw = [.. year.Rows.Select((row, step) => (factor * year.NetMw[step]) + demand.SetAsideMw(row, factor) - firmMw)];
        var farms = grid.Farms.Where(farm => farm.Model.WindChain is null).Select(farm => (farm.Unit, farm.Model.FollowsSeries ? new Parameter(1, StepValues.Of(farm.Model.GivenPu)) : farm.Model.Law.Mean));
        foreach (var (unit, outputPu) in grid.VaryingUnits.Concat(farms))
        {
            for (int step = 0; step < shortMw.Length; step++)
            {
                shortMw[step] -= (grid.UnitCapacityMw[unit] * outputPu.At(year.FirstRow + step)) - grid.UnitFirmMw[unit];
            }
        }

        return shortMw;
    }

    private static double[] Convolved(double[] probabilities, int[] steps, double[] chances)
    {
        var next = new double[probabilities.Length + steps.Max()];
        foreach (var (step, chance) in steps.Zip(chances))
        {
            for (int level = 0; level < probabilities.Length; level++)
            {
                next[level + step] += chance * probabilities[level];
            }
        }

        // The far tail adds nothing, and would slow every later unit.
        return next[..(Array.FindLastIndex(next, probability => probability > 1e-60) + 1)];
    }
}
