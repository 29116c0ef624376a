using System.Collections.Concurrent;
using System.Diagnostics;

namespace Adequa.Cluster;

/// <summary>What a worker holds: the parts of models, the jobs made of them, and the batches under way. Whatever no client asks after is let go.</summary>
internal sealed class Workshop(int threads, Action<string>? log) : IDisposable
{
    private static readonly TimeSpan AnswerWait = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan BundlesKept = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan JobsKept = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan PartsKept = TimeSpan.FromMinutes(5);

    private readonly SemaphoreSlim _cores = new(threads);
    private readonly ConcurrentDictionary<string, Held<byte[]>> _parts = [];
    private readonly ConcurrentDictionary<string, Held<(string[] Parts, Lazy<IRemoteWork> Work)>> _jobs = [];
    private readonly ConcurrentDictionary<Guid, Held<(Task<byte[][]> Result, CancellationTokenSource Stop)>> _bundles = [];
    private long _batchesDone;

    public int Threads => threads;

    public bool IsIdle => _bundles.IsEmpty;

    public long BatchesDone => _batchesDone;

    public string[] Offer(string job, string[] parts)
    {
        _jobs.GetOrAdd(job, _ => new((parts, new Lazy<IRemoteWork>(() => Open(job))))).Use();
        return [.. parts.Where(part => _parts.GetValueOrDefault(part)?.Use() is null)];
    }

    /// <summary>A part is known by its own hash alone, so no client can change another's model.</summary>
    public void Keep(byte[] part) => _parts[ModelPacker.HashOf(part)] = new(part);

    public async Task<Answer> Run(string job, Guid bundle, byte[][] requests)
    {
        if (_jobs.GetValueOrDefault(job)?.Use() is not var (parts, work) || !(work.IsValueCreated || parts.All(_parts.ContainsKey)))
        {
            return new Answer { NeedsJob = true };
        }

        var (result, _) = _bundles.GetOrAdd(bundle, _ => new(Start(work, requests))).Use();
        await ((Task)result).WaitAsync(AnswerWait).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!result.IsCompleted || !_bundles.TryRemove(bundle, out _) || result.IsCanceled)
        {
            return new Answer();
        }

        return result.Exception?.InnerException is { } error ? new Answer { Failure = error.Message } : new Answer { Results = await result.ConfigureAwait(false) };
    }

    public void Drop(Guid bundle)
    {
        if (_bundles.TryRemove(bundle, out var held))
        {
            held.Use().Stop.Cancel();
        }
    }

    public void Sweep()
    {
        _bundles.Where(bundle => bundle.Value.Idle > BundlesKept).ToList().ForEach(bundle => Drop(bundle.Key));
        _jobs.Where(job => job.Value.Idle > JobsKept).ToList().ForEach(job => _jobs.TryRemove(job));
        _jobs.Values.SelectMany(job => job.Value.Parts).ToList().ForEach(part => _parts.GetValueOrDefault(part)?.Use());
        _parts.Where(part => part.Value.Idle > PartsKept).ToList().ForEach(part => _parts.TryRemove(part));
    }

    public void Dispose() => _bundles.Keys.ToList().ForEach(Drop);

    private IRemoteWork Open(string hash)
    {
        var job = new ModelPacker().Unpack<Job>(hash, part => _parts[part].Use());
        var work = job.CreateWork();
        log?.Invoke($"Working on study {hash[..8]}");
        return work;
    }

    /// <summary>A bundle has a thread of its own, so that the pool's stay free to answer calls.</summary>
    private (Task<byte[][]>, CancellationTokenSource) Start(Lazy<IRemoteWork> work, byte[][] requests)
    {
        var stop = new CancellationTokenSource();
        return (Compute(), stop);

        async Task<byte[][]> Compute()
        {
            await _cores.WaitAsync(stop.Token).ConfigureAwait(false);
            try
            {
                byte[][] results = await Task.Factory.StartNew(
                    () => Array.ConvertAll(requests, request => work.Value.Run(request, stop.Token)), stop.Token, TaskCreationOptions.LongRunning, TaskScheduler.Default).ConfigureAwait(false);
                Interlocked.Add(ref _batchesDone, results.Length);
                return results;
            }
            finally
            {
                _cores.Release();
            }
        }
    }

    private sealed class Held<T>(T value)
    {
        private long _used = Stopwatch.GetTimestamp();

        public T Value => value;

        public TimeSpan Idle => Stopwatch.GetElapsedTime(_used);

        public T Use()
        {
            _used = Stopwatch.GetTimestamp();
            return value;
        }
    }
}
