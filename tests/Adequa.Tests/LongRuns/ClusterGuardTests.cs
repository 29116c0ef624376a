using System.Net;
using Adequa.Cluster;

namespace Adequa.Tests;

public class ClusterGuardTests
{
    [Fact]
    public async Task Only_a_client_with_the_right_certificate_and_password_is_served_and_no_password_is_shown()
    {
        const string Password = "not-for-logs";
        using var cluster = await new TestCluster { Environment = [(ClusterSettings.RedisPasswordVariable, Password), (ClusterSettings.CertificatePasswordVariable, Password)] }.Start("--requirepass", Password);
        string[] own = cluster.Certificates("own", Password), other = cluster.Certificates("other", Password), run = ["run", "rbts", "--years", "3000"];
        var worker = await cluster.Worker(own);
        using var wrongPassword = Running.Adequa([.. run, "--cluster", cluster.Address], (ClusterSettings.RedisPasswordVariable, Password + "!"));
        var refused = await Task.WhenAll(cluster.Adequa(run).Finish(), cluster.Adequa([.. run, .. other]).Finish(), wrongPassword.Finish());
        Assert.All(refused, command => Assert.Equal(1, command.ExitCode));
        Assert.All(refused.Zip(["with no certificate", "with this certificate", "refuses the password"]), pair => Assert.Contains(pair.Second, pair.First.Error));
        Assert.DoesNotContain("Working on", worker.Text);

        // One that trusts the worker, so that it is the worker which must refuse.
        int port = int.Parse(worker.Text.Split("127.0.0.1:")[1].Split(' ')[0], System.Globalization.CultureInfo.InvariantCulture);
        Assert.False(await IsLetIn(port, other[1], Password));
        Assert.True(await IsLetIn(port, own[1], Password));

        var served = await cluster.Adequa([.. run, .. own, "--json"]).Finish();
        Assert.Equal(Digits.OfCommand(run), Digits.Of(served.Output));
        Assert.DoesNotContain(Password, string.Concat(refused.Append(served).Select(command => command.Output + command.Error)) + worker.Text);
    }

    [Fact]
    public async Task Without_a_worker_or_without_Redis_the_command_says_so()
    {
        using var cluster = await new TestCluster().Start();
        using var noRedis = Running.Adequa(["run", "rbts", "--cluster", $"redis://127.0.0.1:{Running.FreePort()}"]);
        using var lostWorker = Running.Adequa(["worker", "--cluster", $"redis://127.0.0.1:{Running.FreePort()}"]);
        var commands = await Task.WhenAll(cluster.Adequa("run", "rbts").Finish(), noRedis.Finish(), lostWorker.Finish());
        Assert.All(commands, command => Assert.Equal(1, command.ExitCode));
        Assert.All(commands.Zip(["No worker is registered", "cannot be reached", "cannot be reached"]), pair => Assert.Contains(pair.Second, pair.First.Error));
    }

    /// <summary>Checking the settings opens no connection.</summary>
    [Theory]
    [InlineData("redis://127.0.0.1:1", "192.0.2.1", "needs mutual TLS")]
    [InlineData("redis://127.0.0.1:1", "0.0.0.0", "one address of this machine")]
    [InlineData("redis://:secret@127.0.0.1:1", "127.0.0.1", "A password goes in ADEQUA_REDIS_PASSWORD")]
    [InlineData("127.0.0.1:1,password=secret", "127.0.0.1", "not of the form")]
    public void Unsafe_settings_are_refused(string redis, string address, string message)
    {
        var refusal = Assert.Throws<InvalidInputException>(() => new ClusterAccess(new() { Redis = redis }, new() { Address = IPAddress.Parse(address) }));
        Assert.Contains(message, refusal.Message);
        Assert.DoesNotContain("secret", refusal.Message);
    }

    [Fact]
    public async Task A_worker_is_sent_data_alone_once_and_refuses_another_version()
    {
        var study = Given.Read("rbts");
        var (packer, request) = (new ModelPacker(), Archive.Write(archive => archive.Value(new YearRange(0, 0, 5))));
        using var workshop = new Workshop(1, null);
        async Task<(Answer Answer, string[] Sent)> Ask(string version)
        {
            var job = packer.Pack(new Job { Version = version, Cases = [new() { System = study.System, Settings = study.Settings }] });
            string[] missing = workshop.Offer(job.Hash, [.. job.Parts.Keys]);
            Array.ForEach(missing, part => workshop.Keep(job.Parts[part]()));
            var (bundle, answer) = (Guid.NewGuid(), new Answer());
            while (answer == new Answer())
            {
                answer = await workshop.Run(job.Hash, bundle, [request]);
            }

            return (answer, Array.ConvertAll(missing, part => System.Text.Encoding.UTF8.GetString(job.Parts[part]())));
        }

        var (old, own) = (await Ask("0.0.1"), await Ask(Job.OwnVersion));
        Assert.Contains("comes from 0.0.1", old.Answer.Failure);
        Assert.DoesNotContain(old.Sent, part => part.Contains(".csv", StringComparison.Ordinal));
        Assert.Equal((3, 1, 1), (old.Sent.Length, own.Sent.Length, own.Answer.Results.Length));
    }

    private static async Task<bool> IsLetIn(int port, string certificateFile, string password)
    {
        using var socket = new System.Net.Sockets.TcpClient();
        await socket.ConnectAsync(IPAddress.Loopback, port);
        using var certificate = System.Security.Cryptography.X509Certificates.X509CertificateLoader.LoadPkcs12FromFile(certificateFile, password);
        using var stream = new System.Net.Security.SslStream(socket.GetStream(), false, (_, worker, _, _) => worker?.Subject == "CN=member", (_, _, _, _, _) => certificate);
        try
        {
            await stream.AuthenticateAsClientAsync("adequa");
            return await stream.ReadAsync(new byte[1]) == 1;
        }
        catch (Exception error) when (error is IOException or System.Security.Authentication.AuthenticationException)
        {
            return false;
        }
    }
}
