using MathNet.Numerics.Statistics;

namespace Adequa.Tests;

public class ComparisonTests
{
    [Fact]
    public void A_scenario_equal_to_its_base_differs_by_exactly_zero()
    {
        using var folder = Scenarios("""
            - name: same
              add: {generators: [{id: spare, like: G1, in_service: 0}]}
              alter: {"branch:*": {in_service: 1}, "bus:*": {area: ~}, "generator:*": {fuel: any}}
            """);
        var json = Command.Succeed("compare", folder.Root, "--years", "500", "--plan-years", "2", "--load-growth", "3%", "--json").Json;
        var (first, same) = (json["scenarios"][0], json["scenarios"][1]);
        Assert.Equal(["base", "same"], [(string)first["name"], (string)same["name"]]);
        Assert.Equal(first["buses"].ToJsonString(), same["buses"].ToJsonString());
        Assert.Equal(Command.Succeed("run", folder.Root, "--years", "500", "--load-scale", "1.03", "--json").Json["system"]["lolf"].ToJsonString(), same["later_years"][0]["system"]["lolf"].ToJsonString());
        Assert.All(same["difference"]["system"].AsObject(), index => Assert.Equal((0, 0), ((double)index.Value["value"], (double)index.Value["standard_error"])));
        Assert.Equal((0, 0), ((double)same["linwri"]["value"], (double)same["linwri"]["standard_error"]));
    }

    /// <summary>The exact method gives the truth, with weather years so that strata are tested too.</summary>
    [Fact]
    public void The_errors_of_differences_ratios_and_present_values_are_honest()
    {
        var profile = Given.Profile([.. Enumerable.Repeat(0.7, 200), .. Enumerable.Repeat(1.0, 200)]) with { WeatherYears = [new() { Id = "a", Steps = 200 }, new() { Id = "b", Steps = 200 }] };
        var system = new PowerSystem { Buses = [Given.Bus("1", 80)], Load = profile }.Adding([.. Enumerable.Range(0, 4).Select(unit => Given.Unit($"G{unit}", "1", 30, Given.Fails(100, 20)))]);
        var study = system.With(new StudySettings { CostPerMwh = 10, Threads = 1, Plan = new() { Years = [1, 5], LoadGrowth = 0.02, Weights = new Dictionary<string, double> { ["eens"] = 0.8, ["aaod"] = 0.2 } } }) with
        {
            Scenarios = [new() { Name = "base" }, new() { Name = "more", System = system.Adding(Given.Unit("new", "1", 10, Given.Fails(50, 10))), Investment = 1000 }],
        };
        Estimate[] Figures(StudySettings settings) => Adequacy.Compare(study with { Settings = settings }).Scenarios[1] is var more
            ? [more.Years[0].Difference.Eens, more.Years[1].BusDifferences[0].Indices.Lole, more.Years[1].Linwri, more.Economics["ibsr"]]
            : [];
        var truth = Figures(study.Settings with { Method = Method.Exact });
        Estimate[][] runs = [.. Enumerable.Range(1, 150).Select(seed => Figures(study.Settings with { Seed = seed, Years = 700 }))];
        Assert.All(truth.Index(), figure =>
        {
            double[] scores = [.. runs.Select(run => (run[figure.Index].Value - figure.Item.Value) / run[figure.Index].StandardError.Value)];
            Assert.InRange(scores.Mean(), -0.35, 0.35);
            Assert.InRange(scores.StandardDeviation(), 0.8, 1.2);
        });
    }

    [Fact]
    public void Yearly_risk_is_linear_between_the_years_of_the_plan_and_level_after_them()
    {
        var plan = new PlanSettings { Years = [1, 3], LifeYears = 4, DiscountRate = 0.1 };
        Assert.Equal((10 / 1.1) + (20 / 1.21) + (30 / 1.331) + (30 / 1.4641), Appraisal.PresentValue(plan, [10, 30]).Value.Value, 1e-9);
    }

    /// <summary>An outage of mean length r costs E[c(T)]. With c = 100 + 50·T beyond 2 h and 200 before, that is 200 + 50·r·exp(−2 / r) for each MW.</summary>
    [Fact]
    public void Each_interruption_is_priced_once_on_its_whole_length_also_across_the_end_of_the_period()
    {
        var system = Given.Plant(10, 5, Given.Fails(30, 10));
        DamagePoint[] points = [new() { DurationH = 2, CostPerMw = 200 }, new() { DurationH = 4, CostPerMw = 300 }];
        system = system with { Buses = [system.Buses[0] with { Damage = points }], Load = Given.Profile(Enumerable.Repeat(1.0, 100)) };
        Expect.Near(100.0 / 40 * 5 * (200 + (500 * Math.Exp(-0.2))), Adequacy.Run(system.With(new StudySettings { Years = 200_000 })).System.InterruptionCost);
        var falling = system with { Buses = [system.Buses[0] with { Damage = [points[0], points[1] with { CostPerMw = 100 }] }] };
        Expect.Warned(Adequacy.Check(falling.With()).Warnings, "a longer interruption costs less");
    }

