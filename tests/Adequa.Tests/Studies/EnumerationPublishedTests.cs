using static Adequa.Tests.EnumerationReferenceTests;

namespace Adequa.Tests;

/// <summary>Against the printed tables of Kumar (1984), with the operator and with a linear model that has a loss allowance.</summary>
public class EnumerationPublishedTests
{
    private const string Units = "load=peak perfect=branches";
    private const string Independent = "without=CC1,CC2,CC3,CC4,CC5,CC6,CC7";

    // One value misses the reference's 2 %, as docs/validation.md says.
    private const double MissedShare = 0.022;

    private static readonly (string Column, string Key)[] Bulk =
    [
        ("severity_system_min", "severity_enumerated"), ("interruption_index_mw_per_mw_yr", "bpii"), ("disturbances_per_yr", "nlc"),
    ];

    /// <summary>The last member names what the operator does not bring within the share; docs/validation.md gives the causes.</summary>
    [Theory]
    [InlineData("3-3", "6bus", "4", $"{Units} termination=false", 0.05, "")]
    [InlineData("3-5", "rts", "4", $"{Units} termination=false", 0.05, "")]
    [InlineData("3-7", "spc", "4", $"{Units} termination=false", 0.15, "severity_enumerated bpii")]
    [InlineData("3-10", "rts", "2", $"{Units} early-termination=2", 0.05, "")]
    [InlineData("3-10", "rts", "3", $"{Units} early-termination=3", 0.05, "")]
    [InlineData("3-10", "rts", "4", Units, 0.05, "")]
    [InlineData("5-6", "6bus", "4", "load=peak", 0.05, "nlc")]
    [InlineData("5-12", "rts", "4", $"load=peak {Independent}", 0.05, "")]
    [InlineData("5-17", "6bus", "165", "load=peak load-scale=0.891891891891892", 0.05, "")]
    [InlineData("5-17", "6bus", "145", "load=peak load-scale=0.783783783783784", 0.02, "")]
    [InlineData("5-17", "6bus", "125", "load=peak load-scale=0.675675675675676", 0.02, "")]
    [InlineData("5-18-6bus-system", "6bus", "", "", 0.05, "")]
    public void System_indices(string table, string system, string level, string options, double share, string beyond)
    {
        var row = Rows(table).Single(row => level.Length == 0 || row.Values.First() == level);
        var byOperator = Run(system, options).System;
        var linear = Run(system, $"{options} strategy=none network=dc", AllowanceMw(system)).System;
        foreach (var (column, key) in Bulk)
        {
            Expect.Relative(row.Number(column), linear[key].Value, share);
            Assert.Equal(beyond.Split(' ').Contains(key), Math.Abs((byOperator[key].Value / row.Number(column)) - 1) > share);
        }

        Figures.Record(
            "enumeration-published",
            $"{string.Join('-', table.Split('-').Take(2))}, {Example(system)}, {(level.Length switch { 0 => "annual", 1 => $"level {level}", _ => $"{level} MW" })}",
            [.. Bulk.Select(index => FormattableString.Invariant($"{row.Number(index.Column):G4} / {byOperator[index.Key].Value:G4} / {linear[index.Key].Value:G4}"))]);
    }

    [Theory]
    [InlineData("2850", "load=peak")]
    [InlineData("2700", "load=peak load-scale=0.947368421052632")]
    [InlineData("annual_13_step", "")]
    public void The_RTS_by_load(string level, string options)
    {
        var row = Rows("5-23").Single(row => row.Values.First() == level);
        var indices = Run("rts", $"{options} {Independent}").System;
        Assert.All(Bulk.Take(options.Length > 0 ? 3 : 1), index => Expect.Relative(row.Number(index.Column), indices[index.Key].Value, 0.05));
        Figures.Record(
            "enumeration-published",
            $"5-23, {Example("rts")}, {(options.Length > 0 ? $"{level} MW" : "annual")}",
            [.. Bulk.Select(index => FormattableString.Invariant($"{row.Number(index.Column):G4} / {indices[index.Key].Value:G4}"))]);
    }

    [Fact]
    public void The_operator_finds_the_very_states_of_Table_3_3() => Assert.All(Rows("3-3"), row =>
    {
        var counts = Run("6bus", $"{Units} unit-depth={row["unit_level"]}").Enumeration.StateCounts;
        Assert.Equal((row.Number("curtailment_states"), row.Number("firm_curtailment_states")), (counts["curtailment"], counts["firm_curtailment"]));
    });

