namespace Adequa.Tests;

public class EstimatorTests
{
    private const string Case = "load-scale=1.15 load=daily load-uncertainty=2%";

    private static readonly string[] Keys = ["lole", "lole_days", "lolf", "eens", "interruption_cost", "nlc"];
    private static readonly Lazy<RunResult> Enumerated = new(() => Adequacy.Run(Given.Read("rbts", Case, "method=enumeration precision=0.1%")));

    [Theory]
    [InlineData("estimator=control years=8000")]
    [InlineData("estimator=control years=1500 method=sampling")]
    [InlineData("estimator=importance years=2500")]
    [InlineData("estimator=importance years=2500 method=transition")]
    [InlineData("estimator=importance years=30 method=sampling")]
    public void Every_index_of_every_bus_agrees_with_enumeration(string options)
    {
        var (exact, result) = (Enumerated.Value, Adequacy.Run(Given.Read("rbts", Case, options)));
        Assert.NotEqual(Estimator.Plain, result.Settings.Estimator);
        foreach (var (expected, found) in new[] { (exact.System, result.System), (exact.At("3"), result.At("3")), (exact.At("6"), result.At("6")) })
        {
            Assert.All(Keys.Where(key => found[key] is not null), key => Expect.Near(expected[key].Value, found[key], share: 0.002));
        }

        Expect.Relative(result.System.Eens.Value, result.Buses.Sum(bus => bus.Indices.Eens.Value), 1e-9);
        Expect.Relative(result.System.Eens.Value, result.Hours.Sum(hour => hour.EdnsMw), 1e-9);
        Assert.All(exact.Attribution.Outages.Take(4), share => Expect.Near(share.Eens.Value, result.Attribution.Outages.Single(own => own.Outages.SequenceEqual(share.Outages)).Eens, share: 0.002));
    }

    [Theory]
    [InlineData("estimator=plain precision=8%")]
    [InlineData("estimator=control years=500")]
    [InlineData("estimator=control precision=3% min-years=1")]
    [InlineData("estimator=importance years=300")]
    public void The_interval_holds_the_exact_answer_about_19_times_in_20(string options)
    {
        var study = Small().With(Given.Read("rbts", options, "threads=1").Settings with { Attribution = false });
        double exact = Adequacy.Run(study.Set(_ => new() { Method = Method.Enumeration, Precision = 1e-6 })).System.Eens.Value;
        var runs = Enumerable.Range(1, 200).Select(seed => Adequacy.Run(study.Set(settings => settings with { Seed = seed }))).ToArray();
        Assert.All(runs, run => Assert.Equal(study.Settings.Estimator, run.Settings.Estimator));
        Assert.InRange(runs.Count(run => Math.Abs(run.System.Eens.Value - exact) <= 1.96 * run.System.Eens.StandardError), 182, 198);
    }

    [Theory]
    [InlineData("rts79", "precision=5%", Estimator.Control)]
    [InlineData("rts79", "years=500", Estimator.Plain)]
    [InlineData("rts79", "network=none precision=10%", Estimator.Plain)]
    [InlineData("rts79", "network=none load-scale=0.7 precision=10% min-years=1", Estimator.Importance)]
    [InlineData("rbts-bus2", "precision=10%", Estimator.Plain)]
    public void The_estimator_is_chosen_by_the_system_and_named(string source, string options, Estimator expected)
    {
        var result = Adequacy.Run(Given.Read(source, options));
        Assert.Equal(expected, result.Settings.Estimator);
        Assert.Contains($"\"estimator\": \"{expected.ToString().ToLowerInvariant()}\"", ResultWriter.ToJson(result));
        Assert.Equal(result.System, Adequacy.Run(Given.Read(source, options, "threads=1")).System);
    }

