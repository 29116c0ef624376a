using System.Globalization;

namespace Adequa.Benchmarks;

/// <summary>Radial networks.</summary>
internal static class DistributionSuite
{
    public static void Run(Scoreboard board)
    {
        Scoreboard.Heading("The command's failure modes of generated networks, with start-up and the reading of tables");
        var (small, large) = (Analyse(10_000), Analyse(100_000));
        board.AtMost("10,000 sections", small.Seconds, "s", 1);
        Scoreboard.Figure("100,000 sections", large.Seconds, "s");
        board.AtMost("the second over the first", large.Seconds / small.Seconds, "times", 15);
        board.AtMost("peak memory for 100,000", large.PeakMb, "MB", 1000);
        Scoreboard.Heading("The command's simulation of RBTS Bus 2");
        board.AtMost("100,000 years", Enumerable.Range(0, 3).Min(_ => Race.Command("run", "rbts-bus2", "--years", "100000").Seconds), "s", 2);
    }

    /// <summary>Feeders of 500 sections: a main with disconnects and reclosers, fused laterals, and ties to the feeder before.</summary>
    private static (double Seconds, double PeakMb) Analyse(int sections)
    {
        var random = new Random(1);
        List<string> buses = ["id,load_mw,customers,is_slack,cost_per_mwh", "0,0,0,1,"];
        List<string> branches = ["id,from_bus,to_bus,from_device,normally_open,switching_h,failure_rate_per_yr,mttr_h,momentary_rate_per_yr"];
        for (int bus = 1, main = 0; bus <= sections; bus++)
        {
            bool isHead = bus % 500 == 1;
            bool isMain = isHead || random.Next(3) == 0;
            string device = isHead ? "breaker" : !isMain ? "fuse" : random.Next(40) switch { 0 => "recloser", < 20 => "disconnect", _ => "" };
            buses.Add(string.Create(CultureInfo.InvariantCulture, $"{bus},{0.01 * random.Next(1, 9)},{random.Next(1, 40)},0,5000"));
            branches.Add(string.Create(CultureInfo.InvariantCulture, $"L{bus},{(isHead ? 0 : main)},{bus},{device},0,{(random.Next(5) == 0 ? 0.05 : 1)},0.02,5,0.1"));
            main = isMain ? bus : main;
            if (bus > 500 && bus % 100 == 0)
            {
                branches.Add($"T{bus},{main},{bus - 500},,1,1,0,,");
            }
        }

        using var folder = new Scratch();
        folder.Write("buses.csv", buses);
        folder.Write("branches.csv", branches);
        return Enumerable.Range(0, 3).Min(_ => Race.Command("run", folder.Root, "--method", "cut-sets"));
    }
}
