namespace Adequa.Cli;

/// <summary>The summary of a comparison.</summary>
internal static class ComparisonPrinter
{
    private const int MostYearsShown = 10;

    public static void Print(string source, ComparisonResult result, TextWriter output)
    {
        var (run, first) = (result.Run, result.Scenarios[0]);
        output.WriteLine($"{source}: {Words.Settings(result.Settings, "run")}");
        output.WriteLine(
            $"{Words.Count(result.Scenarios.Count, "scenario", "scenarios")}{(first.Years.Count > 1 ? $" in {first.Years.Count} years of growth" : "")}"
            + $"{(run.Years is { } years ? $", each through the same {Words.Count(years)} years of outages," : "")} in {Words.Duration(run.Elapsed)}"
            + $"{(run is { Precision: { } reached, Years: not null } ? $"; every eens to {Words.Percent(reached)}" : "")}{(run.Complete ? "" : " (interrupted)")}");
        PrintFirstYear(result, output);
        PrintYears(result, output);
        PrintEconomics(result, output);
        foreach (var hosting in result.Hosting)
        {
            string gain = hosting.BothGainFromMw is { } fromMw ? $"operator and owner both gain from {Words.Number(fromMw)} to {Words.Number(hosting.BothGainToMw)} MW" : "at no size tried do operator and owner both gain";
            output.WriteLine($"{hosting.Sweep}: {(hosting.HostingCapacityMw is { } mw ? $"it hosts {Words.Number(mw)} MW{(result.Scenarios.Any(scenario => scenario.Sweep?.Name == hosting.Sweep && scenario.MustTakeMw > mw) ? "" : " or more")}; " : "")}{gain}.");
        }

        if (run.Years is not null)
        {
            output.WriteLine("± is one standard error. A change within two of them may be chance.");
        }
        else if (first.Years[0].Result.System.Eens?.Upper is not null)
        {
            output.WriteLine("Brackets hold the lower and the upper bound.");
        }
    }

    private static string Text(Estimate? estimate) => estimate is { Value: 0, StandardError: 0, Lower: 0, Upper: > 0 } ? "none seen" : estimate?.ToStringWithoutUnit() ?? "";

    private static void PrintFirstYear(ComparisonResult result, TextWriter output)
    {
        var reference = result.Scenarios[0].Years[0].Result.System;
        string[] keys = reference["saidi"] is null ? reference["wind_accepted"] is null ? ["eens", "lole"] : ["eens", "wind_accepted", "violation_hours"] : ["eens", "saidi", "saifi"];
        TextTable.Print(
            output,
            [result.IsRanked ? "<place" : result.Scenarios[0].Years.Count > 1 ? "<year 1" : "<scenario", .. keys.SelectMany(key => new[] { $"{key}\n{reference[key]?.Unit}", "change" })],
            result.Scenarios.Select(scenario => (string[])[scenario.Name, .. keys.SelectMany(key => new[] { Text(scenario.Years[0].Result.System[key]), Text(scenario.Years[0].Difference[key]) })]));
    }

    private static void PrintYears(ComparisonResult result, TextWriter output)
    {
        var years = result.Scenarios[0].Years;
        if (years.Count == 1 || years[0].Linwri is null)
        {
            return;
        }

        int[] shown = [.. Enumerable.Range(0, Math.Min(years.Count, MostYearsShown)).Select(column => column * (years.Count - 1) / (Math.Min(years.Count, MostYearsShown) - 1))];
        bool hasLevel = result.Settings.Plan.UnacceptableLinwri is not null;
        TextTable.Print(
            output,
            ["<LINWRI in year", .. shown.Select(index => $"{years[index].Year}"), .. hasLevel ? (string[])["unacceptable\nin year", "deferral\nyears"] : []],
            result.Scenarios.Select(scenario => (string[])
            [
                scenario.Name, .. shown.Select(index => Words.Fixed(scenario.Years[index].Linwri?.Value ?? 0, 2)),
                .. hasLevel ? new[] { scenario.UnacceptableYear is { } year ? $"{year}" : "later", $"{(scenario is { UnacceptableYear: null, DeferralYears: not null } ? "≥ " : "")}{scenario.DeferralYears}" } : [],
            ]),
            spacedAbove: false);
    }

    private static void PrintEconomics(ComparisonResult result, TextWriter output)
    {
        if (result.Scenarios.All(scenario => scenario.Economics["investment"]?.Value == 0 && scenario.Economics["upkeep"]?.Value == 0 && scenario.Economics["owner_benefit"] is null))
        {
            return;
        }

        var plan = result.Settings.Plan;
        double largest = result.Scenarios.SelectMany(scenario => scenario.Economics.ByKey()).Max(index => Math.Abs(index.Value.Value));
        var (scale, unit) = largest >= 1e7 ? (1e6, "millions") : largest >= 1e4 ? (1e3, "thousands") : (1, "currency");
        bool hasOwner = result.Scenarios.Any(scenario => scenario.Economics["owner_benefit"] is not null);
        string[] keys = [.. ((string[])(hasOwner ? ["investment", "risk", "operator_benefit", "owner_benefit"] : ["investment", "upkeep", "risk", "total_cost", "net_benefit"])).Where(key => result.Scenarios.Any(scenario => scenario.Economics[key] is not null))];
        output.WriteLine($"Present values in {unit}, over {plan.LifeYears} years at {Words.Percent(plan.DiscountRate)}{(plan.RiskBasis == RiskBasis.FirstYear && plan.Years.Count > 1 ? ", with the first year's risk" : "")}:");
        TextTable.Print(
            output,
            ["<scenario", .. keys, "ibsr"],
            result.Scenarios.Select(scenario => (string[])[scenario.Name, .. keys.Select(key => Money(scenario.Economics[key])), Text(scenario.Economics["ibsr"])])
                .Concat(result.Scenarios.Where(scenario => scenario.Step["ibsr"] is not null)
                    .Select(scenario => (string[])[$"{scenario.From} → {scenario.Name}", .. keys.Select(key => Money(scenario.Step[key])), Text(scenario.Step["ibsr"])])));
        if (!hasOwner && result.Scenarios.Where(scenario => scenario.Economics["total_cost"] is not null).MinBy(scenario => scenario.Economics["total_cost"]?.Value) is { } best)
        {
            string[] close = [.. result.Scenarios.Where(scenario => scenario != best && scenario.Economics["cost_above_least"] is { } more && (more.Lower ?? more.Value) <= 2 * (more.StandardError ?? 0)).Select(scenario => scenario.Name)];
            output.WriteLine($"The least total cost is that of {best.Name}{(close.Length > 0 ? $", but this run cannot tell it from {string.Join(" or ", close)}" : "")}.");
            output.WriteLine("An ibsr above 1 means that reliability alone pays for the project.");
        }

        string Money(Estimate? amount) => amount is null ? "" : Words.Fixed(amount.Value / scale, 2) + (amount.StandardError > 0 ? $" ± {Words.Fixed(Math.Max(0.01, amount.StandardError.Value / scale), 2)}" : "");
    }
}
