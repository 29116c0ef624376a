using System.CommandLine;
using System.Net;
using Adequa.Formats;

namespace Adequa.Cli;

/// <summary>The commands that serve long studies.</summary>
internal static class LongRunCommands
{
    public static Command Worker(Terminal terminal, CancellationToken cancellation)
    {
        var listen = new Option<string>("--listen") { Description = "The IP address of this machine to listen at. Any but the default needs --certificate.", HelpName = "ADDRESS", DefaultValueFactory = _ => "127.0.0.1" };
        var port = new Option<int?>("--port") { Description = "Listen on this port and the next. Default: two free ones.", HelpName = "N" };
        var threads = new Option<int?>("--threads") { Description = "How many batches to run at once. Default: one for each core.", HelpName = "N" };
        var command = new Command("worker", "Run the batches of studies that are started with --cluster, until stopped.");
        var cluster = new ClusterOptions(command, "The Redis through which workers and studies find each other.", isRequired: true);
        Array.ForEach<Option>([listen, port, threads], command.Add);
        listen.Validators.Add(parsed =>
        {
            if (parsed.Tokens is [var given] && !IPAddress.TryParse(given.Value, out _))
            {
                parsed.AddError("--listen takes an IP address of this machine.");
            }
        });
        command.SetAction(parsed => cluster.Serve(parsed, IPAddress.Parse(parsed.GetRequiredValue(listen)), parsed.GetValue(port), parsed.GetValue(threads), terminal, cancellation));
        return command;
    }

    public static Command Checkpoint(Terminal terminal)
    {
        var folder = new Argument<string>("DIR") { Description = "The folder that was given to --checkpoint." };
        var command = new Command("checkpoint", "Print the indices that a checkpoint has reached, as JSON.") { folder };
        command.SetAction(parsed => terminal.Output.WriteLine(CheckpointFolder.ReadResults(parsed.GetRequiredValue(folder))));
        return command;
    }
}
