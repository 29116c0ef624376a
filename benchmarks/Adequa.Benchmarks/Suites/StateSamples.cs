namespace Adequa.Benchmarks;

/// <summary>Seeded states to race solvers on. Only units fail, which spares the peers any change of matrix.</summary>
internal static class StateSamples
{
    /// <summary>Independent unit outages, at 70 to 100 % of peak load.</summary>
    public static IEnumerable<BusData> Independent(LinearModel model)
    {
        var random = new Random(1);
        var state = new SystemState(model.Grid);
        var peak = Demand.Snapshot(model.Grid.Buses, new DemandView());
        while (true)
        {
            foreach (var component in model.Grid.Components)
            {
                state.Set(component.Elements[0], component.Chain.AvailableShares[component.Chain.Stationary.Pick(random.NextDouble())]);
            }

            yield return Capture(model.Grid, peak, state, new YearConditions(peak.Years[0], 0.7 + (0.3 * random.NextDouble())), 0);
        }
    }

    /// <summary>The hours of one simulated year in order, each close to the last: a warm start's best case.</summary>
    public static IEnumerable<BusData> Chronological(LinearModel model)
    {
        var year = model.Demand.Years[0];
        var history = new OutageHistory();
        new StateDurationSampler(model.Grid.Components).Sample(new YearConditions(year, Key: 1), year.Hours, history);
        var events = new Queue<StateChange>(history.InOrder(year.Hours).ToArray());
        var state = new SystemState(model.Grid);
        for (int hour = 0; hour < year.Steps; hour++)
        {
            while (events.TryPeek(out var next) && next.TimeH <= hour)
            {
                var component = model.Grid.Components[events.Dequeue().Component];
                state.Set(component.Elements[0], component.Chain.AvailableShares[next.State]);
            }

            yield return Capture(model.Grid, model.Demand, state, new YearConditions(year), hour);
        }
    }

    private static BusData Capture(Grid grid, Demand demand, SystemState state, YearConditions conditions, int hour)
    {
        var buses = new BusBalance(grid, demand);
        buses.Fill(state, conditions, hour);
        return new BusData(buses.CapacityMw, buses.LoadMw);
    }
}
