using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;

namespace Adequa.Tests;

public sealed class ConversionTests : IDisposable
{
    private static readonly JsonSerializerOptions WithoutOrigins = new()
    {
        TypeInfoResolver = new DefaultJsonTypeInfoResolver().WithAddedModifier(type => type.Properties.Where(member => member.Name == "Origin").ToList().ForEach(member => member.ShouldSerialize = (_, _) => false)),
    };

    private readonly ScratchFolder _folder = new();

    public static TheoryData<string> ExamplesWithData => [.. Examples.List().Select(example => example.Name).Where(name => name != "nordic44")];

    [Theory]
    [MemberData(nameof(ExamplesWithData))]
    public void An_example_comes_back_whole_from_tables_and_from_a_workbook(string name)
    {
        var study = StudyReader.Read(name);
        foreach (string target in new[] { _folder["tables"], _folder["book.xlsx"] })
        {
            StudyConverter.Convert(name, target);
            var back = StudyReader.Read(target);
            Assert.Empty(back.Warnings);
            Assert.Equal(StudyOptions.Describe(study.Settings), StudyOptions.Describe(back.Settings));
            Assert.Equal(Data(study.System), Data(back.System));
            Assert.Equal(study.Scenarios.Select(scenario => Data(scenario with { Settings = null })), back.Scenarios.Select(scenario => Data(scenario with { Settings = null })));
            Assert.Equal(study.Scenarios.Select(scenario => StudyOptions.Describe(scenario.Settings)), back.Scenarios.Select(scenario => StudyOptions.Describe(scenario.Settings)));
        }
    }

    [Theory]
    [InlineData("flow", "matpower/case118.m", "", "book.xlsx")]
    [InlineData("flow", "nordic44/N44_BC.raw", "", "tables")]
    [InlineData("run", "pras/toymodel.pras", "--years 200", "book.xlsx")]
    [InlineData("run", "pras/rts.pras", "--years 2", "tables")]
    [InlineData("run", "rts-gmlc", "--years 1 --load-scale 1.3 --by-area", "tables")]
    public void Another_format_gives_the_same_result_as_its_conversion(string command, string source, string options, string target)
    {
        string[] more = options.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        Command.Succeed(["convert", Locations.Shared("data/" + source), _folder[target], .. more]);
        var (first, second) = (Command.Succeed([command, Locations.Shared("data/" + source), "--json", .. more]).Json, Command.Succeed(command, _folder[target], "--json").Json);
        Assert.Equal(first["buses"].ToJsonString(), second["buses"].ToJsonString());
    }

    [Fact]
    public void Market_hours_need_the_grids_controls_and_keep_them()
    {
        var options = new Dictionary<string, string> { ["grid"] = Locations.Shared("data/nordic44/N44_BC.raw"), ["market"] = Locations.Shared("data/nordic44/market/nordpool-20150101.csv") };
        StudyConverter.Convert("nordic44", _folder["book.xlsx"], options);
        Assert.Equal(Data(StudyReader.Read("nordic44", options).OperatingStates[5].CreateSystem()), Data(StudyReader.Read(_folder["book.xlsx"]).OperatingStates[5].CreateSystem()));
    }

    [Theory]
    [InlineData("out/tables")]
    [InlineData("out/book.xlsx")]
    public void Series_wind_files_maintenance_and_the_files_of_scenarios_come_along(string target)
    {
        string Rows(string header, Func<int, string> row) => string.Join('\n', Enumerable.Range(0, 96).Select(row).Prepend(header));
        string Time(int step) => $"{(step < 48 ? "wet" : "dry")},{new DateTime(2030 + (step / 48), 1, 1).AddMinutes(30 * (step % 48)):yyyy-MM-ddTHH:mm}+01:00";
        _folder.Write("in/generators.csv", "id,capacity_mw\n=G,1.234\n");
        _folder.Write("in/outages.csv", "id,mttf_h,mttr_h,replacement_h\n=G,100,10,2\n");
        _folder.Write("in/load.csv", Rows("weather_year,timestamp,load_mw,reserve_mw", step => $"{Time(step)},{1 + (step / 300.0)},0.01"));
        _folder.Write("in/high.csv", Rows("weather_year,timestamp,load_mw", step => $"{Time(step)},2"));
        _folder.Write("in/wind.csv", Rows("weather_year,timestamp,wind_speed_km_h", step => $"{Time(step)},{step}"));
        _folder.Write("in/curve.csv", "wind_speed_m_s,power_kw\n3,0\n12,500\n25,500\n");
        _folder.Write("in/wind_farms.csv", "id,turbines,turbine_mw,power_curve_file,forced_outage_rate\nW,2,0.5,curve.csv,0\n");
        _folder.Write("in/series.csv", Rows("=G.capacity_pu", step => $"{1 - (step / 1000.0)}"));
        _folder.Write("in/weather_years.csv", "id,weight\nwet,3\ndry,1\n");
        _folder.Write("in/maintenance.csv", "id,start_h,duration_h,weather_year\n=G,3,2,dry\n");
        _folder.Write("in/study.yaml", "years: 40\nspares: true\nscenarios:\n- {name: high, load-profile: high.csv}\n");
        Command.Succeed("convert", _folder["in"], _folder[target]);
        var (first, second) = (Command.Succeed("compare", _folder["in"], "--json").Json, Command.Succeed("compare", _folder[target], "--json").Json);
        Assert.True((double)first["scenarios"][1]["system"]["eens"]["value"] > (double)first["scenarios"][0]["system"]["eens"]["value"]);
        Assert.Equal(first["scenarios"].ToJsonString(), second["scenarios"].ToJsonString());
    }

    [Theory]
    [InlineData("", "already holds a table")]
    [InlineData("old.xlsx", "is not overwritten")]
    [InlineData("grid.m", "are not written")]
    public void Nothing_is_overwritten_or_mixed(string target, string message)
    {
        _folder.Write("old.xlsx", "mine");
        var command = Command.Run("convert", "rbts", _folder[target]);
        Assert.Equal(2, command.ExitCode);
        Assert.Contains(message, command.Error);
        Assert.Equal("mine", File.ReadAllText(Assert.Single(Directory.GetFiles(_folder.Root))));
    }

    [Fact]
    public void The_schema_in_the_manual_is_current_and_knows_every_key_of_the_examples()
    {
        string path = Path.Join(Locations.Repository, "docs", "study.schema.json"), schema = Command.Succeed("schema").Output.ReplaceLineEndings("\n");
        Assert.Equal(File.ReadAllText(path).ReplaceLineEndings("\n"), schema);
        var keys = JsonNode.Parse(schema)["properties"].AsObject();
        Assert.Contains("cut-sets", keys["method"]["enum"].AsArray().Select(choice => (string)choice));
        Assert.All(
            Directory.GetFiles(Path.Join(Locations.Repository, "examples"), "study.yaml", SearchOption.AllDirectories).SelectMany(File.ReadLines).Where(line => line is [>= 'a' and <= 'z', ..]),
            line => Assert.NotEmpty((string)keys[line.Split(':')[0]]["description"]));
    }

    public void Dispose() => _folder.Dispose();

    private static string Data(object model) => JsonSerializer.Serialize(model, WithoutOrigins);
}
