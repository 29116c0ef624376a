namespace Adequa;

/// <summary>Other processes that run a study's batches. They change no digit. <c>Cluster</c> is one.</summary>
public abstract class WorkerPool
{
    private protected WorkerPool()
    {
    }

    /// <summary>How many batches it can take at once, just now.</summary>
    internal abstract int Capacity { get; }

    /// <summary>Has some worker run one batch, as often as it takes to get one answer. Earlier calls go first.</summary>
    /// <exception cref="IOException">There is no worker, or one failed.</exception>
    internal abstract Task<byte[]> Run(Parcel job, byte[] request, CancellationToken cancellation);
}
