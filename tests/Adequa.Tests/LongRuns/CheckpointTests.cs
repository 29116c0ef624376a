using System.Text.Json.Nodes;

namespace Adequa.Tests;

public sealed class CheckpointTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    /// <summary>Between them, every kind of sum that is saved or sent.</summary>
    public static TheoryData<string, string, string> Studies => new()
    {
        { "run", "rbts", "years=7000" },
        { "run", "rts79", "precision=1%" },
        { "run", "rbts", "load-scale=0.8 network=none estimator=importance years=700" },
        { "run", "rbts-bus2", "years=9000" },
        { "run", "rbts-storage", "years=2500" },
        { "run", "rbts-wind", "method=sampling years=40" },
        { "run", "rbts-ac", "years=6" },
        { "run", "rts79", "method=enumeration load=peak precision=20%" },
        { "run", "rbts", "method=enumeration depth=3" },
        { "run", "rbts", "method=cut-sets load-steps=6 load-uncertainty=2%" },
        { "compare", "rbts", "sweep=L9.mttr_h=5,20 years=3500" },
        { "credit", "rbts", "years=2500 standard=lole=8 load-scale=1.1 network=none" },
    };

    public static StudyResult Run(string command, Study study, IProgress<RunProgress> progress = null, CancellationToken cancellation = default) => command switch
    {
        "run" => Adequacy.Run(study, progress, cancellation),
        "compare" => Adequacy.Compare(study, progress, cancellation),
        _ => Adequacy.Credit(study, new CreditRequest(), progress, cancellation),
    };

    [Theory]
    [MemberData(nameof(Studies))]
    public void A_study_that_is_stopped_again_and_again_ends_with_the_digits_of_one_run(string command, string source, string options)
    {
        var study = Given.Read(source, options);
        var whole = new Steps(int.MaxValue);
        string expected = Digits.Of(Run(command, study, whole, whole.Token));
        Assert.True(whole.Count >= 3);
        int done = 0;
        foreach (int most in new[] { 1, Math.Max(1, whole.Count / 3), int.MaxValue })
        {
            using var folder = new CheckpointFolder(_folder.Root);
            var steps = new Steps(most);
            try
            {
                var result = Run(command, study with { Checkpoint = folder, Settings = study.Settings with { Threads = 1 + (done % 3) } }, steps, steps.Token);
                Assert.Equal(most == int.MaxValue, Digits.Of(result) == expected);
            }
            catch (OperationCanceledException) when (most < int.MaxValue)
            {
                // A credit has no result so far.
            }

            done += steps.Count;
        }

        // No batch was run twice. The short last round of a finished stage is merged again.
        Assert.InRange(done, whole.Count, whole.Count + (command == "credit" ? whole.Count / 3 : 0));
    }

    [Theory]
    [InlineData("rbts --years 1500", "rbts --years 5000 --threads 1 --tail 99% --standard lole=3")]
    [InlineData("rts79 --precision 2%", "rts79 --precision 0.2%")]
    [InlineData("rbts --method enumeration --load peak --precision 5%", "rbts --method enumeration --load peak --precision 0.001%")]
    public void Asking_for_more_goes_on_to_the_digits_of_a_fresh_run(string first, string second)
    {
        Command.Succeed(["run", .. first.Split(' '), "--checkpoint", _folder.Root]);
        var resumed = Command.Succeed(["run", .. second.Split(' '), "--checkpoint", _folder.Root, "--json"]);
        Assert.Contains("Going on from the checkpoint", resumed.Error);
        Assert.Equal(Digits.OfCommand(["run", .. second.Split(' ')]), Digits.Of(resumed.Output));
    }

    [Fact]
    public void The_estimator_and_the_years_of_a_checkpoint_stand_and_the_result_says_so()
    {
        long years = (long)Command.Succeed("run", "rts79", "--checkpoint", _folder.Root, "--json").Json["run"]["years"];
        var again = Command.Succeed("run", "rts79", "--years", "100", "--checkpoint", _folder.Root, "--json");
        Assert.Equal(("control", years), ((string)again.Json["settings"]["estimator"], (long)again.Json["run"]["years"]));
        Assert.Contains("more than were asked for", again.Error);
        Assert.Contains("checkpoint's estimator, control", again.Error);
    }

    [Theory]
    [InlineData("run rbts --seed 2", "of another system")]
    [InlineData("run rbts --without G1", "of another system")]
    [InlineData("run rbts --load-scale 1.0000001", "of another system")]
    [InlineData("site rbts --device second-circuit", "of another system")]
    [InlineData("run rbts --estimator control", "Set --estimator plain")]
    public void A_checkpoint_of_other_input_is_refused_and_left_alone(string other, string message)
    {
        Command.Succeed("run", "rbts", "--years", "50", "--checkpoint", _folder.Root);
        var before = Directory.GetFiles(_folder.Root).ToDictionary(path => path, File.ReadAllText);
        var command = Command.Run([.. other.Split(' '), "--years", "90", "--checkpoint", _folder.Root]);
        Assert.Equal(2, command.ExitCode);
        Assert.Contains(message, command.Error);
        Assert.Equal(before, Directory.GetFiles(_folder.Root).ToDictionary(path => path, File.ReadAllText));
    }

    [Fact]
    public void Moving_or_converting_the_input_keeps_its_checkpoint_and_a_second_user_is_refused()
    {
        Command.Succeed("convert", "rbts", _folder["rbts.xlsx"]);
        using (var held = new CheckpointFolder(_folder["saved"]))
        {
            Adequacy.Run(Given.Read("rbts", "years=50") with { Checkpoint = held }, null, TestContext.Current.CancellationToken);
            Assert.Contains("in use by another run", Command.Run("run", "rbts", "--checkpoint", _folder["saved"]).Error);
        }

        Assert.Contains("Going on", Command.Succeed("run", _folder["rbts.xlsx"], "--years", "60", "--checkpoint", _folder["saved"]).Error);
    }

    [Theory]
    [InlineData("cut")]
    [InlineData("changed")]
    [InlineData("gone")]
    public void A_torn_state_falls_back_to_the_one_before(string damage)
    {
        Command.Succeed("run", "rbts", "--years", "2048", "--checkpoint", _folder.Root);
        Command.Succeed("run", "rbts", "--years", "4096", "--checkpoint", _folder.Root);
        string path = Assert.Single(Directory.GetFiles(_folder.Root, "*.json"));
        byte[] bytes = File.ReadAllBytes(path);
        bytes[bytes.Length / 2] = (byte)(bytes[bytes.Length / 2] == 'A' ? 'B' : 'A');
        File.Delete(path);
        File.WriteAllBytes(damage == "gone" ? _folder[".saving"] : path, damage == "cut" ? bytes[..5000] : bytes);
        Assert.InRange(YearsSaved(_folder.Root), 2048, 4095);
        Assert.Equal(Digits.OfCommand("run", "rbts", "--years", "5000"), Digits.OfCommand("run", "rbts", "--years", "5000", "--checkpoint", _folder.Root));
    }

    /// <summary>If the first part fails after a change to the engine, raise the sampling version and add a checkpoint of it. The old ones stay.</summary>
    [Fact]
    public void Stored_checkpoints_can_be_read_and_the_present_version_can_be_added_to()
    {
        foreach (string stored in Directory.GetFiles(Path.Join(Locations.Repository, "tests", "Adequa.Tests", "LongRuns", "Stored"), "*.json", SearchOption.AllDirectories))
        {
            string version = Path.GetFileName(Path.GetDirectoryName(stored)), folder = Directory.CreateDirectory(_folder[version]).FullName;
            File.Copy(stored, Path.Join(folder, Path.GetFileName(stored)));
            Assert.Equal(4096, YearsSaved(folder));
            var resumed = Command.Run("run", "four-bus", "--method", "sequential", "--strategy", "none", "--network", "transport", "--years", "9000", "--checkpoint", folder, "--json");
            Assert.Contains(version == $"sampling-{LongRun.SamplingVersion}" ? "Going on" : "cannot be added to", resumed.Error);
        }

        double Eens(params string[] more) => (double)Command.Succeed(["run", "four-bus", "--method", "sequential", "--strategy", "none", "--network", "transport", "--years", "9000", "--json", .. more]).Json["system"]["eens"]["value"];
        Assert.Equal(1, Eens("--checkpoint", _folder[$"sampling-{LongRun.SamplingVersion}"]) / Eens(), 1e-9);
    }

    [Fact]
    public void A_checkpoint_of_another_sampling_keeps_its_results_and_is_not_added_to()
    {
        Command.Succeed("run", "rbts", "--years", "50", "--checkpoint", _folder.Root);
        string path = Assert.Single(Directory.GetFiles(_folder.Root, "*.json"));
        string text = File.ReadAllText(path).Replace($"\"sampling_version\": {LongRun.SamplingVersion}", "\"sampling_version\": 0")[..^69];
        File.WriteAllText(path, $"{text}\"{Convert.ToHexStringLower(System.Security.Cryptography.SHA256.HashData(System.Text.Encoding.UTF8.GetBytes(text)))}\"\n}}\n");
        Assert.Contains("cannot be added to", Command.Run("run", "rbts", "--checkpoint", _folder.Root).Error);
        Assert.Equal(50, YearsSaved(_folder.Root));
    }

    [Fact]
    public async Task A_process_that_is_killed_at_several_moments_ends_with_the_digits_of_one_run_and_never_loads_Orleans()
    {
        long saved = 0;
        foreach (int afterMs in new[] { 0, 150, 600 })
        {
            using var process = await Running.Adequa(["run", "rbts", "--years", "100000000", "--threads", "1", "--checkpoint", _folder.Root]).Until(() => YearsSaved(_folder.Root) > saved);
            Assert.DoesNotContain(System.Diagnostics.Process.GetProcessById(process.Id).Modules.Cast<System.Diagnostics.ProcessModule>(), module => module.ModuleName.Contains("Orleans", StringComparison.Ordinal));
            await Task.Delay(afterMs, TestContext.Current.CancellationToken);
            process.Dispose();
            saved = YearsSaved(_folder.Root);
        }

        string[] run = ["run", "rbts", "--years", $"{saved + 5000}"];
        Assert.Equal(Digits.OfCommand(run), Digits.OfCommand([.. run, "--checkpoint", _folder.Root]));
    }

    public void Dispose() => _folder.Dispose();

    internal static long YearsSaved(string folder) => Command.Run("checkpoint", folder) is { ExitCode: 0 } read ? (long)JsonNode.Parse(read.Output)["stages"][0]["results"][0]["years"] : 0;

    /// <summary>Counts reports of progress, and cancels at one of them.</summary>
    private sealed class Steps(int most) : CancellationTokenSource, IProgress<RunProgress>
    {
        public int Count { get; private set; }

        public void Report(RunProgress value)
        {
            if (++Count == most)
            {
                Cancel();
            }
        }
    }
}