    [Fact]
    public void Weights_reach_a_very_rare_loss_and_leave_distributions_to_plain_years()
    {
        var study = Given.Read("rts79", "network=none load-scale=0.7 years=1500");
        var (weighted, plain) = (Adequacy.Run(study.Set(settings => settings with { Estimator = Estimator.Importance })), Adequacy.Run(study));
        Expect.Near(0.24382, weighted.System.Eens);
        Assert.InRange(weighted.Run.Precision.Value, 0, 0.03);
        Assert.Equal((plain.Run.YearsWithLoss, plain.WorstEvent, plain.System.LossDays.Value), (weighted.Run.YearsWithLoss, weighted.WorstEvent, weighted.System.LossDays.Value));
        Assert.Equal(plain.System["eens_cvar"], weighted.System["eens_cvar"]);
        Expect.Warned(weighted.Warnings, "unweighted years");
        Expect.Warned(Adequacy.Run(study.Set(settings => settings with { Estimator = Estimator.Importance, Years = 10 })).Warnings, "equal years");
        Expect.Refused(() => Adequacy.Run(Given.Read("rbts-storage", "scenario=storage estimator=importance network=dc")), "stored energy");
    }

    [Fact]
    public void An_AC_network_takes_its_DC_form_as_a_control()
    {
        var study = Given.Read("rbts-ac", "method=sequential load=daily load-scale=1.1 years=500 attribution=false reactive-split=none");
        var (exact, controlled) = (Adequacy.Run(study.Set(settings => settings with { Method = Method.Enumeration, Years = null, Precision = 0.01 })), Adequacy.Run(study.Set(settings => settings with { Estimator = Estimator.Control })));
        Expect.Near(exact.System.Eens.Value, controlled.System.Eens, share: 0.005);
        Assert.InRange(controlled.System.Eens.StandardError.Value, 0, 0.4 * controlled.System.Eens.StandardDeviation.Value / Math.Sqrt(500));
    }

    [Theory]
    [InlineData("rbts-ac", true)]
    [InlineData("rts79-ac", true)]
    [InlineData("mrts-storage", false)]
    public void The_DC_form_is_not_chosen_where_voltage_causes_the_loss(string example, bool pays) =>
        Assert.Equal(pays, ControlChoice.Pays(new PreparedStudy(Given.Read(example), StudyPurpose.Run), TestContext.Current.CancellationToken));

    [Fact]
    public void A_control_that_never_differs_is_not_taken_for_exact()
    {
        var result = Adequacy.Run(Given.Read("rts79", "estimator=control years=1000 perfect=branches").Unlimited());
        Assert.Equal(Estimator.Plain, result.Settings.Estimator);
        Assert.InRange(result.Run.Precision.Value, 0.03, 0.2);
        Expect.Warned(result.Warnings, "control is not used");
    }

    [Fact]
    public void A_rare_heavy_outage_is_named_and_holds_a_run_until_it_is_met()
    {
        // The event loses 100 MW for 500 h once in 5,000 years: 10 MWh a year, beside the unit's 87.
        var system = Given.Plant(99, 100, new() { ForcedOutageRate = 0 }) with { Events = [new() { Id = "flood", Loads = ["1"], Outages = new() { FailureRatePerYr = 2e-4, MttrH = 500 } }] };
        system = system.Adding(Given.Unit("H", "1", 1, Given.Fails(990, 10)));
        Expect.Warned(Adequacy.Run(system.With(new() { Years = 300 })).Warnings, "flood");
        var result = Adequacy.Run(system.With(new() { Precision = 0.05, Estimator = Estimator.Plain }));
        Assert.InRange(result.Run.Years.Value, 20_000, 1_000_000);
        Expect.Near(87.6 + 10, result.System.Eens);
    }

    [Fact]
    public void So_is_that_of_a_unit_and_also_in_a_comparison()
    {
        var system = Given.Plant(99, 100, new() { FailureRatePerYr = 2e-4, MttrH = 500 }).Adding(Given.Unit("H", "1", 1, Given.Fails(990, 10)));
        var study = system.With(new() { Years = 300 });
        Expect.Warned(Adequacy.Run(study).Warnings, "The outage of G ");
        Expect.Warned(Adequacy.Compare(study with { Scenarios = [new() { Name = "base" }, new() { Name = "same" }] }).Warnings, "The outage of G ");
    }

