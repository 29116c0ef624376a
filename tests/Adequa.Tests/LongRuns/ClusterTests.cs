using Adequa.Cluster;

namespace Adequa.Tests;

public class ClusterTests
{
    [Fact]
    public async Task Every_method_gives_the_local_digits_on_workers_that_come_and_go()
    {
        using var cluster = await new TestCluster().Start();
        var first = await cluster.Worker();
        using (var client = new ClusterClient(new() { Redis = cluster.Address }))
        {
            var system = Given.Read("rbts").System with { Load = null };
            var hours = system.With() with { OperatingStates = [.. system.Generators.Take(3).Select(unit => new OperatingState { Id = unit.Id, CreateSystem = () => system with { Generators = [.. system.Generators.Except([unit])] } })] };
            foreach (var (command, study) in CheckpointTests.Studies.Select(row => (row.Data.Item1, Given.Read(row.Data.Item2, row.Data.Item3))).Append(("run", hours)))
            {
                Assert.Equal(Digits.Of(CheckpointTests.Run(command, study, null, TestContext.Current.CancellationToken)), Digits.Of(CheckpointTests.Run(command, study with { Workers = client }, null, TestContext.Current.CancellationToken)));
            }
        }

        // The run has no end of its own until the last, so that every event below falls within it.
        string saved = cluster.Folder["saved"];
        string[] endless = ["run", "rbts", "--years", "100000000", "--checkpoint", saved];
        long years = 0;
        Task GoesOn(Running run)
        {
            years = CheckpointTests.YearsSaved(saved);
            return run.Until(() => CheckpointTests.YearsSaved(saved) > years);
        }

        var run = cluster.Adequa(endless);
        await GoesOn(run);
        var late = await (await cluster.Worker()).UntilItSays("Working on study");
        first.Dispose();
        await run.UntilItSays("its batches are run again");
        await GoesOn(run);
        run.Dispose();

        run = await cluster.Adequa(endless).UntilItSays("Going on from the checkpoint");
        await GoesOn(run);
        cluster.Redis.Dispose();
        await GoesOn(run);
        late.Dispose();
        var failed = await run.Finish();
        Assert.Equal(1, failed.ExitCode);
        Assert.Contains("error: Redis at 127.0.0.1", failed.Error);

        Assert.True(CheckpointTests.YearsSaved(saved) > years);
        string[] last = ["run", "rbts", "--years", $"{CheckpointTests.YearsSaved(saved) + 3000}"];
        Assert.Equal(Digits.OfCommand(last), Digits.OfCommand([.. last, "--checkpoint", saved]));
    }
}
