using System.Text;
using System.Threading.Channels;
using Orleans.Runtime.Placement;

namespace Adequa.Cluster;

/// <summary>Feeds one worker with batches until a call to it fails. Its batches then go back to wait for any worker.</summary>
internal sealed class WorkerLink
{
    private readonly SiloAddress _address;
    private readonly IWorkerGrain _worker;
    private readonly Channel<Order> _orders;
    private readonly Task _serving;
    private readonly Lock _gate = new();
    private (string Job, Task Sent)? _offer;
    private volatile int _lanes;

    public WorkerLink(SiloAddress address, IGrainFactory grains, Channel<Order> orders, Action<string>? log, CancellationToken closing)
    {
        (_address, _worker, _orders) = (address, grains.GetGrain<IWorkerGrain>(address.ToParsableString()), orders);
        _serving = Task.Run(() => Serve(log, closing), CancellationToken.None);
    }

    /// <summary>Zero until the worker has answered, and again once it has failed to.</summary>
    public int Lanes => _lanes;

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
        while (await _orders.Reader.ReadAsync(lost).ConfigureAwait(false) is var order)
        {
            try
            {
                await Fill(order, lost).ConfigureAwait(false);
            }
            catch
            {
                _orders.Writer.TryWrite(order);
                throw;
            }
        }
    }

    /// <summary>An order takes its first answer, so a batch that was run twice is counted once.</summary>
    private async Task Fill(Order order, CancellationToken lost)
    {
        var batch = Guid.NewGuid();
        while (!order.Result.Task.IsCompleted)
        {
            var call = _worker.Run(order.Job.Hash, batch, order.Request);
            if (await Task.WhenAny(call, order.Result.Task).WaitAsync(lost).ConfigureAwait(false) != call)
            {
                await _worker.Drop(batch).ConfigureAwait(false);
                return;
            }

            switch (await call.ConfigureAwait(false))
            {
                case (Outcome.Done, var result):
                    order.Result.TrySetResult(result);
                    break;
                case (Outcome.Failed, var reason):
                    order.Result.TrySetException(new IOException($"The worker at {_address.Endpoint} could not run a batch: {Encoding.UTF8.GetString(reason)}"));
                    break;
                case (Outcome.NeedsJob, _):
                    await SendOnce(order.Job).WaitAsync(lost).ConfigureAwait(false);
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
