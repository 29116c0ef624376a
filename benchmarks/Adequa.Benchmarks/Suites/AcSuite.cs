using System.Diagnostics;
using System.Globalization;

namespace Adequa.Benchmarks;

/// <summary>AC curtailment, power flow and whole studies.</summary>
internal static class AcSuite
{
    /// <summary>The first argument of the process that runs Ipopt.</summary>
    public const string IpoptWorker = "--ipopt-worker";

    private static readonly string[] BarrierRules = ["monotone", "adaptive"];

    public static void Run(Scoreboard board)
    {
        Scoreboard.Heading("Least curtailment of RTS-79 states that shed load");
        RaceIpopt(board, "rts79-ac", 200, targetMs: 1);
        Scoreboard.Heading("The same of the 118-bus case");
        if (SharedData.Find("pglib/pglib_opf_case118_ieee.m") is { } pglib)
        {
            RaceIpopt(board, pglib, 40, targetMs: null);
        }

        Scoreboard.Heading("Power flow of case118 with one branch out, from the base solution, to 1e-8");
        if (SharedData.Find("matpower/case118.m") is { } matpower)
        {
            board.AtMost("one contingency", 1e3 / Race.BestRates(5, Contingencies(StudyReader.Read(matpower)))[0], "ms", 0.1);
        }

        Scoreboard.Heading("The command, 500 sampled years on all cores, with the reactive split");
        foreach (var (example, targetS) in new[] { ("rts79-ac", 60), ("ieee30-reactive", 120) })
        {
            var (seconds, peakMb) = Race.Command("run", example, "--method", "sampling", "--years", "500");
            board.AtMost(example, seconds, "s", targetS);
            board.AtMost("its peak memory", peakMb, "MB", 500);
        }
    }

    /// <summary>Prints Ipopt's best rate over its barrier rules, and then each state's cost.</summary>
    public static void RunIpoptWorker(string source, int count)
    {
        var states = new SheddingStates(source, count);
        var costs = BarrierRules.Select(_ => new double[count]).ToArray();
        double[] rates = Race.BestRates(2, [.. BarrierRules.Select((rule, index) => (Func<double>)(() => states.SolveAll(costs[index], optimiser =>
        {
            optimiser.Build(penalty: 0);
            var start = new double[optimiser.Program.VariableCount];
            optimiser.WriteStart(start, voltage: 0.6, shed: 0.1, fictitious: 0);
            return new IpoptProblem(optimiser.Problem).Solve(start, rule);
        })))]);
        Console.WriteLine(string.Join(' ', costs[Array.IndexOf(rates, rates.Max())].Prepend(rates.Max())));
    }

    private static void RaceIpopt(Scoreboard board, string source, int count, double? targetMs)
    {
        var states = new SheddingStates(source, count);
        var costs = new double[count];
        double rate = Race.BestRates(8, () => states.SolveAll(costs, optimiser => optimiser.Minimise() == AcStatus.Solved ? optimiser.Program.Solver.Objective : double.NaN))[0];
        if (targetMs is { } target)
        {
            board.AtMost("Adequa, with verification and any further starts", 1e3 / rate, "ms", target);
        }
        else
        {
            Scoreboard.Figure("Adequa, with verification and any further starts", 1e3 / rate, "ms");
        }

        if (!IpoptProblem.IsInstalled)
        {
            Console.WriteLine("  Skipped: Ipopt is not installed (Debian: coinor-libipopt-dev).");
            return;
        }

        var start = new ProcessStartInfo("dotnet", [typeof(AcSuite).Assembly.Location, IpoptWorker, source, $"{count}"]) { RedirectStandardOutput = true };
        using var worker = Process.Start(start) ?? throw new InvalidOperationException("Ipopt's process did not start.");
        double[] answer = [.. worker.StandardOutput.ReadToEnd().Trim().Split('\n')[^1].Split(' ').Select(text => double.Parse(text, CultureInfo.InvariantCulture))];
        Scoreboard.Figure($"Ipopt, at its faster barrier rule ({answer.Count(double.IsNaN)} of {count} failed)", 1e3 / answer[0], "ms");
        board.AtLeast("Adequa over Ipopt", rate / answer[0], "times", 5);
        board.AtMost("most that Adequa sheds beyond Ipopt", 100 * costs.Zip(answer[1..], (ours, theirs) => double.IsNaN(theirs) ? 0 : ours - theirs).Aggregate(0.0, Math.Max), "MW", 0.05);
    }

    private static Func<double> Contingencies(Study study)
    {
        var grid = new Grid(study.System);
        var network = new AcNetwork(grid, RatingSet.Normal);
        var schedule = new FlowSchedule(grid, network, [.. grid.Elements.Select(_ => 1.0)], 1, null);
        schedule.Solve(fromFile: false, enforcesLimits: false);
        var (flow, newton) = (schedule.Case, new NewtonPowerFlow(network));
        (double[] vm, double[] va) = ([.. flow.Vm], [.. flow.Va]);
        int[] branches = [.. Enumerable.Range(0, flow.IsIn.Length).Where(branch => network.IslandsOf([.. flow.IsIn.Select((_, other) => other != branch)]).Count == 1)];
        return () => Enumerable.Repeat(branches, 30).SelectMany(all => all).Count(branch =>
        {
            vm.CopyTo(flow.Vm, 0);
            va.CopyTo(flow.Va, 0);
            flow.IsIn[branch] = false;
            bool isSolved = newton.Solve(flow);
            flow.IsIn[branch] = true;
            return isSolved;
        });
    }

    /// <summary>Seeded states at 90 to 105 % of peak load that stay in one piece, and in which some load is shed.</summary>
    private sealed class SheddingStates
    {
        private readonly AcState _state;
        private readonly AcOptimiser _optimiser;
        private readonly List<(double[] Availability, double Scale)> _states = [];

        public SheddingStates(string source, int count)
        {
            var options = new Dictionary<string, string> { ["network"] = "ac", ["branch-limit"] = "mva", ["shed"] = "least", ["shed-price"] = "mw" };
            var model = new PreparedStudy(StudyReader.Read(source, options), StudyPurpose.State).CreateAcModel();
            _state = new AcState(model);
            _optimiser = new AcOptimiser(model, _state);
            for (var random = new Random(1); _states.Count < count;)
            {
                (double[], double) state = ([.. model.Grid.Elements.Select(element => random.NextDouble() < (element is Branch ? 0.02 : 0.1) ? 0.0 : 1)], 0.9 + (0.15 * random.NextDouble()));
                Load(state);
                if (_optimiser.Parts.Count == 1 && _optimiser.Minimise() == AcStatus.Solved && _optimiser.Program.Solver.Objective > 1e-3)
                {
                    _states.Add(state);
                }
            }
        }

        public int SolveAll(double[] costs, Func<AcOptimiser, double> solve)
        {
            foreach (var (index, state) in _states.Index())
            {
                Load(state);
                costs[index] = solve(_optimiser);
            }

            return _states.Count;
        }

        private void Load((double[] Availability, double Scale) state)
        {
            _state.SetEquipment(state.Availability, []);
            _state.SetLoad(0, state.Scale);
            _optimiser.Begin();
        }
    }
}
