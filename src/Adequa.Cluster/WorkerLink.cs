using System.Diagnostics;
using System.Threading.Channels;
using Orleans.Runtime.Placement;

namespace Adequa.Cluster;

/// <summary>Feeds one worker with batches until a call to it fails. Its batches then go back to wait for any worker.</summary>
internal sealed class WorkerLink
{
    // Short batches travel together, since a call costs a millisecond.
    private const int LargestBundle = 16;
    private static readonly TimeSpan BundleTime = TimeSpan.FromSeconds(0.5);

    private readonly SiloAddress _address;
    private readonly IWorkerGrain _worker;
    private readonly Channel<Order> _orders;
    private readonly Task _serving;
    private readonly Lock _gate = new();
    private (string Job, Task Sent)? _offer;
    private volatile int _lanes;
    private volatile int _bundleSize = 1;

    public WorkerLink(SiloAddress address, IGrainFactory grains, Channel<Order> orders, Action<string>? log, CancellationToken closing)
    {
        (_address, _worker, _orders) = (address, grains.GetGrain<IWorkerGrain>(address.ToParsableString()), orders);
        _serving = Task.Run(() => Serve(log, closing), CancellationToken.None);
    }

    /// <summary>How many batches it takes at once: none until the worker has answered, and none once it has failed to.</summary>
    public int Capacity => _lanes * _bundleSize;

    /// <summary>Why the worker is not used, if it answers and will not do.</summary>
    public string? Refusal { get; private set; }

    public bool HasEnded => _serving.IsCompleted && Refusal is null;

    private async Task Serve(Action<string>? log, CancellationToken closing)
    {
        RequestContext.Set(IPlacementDirector.PlacementHintKey, _address);
        var (version, threads) = await _worker.Describe().ConfigureAwait(false);
        if (version != Job.OwnVersion)
        {
            log?.Invoke(Refusal = $"The worker at {_address.Endpoint} is version {version} of Adequa and this is {Job.OwnVersion}, so it is not used. Install the same on all machines.");
            return;
        }

        // Some batches wait at the worker, so that no core idles while an answer travels.
        using var lost = CancellationTokenSource.CreateLinkedTokenSource(closing);
        _lanes = threads + 1 + (threads / 4);
        log?.Invoke($"Using the worker at {_address.Endpoint}");
        var lanes = Enumerable.Range(0, _lanes).Select(_ => Feed(lost.Token)).ToArray();
        await Task.WhenAny(lanes).ConfigureAwait(false);
        _lanes = 0;
        await lost.CancelAsync().ConfigureAwait(false);
        await Task.WhenAll(lanes).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!closing.IsCancellationRequested)
        {
            log?.Invoke($"Lost the worker at {_address.Endpoint}; its batches are run again");
        }
    }

    private async Task Feed(CancellationToken lost)
    {
        while (true)
        {
            List<Order> orders = [await _orders.Reader.ReadAsync(lost).ConfigureAwait(false)];
            try
            {
                while (orders.Count < _bundleSize && _orders.Reader.TryRead(out var next))
                {
                    orders.Add(next);
                }

                foreach (var bundle in orders.Where(order => !order.Result.Task.IsCompleted).GroupBy(order => order.Job))
                {
                    await Fill(bundle.Key, [.. bundle], lost).ConfigureAwait(false);
                }
            }
            catch
            {
                orders.ForEach(order => _orders.Writer.TryWrite(order));
                throw;
            }
        }
    }

    /// <summary>An order takes its first answer, so a batch that was run twice is counted once. Those of one job are withdrawn together.</summary>
    private async Task Fill(Parcel job, Order[] orders, CancellationToken lost)
    {
        var (bundle, start) = (Guid.NewGuid(), Stopwatch.GetTimestamp());
        while (!orders[0].Result.Task.IsCompleted)
        {
            var call = _worker.Run(job.Hash, bundle, Array.ConvertAll(orders, order => order.Request));
            if (await Task.WhenAny(call, orders[0].Result.Task).WaitAsync(lost).ConfigureAwait(false) != call)
            {
                await _worker.Drop(bundle).ConfigureAwait(false);
                return;
            }

            switch (await call.ConfigureAwait(false))
            {
                case { Results: { } results }:
                    orders.Zip(results).ToList().ForEach(done => done.First.Result.TrySetResult(done.Second));
                    _bundleSize = (int)Math.Clamp(orders.Length * BundleTime / Stopwatch.GetElapsedTime(start), 1, Math.Min(LargestBundle, 2 * _bundleSize));
                    break;
                case { Failure: { } reason }:
                    Array.ForEach(orders, order => order.Result.TrySetException(new IOException($"The worker at {_address.Endpoint} could not run a batch: {reason}")));
                    break;
                case { NeedsJob: true }:
                    await SendOnce(job).WaitAsync(lost).ConfigureAwait(false);
                    break;
            }
        }
    }

    /// <summary>Lanes that find the job missing at once wait for one sending.</summary>
    private Task SendOnce(Parcel job)
    {
        lock (_gate)
        {
            return (_offer = _offer is { Sent.IsCompleted: false } open && open.Job == job.Hash ? open : (job.Hash, Send(job))).Value.Sent;
        }
    }

    private async Task Send(Parcel job)
    {
        foreach (string part in await _worker.Offer(job.Hash, [.. job.Parts.Keys]).ConfigureAwait(false))
        {
            await _worker.Send(job.Parts[part]()).ConfigureAwait(false);
        }
    }
}
