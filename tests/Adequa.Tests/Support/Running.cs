using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Adequa.Tests;

/// <summary>A process that a test starts, watches and ends.</summary>
internal sealed class Running : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private readonly Process _process;
    private readonly StringBuilder _output = new();
    private readonly StringBuilder _error = new();

    public Running(string program, string[] arguments, params (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        Array.ForEach(environment, variable => start.Environment[variable.Name] = variable.Value);
        _process = Process.Start(start);
        _process.OutputDataReceived += (_, line) => Append(_output, line.Data);
        _process.ErrorDataReceived += (_, line) => Append(_error, line.Data);
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    public int Id => _process.Id;

    public bool HasEnded => _process.HasExited;

    public string Text
    {
        get
        {
            lock (_output)
            {
                return $"{_output}{_error}";
            }
        }
    }

    public static Running Adequa(string[] arguments, params (string Name, string Value)[] environment) => new("dotnet", [Path.Join(AppContext.BaseDirectory, "Adequa.Cli.dll"), .. arguments], environment);

    /// <summary>One on loopback that nothing listens on.</summary>
    public static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    public async Task<Running> Until(Func<bool> condition)
    {
        for (long start = Stopwatch.GetTimestamp(); !condition(); await Task.Delay(100))
        {
            Assert.True((!HasEnded && Stopwatch.GetElapsedTime(start) < Patience) || condition(), Text);
        }

        return this;
    }

    public Task<Running> UntilItSays(string words) => Until(() => Text.Contains(words, StringComparison.Ordinal));

    public async Task<Command> Finish()
    {
        await _process.WaitForExitAsync().WaitAsync(Patience);
        return new Command(_process.ExitCode, $"{_output}", $"{_error}");
    }

    /// <summary>As kill -9 does.</summary>
    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
    }

    private void Append(StringBuilder text, string line)
    {
        lock (_output)
        {
            text.AppendLine(line);
        }
    }
}
