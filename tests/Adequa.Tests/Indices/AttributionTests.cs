namespace Adequa.Tests;

public class AttributionTests
{
    [Theory]
    [InlineData("method=sequential years=2000")]
    [InlineData("method=sampling years=100")]
    [InlineData("method=enumeration")]
    [InlineData("method=cut-sets load=peak load-scale=0.8")]
    public void On_the_RBTS_the_line_from_5_to_6_is_the_main_cause(string options)
    {
        var result = Adequacy.Run(Given.Read("rbts", options));
        Assert.Equal((LossCause.Isolation, true), (result.Attribution.Causes[0].Cause, result.Attribution.Causes[0].Share > 0.8));
        Assert.Equal(["5", "6"], result.Attribution.Outages[0].Buses);
        Assert.Equal(result.Attribution.Outages[0].Outages, result.Attribution.Combinations[0].Outages);
        Assert.All([result.Attribution.Causes, result.Attribution.Outages], shares => Expect.Relative(result.System.Eens.Value, shares.Sum(share => share.Eens.Value), 1e-9));
    }

    [Fact]
    public void Each_cause_is_what_the_next_limit_adds()
    {
        // Of 130 MW, 10 are short in all. The island lacks 30, and the line holds back 25 more.
        var system = new PowerSystem
        {
            Buses = [Given.Bus("1"), Given.Bus("2", 100), Given.Bus("3", 30)],
            Generators = [Given.Unit("G", "1", 120, new() { ForcedOutageRate = 0 })],
            Branches = [Given.Line("L", "1", "2", 0.1, 75)],
        };
        var why = Adequacy.Run(system.With(new() { Years = 2 })).Attribution;
        Assert.Equal([(LossCause.Congestion, 25), (LossCause.Isolation, 20), (LossCause.Capacity, 10)], why.Causes.Select(share => (share.Cause.Value, Math.Round(share.Eens.Value / 8760, 9))));
        Assert.Empty(Assert.Single(why.Outages).Outages);
        Assert.Equal([("2", 8760), ("3", 8760), ("L", 8760)], why.BusValues.Concat(why.BranchValues).Select(value => (value.Id, Math.Round(value.Saved.Value, 6))));
    }

    [Theory]
    [InlineData(Method.Exact)]
    [InlineData(Method.Enumeration)]
    public void Units_share_a_shortage_by_their_missing_power(Method method)
    {
        var system = Given.Plant(30, 55, new() { ForcedOutageRate = 0.1 }).Adding(Given.Unit("H", "1", 20, new() { ForcedOutageRate = 0.2 }));
        var shares = Adequacy.Run(system.With(new() { Method = method })).Attribution.Outages.ToDictionary(share => string.Concat(share.Outages), share => Math.Round(share.Eens.Value / 8760, 9));
        Assert.Equal(new() { [""] = 5, ["H"] = 4, ["G"] = 3 }, shares);
    }

    [Fact]
    public void The_exact_shares_of_the_RTS_are_those_of_a_simulation()
    {
        var (exact, simulated) = (Adequacy.Run(Given.Read("rts79", "method=exact")), Adequacy.Run(Given.Read("rts79", "network=none method=sampling years=1500")));
        Assert.All(exact.Attribution.Outages, share => Expect.Near(share.Eens.Value, simulated.Attribution.Outages.Single(own => own.Outages.SequenceEqual(share.Outages)).Eens));
    }

