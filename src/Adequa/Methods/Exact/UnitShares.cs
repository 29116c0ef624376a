namespace Adequa;

/// <summary>
/// The exact method's shares by unit. A level's shortfall is shared among the units out in proportion to their missing MW, as in a simulation.
/// How likely a unit is to be in each state at each level follows from the table with that unit taken out again, which is stable while it is mostly whole.
/// </summary>
internal static class UnitShares
{
    private const double MostWork = 1e7;

    /// <summary>Adds nothing unless the table is that of the units' own chains alone, one each.</summary>
    public static void Add(ShareTotals shares, ShareLayout layout, CapacityTable table, Demand demand)
    {
        var grid = layout.Grid;
        var kinds = grid.Components.Index().GroupBy(one => string.Join(' ', [grid.UnitCapacityMw[one.Item.Elements[0]], .. one.Item.Chain.AvailableShares, .. one.Item.Chain.Probabilities])).ToArray();
        if (grid.Farms.Length + grid.VaryingUnits.Length > 0 || (double)kinds.Length * table.Levels.Length > MostWork || grid.Components.DistinctBy(component => component.Elements[0]).Count() < grid.Components.Length
            || grid.Components.Any(component => component.Chain.WholeState < 0 || component.Chain.Probabilities[component.Chain.WholeState] < 0.6))
        {
            return;
        }

        double installedMw = grid.UnitCapacityMw.Sum();
        double[] outagesMw = [.. table.Levels.Reverse().Select(level => installedMw - level.Mw)], probabilities = [.. table.Levels.Reverse().Select(level => level.Probability)];
        var shortfallMwh = Shortfall(demand);
        double intactMwh = shares.Totals[ShareLayout.NoOutage] = shortfallMwh(installedMw);
        double[] perMw = [.. outagesMw.Select(outageMw => outageMw > 1e-6 ? (shortfallMwh(installedMw - outageMw) - intactMwh) / outageMw : 0)];
        foreach (var kind in kinds)
        {
            var (chain, capacityMw) = (kind.First().Item.Chain, grid.UnitCapacityMw[kind.First().Item.Elements[0]]);
            var states = chain.LikelyStates().Select(state => (MissingMw: (1 - state.Share) * capacityMw, state.Probability)).Where(state => state.MissingMw > 1e-6).ToArray();
            double energyMwh = EnergyOf(states, outagesMw, probabilities, perMw);
            kind.ToList().ForEach(one => shares.Totals[layout.SlotOfComponent[one.Index]] = energyMwh);
        }
    }

    /// <summary>P(x) = Σ pₛ P′(x − missingₛ) gives the table P′ without the unit, by rising outage x.</summary>
    private static double EnergyOf((double MissingMw, double Probability)[] states, double[] outagesMw, double[] probabilities, double[] perMw)
    {
        var (without, below, whole, energyMwh) = (new double[outagesMw.Length], new int[states.Length], 1 - states.Sum(state => state.Probability), 0.0);
        for (int level = 0; level < without.Length; level++)
        {
            double impaired = 0;
            for (int state = 0; state < states.Length; state++)
            {
                double restMw = outagesMw[level] - states[state].MissingMw;
                while (outagesMw[below[state]] < restMw - 1e-6)
                {
                    below[state]++;
                }

                // Rounding in the far tail must not make a part larger than the whole.
                double joint = outagesMw[below[state]] < restMw + 1e-6 ? Math.Min(probabilities[level] - impaired, states[state].Probability * without[below[state]]) : 0;
                (impaired, energyMwh) = (impaired + joint, energyMwh + (joint * states[state].MissingMw * perMw[level]));
            }

            without[level] = (probabilities[level] - impaired) / whole;
        }

        return energyMwh;
    }

    /// <summary>The energy that a year would lose at a fixed capacity.</summary>
    private static Func<double, double> Shortfall(Demand demand)
    {
        var steps = demand.Years.SelectMany(year => demand.Uncertainty.Steps.SelectMany(load => year.Rows.Select((row, step) =>
            new CapacityLevel(-(load.Factor * year.NetMw[step]) - demand.SetAsideMw(row, load.Factor), year.Weight * load.Probability * year.StepH / demand.MeanHours, 0))));
        var loads = new CapacityTable([.. steps.OrderBy(step => step.Mw)], 0);
        return capacityMw => demand.MeanHours * loads.Against(-capacityMw).ShortfallMw;
    }
}
