using System.Net;

namespace Adequa.Cluster;

/// <summary>How the members of a cluster find and trust each other. Passwords are read from the environment, and from nowhere else.</summary>
public sealed record ClusterSettings
{
    /// <summary>The variable that holds the password of Redis, if it has one.</summary>
    public const string RedisPasswordVariable = "ADEQUA_REDIS_PASSWORD";

    /// <summary>The variable that holds the password of <see cref="CertificateFile"/>, if it has one.</summary>
    public const string CertificatePasswordVariable = "ADEQUA_CERTIFICATE_PASSWORD";

    /// <summary><c>redis://HOST:PORT</c>, or <c>rediss://</c> for TLS. A further <c>/NAME</c> keeps clusters on one Redis apart.</summary>
    public required string Redis { get; init; }

    /// <summary>This member's certificate and key, as PKCS #12. With it, every connection between members is mutual TLS.</summary>
    public string? CertificateFile { get; init; }

    /// <summary>The certificate of the authority that signs those of all members. No other is trusted.</summary>
    public string? AuthorityFile { get; init; }
}

/// <summary>What one worker offers, and where.</summary>
public sealed record WorkerSettings
{
    /// <summary>The address of this machine at which it listens. Any but a loopback address needs certificates.</summary>
    public IPAddress Address { get; init; } = IPAddress.Loopback;

    /// <summary>It listens on this port and the next. Null takes two that are free.</summary>
    public int? Port { get; init; }

    /// <summary>How many batches it runs at once. Null means one for each core.</summary>
    public int? Threads { get; init; }
}
