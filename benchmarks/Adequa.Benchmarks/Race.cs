using System.Diagnostics;

namespace Adequa.Benchmarks;

/// <summary>Times contenders in turns, so that a busy spell of the machine hits them all.</summary>
internal static class Race
{
    /// <summary>Each contender returns how much work it did. The result is each one's best rate per second, after a warm-up.</summary>
    public static double[] BestRates(int rounds, params Func<double>[] contenders)
    {
        var best = new double[contenders.Length];
        for (int round = 0; round <= rounds; round++)
        {
            foreach (var (index, contender) in contenders.Index())
            {
                long start = Stopwatch.GetTimestamp();
                double work = contender();
                best[index] = round == 0 ? 0 : Math.Max(best[index], work / Stopwatch.GetElapsedTime(start).TotalSeconds);
            }
        }

        return best;
    }

    /// <summary>A contender that simulates years through the public entry point, set-up included.</summary>
    public static Func<double> Years(Study study, long years, int threads = 1, Method method = Method.Sequential) =>
        () => Adequacy.Run(study with { Settings = study.Settings with { Years = years, Precision = null, Threads = threads, Method = method } }).Run.Years ?? 0;

    /// <summary>Runs the command in a process of its own, start-up included.</summary>
    public static (double Seconds, double PeakMb) Command(params string[] arguments) => Process("Adequa.Cli.dll", arguments);

    public static (double Seconds, double PeakMb) Process(string assembly, params string[] arguments)
    {
        var start = new ProcessStartInfo("dotnet", [Path.Join(AppContext.BaseDirectory, assembly), .. arguments]) { RedirectStandardOutput = true, RedirectStandardError = true };
        long begun = Stopwatch.GetTimestamp();
        using var process = System.Diagnostics.Process.Start(start) ?? throw new InvalidOperationException("The command did not start.");
        var errors = process.StandardError.ReadToEndAsync();
        _ = process.StandardOutput.ReadToEndAsync();
        long peakBytes = 0;
        while (!process.WaitForExit(20))
        {
            try
            {
                process.Refresh();
                peakBytes = Math.Max(peakBytes, process.PeakWorkingSet64);
            }
            catch (InvalidOperationException)
            {
                // It has just ended.
            }
        }

        return process.ExitCode == 0 ? (Stopwatch.GetElapsedTime(begun).TotalSeconds, peakBytes / 1e6) : throw new InvalidOperationException(errors.Result);
    }
}
