using System.Diagnostics;

namespace Adequa.Benchmarks;

/// <summary>What it costs to say why, and to write it down.</summary>
internal static class ReportSuite
{
    public static void Run(Scoreboard board)
    {
        using var folder = new Scratch();
        var large = LargeGridSuite.OptionsFor("case2383wp", folder) is { } options ? LargeGridSuite.Read(options) : null;
        Scoreboard.Heading("The time that attribution adds to a run");
        (string Name, Study? Study, long Years, Method Method)[] cases =
        [
            ("RTS-79, DC", StudyReader.Read("rts79"), 10_000, Method.Sequential), ("RBTS, DC", StudyReader.Read("rbts"), 40_000, Method.Sequential),
            ("RTS-79, AC", StudyReader.Read("rts79-ac"), 10, Method.Sampling), ("case2383wp", large, 4, Method.Sequential),
        ];
        foreach (var (name, study, years, method) in cases)
        {
            if (study is not null)
            {
                double[] rates = Race.BestRates(9, Race.Years(study with { Settings = study.Settings with { Attribution = false } }, years, method: method), Race.Years(study, years, method: method));
                board.AtMost(name, 100 * ((rates[0] / rates[1]) - 1), "%", 15);
            }
        }

        if (large is not null)
        {
            Scoreboard.Heading("The first report that a process writes, of case2383wp, with its JSON and tables");
            var result = Adequacy.Run(large with { Settings = large.Settings with { Years = 10 } });
            long start = Stopwatch.GetTimestamp();
            Reports.Report.Save(result, folder["out"]);
            board.AtMost("time", Stopwatch.GetElapsedTime(start).TotalSeconds, "s", 3);
            board.AtMost("report.html", new FileInfo(folder["out/report.html"]).Length / 1e6, "MB", 10);
        }
    }
}
