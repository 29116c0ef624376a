namespace Adequa.Cli;

/// <summary>The summary of a power flow.</summary>
internal static class FlowPrinter
{
    private const int MostRowsShown = 40;
    private const int BranchesShown = 5;

    public static void Print(string source, FlowResult flow, TextWriter output)
    {
        output.WriteLine($"{source}: AC power flow, reactive limits {(flow.Settings.QLimits ? "" : "not ")}enforced{(flow.Outages.Count > 0 ? $", {string.Join(", ", flow.Outages)} out" : "")}");
        if (flow.Failure is { } failure)
        {
            output.WriteLine($"Did not converge. {failure.Cause}");
            return;
        }

        output.WriteLine(
            $"Converged in {Words.Count(flow.Iterations, "iteration", "iterations")} from {(flow.StartedFromFile ? "the file's voltages" : "a flat start")}. "
            + $"Generation {Words.Number(flow.Buses.Sum(bus => bus.GenerationMw))} MW, branch losses {Words.Number(flow.LossesMw)} MW.");
        bool showsAll = flow.Buses.Count <= MostRowsShown;
        var buses = showsAll ? flow.Buses : flow.Buses.OrderBy(bus => (bus.Type != "slack", bus.Violations.Count == 0, bus.VmPu)).Take(MostRowsShown / 2);
        TextTable.Print(output, ["<bus", "<type", "voltage\npu", "angle\ndeg", "generation\nMW", "\nMvar", "load\nMW", "\nMvar", "<beyond"], buses.Select(bus => new[]
        {
            bus.Id, bus.Type, Words.Fixed(bus.VmPu, 4), Words.Fixed(bus.VaDeg, 3), Amount(bus.GenerationMw), Amount(bus.GenerationMvar), Amount(bus.LoadMw), Amount(bus.LoadMvar),
            string.Join(", ", bus.Violations),
        }));
        int overloaded = flow.Branches.Count(branch => branch.LoadingPu > 1);
        var branches = flow.Branches.Where(branch => branch.LoadingPu is not null).OrderByDescending(branch => branch.LoadingPu).Take(Math.Clamp(overloaded, BranchesShown, MostRowsShown)).ToArray();
        if (branches.Length > 0)
        {
            TextTable.Print(
                output,
                ["<most loaded", "<from", "<to", "MW", "Mvar", "of rating"],
                branches.Select(branch => new[] { branch.Id, branch.FromBus, branch.ToBus, Words.Fixed(branch.FromMw, 2), Words.Fixed(branch.FromMvar, 2), $"{Words.Fixed(100 * branch.LoadingPu ?? 0, 1)} %" }),
                spacedAbove: false);
        }

        output.WriteLine(
            $"{Words.Count(flow.Buses.Count(bus => bus.Violations.Count > 0), "bus is", "buses are")} beyond a limit, and {Words.Count(overloaded, "branch is", "branches are")} overloaded. "
            + "--json and --out give every bus and branch.");
    }

    private static string Amount(double value) => Math.Abs(value) < 5e-5 ? "" : Words.Fixed(value, 2);
}
