using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Adequa.Tests;

/// <summary>A Redis on loopback, and the workers and clients that a test starts with it. All are killed at the end.</summary>
internal sealed class TestCluster : IDisposable
{
    private readonly List<Running> _started = [];

    public ScratchFolder Folder { get; } = new();

    public string Address { get; private set; }

    public Running Redis { get; private set; }

    public (string Name, string Value)[] Environment { get; init; } = [];

    public async Task<TestCluster> Start(params string[] redisOptions)
    {
        int port = Running.FreePort();
        _started.Add(Redis = new Running(Locations.Program("redis-server"), ["--port", $"{port}", "--bind", "127.0.0.1", "--save", "", "--dir", Folder.Root, .. redisOptions]));
        Address = $"redis://127.0.0.1:{port}";
        await Redis.UntilItSays("Ready to accept");
        return this;
    }

    public Running Adequa(params string[] arguments)
    {
        _started.Add(Running.Adequa([.. arguments, "--cluster", Address], Environment));
        return _started[^1];
    }

    public Task<Running> Worker(params string[] options) => Adequa(["worker", "--threads", "1", .. options]).UntilItSays("Ready at 127.0.0.1:");

    /// <summary>Makes an authority and a member, and returns the options that name them.</summary>
    public string[] Certificates(string name, string password)
    {
        using var authorityKey = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}", authorityKey, HashAlgorithmName.SHA256) { CertificateExtensions = { new X509BasicConstraintsExtension(true, false, 0, true) } };
        using var authority = request.CreateSelfSigned(DateTimeOffset.Now.AddDays(-2), DateTimeOffset.Now.AddDays(2));
        using var member = new CertificateRequest("CN=member", key, HashAlgorithmName.SHA256).Create(authority, DateTimeOffset.Now.AddDays(-1), DateTimeOffset.Now.AddDays(1), [1]).CopyWithPrivateKey(key);
        File.WriteAllBytes(Folder[name + ".pfx"], member.Export(X509ContentType.Pfx, password));
        return ["--certificate", Folder[name + ".pfx"], "--authority", Folder.Write(name + ".pem", authority.ExportCertificatePem())];
    }

    public void Dispose()
    {
        _started.ForEach(process => process.Dispose());
        Folder.Dispose();
    }
}
