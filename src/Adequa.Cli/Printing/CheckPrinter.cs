namespace Adequa.Cli;

/// <summary>The summary of what was read.</summary>
internal static class CheckPrinter
{
    public static void Print(string source, CheckResult check, TextWriter output)
    {
        output.WriteLine($"{source}: {Words.Settings(check.Settings, "run")}");
        TextTable.Print(output, ["<read", "count", "in service", "with outage data"],
        [
            ["bus", Words.Count(check.Intact.Buses.Count), "", ""],
            .. check.Equipment.Select(kind => new[] { kind.Kind, Words.Count(kind.Count), Words.Count(kind.InService), Words.Count(kind.WithOutageData) }),
        ]);
        string years = check.WeatherYears > 1 ? $", as the mean of {check.WeatherYears} weather years" : "";
        output.WriteLine($"Installed capacity {Words.Number(check.InstalledMw)} MW. Demand {Words.Count(check.EnergyMwh)} MWh in {Words.Number(check.PeriodH, 1)} h{years}.");
        output.WriteLine();
        output.WriteLine("With nothing out, at peak load:");
        StatePrinter.PrintOutcome(check.Intact, output);
        output.WriteLine();
        output.WriteLine($"No errors, {Words.Count(check.Warnings.Count, "warning", "warnings")}.");
    }
}
