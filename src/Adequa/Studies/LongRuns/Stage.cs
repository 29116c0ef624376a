using System.Diagnostics;

namespace Adequa;

/// <summary>Takes a method's results in their order, and can say and save what they have come to.</summary>
internal interface IAccumulator<in TResult>
{
    /// <summary>Returns whether more are wanted.</summary>
    bool Accept(TResult result);

    void Transfer(Archive archive);

    IEnumerable<PartialResult> SoFar();
}

/// <summary>One sequence of batches: run on this machine's threads or on workers, and saved as it goes. A run has one stage, and a credit has one for each size that it tries.</summary>
internal sealed class Stage
{
    // Saving waits for a second, or for so many times as long as it takes.
    private const int WorkPerSave = 100;
    private static readonly TimeSpan LeastInterval = TimeSpan.FromSeconds(1);

    // One slow batch must neither idle the workers nor let the results behind it pile up.
    private const int AheadPerCapacity = 4;

    private readonly Study _study;
    private readonly Job _job;
    private readonly int _threads;
    private readonly string _key = "";
    private Task _writing = Task.CompletedTask;
    private (long Timestamp, TimeSpan Interval) _lastSave = (Stopwatch.GetTimestamp(), LeastInterval);
    private bool _hasUnsavedWork;

    public Stage(JobKind kind, IReadOnlyList<PreparedStudy> studies, bool arePaired = false)
    {
        (_study, _threads) = (studies[0].Source, studies[0].Settings.Threads ?? 1);
        JobCase[] cases = [.. studies.Select(study => new JobCase { System = study.Source.System, Settings = study.Source.Settings })];
        _job = new Job { Kind = kind, Cases = cases, ArePaired = arePaired, HasOperatingStates = _study.OperatingStates.Count > 0 };
        if (_study is { Checkpoint: { } store, LongRun: { } run })
        {
            _key = run.Packer.Pack(_job with { Cases = [.. _job.Cases.Select(one => one with { Settings = LongRun.ForSamples(one.Settings) with { Plan = new() } })] }).Hash;
            Saved = store.Load(run.InputKey, _key) is { } bytes ? Archive.Of(bytes) : null;
        }
    }

    /// <summary>What an earlier run saved of it.</summary>
    public Archive? Saved { get; }

    /// <summary>Returns when the batches end, no more are wanted, or it is cancelled. What was accepted is then saved, even after a failure.</summary>
    public void Run<TBatch, TResult>(IEnumerable<TBatch> batches, BatchWork<TBatch, TResult> work, IAccumulator<TResult> accumulator, EstimatorChoice? choice, CancellationToken cancellation)
        where TResult : class
    {
        using var each = batches.GetEnumerator();
        try
        {
            if (_study is { Workers: { } pool, LongRun: { } run })
            {
                RunOn(pool, run.Packer.Pack(_job with { Choice = choice, Version = Job.OwnVersion }), each, work, Accept, cancellation);
            }
            else
            {
                new BatchRunner<TBatch, TResult>(each, _threads, Accept).Run(() => work.Run, cancellation);
            }
        }
        finally
        {
            _writing.GetAwaiter().GetResult();
            Save(accumulator);
            _writing.GetAwaiter().GetResult();
        }

        bool Accept(TResult result)
        {
            // Sums that a failure left half merged must not be saved.
            _hasUnsavedWork = false;
            bool wantsMore = accumulator.Accept(result);
            _hasUnsavedWork = true;
            if (wantsMore && _writing.IsCompleted && Stopwatch.GetElapsedTime(_lastSave.Timestamp) >= _lastSave.Interval)
            {
                _writing.GetAwaiter().GetResult();
                Save(accumulator);
            }

            return wantsMore;
        }
    }

    /// <summary>Keeps batches under way, looking often for workers that have joined, and accepts them in order.</summary>
    private static void RunOn<TBatch, TResult>(WorkerPool pool, Parcel job, IEnumerator<TBatch> batches, BatchWork<TBatch, TResult> work, Func<TResult, bool> accept, CancellationToken cancellation)
        where TResult : class
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var waiting = new Queue<Task<TResult>>();
        try
        {
            while (!cancellation.IsCancellationRequested)
            {
                while (waiting.Count < AheadPerCapacity * Math.Max(1, pool.Capacity) && batches.MoveNext())
                {
                    waiting.Enqueue(Send(batches.Current));
                }

                if (!waiting.TryPeek(out var next) || (Task.WaitAny([next], 200, cancellation) == 0 && !accept(waiting.Dequeue().GetAwaiter().GetResult())))
                {
                    return;
                }
            }
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            // The result is that of the batches accepted so far.
        }
        finally
        {
            stop.Cancel();
        }

        async Task<TResult> Send(TBatch batch) =>
            work.TransferResult(Archive.Of(await pool.Run(job, Archive.Write(archive => work.TransferBatch(archive, batch)), stop.Token).ConfigureAwait(false)), batch, null);
    }

    /// <summary>The sums are copied here, and written while the work goes on.</summary>
    private void Save<TResult>(IAccumulator<TResult> accumulator)
    {
        if (_hasUnsavedWork && _study is { Checkpoint: { } store, LongRun: { } run })
        {
            long start = Stopwatch.GetTimestamp();
            var state = new SavedStage(run.InputKey, _key, Archive.Write(accumulator.Transfer), [.. accumulator.SoFar()]);
            _hasUnsavedWork = false;
            _writing = Task.Run(() =>
            {
                store.Save(state);

                // One slow save, such as the first, which is compiled too, at most doubles the wait.
                var cost = Stopwatch.GetElapsedTime(start);
                _lastSave = (start, TimeSpan.FromTicks(Math.Clamp(WorkPerSave * cost.Ticks, LeastInterval.Ticks, 2 * _lastSave.Interval.Ticks)));
                run.TimeSaving += cost;
            });
        }
    }
}
