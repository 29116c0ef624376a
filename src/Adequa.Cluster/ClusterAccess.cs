using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Clustering.Redis;
using Orleans.Configuration;
using Orleans.Connections.Security;
using StackExchange.Redis;

namespace Adequa.Cluster;

/// <summary>Checked settings, and what of Orleans's configuration is the same for clients and workers. It opens no connection.</summary>
internal sealed class ClusterAccess
{
    /// <summary>No call waits for a batch to end, so one that takes this long is lost.</summary>
    private static readonly TimeSpan ResponseTimeout = TimeSpan.FromSeconds(5);

    private readonly Uri _redis;
    private readonly X509Certificate2? _authority;

    /// <exception cref="InvalidInputException">The settings are refused.</exception>
    public ClusterAccess(ClusterSettings settings, WorkerSettings? worker = null)
    {
        // The address is not repeated, since it may hold a password.
        _redis = Uri.TryCreate(settings.Redis, UriKind.Absolute, out var address) && address is { Scheme: "redis" or "rediss", Host.Length: > 0, UserInfo: "", Query: "", Fragment: "" } && !settings.Redis.Contains('@')
            ? address
            : throw ProblemList.Refusal(default, $"The cluster's address is not of the form redis://HOST:PORT.", $"Give nothing else in it but a /NAME. A password goes in {ClusterSettings.RedisPasswordVariable}.");
        if (settings.CertificateFile is null != settings.AuthorityFile is null)
        {
            throw ProblemList.Refusal(default, $"Mutual TLS needs both a certificate and its authority.", "Give --certificate and --authority, or neither.");
        }

        if (worker is not null)
        {
            Check(worker, hasTls: settings.CertificateFile is not null);
        }

        _authority = Load(settings.AuthorityFile, X509CertificateLoader.LoadCertificateFromFile, "Give the authority's certificate, as PEM or DER.");
        Certificate = Load(
            settings.CertificateFile, path => X509CertificateLoader.LoadPkcs12FromFile(path, Environment.GetEnvironmentVariable(ClusterSettings.CertificatePasswordVariable)),
            $"Give a .pfx file with the key, and its password in {ClusterSettings.CertificatePasswordVariable}.");
        if (Certificate is not null && !(Certificate.HasPrivateKey && Trusts(Certificate)))
        {
            throw ProblemList.Refusal(new Site(new InputLocation { File = settings.CertificateFile ?? "" }), $"The certificate has no key, has expired, or is not signed by that authority.", "docs/long-runs.md shows how to make one.");
        }
    }

    public X509Certificate2? Certificate { get; }

    /// <summary>Redis, as messages name it.</summary>
    public string Name => $"Redis at {_redis.Host}:{Port}";

    private int Port => _redis.Port > 0 ? _redis.Port : 6379;

    /// <summary>Orleans logs nothing, and no file or variable configures it.</summary>
    public IHost Build(Action<IHostApplicationBuilder> useOrleans)
    {
        var builder = Host.CreateEmptyApplicationBuilder(new HostApplicationBuilderSettings { ContentRootPath = AppContext.BaseDirectory });
        builder.Services.AddSingleton<IHostLifetime, CallersLifetime>();
        builder.Services.Configure<ClusterOptions>(options => options.ClusterId = options.ServiceId = "adequa" + _redis.AbsolutePath.TrimEnd('/').Replace('/', '-'));
        useOrleans(builder);
        builder.Services.Configure<ClientMessagingOptions>(Configure).Configure<SiloMessagingOptions>(Configure);
        return builder.Build();
    }

    public void Configure(RedisClusteringOptions options) => options.ConfigurationOptions = new ConfigurationOptions
    {
        EndPoints = { { _redis.IdnHost, Port } },
        Ssl = _redis.Scheme == "rediss",
        Password = Environment.GetEnvironmentVariable(ClusterSettings.RedisPasswordVariable),
        ConnectTimeout = 3000,
        ConnectRetry = 1,
        AsyncTimeout = 3000,
    };

    /// <summary>Whoever the authority has signed is a member, under any name.</summary>
    public void Configure(TlsOptions options)
    {
        (options.RemoteCertificateMode, options.ClientCertificateMode) = (RemoteCertificateMode.RequireCertificate, RemoteCertificateMode.RequireCertificate);
        options.RemoteCertificateValidation = (certificate, _, _) => certificate is not null && Trusts(certificate);
        options.OnAuthenticateAsClient = (_, client) => client.TargetHost = "adequa";
    }

    /// <summary>Reads the members from Redis. A failure is told in words of our own, which cannot hold a password.</summary>
    public async Task<MembershipEntry[]> ReadMembers(IServiceProvider services)
    {
        try
        {
            var table = services.GetRequiredService<IMembershipTable>();
            await table.InitializeMembershipTableAsync(tryInitTableVersion: true).ConfigureAwait(false);
            return [.. (await table.ReadAllAsync().ConfigureAwait(false)).Members.Select(member => member.Item1).Where(member => member.Status == SiloStatus.Active)];
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            bool isRefused = error is RedisConnectionException { FailureType: ConnectionFailureType.AuthenticationFailure } || $"{error}".Contains("WRONGPASS", StringComparison.Ordinal) || $"{error}".Contains("NOAUTH", StringComparison.Ordinal);
            throw new IOException(isRefused ? $"{Name} refuses the password in {ClusterSettings.RedisPasswordVariable}, or needs one." : $"{Name} cannot be reached. Start it, or check --cluster.");
        }
    }

    private static void Configure(MessagingOptions options) =>
        (options.ResponseTimeout, options.MaxMessageBodySize) = (ResponseTimeout, (sizeof(double) * Conventions.MostSteps) + (100 << 20));

    private static void Check(WorkerSettings worker, bool hasTls)
    {
        var problems = new ProblemList();
        if (worker.Address.Equals(IPAddress.Any) || worker.Address.Equals(IPAddress.IPv6Any))
        {
            problems.Error(new Site(null, Value: worker.Address), $"The others could not reach a worker by this address.", "Give one address of this machine.");
        }
        else if (!IPAddress.IsLoopback(worker.Address) && !hasTls)
        {
            problems.Error(new Site(null, Value: worker.Address), $"A worker that listens beyond loopback needs mutual TLS.", "Give --certificate and --authority; docs/long-runs.md shows how to make them.");
        }

        if (worker is { Port: < 1 or > 65534 } or { Threads: < 1 or > 4096 })
        {
            problems.Error(default, $"The port must be from 1 to 65534, and the threads from 1 to 4096.", "Correct them, or leave them out.");
        }

        problems.ThrowIfErrors();
    }

    private static X509Certificate2? Load(string? path, Func<string, X509Certificate2> load, string remedy)
    {
        try
        {
            return path is null ? null : load(path);
        }
        catch (Exception error) when (error is CryptographicException or IOException or UnauthorizedAccessException)
        {
            throw ProblemList.Refusal(new Site(new InputLocation { File = path ?? "" }), $"{(File.Exists(path) ? "The file cannot be read as a certificate, or its password is wrong." : "The file does not exist.")}", remedy);
        }
    }

    private bool Trusts(X509Certificate2 certificate)
    {
        using var chain = new X509Chain { ChainPolicy = { TrustMode = X509ChainTrustMode.CustomRootTrust, RevocationMode = X509RevocationMode.NoCheck, DisableCertificateDownloads = true } };
        chain.ChainPolicy.CustomTrustStore.AddRange(_authority is null ? [] : new[] { _authority });
        return chain.Build(certificate);
    }

    /// <summary>Signals are the caller's to handle.</summary>
    private sealed class CallersLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
