using Orleans.Concurrency;

namespace Adequa.Cluster;

/// <summary>What has become of a bundle of batches. With nothing set, it is still running.</summary>
[GenerateSerializer, Immutable]
internal sealed record Answer
{
    [Id(0)]
    public byte[][]? Results { get; init; }

    [Id(1)]
    public string? Failure { get; init; }

    /// <summary>The worker does not have the job, or no longer does.</summary>
    [Id(2)]
    public bool NeedsJob { get; init; }
}

/// <summary>One worker, by its silo's address. Every call may be repeated.</summary>
internal interface IWorkerGrain : IGrainWithStringKey
{
    Task<(string Version, int Threads)> Describe();

    /// <summary>Names a job and its parts, and returns those that the worker lacks.</summary>
    Task<string[]> Offer(string job, string[] parts);

    [ResponseTimeout("00:02:00")]
    Task Send([Immutable] byte[] part);

    /// <summary>Starts a bundle of batches unless it is under way, and waits a little for it.</summary>
    Task<Answer> Run(string job, Guid bundle, [Immutable] byte[][] requests);

    [OneWay]
    Task Drop(Guid bundle);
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

    public Task<Answer> Run(string job, Guid bundle, byte[][] requests) => workshop.Run(job, bundle, requests);

    public Task Drop(Guid bundle)
    {
        workshop.Drop(bundle);
        return Task.CompletedTask;
    }
}
