using System.Diagnostics;

namespace Adequa.Benchmarks;

/// <summary>Variance reduction: how soon each estimator reaches a precision, and whether its error bars hold.</summary>
internal static class EstimatorSuite
{
    private const int Seeds = 200;

    public static void Run(Scoreboard board)
    {
        var rts = StudyReader.Read("rts79");
        Scoreboard.Heading("RTS-79 with its DC network");
        board.AtMost("the command, to 0.1 % on all cores", Race.Command("run", "rts79", "--precision", "0.1%").Seconds, "s", 10);
        board.AtLeast("efficiency of the control over plain", Gain(rts, (Estimator.Control, 60_000), 60_000), "times", 30);

        var light = rts with { Settings = rts.Settings with { Network = NetworkModel.None, LoadScale = 0.7 } };
        Scoreboard.Heading("RTS-79 with no network at 70 % load, with the learning of the tilt");
        board.AtLeast("efficiency of importance sampling over plain sampling", Gain(With(light, Method.Sampling), (Estimator.Importance, 300), 20_000), "times", 100);
        Scoreboard.Figure("the same for sequential simulation", Gain(light, (Estimator.Importance, 10_000), 1_000_000), "times");

        Scoreboard.Heading("rts79-ac");
        board.AtMost("the command, to 1 % on all cores", Race.Command("run", "rts79-ac", "--precision", "1%").Seconds, "s", 20);

        Scoreboard.Figure("efficiency of the control over plain", Gain(StudyReader.Read("rts79-ac"), (Estimator.Control, 300), 300), "times");
        OtherEstimators.Run();
        Scoreboard.Heading($"How often the 95 % interval holds the exact eens, over {Seeds} seeds");
        var rbts = StudyReader.Read("rbts");
        var heavy = rbts with { Settings = rbts.Settings with { LoadScale = 1.1 } };
        var rare = rbts with { Settings = rbts.Settings with { Network = NetworkModel.None, LoadScale = 0.8 } };
        (string Name, Study Study, Estimator Estimator, long Years, double Precision)[] cases =
        [
            ("RBTS, DC", rbts, Estimator.Plain, 3000, 0.03),
            ("RBTS at 110 %, DC", heavy, Estimator.Control, 3000, 0.02),
            ("RTS-79, DC", rts, Estimator.Control, 2000, 0.01),
            ("RBTS, DC", rbts, Estimator.Importance, 600, 0.03),
            ("RBTS at 80 %, no network", rare, Estimator.Importance, 1000, 0.03),
            ("the same by sampling", With(rare, Method.Sampling), Estimator.Importance, 30, 0.02),
        ];
        foreach (var (name, study, estimator, years, precision) in cases)
        {
            double truth = Truth(study);
            Cover(board, $"{name}, {estimator}: {years} years", study with { Settings = study.Settings with { Estimator = estimator, Years = years } }, truth);
            Cover(board, $"{name}, {estimator}: to {100 * precision} %", study with { Settings = study.Settings with { Estimator = estimator, Precision = precision } }, truth);
        }
    }

    private static Study With(Study study, Method method) => study with { Settings = study.Settings with { Method = method } };

    /// <summary>Convolution, or an enumeration whose bounds are far closer than the runs' errors. RTS-79 is too large for that, and takes a long simulation.</summary>
    private static double Truth(Study study) => Adequacy.Run(study with
    {
        Settings = study.Settings.Network == NetworkModel.None ? study.Settings with { Method = Method.Exact }
            : study.System.Buses.Count < 10 ? study.Settings with { Method = Method.Enumeration, Precision = 0.0005 }
            : study.Settings with { Precision = 0.0003, Seed = 0 },
    }).System.Eens?.Value ?? double.NaN;

    private static void Cover(Scoreboard board, string name, Study study, double truth) => board.Within(
        name,
        100.0 * Enumerable.Range(1, Seeds).Count(seed =>
            Adequacy.Run(study with { Settings = study.Settings with { Seed = seed, Attribution = false } }).System.Eens is { } eens && Math.Abs(eens.Value - truth) <= 1.96 * eens.StandardError) / Seeds,
        "%",
        91,
        99);

    /// <summary>Efficiency is 1 / (variance × processor time).</summary>
    private static double Gain(Study study, (Estimator Estimator, long Years) contender, long plainYears)
    {
        double Efficiency(Estimator estimator, long years) => Enumerable.Range(0, 2).Max(_ =>
        {
            var before = Process.GetCurrentProcess().TotalProcessorTime;
            double error = Adequacy.Run(study with { Settings = study.Settings with { Estimator = estimator, Years = years } }).System.Eens?.StandardError ?? double.NaN;
            return 1 / (error * error * (Process.GetCurrentProcess().TotalProcessorTime - before).TotalSeconds);
        });
        return Efficiency(contender.Estimator, contender.Years) / Efficiency(Estimator.Plain, plainYears);
    }
}
