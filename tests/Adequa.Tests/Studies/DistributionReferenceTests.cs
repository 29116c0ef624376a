namespace Adequa.Tests;

/// <summary>RBTS Bus 2 beside an independent single-fault analysis, and the two 16-bus studies of Ma (2011).</summary>
public class DistributionReferenceTests
{
    [Theory]
    [InlineData("A", 0.248211, 3.612587, 14.554504, 0.99958760, 37.745679)]
    [InlineData("B", 0.602353, 22.496435, 37.347594, 0.99743191, 231.263353)]
    [InlineData("C", 0.248211, 4.162989, 16.771978, 0.99952477, 43.824440)]
    [InlineData("D", 0.602353, 6.749831, 11.205774, 0.99922947, 67.286071)]
    [InlineData("E", 0.248211, 0.765575, 3.084371, 0.99991261, 8.843829)]
    [InlineData("F", 0.602353, 9.934076, 16.492117, 0.99886597, 149.187651)]
    public void RBTS_Bus_2(string name, params double[] expected)
    {
        string[] keys = ["saifi", "saidi", "caidi", "asai", "eens"];
        var (analysed, simulated) = (Adequacy.Run(Given.Read("rbts-bus2", $"scenario={name} method=cut-sets")).System, Adequacy.Run(Given.Read("rbts-bus2", $"scenario={name} years={Figures.Size(100_000)} attribution=false")).System);
        Assert.All(keys.Zip(expected), index => Assert.Equal(index.Second, analysed[index.First].Value, 1e-6));
        Assert.All(keys.Zip(expected), index => Expect.Near(index.Second, simulated[index.First], share: index.First == "asai" ? 0.01 * (1 - index.Second) : 0.01));
        Figures.Record("bus2", name, [.. new[] { "saifi", "saidi", "eens" }.SelectMany(key => new object[] { Math.Round(analysed[key].Value, 6), simulated[key] })]);
    }

    [Fact]
    public void Its_feeders_and_load_points()
    {
        var result = Adequacy.Run(Given.Read("rbts-bus2", "method=cut-sets"));
        Assert.Equal([13.172063, 1.122063, 11.203192, 12.248362], result.Areas.Select(feeder => feeder.Indices.Eens.Value), (one, other) => Math.Abs(one - other) < 1e-6);
        Assert.Equal([3.618367, 0.523250, 3.623758, 3.605111], result.Areas.Select(feeder => feeder.Indices["saidi"].Value), (one, other) => Math.Abs(one - other) < 1e-6);
        Assert.All(
            new[] { ("LP1", 0.23925, 3.57525), ("LP7", 0.25225, 3.60125), ("LP9", 0.13975, 0.50375), ("LP22", 0.2555, 3.6045) },
            point => Assert.Equal((point.Item2, point.Item3), (Math.Round(result.At(point.Item1).Lolf.Value, 6), Math.Round(result.At(point.Item1).Lole.Value, 6))));
    }

    [Fact]
    public void The_16_bus_network_has_the_independent_single_fault_indices()
    {
        var indices = Adequacy.Run(Given.Read("feeder-demand-response", "method=cut-sets flow-check=none")).System;
        Assert.All(new[] { ("saifi", 0.011077), ("saidi", 0.052154), ("maifi", 2.989385) }, index => Assert.Equal(index.Item2, indices[index.Item1].Value * 8760 / 8736, 1e-6));
    }

    [Theory]
    [InlineData(1.0, 1, 0.8762, 1.5624)]
    [InlineData(1.035, 1, 0.9166, 1.4372)]
    [InlineData(1.06, 1, 0.9451, 1.3574)]
    [InlineData(1.06, 10, 0.9115, null)]
    [InlineData(1.06, 20, 0.8592, null)]
    [InlineData(1.06, 30, 0.7785, null)]
    public void Its_power_flows(double sourcePu, int year, double lowestPu, double? lossesMw)
    {
        var study = Given.Read("feeder-demand-response").Set(settings => settings with { LoadScale = Math.Pow(1.025, year - 1) });
        var flow = Adequacy.SolveFlow(study with { System = study.System with { Buses = [study.System.Buses[0] with { VMinPu = sourcePu, VMaxPu = sourcePu }, .. study.System.Buses.Skip(1)] } }, []);
        Assert.Equal(lowestPu, flow.Buses.Min(bus => bus.VmPu), 6e-5);
        Assert.Equal(lossesMw ?? flow.LossesMw, flow.LossesMw, 6e-5);
    }

