using System.CommandLine;
using Adequa.Formats;

namespace Adequa.Cli;

/// <summary>The options of the commands that work in batches: where those are saved, and who runs them.</summary>
internal sealed class LongRunOptions
{
    private readonly Option<string> _checkpoint = new("--checkpoint") { Description = "Save finished work in this folder, and go on from what it holds.", HelpName = "DIR" };
    private readonly ClusterOptions _cluster;

    public LongRunOptions(Command command)
    {
        command.Add(_checkpoint);
        _cluster = new ClusterOptions(command, "Run on the workers that are registered with this Redis.");
    }

    /// <summary>Does some work on a study, with a progress bar.</summary>
    public T Run<T>(ParseResult parsed, Terminal terminal, Study study, Func<Study, IProgress<RunProgress>?, T> work)
    {
        using var checkpoint = parsed.GetValue(_checkpoint) is { } folder ? new CheckpointFolder(folder) { Log = terminal.Error.WriteLine } : null;
        var workers = _cluster.IsGiven(parsed) ? _cluster.Connect(parsed, terminal) : null;
        using (workers as IDisposable)
        {
            return ProgressBar.While(terminal, progress => work(study with { Checkpoint = checkpoint, Workers = workers }, progress));
        }
    }
}
