namespace Adequa.Benchmarks;

/// <summary>Generation adequacy, exact and simulated.</summary>
internal static class GenerationSuite
{
    public static void Run(Scoreboard board)
    {
        var rts = StudyReader.Read("rts79", new Dictionary<string, string> { ["network"] = "none" });
        var loop = new HourlyLoop(rts);
        double[] rates = Race.BestRates(
            rounds: 7,
            Exact(rts, times: 50),
            Exact(Fleet(rts, decimals: 0)),
            Exact(Fleet(rts, decimals: 1)),
            Exact(Fleet(rts, decimals: 12)),
            Race.Years(rts, 60_000),
            () => loop.Simulate(4000));
        Scoreboard.Heading("The exact method, in process, with validation and all bus indices");
        board.AtMost("RTS-79", 1e3 / rates[0], "ms", 10);
        board.AtMost("1,000 units of whole MW, 8760 hours", 1 / rates[1], "s", 1);
        board.AtMost("the same to 0.1 MW", 1 / rates[2], "s", 1);
        board.AtMost("the same with no common step, and so with bounds", 1 / rates[3], "s", 1);
        Scoreboard.Heading("RTS-79 without a network, on one thread");
        Scoreboard.Figure("sequential", rates[4], "yr/s");
        Scoreboard.Figure("every unit every hour", rates[5], "yr/s");
        board.AtLeast("sequential over the hourly loop", rates[4] / rates[5], "times", 10);
    }

    private static Func<double> Exact(Study study, int times = 1) =>
        () => Enumerable.Range(0, times).Count(_ => Adequacy.Run(study with { Settings = study.Settings with { Method = Method.Exact } }).System.Eens?.Value > 0);

    /// <summary>Units of 10 to 600 MW, under the RTS load shape with its first day repeated.</summary>
    private static Study Fleet(Study rts, int decimals)
    {
        var random = new Random(1);
        Generator[] units = [.. Enumerable.Range(0, 1000).Select(unit => new Generator
        {
            Id = $"G{unit}",
            Bus = "1",
            CapacityMw = Math.Round(10 + (590 * random.NextDouble() * random.NextDouble()), decimals),
            Outages = new OutageData { ForcedOutageRate = 0.02 + (0.1 * random.NextDouble()), MttrH = 50 },
        })];
        var shape = rts.System.Load?.Series[0].Values ?? [];
        return new Study
        {
            System = new PowerSystem
            {
                Buses = [new Bus { Id = "1", LoadMw = 0.92 * units.Sum(unit => unit.CapacityMw) }],
                Generators = units,
                Load = new LoadProfile { Series = [new LoadSeries { Values = [.. shape, .. shape.Take(24)] }] },
            },
        };
    }
}
