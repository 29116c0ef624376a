using System.Globalization;

namespace Adequa.Benchmarks;

/// <summary>DC networks of thousands of buses.</summary>
internal static class LargeGridSuite
{
    private const string Rules = "kind,forced_outage_rate,failure_rate_per_yr,mttr_h\ngenerator,0.05,,50\nline,,0.4,11\ntransformer,,0.02,768";

    public static void Run(Scoreboard board)
    {
        using var folder = new Scratch();
        foreach (string name in (string[])["case_ACTIVSg2000", "case2383wp"])
        {
            if (OptionsFor(name, folder) is { } options)
            {
                RaceOn(board, name, options);
            }
        }

        Scoreboard.Heading("The command on joined copies of RTS-79, on one thread, with start-up");
        foreach (var (copies, years) in new[] { (1, 40_000), (4, 4000), (16, 400), (64, 24), (416, 2) })
        {
            WriteCopies(folder, copies);
            var (seconds, peakMb) = Race.Command("run", folder["copies"], "--years", $"{years}", "--threads", "1");
            Scoreboard.Figure($"{24 * copies:N0} buses, {years:N0} years in {peakMb:F0} MB", 1000 * seconds / years, "ms/yr");
        }
    }

    /// <summary>The source and the options of a MATPOWER case with outage data by rule and the RTS's hourly load. Null without the file.</summary>
    public static string[]? OptionsFor(string name, Scratch folder) => SharedData.Find($"matpower/{name}.m") is { } path
        ? [path, "--outages", folder.Write("outages.csv", [Rules]), "--load-profile", folder.Write("load.csv", Profile())]
        : null;

    public static Study Read(string[] options) => StudyReader.Read(options[0], options.Skip(1).Chunk(2).ToDictionary(pair => pair[0][2..], pair => pair[1]));

    private static IEnumerable<string> Profile() => (StudyReader.Read("rts79").System.Load?.Series[0].Values ?? []).Select(share => share.ToString(CultureInfo.InvariantCulture)).Prepend("load_pu");

    private static void RaceOn(Scoreboard board, string name, string[] options)
    {
        var study = Read(options);
        var model = SimplexAlone.ModelOf(study);
        var program = new AngleProgram(model);
        using var glop = new WarmGlop(program);
        using var highs = new WarmHighs(program);

        // Two days from each of three seasons. The first hour of each only warms the solver.
        BusData[][] runs = [.. StateSamples.Chronological(model).Chunk(49).Where((_, chunk) => chunk % 60 == 30)];
        double[] rates = Race.BestRates(2, Race.Years(study, 16));
        var (glopS, highsS) = (SecondsPerHour(runs, glop.ShedMw), SecondsPerHour(runs, highs.ShedMw));
        Scoreboard.Heading($"{name}, on one thread. The peers are spared the outages of branches");
        Scoreboard.Figure("sequential simulation", rates[0], "yr/s");
        Scoreboard.Figure("a warm GLOP solve", 1000 * glopS, "ms");
        Scoreboard.Figure("a warm HiGHS solve", 1000 * highsS, "ms");
        board.AtLeast("simulation over the faster solve per hour", rates[0] * model.Demand.MeanHours * Math.Min(glopS, highsS), "times", 100);
        board.AtMost("the command's peak memory, on all cores", Race.Command(["run", .. options, "--years", "20"]).PeakMb, "MB", 2000);
        var (states, losing, differenceMw) = CheckStates(study);
        board.AtMost($"largest difference from HiGHS in {states} simulated states, {losing} with loss", differenceMw, "MW", 1e-3);
    }

    private static double SecondsPerHour(BusData[][] runs, Func<BusData, double> solve) => runs.Average(run =>
    {
        solve(run[0]);
        return 1 / Race.BestRates(1, () => run.Skip(1).Count(state => solve(state) >= -1))[0];
    });

