namespace Adequa;

/// <summary>Batches as a worker sees them.</summary>
internal interface IRemoteWork
{
    /// <summary>Any thread may call it.</summary>
    byte[] Run(byte[] request, CancellationToken cancellation);
}

/// <summary>One method's batches: how one is run, and how it and its result travel. A result is a pure function of its batch.</summary>
internal abstract class BatchWork<TBatch, TResult> : IRemoteWork
    where TResult : class
{
    /// <summary>Any thread may call it.</summary>
    public abstract TResult Run(TBatch batch, CancellationToken cancellation);

    /// <summary>When reading, it is given the default.</summary>
    public abstract TBatch TransferBatch(Archive archive, TBatch? batch);

    /// <summary>When reading, the result is null.</summary>
    public abstract TResult TransferResult(Archive archive, TBatch batch, TResult? result);

    byte[] IRemoteWork.Run(byte[] request, CancellationToken cancellation)
    {
        var batch = TransferBatch(Archive.Of(request), default);
        var result = Run(batch, cancellation);
        return Archive.Write(archive => TransferResult(archive, batch, result));
    }
}
