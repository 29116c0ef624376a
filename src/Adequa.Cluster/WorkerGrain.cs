using Orleans.Concurrency;

namespace Adequa.Cluster;

/// <summary>What has become of a batch.</summary>
internal enum Outcome
{
    /// <summary>The data is its result.</summary>
    Done,

    /// <summary>Ask again.</summary>
    Running,

    /// <summary>The worker does not have the job, or no longer does.</summary>
    NeedsJob,

    /// <summary>The data is the reason, as text.</summary>
    Failed,
}

/// <summary>One worker, by its silo's address. Every call may be repeated.</summary>
internal interface IWorkerGrain : IGrainWithStringKey
{
    Task<(string Version, int Threads)> Describe();

    /// <summary>Names a job and its parts, and returns those that the worker lacks.</summary>
    Task<string[]> Offer(string job, string[] parts);

    [ResponseTimeout("00:02:00")]
    Task Send(byte[] part);

    /// <summary>Starts a batch unless it is under way, and waits a little for it.</summary>
    Task<(Outcome Outcome, byte[] Data)> Run(string job, Guid batch, byte[] request);

    [OneWay]
    Task Drop(Guid batch);
}

[Reentrant]
internal sealed class WorkerGrain(Workshop workshop, ILocalSiloDetails silo) : Grain, IWorkerGrain
{
    /// <summary>Orleans would take the grain of a lost worker to another, which has its own.</summary>
    public override Task OnActivateAsync(CancellationToken cancellationToken) =>
        this.GetPrimaryKeyString() == silo.SiloAddress.ToParsableString() ? Task.CompletedTask : throw new InvalidOperationException("That worker is gone.");

    public Task<(string Version, int Threads)> Describe() => Task.FromResult((Job.OwnVersion, workshop.Threads));

    public Task<string[]> Offer(string job, string[] parts) => Task.FromResult(workshop.Offer(job, parts));

    public Task Send(byte[] part) => Task.Run(() => workshop.Keep(part));

    public Task<(Outcome Outcome, byte[] Data)> Run(string job, Guid batch, byte[] request) => workshop.Run(job, batch, request);

    public Task Drop(Guid batch)
    {
        workshop.Drop(batch);
        return Task.CompletedTask;
    }
}
