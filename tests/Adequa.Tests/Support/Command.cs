using System.Diagnostics;
using System.Text.Json.Nodes;
using Adequa.Cli;

namespace Adequa.Tests;

/// <summary>What a command did.</summary>
internal sealed record Command(int ExitCode, string Output, string Error)
{
    public JsonNode Json => JsonNode.Parse(Output);

    /// <summary>Runs adequa in this process.</summary>
    public static Command Run(params string[] arguments)
    {
        var (output, error) = (new StringWriter(), new StringWriter());
        int code = CommandLine.Run(arguments, new Terminal(output, error, ShowsProgress: false), CancellationToken.None);
        return new Command(code, output.ToString(), error.ToString());
    }

    public static Command Succeed(params string[] arguments)
    {
        var command = Run(arguments);
        Assert.True(command.ExitCode == 0, command.Error);
        return command;
    }

    public static Process Start(string program, params string[] arguments) =>
        Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true });

    public static Command Finish(Process process)
    {
        using (process)
        {
            var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
            if (!process.WaitForExit(TimeSpan.FromMinutes(3)))
            {
                process.Kill(entireProcessTree: true);
                Assert.Fail("The process did not end.");
            }

            return new Command(process.ExitCode, output.Result, error.Result);
        }
    }
}
