namespace Adequa.Tests;

public sealed class PlausibilityAndLimitTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    [Theory]
    [InlineData("100,0.02", "load_mw\n120", "above the installed capacity of 100 MW. Check that no unit")]
    [InlineData("100,0.02", "load_mw\n80000", "load may be in kW")]
    [InlineData("100000,0.02", "load_mw\n80", "capacity may be in kW")]
    [InlineData("100,0.02", "load_pu\n85", "not a percentage")]
    [InlineData("100,0.5", "load_mw\n80", "out 50 % of the time, so it may be a percentage")]
    [InlineData("100,0.98", "load_mw\n80", "or an availability")]
    public void Unlikely_data_is_a_warning_in_check_and_in_a_run(string unit, string load, string warning)
    {
        _folder.Write("buses.csv", "id,load_mw\n1,80\n");
        _folder.Write("generators.csv", $"id,capacity_mw,forced_outage_rate\nG,{unit}\n");
        _folder.Write("load.csv", load);
        Assert.All(["check", "run"], command => Assert.Contains(warning, Command.Succeed(command, _folder.Root).Error));
    }

    [Fact]
    public void A_feeders_load_in_kW_is_a_warning_and_no_example_has_one()
    {
        Assert.Contains("may be in kW", Command.Succeed("check", "rbts-bus2", "--load-scale", "1000").Error);
        Assert.All(Examples.List().Where(example => example.Name != "nordic44"), example =>
            Assert.DoesNotContain(Adequacy.Check(StudyReader.Read(example.Name)).Warnings, warning => $"{warning}".Contains("may be", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("aliases", "limit of a million values")]
    [InlineData("loop", "alias a stands for nothing")]
    [InlineData("nesting", "more than 32 deep")]
    [InlineData("rows", "limit of 20,000,000 rows")]
    [InlineData("columns", "100,000 columns")]
    [InlineData("bytes", "limit of 1 GB")]
    public void Input_beyond_a_limit_is_refused(string kind, string message)
    {
        _folder.Write("generators.csv", "id,capacity_mw,forced_outage_rate\nG,1,0.1\n");
        _ = kind switch
        {
            "aliases" => _folder.Write("study.yaml", "scenarios:\n- &a0 [x, x]\n" + string.Concat(Enumerable.Range(1, 40).Select(level => $"- &a{level} [*a{level - 1}, *a{level - 1}]\n"))),
            "loop" => _folder.Write("study.yaml", "scenarios: &a [*a]"),
            "nesting" => _folder.Write("study.yaml", "scenarios: " + new string('[', 5000)),
            "rows" => _folder.Write("load.csv", "load_mw" + new string('\n', 20_100_000)),
            _ => _folder.Write("load.csv", "load_mw" + new string(',', 100_001)),
        };
        if (kind == "bytes")
        {
            using var sparse = File.OpenWrite(_folder["load.csv"]);
            sparse.SetLength((1L << 30) + 1);
        }

        var command = Command.Run("check", _folder.Root);
        Assert.Equal(2, command.ExitCode);
        Assert.Contains(message, command.Error);
    }

    [Fact]
    public void An_alias_may_repeat_a_scenarios_changes()
    {
        _folder.Write("study.yaml", "source: rbts\nscenarios:\n- {name: a, alter: &fast {L9: {mttr_h: 1}}}\n- {name: b, alter: *fast}\n");
        Assert.Equal([10, 1, 1], _folder.Read().Scenarios.Select(scenario => scenario.System.Branches[8].Outages.MttrH.Value));
    }

    [Fact]
    public void A_model_of_too_many_buses_is_refused() => Assert.Contains(
        "1,000,000 buses", Assert.Throws<InvalidInputException>(() => Adequacy.Check(new PowerSystem { Buses = [.. Enumerable.Repeat(Given.Bus("1"), 1_000_001)] }.With())).Message);

    public void Dispose() => _folder.Dispose();
}