    [Fact]
    public void Outages_of_an_instant_are_weighed_in_few_events() =>
        Expect.Near(8760 * 1e-15, Adequacy.Run(Given.Plant(100, 60, Given.Fails(1e9, 1e-6)).With(new() { Estimator = Estimator.Importance, Years = 200 })).System.Lole);

    /// <summary>Load is lost when five small units are out, or all the lines; and with the large unit too, if there is one.</summary>
    [Theory]
    [InlineData(2, 0.5, 79, true)]
    [InlineData(3, 1, 79, false)]
    public void Weights_reach_both_of_two_unlike_ways_of_failing(int lines, double linePerYr, double loadMw, bool hasLargeUnit)
    {
        static OutageData Out(double perYr, double mttrH) => new() { FailureRatePerYr = perYr, MttrH = mttrH };
        var system = new PowerSystem
        {
            Buses = [Given.Bus("1"), Given.Bus("2", loadMw)],
            Generators = [.. Enumerable.Range(0, 8).Select(unit => Given.Unit($"G{unit}", "1", 20, Out(4, 40))), .. hasLargeUnit ? [Given.Unit("large", "2", 100, Out(5, 40))] : Array.Empty<Generator>()],
            Branches = [.. Enumerable.Range(0, lines).Select(line => Given.Line($"L{line}", "1", "2", 0.1, 100) with { Outages = Out(linePerYr, 10) })],
        };
        double unitOut = 160 / 8920.0, cutOff = Math.Pow(10 * linePerYr / (8760 + (10 * linePerYr)), lines);
        double fiveOut = Enumerable.Range(5, 4).Sum(count => MathNet.Numerics.Distributions.Binomial.PMF(unitOut, 8, count));
        double lole = 8760 * (hasLargeUnit ? 200 / 8960.0 : 1) * (1 - ((1 - fiveOut) * (1 - cutOff)));
        Assert.All([1, 2, 3], seed => Expect.Near(lole, Adequacy.Run(system.With(new() { Precision = 0.03, Seed = seed, Attribution = false })).System.Lole));
    }

    [Theory]
    [InlineData(Estimator.Control)]
    [InlineData(Estimator.Importance)]
    public void Paired_scenarios_share_an_estimator_and_their_difference_keeps_an_honest_error(Estimator estimator)
    {
        var more = Small().Adding(Given.Unit("new", "2", 10, Given.Fails(50, 10)));
        var study = Small().With(new() { Estimator = estimator, Years = 600, Threads = 1 }) with { Scenarios = [new() { Name = "base" }, new() { Name = "same" }, new() { Name = "more", System = more }] };
        double Exact(PowerSystem system) => Adequacy.Run(system.With(new() { Method = Method.Enumeration, Precision = 1e-6 })).System.Eens.Value;
        var runs = Enumerable.Range(1, 60).Select(seed => Adequacy.Compare(study.Set(settings => settings with { Seed = seed })).Scenarios).ToArray();
        Assert.All(runs, scenarios => Assert.Equal((0, 0), (scenarios[1].Years[0].Difference.Eens.Value, scenarios[1].Years[0].Difference.Eens.StandardError)));
        double exact = Exact(more) - Exact(Small());
        Assert.InRange(Math.Sqrt(runs.Select(scenarios => scenarios[2].Years[0].Difference.Eens).Average(change => Math.Pow((change.Value - exact) / change.StandardError.Value, 2))), 0.75, 1.3);
    }

    /// <summary>Three units behind two lines, over four days.</summary>
    private static PowerSystem Small() => new()
    {
        Buses = [Given.Bus("1", 20), Given.Bus("2", 60)],
        Generators = [.. Enumerable.Range(1, 3).Select(unit => Given.Unit($"G{unit}", "1", 40, Given.Fails(100, 10)))],
        Branches = [.. Enumerable.Range(1, 2).Select(line => Given.Line($"L{line}", "1", "2", 0.1, 50) with { Outages = Given.Fails(150, 5) })],
        Load = Given.Profile(Enumerable.Range(0, 96).Select(hour => 0.8 + (0.2 * Math.Sin(hour * Math.Tau / 24)))),
    };
}
