namespace Adequa.Tests;

/// <summary>FACTS devices in the optimal curtailment.</summary>
public class DeviceTests
{
    /// <summary>
    /// A lossless line of reactance X between 1.05 and 0.95 pu delivers √((1.05·0.95 / X)² − (0.95² / X − Q)²) to a load of
    /// unity power factor with Q of support.
    /// </summary>
    [Theory]
    [InlineData(CompensatorKind.Statcom, 0, 0.3)]
    [InlineData(CompensatorKind.Svc, 0, 0.3 * 0.95 * 0.95)]
    [InlineData(CompensatorKind.Svc, -0.1, 0.3 * 0.95 * 0.95)]
    public void A_long_line_delivers_what_the_textbook_says(CompensatorKind kind, double addedPu, double supportPu)
    {
        var limits = Given.Bus("1") with { VMinPu = 0.95, VMaxPu = 1.05, LoadMvar = 0 };
        var system = new PowerSystem { Buses = [limits, limits with { Id = "2", LoadMw = 300 }] }.Adding(
            Given.Unit("G", "1", 500) with { QMinMvar = -500, QMaxMvar = 500 },
            Given.Line("L", "1", "2", 0.5) with { RPu = 0, BPu = 0 },
            new Compensator { Id = "C", Bus = "2", Type = kind, QMinMvar = -30, QMaxMvar = 30 },
            new SeriesCompensator { Id = "T", Branch = "L", XMinPu = addedPu, XMaxPu = 0.1 });
        double DeliveredMw(double x, double q) => 100 * Math.Sqrt(Math.Pow(1.05 * 0.95 / x, 2) - Math.Pow((0.95 * 0.95 / x) - q, 2));
        var study = system.With(new StudySettings { Network = NetworkModel.Ac });
        Assert.Equal(300 - DeliveredMw(0.5 + addedPu, supportPu), Adequacy.SolveState(study, []).CurtailmentMw.Value, 1e-3);
        Assert.Equal(300 - DeliveredMw(0.5, 0), Adequacy.SolveState(study, ["C", "T"]).CurtailmentMw.Value, 1e-3);
    }

    [Fact]
    public void A_TCSC_finds_the_reactance_between_its_limits_that_loads_parallel_lines_evenly()
    {
        var limits = Given.Bus("1") with { VMinPu = 1, VMaxPu = 1, LoadMvar = 0 };
        var system = new PowerSystem { Buses = [limits, limits with { Id = "2", LoadMw = 300 }] }.Adding(
            Given.Unit("G", "1", 500) with { QMinMvar = -500, QMaxMvar = 500 },
            new Compensator { Id = "C", Bus = "2", QMinMvar = -500, QMaxMvar = 500 },
            Given.Line("A", "1", "2", 0.1, 100) with { RPu = 0, BPu = 0 },
            Given.Line("B", "1", "2", 0.14, 100) with { RPu = 0, BPu = 0 },
            new SeriesCompensator { Id = "T", Branch = "B", XMinPu = -0.08, XMaxPu = 0.03 });
        var state = Adequacy.SolveState(system.With(new StudySettings { Network = NetworkModel.Ac }), []);

        // At 1 pu of current and voltage, each line takes X / 2 of reactive power at each end.
        Assert.Equal(300 - (200 * Math.Sqrt(1 - (0.05 * 0.05))), state.CurtailmentMw.Value, 1e-3);
        Assert.Equal(-0.04, state.Branches[1].AddedXPu.Value, 1e-5);
    }

    [Fact]
    public void States_with_TCSCs_are_feasible_and_seldom_worse_than_bypassed()
    {
        int worse = 0, better = 0;
        Expect.ForAll(150, random =>
        {
            var study = PlainAc.WithSeriesCompensators(random, PlainAc.RandomStudy(random)).Set(settings => settings with { Shed = ShedRule.Least, ShedPrice = ShedPrice.Mw, ReactiveSplit = ReactiveSplit.None });
            var (tuned, bypassed) = (Adequacy.SolveState(study, []), Adequacy.SolveState(study, study.System.SeriesCompensators.Select(device => device.Id)));
            if (tuned.IsSolved)
            {
                PlainAc.AssertFeasible(study, [], tuned);
            }

            // Optima are local.
            worse += bypassed.IsSolved && !(tuned.CurtailmentMw < bypassed.CurtailmentMw + 0.01) ? 1 : 0;
            better += tuned.CurtailmentMw < bypassed.CurtailmentMw - 0.01 ? 1 : 0;
        });
        Assert.True(better > 10 && worse <= better / 10, $"{better} better, {worse} worse");
    }

    [Fact]
    public void A_device_of_zero_size_changes_nothing() => Expect.ForAll(40, random =>
    {
        var study = (random.Next(3) == 0 ? PlainAc.RandomStudy(random) : RandomGrids.Study(random, 6)).Set(settings => settings with { Years = 2, Threads = 1 });
        var system = study.System with { Load = Given.Profile(Enumerable.Range(0, 24).Select(_ => random.Pick(0.5, 1))) };
        var fails = Given.Fails(10, 5);
        var with = system.Adding(
            new Compensator { Id = "svc", Bus = "B0", Type = CompensatorKind.Svc, QMinMvar = 0, QMaxMvar = 0, PartialFailureRatePerYr = 500, Outages = fails },
            new Compensator { Id = "statcom", Bus = "B1", Type = CompensatorKind.Statcom, QMinMvar = 0, QMaxMvar = 0, Modules = 3, ModulesNeeded = 2, Outages = fails },
            new SeriesCompensator { Id = "tcsc", Branch = "L0", XMinPu = 0, XMaxPu = 0, Outages = fails },
            new Storage { Id = "weak", Bus = "B1", DischargeMw = 0, EnergyMwh = 10, Outages = fails },
            new Storage { Id = "small", Bus = "B0", DischargeMw = 10, EnergyMwh = 0, Outages = fails });
        var (before, after) = (Adequacy.Run(study with { System = system }), Adequacy.Run(study with { System = with }));
        Assert.All(before.Buses.Zip(after.Buses), pair =>
        {
            Assert.Equal(pair.First.Indices.Eens.Value, pair.Second.Indices.Eens.Value, 1e-5);
            Assert.Equal(pair.First.Indices.Lolf.Value, pair.Second.Indices.Lolf.Value);
        });
    });
}
