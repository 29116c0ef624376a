namespace Adequa.Cli;

/// <summary>What a study by cut sets adds to the summary of a run.</summary>
internal static class CutSetPrinter
{
    private const int MostShown = 8;

    public static string Effort(CutSetSummary summary)
    {
        var studied = summary.States.Where(state => state.Contingencies is not null).ToArray();
        string states = studied.Length == summary.States.Count ? "" : $" of {Words.Count(summary.States.Count)}";
        return $"{Words.Count(studied.Max(state => state.Contingencies) ?? 0, "contingency", "contingencies")} in {Words.Count(studied.Length)}{states} operating state{(summary.States.Count == 1 ? "" : "s")} over";
    }

    public static void PrintRanking(RunResult result, CutSetSummary summary, TextWriter output)
    {
        if (summary.Ranking is [var best, ..])
        {
            string[] keys = [.. ((string[])["eens", "interruption_cost", "lolf_sum", "mean_duration_sum", "interrupted_power"]).Where(key => best.Indices[key] is not null)];
            TextTable.Print(
                output,
                ["<strategy", .. keys.Select(key => $"{key}\n{best.Indices[key]?.Unit}")],
                summary.Ranking.Select(strategy => (string[])[strategy.Id, .. keys.Select(key => strategy.Indices[key]?.ToStringWithoutUnit() ?? "")]));
            output.WriteLine($"The rest is for {result.Settings.Strategy?.Split('=')[0]}; --strategy gives another.");
        }
    }

    public static void PrintCuts(RunResult result, CutSetSummary summary, TextWriter output)
    {
        var byOutages = summary.Cuts.GroupBy(cut => cut.Outages.Count == 0 ? "nothing" : string.Join(" + ", cut.Outages)).OrderByDescending(cuts => cuts.Sum(cut => cut.EensMwh)).ToArray();
        if (byOutages.Length > 0)
        {
            TextTable.Print(
                output,
                ["<largest cuts", $"eens\n{result.System.Eens?.Unit}", "share", "duration\nh", "<buses"],
                byOutages.Take(MostShown).Select(cuts => new[]
                {
                    cuts.Key, Words.Number(cuts.Sum(cut => cut.EensMwh), 1), Words.Percent(cuts.Sum(cut => cut.EensMwh) / result.System.Eens?.Value ?? 0), cuts.First().Frequency > 0 ? Words.Number(cuts.First().DurationH, 1) : "",
                    (cuts.Count() > 4 ? Words.Count(cuts.Count(), "bus", "buses") : string.Join(", ", cuts.Select(cut => cut.Bus))) + (cuts.Any(cut => cut.Blackout.Count > 0) ? " (blackout)" : ""),
                }),
                spacedAbove: false);
            output.WriteLine($"--json and --out give all {Words.Count(summary.Cuts.Count, "cut", "cuts")} by bus, and each operating state.");
        }
    }
}