    [Fact]
    public void Table_3_2_is_met_with_the_rounded_repair_times() => Assert.All(Rows("3-2"), row =>
    {
        var units = Locations.SharedRows(row["system"] switch { "6bus" => "data/kumar-6bus/generators.csv", "spc" => "data/spc/generators.csv", _ => "data/rts79-dependent-outages/kumar_generators.csv" });
        var study = Given.Read(Example(row["system"]), $"{Units} strategy=none network=none termination=false unit-depth={row["level"]}");
        Generator[] rounded = [.. study.System.Generators.Zip(units, (unit, data) => unit with { Outages = unit.Outages with { MttrH = 8760 * data.Number("mttr_rounded_yr") } })];
        Assert.Equal(row.Number("cumulative_probability"), Adequacy.Run(study with { System = study.System with { Generators = rounded } }).Enumeration.Probability, 2e-6);
    });

    [Fact]
    public void Tables_2_7_and_2_8_count_the_same_states()
    {
        Assert.All(Rows("2-7"), row => Assert.Equal(row.Number("cumulative_states"), Count($"perfect=branches unit-depth={row["level"]}", "unit")));
        Assert.All(Rows("2-8"), row => Assert.Equal(row.Number("cumulative_states"), Count($"perfect=units {Independent} branch-depth={row["level"]}", "branch")));
        static double Count(string options, string kind) => Run("rts", $"load=peak strategy=none network=transport termination=false {options}").Enumeration.StateCounts[kind];
    }

    [Fact]
    public void Table_2_9_The_same_buses_are_split_off() => Assert.All(Rows("2-9"), row =>
    {
        var state = Adequacy.SolveState(Given.Read(Example(row["system"]), "strategy=none network=dc"), row["branches_out"].Split(' ').Select(number => $"L{number}"));
        Assert.Equal(row["separated_buses"], string.Join(' ', state.Buses.GroupBy(bus => bus.Island).MinBy(island => island.Count()).Select(bus => bus.Id)));
    });

    [Fact]
    public void Table_2_10_Every_bus_of_the_short_island_loses_one_share()
    {
        var cut = Adequacy.SolveState(StudyReader.Read("rts79-common-cause"), ["L25", "L26", "L28"]).Buses.Where(bus => bus.CurtailmentMw > 0).ToArray();
        Assert.Equal(Rows("2-10").Select(row => row["bus"]), cut.Select(bus => bus.Id));
        Assert.All(cut, bus => Assert.Equal(cut[0].CurtailmentMw.Value / cut[0].LoadMw, bus.CurtailmentMw.Value / bus.LoadMw, 1e-9));
        Expect.Relative(243.3, cut.Sum(bus => bus.CurtailmentMw.Value), 0.05);
    }

    [Fact]
    public void Table_4_1_No_divergent_outage_passes_as_healthy() => Assert.All(Rows("4-1").Where(row => row["system"] != "spc"), row =>
        Assert.Contains("diverges", Adequacy.SolveState(StudyReader.Read(Example(row["system"])), row["branches_out"].Split(' ').Select(number => $"L{number}")).Steps[0].Violation));

    [Theory]
    [InlineData("5-2", "1", "load=peak")]
    [InlineData("5-2", "2", "load=peak curtailment-pass=2 slack-bus=2")]
    [InlineData("5-2", "3", "load=peak curtailment-pass=3 slack-bus=2")]
    [InlineData("5-5", "1", "load=peak depth=1")]
    [InlineData("5-5", "2", "load=peak depth=2")]
    [InlineData("5-5", "3", "load=peak depth=3")]
    [InlineData("5-16", "165", "load=peak load-scale=0.891891891891892")]
    [InlineData("5-16", "145", "load=peak load-scale=0.783783783783784")]
    [InlineData("5-16", "125", "load=peak load-scale=0.675675675675676")]
    [InlineData("5-18-6bus-bus", "6", "")]
    public void Bus_6(string table, string level, string options)
    {
        var row = Rows(table).Single(row => row["bus"] == "6" && row.Values.First() == level);
        var bus = Run("6bus", options).At("6");

        // The thesis judges voltages after its support, so its failures are its curtailments.
        Assert.All(
            new[] { ("failure_probability", "lolp_enumerated"), ("failure_frequency_per_yr", "nlc"), ("load_curtailed_mw_per_yr", "elc"), ("energy_curtailed_mwh_per_yr", "eens_enumerated") },
            index => Expect.Relative(row.Number(index.Item1), bus[index.Item2].Value, (table, level, index.Item2) is ("5-2", "3", "lolp_enumerated") ? MissedShare : 0.02));
    }

    private static Dictionary<string, string>[] Rows(string table) =>
        Locations.SharedRows("reference/kumar-1984/" + Path.GetFileName(Directory.GetFiles(Locations.Shared("reference/kumar-1984"), $"table-{table}-*").Single()));
}
