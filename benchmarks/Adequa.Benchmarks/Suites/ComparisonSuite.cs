namespace Adequa.Benchmarks;

/// <summary>Scenarios side by side.</summary>
internal static class ComparisonSuite
{
    public static void Run(Scoreboard board)
    {
        Scoreboard.Heading("adequa compare rts-facts: 6 scenarios in 6 years, in AC, each eens to 2 %, on two threads");
        var (seconds, peakMb) = Race.Command("compare", "rts-facts", "--threads", "2");
        board.AtMost("time", seconds, "s", 60);
        board.AtMost("peak memory", peakMb, "MB", 500);
    }
}