    [Fact]
    public void Sweeps_make_a_scenario_for_each_combination_and_new_outage_data_replaces_the_old()
    {
        using var folder = Scenarios("""
            - name: s
              sweep:
                G1.failure_rate_per_yr: {from: 10, to: 30, step: 20}
                load-scale: [1, 1.1]
            """);
        var scenarios = folder.Read("sweep=bus:3.load_mw=90").Scenarios;
        Assert.Equal(["base", "s@10/1", "s@10/1.1", "s@30/1", "s@30/1.1", "bus:3.load_mw@90"], scenarios.Select(scenario => scenario.Name));
        Assert.Equal((30, null, 1.1), (scenarios[4].System.Generators[0].Outages.FailureRatePerYr, scenarios[4].System.Generators[0].Outages.ForcedOutageRate, scenarios[4].Settings.LoadScale));
        Assert.Equal(90, folder.Read("sweep=bus:3.load_mw=90", "scenario=bus:3.load_mw@90").System.Buses[2].LoadMw);
    }

    [Fact]
    public void Every_column_of_every_example_survives_an_alteration() => Assert.All(Examples.Names.Where(name => name != "nordic44"), name =>
    {
        var system = Given.Read(name).System;
        var context = new ReadContext();
        var changes = new SystemChanges(InputFolder.Current, context);
        var altered = RecordTables.All.Where(table => table.RecordsOf(system).Any()).Aggregate(system, (before, table) => changes.Alter(before, table.Kind + ":*", [], null));
        Assert.Empty(context.Problems.All);
        Assert.Equal(Text(system), Text(altered));

        static string Text(PowerSystem system) => System.Text.RegularExpressions.Regex.Replace(
            string.Join('\n', RecordTables.All.SelectMany(table => table.RecordsOf(system))), @"Origin = [^,]*(, (row|line) \d+)?( }|,)|System\.[^ ]*|<>[^ ]*|Adequa\.[^ ]*", "");
    });

    [Theory]
    [InlineData("- {name: a, remove: [L99]}", "line 3", "In scenario a", "\"L99\"")]
    [InlineData("- {name: a, with: SVC9}", "In scenario a", "\"SVC9\"")]
    [InlineData("- {name: a, alter: {L1: {rating: 5}}}", "In scenario a", "rating_mva")]
    [InlineData("- {name: a, add: {storage: [{id: S, bus: 3, discharge_mw: 5, energy_mwh: 9, charge_efficiency: 1.2}]}}", "In scenario a", "charge_efficiency of storage S")]
    [InlineData("- {name: a, add: {branches: [{id: L1, like: L2}]}}", "branch id L1 is repeated")]
    [InlineData("- {name: a, seed: 2}", "common to all scenarios")]
    [InlineData("- {name: a, instalment: 5}", "instalments of scenario a")]
    [InlineData("- {name: a, from: b}", "no such scenario")]
    [InlineData("- {name: a, upkep: 5}", "upkeep")]
    [InlineData("- {name: a, method: transition}", "cannot share")]
    [InlineData("- {name: a, load-scale: 2}\n- {name: a}", "scenario id a is repeated")]
    [InlineData("- {load-scale: 2}", "name of a scenario is missing")]
    [InlineData("- {name: a}\nlinwri: eens=0.8,lole=0.3", "eens and lole sum to 1.1")]
    [InlineData("- {name: a}", "nothing to compare")]
    public void Bad_scenarios_are_refused_by_name(string text, params string[] parts)
    {
        using var folder = Scenarios(text);
        Expect.Refused(() => Adequacy.Compare(folder.Read()), parts);
    }

    [Fact]
    public void A_case_with_no_loss_does_not_hold_up_the_others()
    {
        using var folder = Scenarios("- {name: perfect, alter: {'generator:*': {forced_outage_rate: 0}, 'branch:*': {forced_outage_rate: 0}}}");
        var result = Adequacy.Compare(folder.Read("precision=5% min-years=3000"));
        Assert.Equal(StopReason.Precision, result.Run.StoppedBy);
        Assert.InRange(result.Run.Years.Value, 3000, 10_000);
        Assert.Equal(1, result.Scenarios[1].Years[0].Linwri.Value);
    }

    private static ScratchFolder Scenarios(string text)
    {
        var folder = ScratchFolder.WithExample("rbts");
        folder.Write("study.yaml", $"title: test\nscenarios:\n{text}\n");
        return folder;
    }
}
