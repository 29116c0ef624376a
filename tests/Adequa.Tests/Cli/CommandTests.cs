using System.Text.Json.Nodes;
using Adequa.Cli;

namespace Adequa.Tests;

public sealed class CommandTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_run_has_the_promised_keys_and_writes_what_it_prints()
    {
        var json = Command.Succeed("run", "rbts", "--years", "1000", "--json", "--out", _folder.Root).Json;
        Assert.Equal((1, 1000, true, 0), ((int)json["format"], (int)json["run"]["years"], (bool)json["run"]["complete"], (double)json["run"]["unsolved_probability"]));
        Assert.Equal(("sequential", "dc", "cost"), ((string)json["settings"]["method"], (string)json["settings"]["network"], (string)json["settings"]["shed"]));
        Assert.Equal(
            "lolp 1, lole h/yr, lole_days d/yr, loss_days d/yr, lolf events/yr, mean_duration h, eens MWh/yr, edns MW, neue ppm, interruption_cost currency/yr",
            string.Join(", ", json["system"].AsObject().Take(10).Select(index => $"{index.Key} {index.Value["unit"]}")));
        Assert.All(json["system"].AsObject(), index => Assert.Equal(!index.Key.EndsWith("_intact", StringComparison.Ordinal), (double)index.Value["standard_error"] > 0));
        Assert.Equal((double)json["system"]["eens"]["value"], json["buses"].AsArray().Sum(bus => (double)bus["eens"]["value"]), 1e-9);

        Assert.True(JsonNode.DeepEquals(json, JsonNode.Parse(File.ReadAllText(_folder["result.json"]))));
        var eens = json["buses"][5]["eens"];
        Assert.Contains($"6,eens,{eens["value"]},{eens["standard_error"]},,,MWh/yr,{eens["standard_deviation"]}", File.ReadAllLines(_folder["bus_indices.csv"]));
    }

    [Fact]
    public void A_state_says_what_is_lost_where_and_why()
    {
        var json = Command.Succeed("state", "rbts", "--outage", "L1,L6", "--json").Json;
        Assert.Equal(("solved", 23, "3", 23), ((string)json["status"], Math.Round((double)json["curtailment_mw"], 6), (string)json["buses"][2]["id"], Math.Round((double)json["buses"][2]["curtailment_mw"], 6)));
        Assert.Contains("L6 binds", Command.Succeed("state", "rbts", "--outage", "G11", "--outage", "L1").Output);
        Assert.Contains("Capacity binds in island 2", Command.Succeed("state", "rbts", "--outage", "L9").Output);
    }

    [Fact]
    public void A_grid_without_outage_data_leads_through_the_template_to_a_run()
    {
        string grid = _folder.Write("case.m", MatpowerTests.Case);
        var refused = Command.Run("run", grid);
        Assert.Equal(2, refused.ExitCode);
        Assert.Contains("--template", refused.Error);

        Command.Succeed("check", grid, "--template", _folder["rates.csv"]);
        Assert.Equal(2, Command.Run("run", grid, "--outages", _folder["rates.csv"]).ExitCode);

        // 25 MW is always lost, and 25 MW more while the DC line is out.
        _folder.Replace("rates.csv", "DC1,dc_line,35 to 20,200,25,,,,,", "DC1,dc_line,35 to 20,200,25,,0.2,,,10");
        var eens = Command.Succeed("run", grid, "--outages", _folder["rates.csv"], "--json").Json["system"]["eens"];
        Assert.Equal(30 * 8760, (double)eens["value"], 4 * (double)eens["standard_error"]);
    }

    [Fact]
    public void Every_example_runs_and_its_copy_gives_the_same_digits()
    {
        string[] names = [.. Command.Succeed("examples", "--json").Json["examples"].AsArray().Select(example => (string)example["name"])];
        Assert.Equal(Directory.GetDirectories(Path.Join(Locations.Repository, "examples")).Select(Path.GetFileName).Order(), names.Order());
        Assert.Contains("zenodo", Command.Run("run", "nordic44").Error);
        Assert.All(names.Except(["nordic44"]), name =>
        {
            Command.Succeed("new", name, _folder[name]);
            string Indices(string source) => Command.Succeed("run", source, "--years", "2", "--json").Json["system"].ToJsonString();
            Assert.Equal(Indices(name), Indices(_folder[name]));
        });
    }

    [Fact]
    public void Ids_shared_by_tables_are_told_apart_by_kind()
    {
        _folder.Write("buses.csv", "id,load_mw\n1,0\n2,10");
        _folder.Write("generators.csv", "id,bus,capacity_mw\n1,1,20\n2,2,4");
        _folder.Write("branches.csv", "id,from_bus,to_bus,rating_mva\n2,1,2,7");
        Assert.Contains("generator:2 or branch:2", Command.Run("state", _folder.Root, "--outage", "2").Error);
        var json = Command.Succeed("state", _folder.Root, "--outage", "generator:2", "--json").Json;
        Assert.Equal(("transport", 3), ((string)json["settings"]["network"], (double)json["curtailment_mw"]));
    }

    [Fact]
    public void Progress_shows_the_precision_and_the_time_left() => Assert.Equal(
        "12,000 years, eens ± 2.3 %, 3 min left",
        ProgressBar.Describe(new RunProgress { Years = 12_000, Precision = 0.0231, TimeLeft = TimeSpan.FromSeconds(185) }));

    [Fact]
    public void A_signal_ends_the_process_with_130_and_the_result_so_far()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The test sends a POSIX signal.");

        // The study file is a pipe, so writing it returns only once the command is past its start-up.
        Command.Finish(Command.Start("mkfifo", _folder["long.yaml"]));
        var process = Command.Start("dotnet", Path.Join(AppContext.BaseDirectory, "Adequa.Cli.dll"), "run", _folder["long.yaml"], "--json");
        using (var pipe = new FileStream(_folder["long.yaml"], FileMode.Open, FileAccess.Write, FileShare.ReadWrite))
        {
            pipe.Write("source: rbts\nyears: 1e10\n"u8);
        }

        Command.Finish(Command.Start("sh", "-c", $"kill -TERM {process.Id}"));
        var command = Command.Finish(process);
        Assert.Equal((130, false), (command.ExitCode, (bool)command.Json["run"]["complete"]));
    }
}