    /// <summary>One row of Table A6 is misprinted as −55.012.</summary>
    [Fact]
    public void The_printed_energies_give_the_printed_net_benefits()
    {
        var terms = Given.Read("feeder-wind").Settings.Plan.Wind;
        double annuity = Appraisal.Annuity(0.05, 25);
        var owners = Locations.SharedRows("reference/ma-2011/derived-am-eens-wind.csv");
        Assert.All(Locations.SharedRows("reference/ma-2011/table-a6-am-economics.csv").Zip(owners), pair =>
        {
            var (row, isManaged) = (pair.First, pair.First["scenario"] != "1");
            double acceptedMwh = isManaged ? 100 * row.Number("am_service_pv_kgbp") : annuity * pair.Second.Number("wind_energy_mwh_per_yr");
            var (forOperator, forOwner) = (terms with { ManagementChargePerMwh = isManaged ? 10 : 0 }).Benefits(row.Number("wind_mw"), acceptedMwh, annuity, (1000 * row.Number("risk_pv_kgbp")) + (isManaged ? 2e6 : 0));
            Assert.Equal(row["dno_net_benefit_kgbp"] == "-55.012" ? -55.023 : row.Number("dno_net_benefit_kgbp"), forOperator.Value.Value / 1000, 0.0021);
            Assert.Equal(pair.Second.Number("owner_net_benefit_kgbp"), forOwner.Value.Value / 1000, 1.5);
        });
    }

    [Fact]
    public void Active_management_has_the_published_wind_energy_and_trends()
    {
        var result = Adequacy.Compare(Given.Read("feeder-wind", "years=60"));
        IndexSet At(string sweep, int mw) => result.Scenarios.Single(scenario => scenario.Name == $"{sweep}@{mw}").Years[0].Result.System;
        double[] published = [3427, 6853, 10280, 13701, 17053, 20209, 23194, 26014, 28712, 31221];
        foreach (var (index, energyMwh) in published.Index())
        {
            int mw = 2 * (index + 1);
            Expect.Relative(energyMwh, At("managed", mw)["wind_accepted"].Value, 0.02);
            Assert.Equal(At("managed", 2).Eens.Value, At("managed", mw).Eens.Value, 1e-6);
            Assert.All(["passive", "svc-storage"], sweep => Assert.Equal(mw > 6, At(sweep, mw)["violation_hours"].Value > 0));
            Figures.Record("hosting", $"{mw}", energyMwh, At("managed", mw)["wind_accepted"], At("passive", mw).Eens, At("managed-failing", mw).Eens);
        }

        Assert.Equal(53.55, At("passive", 2).Eens.Value, 0.005);
        Assert.All(["svc-storage", "second-line"], sweep => Assert.True(At(sweep, 2).Eens.Value < 53));
        Expect.Near(18, At("managed-failing", 18).Eens);
        Assert.True(At("managed-failing", 18).Eens.Value > 3 * At("managed-failing", 10).Eens.Value);
        Assert.Equal([(6, null), (20, 8)], result.Hosting.Where(hosting => hosting.Sweep is "passive" or "managed").Select(hosting => (hosting.HostingCapacityMw, hosting.BothGainFromMw)));
    }

    [Fact]
    public void A_tripped_farm_loses_no_load_and_a_tap_changer_on_its_steps_accepts_more_wind()
    {
        IndexSet Run(string options) => Adequacy.Run(Given.Read("feeder-wind", "years=2 " + options)).System;
        var tripped = Run("scenario=passive@14 overvoltage=trip-farm");
        Assert.Equal(53.55, tripped.Eens.Value, 0.005);
        Assert.Equal(Run("scenario=passive@14")["violation_hours"].Value, tripped["violation_hours"].Value);
        var tapped = Run("scenario=passive@14 with=OLTC");
        Assert.True(tapped["wind_accepted"].Value > 1.1 * tripped["wind_accepted"].Value);
        double steps = (Adequacy.SolveState(Given.Read("feeder-wind", "with=OLTC load-scale=1.1"), []).Buses[0].VmPu.Value - 1.035) / 0.0125;
        Assert.Equal(Math.Round(steps), steps, 1e-6);
        Assert.InRange(steps, 0.9, 2.1);
    }

    [Fact]
    public void Demand_response_on_the_assumed_data()
    {
        var result = Adequacy.Compare(Given.Read("feeder-demand-response", "plan-years=1,10 years=4000"));
        foreach (var (index, scenario) in result.Scenarios.Index())
        {
            var year = scenario.Years[1];
            var indices = index == 0 ? year.Result.System : year.Difference;
            Figures.Record("response", $"{index + 1}, {scenario.Name}", indices["saifi"], indices["saidi"], indices["maifi"], indices.InterruptionCost);
        }

        Assert.True(result.Scenarios[4].Years[1].Difference.InterruptionCost.Value < 0);
        Assert.True(result.Scenarios[2].Years[1].Difference.Eens.Value < 0);
        Assert.All(result.Scenarios, scenario => Expect.Relative(result.Scenarios[0].Years[0].Result.System["maifi"].Value, scenario.Years[1].Result.System["maifi"].Value, 0.05));
    }
}
