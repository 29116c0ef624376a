namespace Adequa.Benchmarks;

/// <summary>RTS-79 with its DC network.</summary>
internal static class CompositeSuite
{
    public static void Run(Scoreboard board)
    {
        var study = StudyReader.Read("rts79");
        var model = SimplexAlone.ModelOf(study);
        var program = new AngleProgram(model);
        using var glop = new WarmGlop(program);
        using var highs = new WarmHighs(program);
        RaceSimulations(board, study, [.. StateSamples.Chronological(model)], glop, highs);

        var simplex = new SimplexAlone(model);
        RaceSolvers(board, "3,000 random states", [.. StateSamples.Independent(model).Take(3000)], simplex, glop, highs);
        RaceSolvers(board, "1,000 states that all shed load", [.. StateSamples.Independent(model).Where(state => glop.ShedMw(state) > 1e-3).Take(1000)], simplex, glop, highs);
        TimeCommand(board);
    }

    private static void RaceSimulations(Scoreboard board, Study study, BusData[] hours, WarmGlop glop, WarmHighs highs)
    {
        var loop = new HourlyLoop(study);
        double[] rates = Race.BestRates(
            rounds: 7,
            Race.Years(study, 20_000),
            Race.Years(study, 40_000, threads: 2),
            Race.Years(study, 1000, method: Method.Sampling),
            Race.Years(study, 10_000, method: Method.Transition),
            () => loop.Simulate(4000),
            () => SolveAll(hours, glop.ShedMw) / hours.Length,
            () => SolveAll(hours, highs.ShedMw) / hours.Length);
        Scoreboard.Heading("Simulation of RTS-79, on one thread unless stated");
        Scoreboard.Figure("sequential, DC network", rates[0], "yr/s");
        Scoreboard.Figure($"every unit every hour, no network (eens {loop.EensMwh:F0}, lole {loop.LoleH:F1})", rates[4], "yr/s");
        Scoreboard.Figure("one warm GLOP solve per hour", rates[5], "yr/s");
        Scoreboard.Figure("one warm HiGHS solve per hour", rates[6], "yr/s");
        Scoreboard.Figure("transition, DC network", rates[3], "yr/s");
        board.AtLeast("sampling, DC network", rates[2], "yr/s", 1000);
        board.AtLeast("sequential over the hourly loop", rates[0] / rates[4], "times", 4);
        Scoreboard.Figure("sequential over the faster solve per hour", rates[0] / Math.Max(rates[5], rates[6]), "times");
        board.AtLeast("two threads over one", rates[1] / rates[0], "times", 1.7);
    }

    private static void RaceSolvers(Scoreboard board, string title, BusData[] states, SimplexAlone simplex, WarmGlop glop, WarmHighs highs)
    {
        double[] rates = Race.BestRates(
            rounds: 5,
            () => Enumerable.Range(0, 20).Sum(_ => SolveAll(states, simplex.ShedMw)),
            () => SolveAll(states, glop.ShedMw),
            () => SolveAll(states, highs.ShedMw));
        Scoreboard.Heading($"Least curtailment before tie-breaking, on {title}");
        Scoreboard.Figure("Adequa's simplex", 1e6 / rates[0], "µs");
        Scoreboard.Figure("GLOP, warm, dual, presolve off", 1e6 / rates[1], "µs");
        Scoreboard.Figure("HiGHS, warm, C interface", 1e6 / rates[2], "µs");
        board.AtLeast("simplex over the faster of the two", rates[0] / Math.Max(rates[1], rates[2]), "times", 5);
        double[] differences = [.. states.Select(state => Math.Abs(simplex.ShedMw(state) - glop.ShedMw(state)) + Math.Abs(simplex.ShedMw(state) - highs.ShedMw(state)))];
        board.AtMost("largest difference from them", differences.Aggregate(Math.Max), "MW", 1e-4);
    }

    private static double SolveAll(BusData[] states, Func<BusData, double> solve) =>
        states.Sum(solve) is double.NaN ? throw new InvalidOperationException("A solver failed.") : states.Length;

    private static void TimeCommand(Scoreboard board)
    {
        Scoreboard.Heading("The command, start-up included");
        var runs = Enumerable.Range(0, 3).Select(_ => Race.Command("run", "rts79")).ToArray();
        board.AtMost("adequa run rts79, to 1 % (median of 3)", runs.Select(run => run.Seconds).Order().ElementAt(1), "s", 5);
        board.AtMost("its peak memory", runs.Max(run => run.PeakMb), "MB", 200);
        double shortMb = Race.Command("run", "rts79", "--years", "100000").PeakMb;
        double longMb = Race.Command("run", "rts79", "--years", "1000000").PeakMb;
        Scoreboard.Figure("peak memory for 100,000 years", shortMb, "MB");
        Scoreboard.Figure("peak memory for 1,000,000 years", longMb, "MB");
        board.AtMost("the second over the first", longMb / shortMb, "times", 1.1);
    }
}
