namespace Adequa.Tests;

/// <summary>Against the independent screening and single outages of the Nordic44 data, PSS/E's market solution, and Nordhagen (2017).</summary>
public class Nordic44Tests
{
    private static string Data(string path) => Locations.Shared($"data/nordic44/{path}");

    private static Study Snapshot(string hour, params string[] options) => Given.Read("nordic44", [$"grid={Data($"snapshots/N44_{hour}_recovered.raw")}", .. options]);

    [Fact]
    public void Rates_by_rule_are_those_of_the_reference()
    {
        var system = Given.Read("nordic44", $"grid={Data("N44_BC.raw")}").System;
        var equipment = system.Generators.Concat<Equipment>(system.Branches).ToDictionary(one => one.Id);
        Assert.All(Locations.SharedRows("data/nordic44/reliability.csv"), row =>
        {
            var outages = equipment[string.Join('-', new[] { row["from_bus"], row["to_bus"], row["id"] }.Where(part => part.Length > 0))].Outages;
            Assert.Equal(row.Number("failure_rate_per_yr"), outages.FailureRatePerYr.Value, 1e-6);
            Assert.Equal(row.Number("repair_time_h"), outages.MttrH);
        });
    }

    [Fact]
    public void The_peak_hour_has_the_loads_of_Table_3_1()
    {
        var system = Snapshot("20150123_h10").System;
        Assert.All(Locations.SharedRows("reference/nordhagen-2017/table-3.1-areas.csv"), row =>
        {
            // The table has two areas swapped.
            string area = row["area"] switch { "NO3" => "NO5", "NO5" => "NO3", "FI" => "FI1", var other => other };
            double loadMw = system.Buses.Where(bus => bus.Area == area).Sum(bus => bus.LoadMw + system.Exchanges.Where(exchange => exchange.Bus == bus.Id).Sum(exchange => exchange.ExportMw));
            Assert.Equal(row.Number("consumption_at_peak_incl_exchange_loads_mw"), loadMw, 1.0);
        });
    }

    [Fact]
    public void Screening_rejects_the_same_hours_for_the_same_reasons()
    {
        var result = Adequacy.Run(Given.Read("nordic44", $"snapshots={Data("snapshots")}", "strategy=trip-next depth=1 select=low"));
        var rows = Locations.SharedRows("data/nordic44/screening.csv").ToDictionary(row => row["file"]);
        Assert.All(result.CutSets.States, state =>
        {
            var row = rows[$"{state.Id}.raw"];
            Assert.Equal(row["passes"] == "yes" ? null : row["violations"].Contains("branch") ? "overload" : "active_limit", state.RejectedFor);
            Assert.Equal(state.RejectedFor == "overload" ? row["most_loaded_branch"] : state.RejectedFor is null ? null : "3300", state.RejectedAt);
            Assert.Equal(row.Number("load_mw"), state.LoadMw, 1.0);
        });
        Assert.Equal("N44_20150719_h05_recovered", Assert.Single(result.CutSets.States, state => state.EensMwh is not null).Id);
        Expect.Warned(result.Warnings, "15 of 29 operating states, 51.7 % by weight");
    }

    [Fact]
    public void Scaled_load_is_screened_with_the_schedule_scaled_too() =>
        Assert.Null(Adequacy.Run(Given.Read("nordic44", $"snapshots={Data("snapshots")}", "strategy=trip-next depth=0 load-scale=1.02")).CutSets.States[0].RejectedFor);

    [Fact]
    public void Single_outages_give_the_same_loadings_and_voltages() => Assert.All(Locations.SharedRows("data/nordic44/single-outages.csv").GroupBy(row => row["file"]), rows =>
    {
        var study = StudyReader.Read(Data($"snapshots/{rows.Key}"));
        Assert.All(rows, row =>
        {
            var flow = Adequacy.SolveFlow(study, [row["outage"]]);
            Assert.Equal(row.Number("loading_pct_mva"), 100 * flow.Branches.Max(branch => branch.LoadingPu.Value), 0.1);
            Assert.Equal(row.Number("v_min_pu"), flow.Buses.Min(bus => bus.VmPu), 5e-4);
            Assert.Equal(row.Number("v_max_pu"), flow.Buses.Max(bus => bus.VmPu), 5e-4);
        });
    });

