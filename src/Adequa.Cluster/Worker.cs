using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;

namespace Adequa.Cluster;

/// <summary>A process that runs the batches of other processes' studies. It reads and writes no files for them.</summary>
public static class Worker
{
    /// <summary>A member that has not said for this long that it is alive is taken for gone.</summary>
    internal static readonly TimeSpan Silence = TimeSpan.FromSeconds(8);

    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan RedisPatience = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan JoinPatience = TimeSpan.FromSeconds(45);

    /// <summary>Joins a cluster and serves it until cancelled. If the others take it for dead, it joins again.</summary>
    /// <param name="cluster">Which.</param>
    /// <param name="worker">What it offers.</param>
    /// <param name="log">Told in a sentence of what it does.</param>
    /// <param name="cancellation">Makes it leave. The batches that it has are run again by others.</param>
    /// <exception cref="InvalidInputException">The settings are refused.</exception>
    /// <exception cref="IOException">It cannot join, or has lost Redis and has no work.</exception>
    public static async Task RunAsync(ClusterSettings cluster, WorkerSettings? worker = null, Action<string>? log = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(cluster);
        var access = new ClusterAccess(cluster, worker ??= new WorkerSettings());
        using var workshop = new Workshop(worker.Threads ?? Environment.ProcessorCount, log);
        try
        {
            while (true)
            {
                await Serve(access, worker, workshop, log, cancellation).ConfigureAwait(false);
                log?.Invoke("The cluster has forgotten this worker, so it joins again");
            }
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            log?.Invoke(FormattableString.Invariant($"Left the cluster after {workshop.BatchesDone} batches"));
        }
    }

    /// <summary>Returns when it is no longer a member.</summary>
    private static async Task Serve(ClusterAccess access, WorkerSettings worker, Workshop workshop, Action<string>? log, CancellationToken cancellation)
    {
        var (endPoints, fatal) = (EndPoints(worker), new FatalErrors());
        var host = access.Build(builder => builder.UseOrleans(silo => Configure(silo, access, endPoints).Services.AddSingleton(workshop).AddSingleton<IFatalErrorHandler>(fatal)));
        try
        {
            await access.ReadMembers(host.Services).ConfigureAwait(false);
            await Join(host, cancellation).ConfigureAwait(false);
            log?.Invoke(FormattableString.Invariant($"Ready at {endPoints[0]} with {workshop.Threads} {(workshop.Threads == 1 ? "thread" : "threads")}{(access.Certificate is null ? "" : ", by mutual TLS")}"));
            var self = host.Services.GetRequiredService<ILocalSiloDetails>().SiloAddress;
            for (long heard = Stopwatch.GetTimestamp(); !fatal.HasOccurred;)
            {
                await Task.Delay(Heartbeat, cancellation).ConfigureAwait(false);
                workshop.Sweep();
                try
                {
                    fatal.HasOccurred |= !Array.Exists(await access.ReadMembers(host.Services).ConfigureAwait(false), member => member.SiloAddress.Equals(self));
                    heard = Stopwatch.GetTimestamp();
                }
                catch (IOException) when (!workshop.IsIdle || Stopwatch.GetElapsedTime(heard) < RedisPatience)
                {
                    // Clients that know this worker can go on without Redis.
                }
            }
        }
        finally
        {
            using var soon = new CancellationTokenSource(TimeSpan.FromSeconds(3));
            await Task.Run(() => StopAndDispose(host, soon.Token), CancellationToken.None).WaitAsync(TimeSpan.FromSeconds(5), CancellationToken.None).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private static async Task StopAndDispose(IHost host, CancellationToken cancellation)
    {
        using (host)
        {
            await host.StopAsync(cancellation).ConfigureAwait(false);
        }
    }

    private static async Task Join(IHost host, CancellationToken cancellation)
    {
        try
        {
            await host.StartAsync(cancellation).WaitAsync(JoinPatience, cancellation).ConfigureAwait(false);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            cancellation.ThrowIfCancellationRequested();
            throw new IOException("The worker cannot join the cluster. All workers must reach each other's addresses, and have certificates of one authority or none.");
        }
    }

    private static ISiloBuilder Configure(ISiloBuilder silo, ClusterAccess access, IPEndPoint[] endPoints)
    {
        silo.UseRedisClustering(access.Configure).Configure<EndpointOptions>(options =>
        {
            (options.AdvertisedIPAddress, options.SiloPort, options.GatewayPort) = (endPoints[0].Address, endPoints[0].Port, endPoints[1].Port);
            (options.SiloListeningEndpoint, options.GatewayListeningEndpoint) = (endPoints[0], endPoints[1]);
        }).Configure<ClusterMembershipOptions>(options =>
        {
            (options.ProbeTimeout, options.TableRefreshTimeout, options.IAmAliveTablePublishTimeout) = (TimeSpan.FromSeconds(1.5), Heartbeat, Heartbeat);
            (options.NumMissedTableIAmAliveLimit, options.DefunctSiloExpiration) = ((int)(Silence / Heartbeat), TimeSpan.FromHours(1));
        });
        return access.Certificate is { } certificate ? silo.UseTls(certificate, access.Configure) : silo;
    }

    /// <summary>That for other workers, and that for clients.</summary>
    private static IPEndPoint[] EndPoints(WorkerSettings worker)
    {
        try
        {
            using var first = new TcpListener(worker.Address, worker.Port ?? 0);
            using var second = new TcpListener(worker.Address, (worker.Port + 1) ?? 0);
            first.Start();
            second.Start();
            return [(IPEndPoint)first.LocalEndpoint, (IPEndPoint)second.LocalEndpoint];
        }
        catch (SocketException error)
        {
            throw new IOException($"The worker cannot listen at {worker.Address}: {error.Message}. Give an address of this machine, and a port that is free with the next.");
        }
    }

    /// <summary>Orleans's own handler would end the process.</summary>
    private sealed class FatalErrors : IFatalErrorHandler
    {
        public bool HasOccurred { get; set; }

        public bool IsUnexpected(Exception exception) => true;

        public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null) => HasOccurred = true;
    }
}
