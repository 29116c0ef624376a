using System.CommandLine;
using System.Runtime.CompilerServices;
using Adequa.Cluster;

namespace Adequa.Cli;

/// <summary>The options that name a cluster. Its assemblies are loaded only when one is named.</summary>
internal sealed class ClusterOptions
{
    private readonly Option<string> _redis = new("--cluster") { HelpName = "redis://HOST:PORT" };
    private readonly Option<string> _certificate = new("--certificate") { Description = "This process's .pfx file, for mutual TLS in the cluster.", HelpName = "FILE" };
    private readonly Option<string> _authority = new("--authority") { Description = "The certificate that signs those of the cluster.", HelpName = "FILE" };

    public ClusterOptions(Command command, string description, bool isRequired = false)
    {
        (_redis.Description, _redis.Required) = (description, isRequired);
        Array.ForEach([_redis, _certificate, _authority], command.Add);
    }

    public bool IsGiven(ParseResult parsed) => parsed.GetValue(_redis) is not null;

    [MethodImpl(MethodImplOptions.NoInlining)]
    public WorkerPool Connect(ParseResult parsed, Terminal terminal) => new ClusterClient(Settings(parsed)) { Log = terminal.Error.WriteLine };

    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Serve(ParseResult parsed, System.Net.IPAddress address, int? port, int? threads, Terminal terminal, CancellationToken cancellation) =>
        Worker.RunAsync(Settings(parsed), new WorkerSettings { Address = address, Port = port, Threads = threads }, terminal.Error.WriteLine, cancellation).GetAwaiter().GetResult();

    private ClusterSettings Settings(ParseResult parsed) => new() { Redis = parsed.GetValue(_redis) ?? "", CertificateFile = parsed.GetValue(_certificate), AuthorityFile = parsed.GetValue(_authority) };
}
