namespace Adequa.Benchmarks;

/// <summary>Minimal cut sets of the Nordic44 grid, on one thread.</summary>
internal static class CutSetSuite
{
    private const string Fullest = "shed-load-reschedule-reactivecomp";

    public static void Run(Scoreboard board)
    {
        Scoreboard.Heading("One Nordic44 state at high load: 3,240 contingencies with corrective actions, in process");
        if (SharedData.Find("nordic44/snapshots/N44_20150226_h22_recovered.raw") is not { } snapshot)
        {
            return;
        }

        string[] strategies = Strategies.Listed("all");
        double[] rates = Race.BestRates(5, [.. strategies.Select(strategy => StudyReader.Read("nordic44", new Dictionary<string, string> { ["grid"] = snapshot, ["strategy"] = strategy, ["threads"] = "1" }))
            .Select(study => (Func<double>)(() => Adequacy.Run(study).CutSets?.States.Count ?? 0))]);
        foreach (var (strategy, rate) in strategies.Zip(rates))
        {
            board.AtMost(strategy, 1 / rate, "s", 0.5);
        }

        Scoreboard.Heading($"The command with {Fullest}, on copies of that state");
        var (few, many) = (Copies(snapshot, 24), Copies(snapshot, 240));
        Scoreboard.Figure("24 states", few.Seconds, "s");
        Scoreboard.Figure("240 states", many.Seconds, "s");
        board.AtMost("the second over the first", many.Seconds / few.Seconds, "times", 11);
        Scoreboard.Figure("peak memory for 24", few.PeakMb, "MB");
        Scoreboard.Figure("peak memory for 240", many.PeakMb, "MB");
        board.AtMost("the second over the first", many.PeakMb / few.PeakMb, "times", 1.1);
    }

    /// <summary>Nothing is shared between states, so copies cost what distinct states do.</summary>
    private static (double Seconds, double PeakMb) Copies(string snapshot, int count)
    {
        var folder = Directory.CreateTempSubdirectory("adequa");
        try
        {
            for (int copy = 0; copy < count; copy++)
            {
                File.WriteAllBytes(Path.Join(folder.FullName, $"{copy}.raw"), File.ReadAllBytes(snapshot));
            }

            return Race.Command("run", "nordic44", "--snapshots", folder.FullName, "--strategy", Fullest, "--threads", "1");
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