    /// <summary>Follows one year as a simulation does, and solves some of its stretches again from a network without the branches that are out.</summary>
    private static (int States, int Losing, double DifferenceMw) CheckStates(Study study)
    {
        study = study with { Settings = study.Settings with { LoadScale = 1.1 } };
        var prepared = RunStudy.Prepare(study);
        var (consequence, history, sink, conditions) = (prepared.CreateConsequence(), new OutageHistory(), new EveryStepLoop(), YearSimulator.ConditionsOf(prepared.Demand, 1, 0));
        prepared.CreateSampler(prepared.Grid.Components).Sample(conditions, conditions.Demand.Hours, history);
        var changes = new Queue<StateChange>(history.InOrder(conditions.Demand.Hours).ToArray());
        var (states, losing, differenceMw) = (0, 0, 0.0);
        consequence.BeginYear(conditions);
        for (int hour = 0; hour < conditions.Demand.Steps; hour++)
        {
            while (changes.TryPeek(out var change) && change.TimeH <= hour)
            {
                consequence.Move(changes.Dequeue().Component, change.State);
            }

            double beforeMwh = sink.LostMwh;
            consequence.Advance(hour, hour + 1, sink);
            double lostMw = sink.LostMwh - beforeMwh;
            if (hour % 997 == 0 || (conditions.Demand.GrossMw[hour] > 0.97 * conditions.Demand.GrossMw.Max() && hour % 2 == 0) || (lostMw > 0 && hour % 7 == 0 && losing < 6))
            {
                var buses = new BusBalance(prepared.Grid, prepared.Demand);
                buses.Fill(consequence.State, conditions, hour);
                var outOfService = prepared.Grid.Connections.Where((_, connection) => !consequence.State.IsConnected(connection)).Select(connection => connection.Id).ToHashSet();
                using var highs = new WarmHighs(new AngleProgram(SimplexAlone.ModelOf(study with { System = study.System with { Branches = [.. study.System.Branches.Where(branch => !outOfService.Contains(branch.Id))] } })));
                (states, losing, differenceMw) = (states + 1, losing + (lostMw > 0 ? 1 : 0), Math.Max(differenceMw, Math.Abs(highs.ShedMw(new BusData(buses.CapacityMw, buses.LoadMw)) - lostMw)));
            }
        }

        return (states, losing, differenceMw);
    }

    /// <summary>Copies stand in rows of about √n, and each is tied to the next and to the one in the next row.</summary>
    private static void WriteCopies(Scratch folder, int copies)
    {
        var (system, each, row) = (StudyReader.Read("rts79").System, Enumerable.Range(0, copies), (int)Math.Sqrt(copies));
        static string Row(FormattableString text) => FormattableString.Invariant(text);
        folder.Write("copies/load.csv", Profile());
        folder.Write("copies/buses.csv", each.SelectMany(_ => system.Buses, (copy, bus) => Row($"{copy}-{bus.Id},{bus.LoadMw}")).Prepend("id,load_mw"));
        folder.Write("copies/generators.csv", each.SelectMany(_ => system.Generators, (copy, unit) =>
            Row($"{copy}-{unit.Id},{copy}-{unit.Bus},{unit.CapacityMw},{unit.Outages?.ForcedOutageRate},{unit.Outages?.MttrH}")).Prepend("id,bus,capacity_mw,forced_outage_rate,mttr_h"));
        folder.Write("copies/branches.csv",
        [
            "id,from_bus,to_bus,x_pu,rating_mva,failure_rate_per_yr,mttr_h",
            .. each.SelectMany(_ => system.Branches, (copy, line) => Row($"{copy}-{line.Id},{copy}-{line.FromBus},{copy}-{line.ToBus},{line.XPu},{line.RatingMva},{line.Outages?.FailureRatePerYr},{line.Outages?.MttrH}")),
            .. each.Skip(1).Select(copy => $"{copy}-next,{copy - 1}-23,{copy}-17,0.074,500,0.46,11"),
            .. each.Skip(row).Where(_ => copies > 1).Select(copy => $"{copy}-row,{copy - row}-13,{copy}-15,0.075,500,0.47,11"),
        ]);
    }
}
