namespace Adequa.Cli;

/// <summary>The summary of one state.</summary>
internal static class StatePrinter
{
    private const double LeastShownMw = 1e-6;

    public static void Print(string source, StateResult state, TextWriter output)
    {
        output.WriteLine($"{source}: {Words.Settings(state.Settings, "state")}");
        output.WriteLine($"Out: {(state.Outages.Count == 0 ? "nothing" : string.Join(", ", state.Outages))}");
        PrintOutcome(state, output);
    }

    public static void PrintOutcome(StateResult state, TextWriter output)
    {
        double exportMw = state.Buses.Sum(bus => bus.ExportMw);
        bool isRadial = state.Settings.Network == NetworkModel.Radial;
        output.WriteLine(isRadial ? $"Load {Words.Number(state.LoadMw)} MW." : $"Load {Words.Number(state.LoadMw)} MW{(exportMw > 0 ? $" and exports {Words.Number(exportMw)} MW" : "")}, available capacity {Words.Number(state.AvailableMw)} MW{(state.IslandCount > 1 ? $", in {state.IslandCount} islands" : "")}.");
        foreach (var step in state.Steps)
        {
            output.WriteLine($"{step.Violation}. {step.Action}.{(step.Effect is [var first, ..] effect ? $" Then {(effect.Split(' ')[0] is "The" or "Bus" or "All" or "Nothing" ? char.ToLowerInvariant(first) : first)}{effect[1..]}." : "")}");
        }

        if (!state.IsSolved)
        {
            output.WriteLine("Unsolved: nothing was found that brings the state within its limits.");
            return;
        }

        if (state.CurtailmentMw <= LeastShownMw)
        {
            output.WriteLine("All load is served.");
            return;
        }

        output.WriteLine($"Curtailment {Words.Number(state.CurtailmentMw, state.CurtailmentMw < 0.01 ? 7 : 4)} MW.");
        BusState[] shedding = [.. state.Buses.Where(bus => bus.CurtailmentMw > LeastShownMw)];
        TextTable.Print(output, ["<bus", "island", "load\nMW", "shed\nMW"], shedding.Select(bus =>
            new[] { bus.Id, Words.Number(bus.Island), Words.Number(bus.LoadMw), Words.Number(bus.CurtailmentMw, 4) }));
        foreach (var island in state.Buses.GroupBy(bus => bus.Island).Where(island => !isRadial && shedding.Any(bus => bus.Island == island.Key)))
        {
            var (loadMw, availableMw) = (island.Sum(bus => bus.LoadMw + bus.ExportMw), island.Sum(bus => bus.AvailableMw));
            if (loadMw > availableMw + LeastShownMw)
            {
                output.WriteLine($"Capacity binds{(state.IslandCount > 1 ? $" in island {island.Key}" : "")}: {Words.Number(availableMw)} MW can run against {Words.Number(loadMw)} MW of load.");
            }
        }

        foreach (var branch in state.Branches.Where(branch => branch.IsBinding))
        {
            var (from, to) = branch.FlowMw >= 0 ? (branch.FromBus, branch.ToBus) : (branch.ToBus, branch.FromBus);
            output.WriteLine($"{branch.Id} binds: it carries its limit of {Words.Number(branch.LimitMw)} {(branch.FlowMvar is null ? "MW" : "MVA")} from bus {from} to bus {to}.");
        }

        foreach (var limit in state.Buses.SelectMany(bus => bus.BindingLimits, (bus, name) => (name, bus.Id)).GroupBy(limit => limit.name, limit => limit.Id))
        {
            output.WriteLine($"{limit.Key} binds at bus {string.Join(", ", limit)}.");
        }

        if (state.Buses.Sum(bus => bus.ReactiveCurtailmentMw) is > LeastShownMw and double reactiveMw)
        {
            var shortages = state.Buses.Where(bus => bus.VarShortageMvar > 0).Select(bus => $"{Words.Number(bus.VarShortageMvar, 2)} Mvar at bus {bus.Id}").ToArray();
            output.WriteLine($"{Words.Number(reactiveMw)} MW of it is for want of reactive power{(shortages.Length > 0 ? $", which {string.Join(" and ", shortages)} would avoid" : "")}.");
        }
    }
}
