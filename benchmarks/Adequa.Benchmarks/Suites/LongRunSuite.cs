using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace Adequa.Benchmarks;

/// <summary>What checkpoints and a cluster cost, and what one client can feed.</summary>
internal static class LongRunSuite
{
    private const double RunS = 60;

    public static void Run(Scoreboard board)
    {
        using var folder = new Scratch();
        var large = LargeGridSuite.OptionsFor("case2383wp", folder) is { } options ? LargeGridSuite.Read(options) : null;
        foreach (var (name, study, years) in new[] { ("RTS-79, DC", StudyReader.Read("rts79"), 100_000), ("rts79-ac", StudyReader.Read("rts79-ac"), 200), ("case2383wp", large, 40) })
        {
            if (study is not null)
            {
                Scoreboard.Heading(name);
                Checkpoints(board, study, years, folder);
                Sizing(study);
            }
        }

        Cluster(board);
    }

    /// <summary>The difference between two runs is below the machine's noise, so the time spent in saving is measured too.</summary>
    private static void Checkpoints(Scoreboard board, Study study, int years, Scratch folder)
    {
        var (saving, running, saves) = (TimeSpan.Zero, TimeSpan.Zero, 0);
        double Saved()
        {
            using var store = new CheckpointFolder(folder[$"checkpoint-{Guid.NewGuid():N}"]);
            var (own, start) = (LongRun.Begin(study with { Checkpoint = store, Settings = study.Settings with { Years = years, Precision = null, Threads = 1 } }), Stopwatch.GetTimestamp());
            double done = RunStudy.Run(RunStudy.Prepare(own), null, default).Run.Years ?? 0;
            (saving, running) = saves++ == 0 ? default : (saving + (own.LongRun?.TimeSaving ?? default), running + Stopwatch.GetElapsedTime(start));
            return done;
        }

        double[] rates = Race.BestRates(4, Race.Years(study, years, method: study.Settings.Method ?? Method.Sequential), Saved);
        board.AtMost("the share of a run spent on its checkpoint, writing included", 100 * saving / running, "%", 2);
        Scoreboard.Figure("  the best run with one, against the best without", 100 * ((rates[0] / rates[1]) - 1), "%");
    }

    private static void Sizing(Study study)
    {
        var one = new SimulationStudy(RunStudy.Prepare(study), new(Estimator.Plain), 0).Case;
        var (work, batch) = (new SimulationWork(_ => one), new YearRange(0, 0, one.YearsPerBatch));
        byte[] result = [];

        // New years each time, since the states of old ones are cached.
        byte[] Next() => Archive.Write(archive => work.TransferBatch(archive, batch = new YearRange(0, batch.EndYear, batch.EndYear + one.YearsPerBatch)));
        double Repeat(Action action)
        {
            int count = 0;
            for (long start = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(start).TotalSeconds < 1; count++)
            {
                action();
            }

            return count;
        }

        double[] rates = Race.BestRates(
            3, () => Repeat(() => result = ((IRemoteWork)work).Run(Next(), default)), () => Repeat(() => one.Merge(work.TransferResult(Archive.Of(result), batch, null))));
        Scoreboard.Figure($"a batch of {one.YearsPerBatch} years", 1000 / rates[0], "ms");
        Scoreboard.Figure($"reading and merging its {result.Length / 1000} kB", 1000 / rates[1], "ms");
    }

    private static void Cluster(Scoreboard board)
    {
        int port = FreePort();
        var started = new List<Process>();
        try
        {
            started.Add(Start("redis-server", "--port", $"{port}", "--bind", "127.0.0.1", "--save", ""));
            Thread.Sleep(500);
            string[] cluster = ["--cluster", $"redis://127.0.0.1:{port}"];
            for (int worker = 0; worker < 2; worker++)
            {
                started.Add(Start("dotnet", [Path.Join(AppContext.BaseDirectory, "Adequa.Cli.dll"), "worker", "--threads", "1", .. cluster]));
                started[^1].StandardError.ReadLine();
            }

            Scoreboard.Heading("Two one-thread workers, with their client and Redis, against two local threads. Commands of a minute, start-up included");
            foreach (var (source, trial) in new[] { ("rts79", 200_000), ("rts79-ac", 500) })
            {
                var (onceS, thriceS) = (Race.Command("run", source, "--years", $"{trial}", "--threads", "2").Seconds, Race.Command("run", source, "--years", $"{3 * trial}", "--threads", "2").Seconds);
                string[] run = ["run", source, "--years", $"{(long)(trial * (1 + (2 * (RunS - onceS) / (thriceS - onceS))))}"];
                var seconds = Enumerable.Range(0, 2).Select(_ => (Local: Race.Command([.. run, "--threads", "2"]).Seconds, Spread: Race.Command([.. run, .. cluster]).Seconds)).ToArray();
                board.AtLeast($"{source}, {seconds.Min(pair => pair.Local):F0} s", 100 * seconds.Min(pair => pair.Local) / seconds.Min(pair => pair.Spread), "%", 85);
            }
        }
        catch (System.ComponentModel.Win32Exception)
        {
            Console.WriteLine("  Skipped: redis-server is not installed.");
        }
        finally
        {
            started.ForEach(process => process.Kill());
        }
    }

    private static Process Start(string program, params string[] arguments) =>
        Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true }) ?? throw new InvalidOperationException();

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }
}
