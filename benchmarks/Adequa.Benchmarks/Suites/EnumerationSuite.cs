namespace Adequa.Benchmarks;

/// <summary>Enumeration through the command, on all cores, start-up included.</summary>
internal static class EnumerationSuite
{
    public static void Run(Scoreboard board)
    {
        Time(board, "RTS-79 at peak load, DC network, bounded to 1 %", 5, "rts79", "--method", "enumeration", "--load", "peak");
        Time(board, "Kumar's RTS study: AC operator, 13 load steps, common cause", 10, "rts79-common-cause");
    }

    private static void Time(Scoreboard board, string title, double targetS, params string[] arguments)
    {
        Scoreboard.Heading(title);
        var runs = Enumerable.Range(0, 3).Select(_ => Race.Command(["run", .. arguments])).ToArray();
        board.AtMost("time (median of 3)", runs.Select(run => run.Seconds).Order().ElementAt(1), "s", targetS);
        board.AtMost("peak memory", runs.Max(run => run.PeakMb), "MB", 1000);
    }
}
