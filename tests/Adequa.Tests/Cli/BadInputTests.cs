namespace Adequa.Tests;

public sealed class BadInputTests : IDisposable
{
    private readonly ScratchFolder _folder = ScratchFolder.WithExample("rbts");

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("generators.csv", "G3,1,", "G3,9,", "generators.csv, row 4, column bus, value \"9\": The bus of generator G3 is not a known bus. Add")]
    [InlineData("branches.csv", "L4,", "L2,", "branches.csv, row 5, column id, value \"L2\": The branch id L2 is repeated")]
    [InlineData("generators.csv", "G2,1,20", "G2,1,-20", "generators.csv, row 3, column capacity_mw, value \"-20\": The capacity_mw of generator G2 is negative. Give")]
    [InlineData("branches.csv", "0.0912,0.48", "0.0912,0", "branches.csv, row 4, column x_pu, value \"0\"")]
    [InlineData("branches.csv", "0.0912,0.48", "0.0912,", "branches.csv, row 4, column x_pu: Branch L3 has no reactance")]
    [InlineData("branches.csv", "rating_mva", "rating_mw", "branches.csv, row 1, column rating_mw")]
    [InlineData("study.yaml", "# load-scale", "laod-scale", "The key \"laod-scale\" is unknown. Did you mean \"load-scale\"?")]
    [InlineData("branches.csv", "L9,5,6,0.0228,0.12,0.0142,71,1,10\n", "L9,5,6,0.0228,0.1", "branches.csv, row 10: The row has 5 cells where the header has 9. The file looks cut off")]
    public void It_exits_2_with_place_and_remedy_and_writes_nothing(string file, string oldText, string newText, string message)
    {
        _folder.Replace(file, oldText, newText);
        var command = Command.Run("run", _folder.Root, "--json", "--out", _folder["out"]);
        Assert.Equal((2, ""), (command.ExitCode, command.Output));
        Assert.Contains(message, Assert.Single(command.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries)));
        Assert.Equal(5, Directory.GetFileSystemEntries(_folder.Root).Length);
    }

    [Fact]
    public void All_problems_come_at_once_and_each_once()
    {
        _folder.Replace("generators.csv", "G3,1,40", "G3,9,forty");
        _folder.Replace("branches.csv", "L4,", "L2,");
        _folder.Write("study.yaml", "sede: 3");
        var command = Command.Run("check", _folder.Root, "--json");
        Assert.Equal((2, false), (command.ExitCode, (bool)command.Json["valid"]));
        Assert.Equal([null, "bus", "capacity_mw", "id"], command.Json["problems"].AsArray().Select(problem => (string)problem["column"]).Order());
    }

    [Theory]
    [InlineData("run rbts --yeras 5", "Did you mean \"--years\"?")]
    [InlineData("rnu rbts", "Did you mean \"run\"?")]
    [InlineData("run", "run --help")]
    [InlineData("run rbts --years", "--years")]
    [InlineData("run rbts --years 0", "years is out of range")]
    [InlineData("run rbts --years 5 --precision 1%", "Keep one")]
    [InlineData("run rbts --network mesh", "Use one of none, transport, dc")]
    [InlineData("run rbts --islands lost --slack-bus 9", "slack-bus")]
    [InlineData("run nowhere", "no such file")]
    [InlineData("state rbts --outage G3,L99", "\"L99\"")]
    [InlineData("new rts", "example")]
    public void Faulty_arguments_exit_2(string arguments, string message)
    {
        var command = Command.Run(arguments.Split(' '));
        Assert.Equal((2, ""), (command.ExitCode, command.Output));
        Assert.Contains(message, command.Error);
    }

    [Fact]
    public void No_command_overwrites_input()
    {
        string load = File.ReadAllText(_folder["load.csv"]);
        _folder.Write("bus_indices.csv", load);
        Assert.Equal(2, Command.Run("run", _folder.Root, "--load-profile", _folder["bus_indices.csv"], "--out", _folder.Root).ExitCode);
        Assert.Equal(2, Command.Run("check", _folder.Root, "--template", _folder["load.csv"]).ExitCode);
        Assert.Equal(2, Command.Run("run", _folder.Root, "--out", _folder["load.csv/results"]).ExitCode);
        Assert.Equal(2, Command.Run("new", "rts79", _folder.Root).ExitCode);
        Assert.Equal((load, load, 11), (File.ReadAllText(_folder["load.csv"]), File.ReadAllText(_folder["bus_indices.csv"]), _folder.Read().System.Generators.Count));
    }

    [Fact]
    public void A_failed_write_keeps_the_earlier_results()
    {
        _folder.Write("out/result.json", "earlier");
        Directory.CreateDirectory(_folder["out/bus_indices.csv"]);
        var command = Command.Run("run", "rbts", "--years", "10", "--out", _folder["out"]);
        Assert.Equal(1, command.ExitCode);
        Assert.Contains("eens", command.Output);
        Assert.Equal("earlier", File.ReadAllText(Assert.Single(Directory.GetFiles(_folder["out"]))));
    }
}
