using System.Diagnostics;
using System.Net;
using System.Threading.Channels;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;

namespace Adequa.Cluster;

/// <summary>One batch that waits for a worker.</summary>
internal sealed record Order(long Number, Parcel Job, byte[] Request, TaskCompletionSource<byte[]> Result);

/// <summary>The workers of a cluster, to give to <see cref="Study.Workers"/>. They may join and leave while it runs. Dispose of it to disconnect.</summary>
public sealed class ClusterClient : WorkerPool, IDisposable
{
    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(500);

    // How long there may be no worker: at the start, and once one has been reached, when the others need time to agree on a loss.
    private static readonly TimeSpan FirstPatience = TimeSpan.FromSeconds(9);
    private static readonly TimeSpan LaterPatience = TimeSpan.FromSeconds(30);

    private readonly Channel<Order> _orders = System.Threading.Channels.Channel.CreateUnboundedPrioritized<Order>(new() { Comparer = Comparer<Order>.Create((one, other) => one.Number.CompareTo(other.Number)) });
    private readonly CancellationTokenSource _closing = new();
    private readonly Dictionary<SiloAddress, WorkerLink> _links = [];
    private readonly ClusterAccess _access;
    private readonly Lazy<Task> _watching;
    private volatile int _capacity;
    private volatile string _obstacle;
    private volatile bool _isConnected;
    private long _orderCount;

    /// <summary>Checks the settings. It connects when there is a batch to run.</summary>
    /// <exception cref="InvalidInputException">They are refused.</exception>
    public ClusterClient(ClusterSettings settings)
    {
        ArgumentNullException.ThrowIfNull(settings);
        _access = new ClusterAccess(settings);
        _obstacle = $"{_access.Name} does not answer. Start it, or check --cluster.";
        _watching = new(() => Task.WhenAll(Task.Run(FollowMembers), Task.Run(GiveUpWithoutWorkers)));
    }

    /// <summary>Told in a sentence when a worker joins or is lost.</summary>
    public Action<string>? Log { get; init; }

    internal override int Capacity => _capacity;

    /// <summary>Disconnects. The workers stay.</summary>
    public void Dispose()
    {
        _closing.Cancel();
        if (_watching.IsValueCreated)
        {
            Task.WaitAny([_watching.Value], TimeSpan.FromSeconds(2));
        }
    }

    internal override async Task<byte[]> Run(Parcel job, byte[] request, CancellationToken cancellation)
    {
        ObjectDisposedException.ThrowIf(_closing.IsCancellationRequested, this);
        var order = new Order(Interlocked.Increment(ref _orderCount), job, request, new(TaskCreationOptions.RunContinuationsAsynchronously));
        using var withdrawal = cancellation.Register(() => order.Result.TrySetCanceled(cancellation));
        _orders.Writer.TryWrite(order);
        _ = _watching.Value;
        return await order.Result.Task.ConfigureAwait(false);
    }

    private void Configure(IClientBuilder client)
    {
        client.UseRedisClustering(_access.Configure).Configure<GatewayOptions>(options => options.GatewayListRefreshPeriod = TimeSpan.FromSeconds(1))
            .UseConnectionRetryFilter((_, _) => Task.FromResult(false));
        _ = _access.Certificate is { } certificate ? client.UseTls(certificate, _access.Configure) : client;
    }

    /// <summary>Keeps a link to each member that Redis lists. Without Redis, the links that it has go on.</summary>
    private async Task FollowMembers()
    {
        IHost? host = null;
        try
        {
            for (; ; await Task.Delay(Glance, _closing.Token).ConfigureAwait(false))
            {
                try
                {
                    host ??= _access.Build(builder => builder.UseOrleansClient(Configure));
                    var members = Alive(await _access.ReadMembers(host.Services).ConfigureAwait(false));
                    if (members.Length > 0 && !_isConnected && !(_isConnected = await Connect(host).ConfigureAwait(false)))
                    {
                        host.Dispose();
                        host = null;
                        continue;
                    }

                    Link(members, host.Services);
                }
                catch (IOException error)
                {
                    _obstacle = error.Message;
                }
            }
        }
        finally
        {
            using (host)
            {
                await (_isConnected ? host?.StopAsync(CancellationToken.None) ?? Task.CompletedTask : Task.CompletedTask).ConfigureAwait(false);
            }
        }
    }

    /// <summary>A study is never sent beyond this machine in the clear.</summary>
    private SiloAddress[] Alive(MembershipEntry[] members)
    {
        if (_access.Certificate is null && Array.Exists(members, member => !IPAddress.IsLoopback(member.SiloAddress.Endpoint.Address)))
        {
            throw new IOException("The cluster has workers beyond loopback, which need mutual TLS. Give --certificate and --authority.");
        }

        _obstacle = members.Length == 0 ? $"No worker is registered with {_access.Name}. Start one with `adequa worker --cluster ...`."
            : $"No worker that {_access.Name} lists answers. They may have stopped, or they refuse a client {(_access.Certificate is null ? "with no certificate" : "with this certificate")}.";
        return Array.ConvertAll(members, member => member.SiloAddress);
    }

    private async Task<bool> Connect(IHost host)
    {
        var start = host.StartAsync(_closing.Token);
        await start.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return start.IsCompletedSuccessfully;
    }

    private void Link(SiloAddress[] members, IServiceProvider services)
    {
        lock (_links)
        {
            _links.Where(link => link.Value.HasEnded).ToList().ForEach(link => _links.Remove(link.Key));
            foreach (var member in members.Except(_links.Keys).ToArray())
            {
                _links[member] = new WorkerLink(member, services.GetRequiredService<IGrainFactory>(), _orders, Log, _closing.Token);
            }
        }
    }

    private async Task GiveUpWithoutWorkers()
    {
        for (long served = Stopwatch.GetTimestamp(); ; await Task.Delay(Glance / 5, _closing.Token).ConfigureAwait(false))
        {
            string? refusal;
            lock (_links)
            {
                (_capacity, refusal) = (_links.Values.Sum(link => link.Capacity), _links.Values.Select(link => link.Refusal).FirstOrDefault(reason => reason is not null));
            }

            served = _capacity > 0 || _orders.Reader.Count == 0 ? Stopwatch.GetTimestamp() : served;
            while (Stopwatch.GetElapsedTime(served) > (_isConnected && refusal is null ? LaterPatience : FirstPatience) && _orders.Reader.TryRead(out var order))
            {
                order.Result.TrySetException(new IOException(refusal ?? _obstacle));
            }
        }
    }
}