    [Theory]
    [InlineData("rts79", "years=300 load-scale=1.05", "7 14", "L11")]
    [InlineData("rbts", "years=200 load-scale=1.2", "1 3 6", "L1 L6")]
    [InlineData("rbts-ac", "years=4 load-scale=1.1", "3 4", "L1 L6")]
    public void A_marginal_value_is_what_a_small_addition_saves(string source, string options, string buses, string branch)
    {
        var study = Given.Read(source, options);
        double stepMw = study.Settings.Network == NetworkModel.Ac ? 0.02 : 0.001;
        var result = Adequacy.Run(study);
        double Saved(Study changed) => (result.System.Eens.Value - Adequacy.Run(changed).System.Eens.Value) / stepMw;
        foreach (string bus in buses.Split(' '))
        {
            var (value, saved) = (result.Attribution.BusValues.Single(one => one.Id == bus).Saved.Value, Saved(study with { System = study.System.Adding(Given.Unit("new", bus, stepMw) with { QMinMvar = 0, QMaxMvar = 0 }) }));
            Figures.Record("marginal", $"{source}, bus {bus}", Math.Round(value, 2), Math.Round(saved, 2));
            Expect.Relative(saved, value, 0.03);
        }

        // Twin lines meet their limits together, and are raised together.
        var raised = study with { System = study.System.Map(one => one is Branch line && branch.Split(' ').Contains(line.Id) ? line with { RatingMva = line.RatingMva + stepMw } : one) };
        var (ofLine, savedOnLine) = (result.Attribution.BranchValues.Where(one => branch.Split(' ').Contains(one.Id)).Sum(one => one.Saved.Value), Saved(raised));
        Figures.Record("marginal", $"{source}, {branch}", Math.Round(ofLine, 2), Math.Round(savedOnLine, 2));
        Expect.Relative(savedOnLine, ofLine, 0.03);
    }

    [Fact]
    public void Prices_are_the_slopes_of_any_state() => Expect.ForAll(300, random =>
    {
        var study = RandomGrids.Study(random);
        double Jitter() => 1 + (0.1 * random.NextDouble());
        var system = study.System.Map(one => one switch { Branch line => line with { RatingMva = line.RatingMva * Jitter(), EmergencyRatingMva = null }, Generator unit => unit with { CapacityMw = unit.CapacityMw * Jitter() }, _ => one }) with
        {
            Buses = [.. study.System.Buses.Select(bus => bus with { LoadMw = bus.LoadMw * Jitter(), CostPerMwh = bus.CostPerMwh * Jitter() })],
            Load = Given.Profile([1]),
        };
        RunResult Run(PowerSystem own) => Adequacy.Run(own.With(study.Settings with { Method = Method.Sampling, Years = 3, Threads = 1 }));
        var (result, bus) = (Run(system), random.Pick([.. system.Buses]).Id);
        double saved = (result.System.Eens.Value - Run(system.Adding(Given.Unit("new", bus, 1e-3))).System.Eens.Value) / 1e-3;
        Assert.Equal(result.Run.UnsolvedProbability > 0 ? 0 : saved, result.Run.UnsolvedProbability > 0 ? 0 : result.Attribution?.BusValues.SingleOrDefault(one => one.Id == bus)?.Saved.Value ?? 0, 1e-3);
    });

    [Fact]
    public void Faults_of_a_feeder_get_the_same_shares_by_analysis_and_by_simulation()
    {
        var (analysed, simulated) = (Adequacy.Run(Given.Read("rbts-bus2", "method=cut-sets")), Adequacy.Run(Given.Read("rbts-bus2", "years=30000")));
        Assert.All(analysed.Attribution.Outages, share => Expect.Near(share.Eens.Value, simulated.Attribution.Outages.Single(own => own.Outages.SequenceEqual(share.Outages)).Eens, share: 0.01));
    }

    [Fact]
    public void An_AC_study_lays_its_reactive_part_to_voltage_and_asking_why_changes_no_index()
    {
        var result = Adequacy.Run(Given.Read("ieee30-reactive", "years=3"));
        Assert.InRange(result.Attribution.Causes.Single(share => share.Cause == LossCause.Voltage).Eens.Value, 0.95 * result.System["eens_q"].Value, result.System.Eens.Value);
        Assert.Equal(result.Buses, Adequacy.Run(Given.Read("ieee30-reactive", "years=3 attribution=false")).Buses);
    }
}
