namespace Adequa;

/// <summary>
/// Runs a sequence of batches on several threads and hands their results over in that order, so that neither
/// the result nor the point at which work stops depends on threads or timing.
/// </summary>
internal sealed class BatchRunner<TBatch, TResult>
    where TResult : class
{
    private readonly object _gate = new();
    private readonly Dictionary<long, TResult> _waiting = [];
    private readonly IEnumerator<TBatch> _batches;
    private readonly int _threads;
    private readonly Func<TResult, bool> _accept;
    private long _nextToStart;
    private long _nextToAccept;

    /// <param name="batches">The work, which may have no end.</param>
    /// <param name="threads">How many run at once.</param>
    /// <param name="accept">Takes the next result, and returns whether more are wanted.</param>
    public BatchRunner(IEnumerator<TBatch> batches, int threads, Func<TResult, bool> accept) => (_batches, _threads, _accept) = (batches, threads, accept);

    /// <summary>Returns when done or cancelled. Batches under way at that moment are dropped.</summary>
    /// <param name="createWorker">Called on each thread, to give the function that runs a batch there.</param>
    /// <param name="cancellation">Stops the work.</param>
    public void Run(Func<Func<TBatch, CancellationToken, TResult>> createWorker, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var helpers = new Task[_threads - 1];
        for (int index = 0; index < helpers.Length; index++)
        {
            helpers[index] = Task.Factory.StartNew(() => Work(createWorker, stop), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }

        try
        {
            Work(createWorker, stop);
        }
        finally
        {
            Task.WhenAll(helpers).GetAwaiter().GetResult();
        }
    }

    private void Work(Func<Func<TBatch, CancellationToken, TResult>> createWorker, CancellationTokenSource stop)
    {
        try
        {
            Func<TBatch, CancellationToken, TResult>? runBatch = null;
            while (Claim(stop) is var (number, batch))
            {
                Deliver(number, (runBatch ??= createWorker())(batch, stop.Token), stop);
            }
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            // The batch is no longer wanted.
        }
        catch
        {
            stop.Cancel();
            throw;
        }
        finally
        {
            lock (_gate)
            {
                Monitor.PulseAll(_gate);
            }
        }
    }

    private (long Number, TBatch Batch)? Claim(CancellationTokenSource stop)
    {
        lock (_gate)
        {
            // One slow batch must not let the results behind it pile up.
            while (!stop.IsCancellationRequested && _waiting.Count >= 8 * _threads)
            {
                Monitor.Wait(_gate);
            }

            return stop.IsCancellationRequested || !_batches.MoveNext() ? null : (_nextToStart++, _batches.Current);
        }
    }

    private void Deliver(long batch, TResult result, CancellationTokenSource stop)
    {
        lock (_gate)
        {
            _waiting[batch] = result;
            while (!stop.IsCancellationRequested && _waiting.Remove(_nextToAccept, out var next))
            {
                _nextToAccept++;
                if (!_accept(next))
                {
                    stop.Cancel();
                }
            }

            Monitor.PulseAll(_gate);
        }
    }
}
