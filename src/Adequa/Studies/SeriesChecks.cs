namespace Adequa;

/// <summary>Refuses what changes with time, and what goes with regions, where the network or the method would leave it out.</summary>
internal static class SeriesChecks
{
    public static void ForNetwork(Grid grid, Demand demand, StudySettings settings, ProblemList problems)
    {
        foreach (var limit in grid.Interfaces)
        {
            Connection[] lines = [.. grid.Connections.Where(line => (line.FromBus, line.ToBus) == (limit.FromBus, limit.ToBus) || (line.ToBus, line.FromBus) == (limit.FromBus, limit.ToBus))];
            if (grid.Buses.Count(bus => bus.Id == limit.FromBus || bus.Id == limit.ToBus) < 2 || settings.Flows == NetworkModel.Ac || (settings.Flows == NetworkModel.Dc && lines.Any(line => line is Branch)))
            {
                problems.Error(new Site(limit.Origin), $"Only a transport network between two buses can hold to {limit.Label}.", "Use --network transport, with --by-area if it joins areas; or leave it out with --without.");
            }
        }

        if (settings.Shed == ShedRule.Local && (settings.Flows is NetworkModel.Dc or NetworkModel.Ac || settings.Method == Method.Exact))
        {
            problems.Error(default, $"Buses can serve themselves first only in a transport network or none, and not by the exact method.", "Use --shed least.");
        }

        if (settings.Flows == NetworkModel.Ac && demand.HighestSetAsideMw > 0 && settings.LossAllowanceMw == 0)
        {
            problems.Error(default, $"An AC network holds no reserve.", "Use --network dc, or remove the reserve.");
        }

        if (settings.Strategy is not null && grid.HasVaryingLimits)
        {
            problems.Error(default, $"An operator's rules take ratings as fixed.", "Use --strategy none, or remove the series of ratings.");
        }
    }

    public static void ForMethod(PreparedStudy study, Method method)
    {
        var (grid, problems, system) = (study.Grid, study.Problems, study.Source.System);
        if (grid.Components.FirstOrDefault(component => component.Rates is not null) is { } varying && method != Method.Sequential)
        {
            problems.Error(default, $"The outage rates of {varying.Owner.Label} change with time, which only a sequential simulation follows.", "Use --method sequential.");
        }

        if (grid.Components.Any(component => component.Timetable is not null) && method is Method.Exact or Method.Enumeration or Method.CutSets)
        {
            problems.Error(default, $"Only a simulation follows planned maintenance.", "Use --method sequential or sampling, or give units their planned outages as a series of capacity_pu.");
        }

        if (method == Method.CutSets && (grid.VaryingUnits.Length > 0 || grid.HasVaryingLimits || (study.Demand.IsProportional && !study.Demand.HasOneLevel)))
        {
            problems.Error(default, $"Cut sets take capacities, ratings and reserve as fixed.", "Use --method enumeration or sequential.");
        }

        if (system.Series.Count + system.Maintenance.Count > 0 && !study.Demand.IsChronological)
        {
            problems.Error(default, $"Series and maintenance cannot meet a load duration curve step by step.", "Give the load in order of time, or set --load-order chronological.");
        }

        if (study.Settings.Time == TimeModel.Discrete && (method == Method.Transition || study.Radial is not null))
        {
            problems.Error(default, $"Discrete time serves neither the transition method nor a radial network.", "Use --time continuous.");
        }

        double MostPerH(Component component) => component.Rates is var (failures, repairs) ? Math.Max(failures.Max, repairs.Max) : component.Chain.ExitRatesPerH.Max();
        if (study.Settings.Time == TimeModel.Discrete && grid.Components.Where(component => MostPerH(component) * study.Demand.StepH > 1 + 1e-9).ToArray() is [_, ..] fast)
        {
            problems.Warn(default, $"No state lasts less than a step, so these change more slowly than their rates say: {ProblemList.Some(fast.Select(component => component.Owner.Id))}.", "Use --time continuous.");
        }
    }
}