    [Fact]
    public void Market_data_gives_the_zone_production_of_PSSE()
    {
        var study = Given.Read("nordic44", $"grid={Data("N44_BC.raw")}", $"market={Data("market/nordpool-20160101.csv")}");
        var states = study.OperatingStates;
        Assert.Empty(study.Warnings);
        double[] gapsMw = [.. Locations.SharedRows("data/nordic44/market/psse-result-20160101.csv").GroupBy(row => (int)row.Number("hour")).SelectMany(rows =>
        {
            var system = states[rows.Key].CreateSystem();
            var areaOf = system.Buses.ToDictionary(bus => bus.Id, bus => bus.Area);
            return rows.Select(row => Math.Abs(row.Number("solved_production_mw") - system.Generators.Where(unit => areaOf[unit.Bus].StartsWith(row["zone"], StringComparison.Ordinal)).Sum(unit => unit.PMw.Value)));
        })];
        Assert.Equal(240, gapsMw.Length);
        Assert.InRange(gapsMw.Max(), 0, 15);
        Figures.Record("market", "2016-01-01", gapsMw.Length, Math.Round(gapsMw.Max(), 1));
    }

    [Theory]
    [InlineData("20150226_h22")]
    [InlineData("20150301_h05")]
    [InlineData("20150719_h05")]
    public void The_strategies_rank_as_they_should(string hour)
    {
        var result = Adequacy.Run(Snapshot(hour));
        var eens = result.CutSets.Ranking.ToDictionary(strategy => strategy.Id, strategy => strategy.Indices.Eens.Value);
        var state = Assert.Single(result.CutSets.States);
        Assert.Equal((6, 3240, 0), (eens.Count, state.Contingencies, result.Run.UnsolvedProbability));
        Assert.Equal(eens.Values.Order(), result.CutSets.Ranking.Select(strategy => strategy.Indices.Eens.Value));
        Assert.True(eens["trip-next"] > eens["shed-load"] && eens["shed-load-partial"] > eens["shed-load"]);
        Assert.True(eens["shed-load-reschedule-reactivecomp"] <= eens["shed-load-reschedule"] * (1 + 1e-9) && eens["optimal"] <= eens.Values.Min());
        Expect.Warned(result.Warnings, "% of the energy with trip-next");
        Assert.InRange(state.Overvoltages.Value, 75, 79);
        Assert.InRange(result.CutSets.Cuts.Where(cut => cut.Outages.Count == 1).Sum(cut => cut.EensMwh) / eens["trip-next"], 0.7, 1);
        Assert.Equal(17, result.Buses.Count(bus => bus.Indices.Eens.Value > 0));
        if (hour == "20150301_h05")
        {
            // The thesis has the next hour.
            Assert.InRange(eens["trip-next"], 590e3 / 3, 590e3 * 3);
            Assert.InRange(eens["shed-load-reschedule-reactivecomp"], 139e3 / 3, 139e3 * 3);
        }

        Figures.Record("nordic44", hour.Replace("_", " "), [.. Strategies.Listed("all").Select(name => (object)Math.Round(eens[name] / 1e6, 3))]);
    }

    [Fact]
    public void The_SVC_cannot_cure_Skien()
    {
        var steps = Adequacy.SolveState(Snapshot("20150301_h05", "strategy=shed-load-reschedule-reactivecomp"), ["5500-5501-1"]).Steps;
        var step = Assert.Single(steps, step => step.Action == "Take -250 Mvar from the SVC at bus 5501");
        Assert.Matches(@"^Bus 5501 is at 1\.17", step.Violation);
        Assert.Matches(@"^Bus 5501 is at 1\.1[0-6]", step.Effect);
        Assert.Contains(steps, later => later.Action == "Open all branches of bus 5501");
    }

    [Fact]
    public void Leaving_the_imbalance_to_the_slack_loses_more()
    {
        var ranking = Adequacy.Run(Snapshot("20150226_h22", "strategies=alone=keep-slack+shed-whole+trip-branch+drop-bus+black-out,shed-load depth=1")).CutSets.Ranking;
        Assert.Equal(["shed-load", "alone"], ranking.Select(strategy => strategy.Id));
    }
}
