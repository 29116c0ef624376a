namespace Adequa.Tests;

/// <summary>The three case studies of Ma (2011), beside the thesis and beside independent single-outage estimates.</summary>
public class CorrectiveControlTests
{
    [Theory]
    [InlineData("rts", "rts-facts", "7-2-rts", "7-1-rts", "7-3-rts", "gbp", 1)]
    [InlineData("rbts", "rbts-storage", "8-4-rbts", "8-5-rbts", "8-6-rbts", "kgbp", 1000)]
    [InlineData("mrts", "mrts-storage", "8-7-mrts", "8-8-mrts", "8-9-mrts", "kgbp", 1000)]
    public void The_printed_annual_risks_give_the_printed_present_values_and_ratios(string system, string example, string investment, string upkeep, string risk, string unit, double scale)
    {
        var study = Given.Read(example);
        var risks = Locations.SharedRows($"reference/ma-2011/table-{risk}-risk.csv");
        var byName = new Dictionary<string, Appraisal>();
        Appraisal[] appraisals = [.. study.Scenarios.Zip(risks, (scenario, row) =>
            byName[scenario.Name] = Appraisal.Of(scenario, byName.GetValueOrDefault(scenario.From ?? ""), study.Settings.Plan, [scale * row.Number($"annual_{unit}")]))];
        void Check(string table, Func<Appraisal, double> value) => Assert.All(
            Locations.SharedRows($"reference/ma-2011/table-{table}.csv"), row => Expect.Relative(scale * row.Number($"present_value_{unit}"), value(appraisals[(int)row.Number("scenario") - 1]), 2e-5));
        Check($"{investment}-investment", appraisal => appraisal.Investment);
        Check($"{upkeep}-om", appraisal => appraisal.Upkeep);
        Check($"{risk}-risk", appraisal => appraisal.Risk.Value.Value);
        Assert.All(Locations.SharedRows("reference/ma-2011/derived-ibsr.csv").Where(row => row["system"] == system), row => Assert.Equal(
            row.Number("ibsr_from_tables"), IndexSet.From(appraisals[(int)row.Number("scenario_after") - 1].BenefitOver(appraisals[(int)row.Number("scenario_before") - 1]))["ibsr"].Value, 6e-5));
    }

    /// <summary>The estimates weigh an outage by λr, as cut sets do, and are for 8760 hours.</summary>
    [Theory]
    [InlineData("mrts-storage", "base", "empty", 821.5)]
    [InlineData("mrts-storage", "storage-3", "empty", 566.8)]
    [InlineData("mrts-storage", "storage-3", "firm", 414.0)]
    [InlineData("mrts-storage", "storage-3-9", "empty", 482.8)]
    [InlineData("mrts-storage", "storage-3-9", "firm", 306.0)]
    [InlineData("mrts-storage", "second-branch", "empty", 224.8)]
    [InlineData("rbts-storage", "base", "empty", 67.1)]
    [InlineData("rbts-storage", "storage", "empty", 64.7)]
    [InlineData("rbts-storage", "second-branch", "empty", 13.2)]
    [InlineData("rts-facts", "base", "empty", 1688.1)]
    [InlineData("rts-facts", "tcsc", "empty", 1656.2)]
    [InlineData("rts-facts", "statcom", "empty", 813.2)]
    [InlineData("rts-facts", "second-branch", "empty", 1041.3)]
    public void Single_outages_give_the_independent_estimates(string example, string scenario, string storage, double eensMwh)
    {
        var study = Given.Read(example, $"scenario={scenario} storage={storage} method=cut-sets depth=1");
        Assert.Equal(eensMwh, 8760 * Adequacy.Run(study).System.Edns.Value, 0.15);
    }

    [Fact]
    public void The_RTS_scenarios_are_in_the_published_order_and_pairing_shrinks_the_errors()
    {
        var result = Compare("rts-facts", "plan-years=1", [745.1, 205.8, 687.8, 189.3, 192.9, 236.2], [1688.1, null, 1656.2, 813.2, null, 1041.3]);
        double[] eens = [.. result.Scenarios.Select(scenario => scenario.Years[0].Result.System.Eens.Value)];
        Assert.True(eens[0] > eens[2] && eens[2] > eens[5] && eens[5] > eens[3]);
        Assert.All([eens[1], eens[4]], near => Expect.Relative(eens[3], near, 0.05));
        double[] factors = [.. result.Scenarios.Skip(1).Select(scenario =>
            double.Hypot(scenario.Years[0].Result.System.Eens.StandardError.Value, result.Scenarios[0].Years[0].Result.System.Eens.StandardError.Value) / scenario.Years[0].Difference.Eens.StandardError.Value)];
        Assert.All(factors, factor => Assert.True(factor > 1));
        Assert.True(factors[1] > 50);
        foreach (var (scenario, factor) in result.Scenarios.Skip(1).Zip(factors))
        {
            Figures.Record("pairing", scenario.Name, scenario.Years[0].Difference.Eens, Math.Round(factor, factor < 10 ? 2 : 0));
        }
    }

    [Fact]
    public void The_MRTS_risks_are_within_a_fifth_of_the_published_ones()
    {
        double[] published = [824.3, 579.3, 508.1, 264.1];
        var result = Compare("mrts-storage", "plan-years=1 precision=4% attribution=false", published, [821.5, 566.8, 482.8, 224.8]);
        Assert.All(result.Scenarios.Zip(published), pair => Expect.Relative(1e4 * pair.Second, pair.First.Years[0].Result.System.InterruptionCost.Value, 0.2));
        double[] ratios = [1, .. result.Scenarios.Skip(1).Select(scenario => scenario.Economics["ibsr"].Value)];
        Assert.Equal(ratios.OrderDescending(), ratios);
    }

    [Fact]
    public void On_the_RBTS_a_second_line_beats_storage_and_neither_pays()
    {
        var result = Compare("rbts-storage", "plan-years=1 precision=2%", [144.7, 98.2, 87.9, 54.4], [67.1, 64.7, null, 13.2]);
        double[] eens = [.. result.Scenarios.Select(scenario => scenario.Years[0].Result.System.Eens.Value)];
        Assert.Equal(eens.OrderDescending(), eens);
        Assert.All(result.Scenarios.Skip(1), scenario => Assert.InRange(scenario.Economics["ibsr"].Value, 0, 1));
    }

    [Theory]
    [InlineData("rts-facts", "svc-tcsc")]
    [InlineData("rbts-storage", "storage")]
    [InlineData("mrts-storage", "storage-3-9")]
    public void A_control_unit_that_fails_once_a_year_changes_little(string example, string scenario)
    {
        var study = Given.Read(example, $"scenario={scenario} plan-years=1 years={Figures.Size(6000)}");
        PowerSystem Failing(double perYr) => study.System with { Events = [study.System.Events[0] with { Outages = study.System.Events[0].Outages with { FailureRatePerYr = perYr } }] };
        var result = Adequacy.Compare(study with { Scenarios = [new() { Name = "0", System = Failing(0) }, new() { Name = "1", System = Failing(1) }] });
        Assert.InRange(result.Scenarios[1].Years[0].Linwri.Value, -0.05, -1e-6);
        Figures.Record("control", $"{example}, {scenario}", result.Scenarios[1].Years[0].Linwri);
    }

    [Fact]
    public void The_intact_MRTS_sheds_in_year_ten_and_that_share_is_told_apart()
    {
        string scale = Math.Pow(1.025, 9).ToString("R", System.Globalization.CultureInfo.InvariantCulture);
        var study = Given.Read("mrts-storage", $"load-scale={scale} capacity-scale={scale} years=200");
        double shedMw = Adequacy.Check(study).Intact.CurtailmentMw.Value;
        Assert.Equal(15, shedMw, 0.5);

        // The top level lasts 120 hours, and something is out 2 % of the time.
        Expect.Relative(120 * shedMw * 0.98, Adequacy.Run(study).System["eens_intact"].Value, 0.03);
    }

    [Theory]
    [InlineData("rts-facts", "STATCOM", "3")]
    [InlineData("rbts-storage", "SB6", "6")]
    public void Siting_by_single_outages_finds_the_published_places(string example, string device, string best) => Assert.Equal(
        best, (string)Command.Succeed("site", example, "--device", device, "--method", "enumeration", "--depth", "1", "--storage", "firm", "--plan-years", "1", "--json").Json["ranking"][0]);

    [Fact]
    public void A_second_circuit_at_each_place_is_the_scenario_that_adds_it()
    {
        var result = Adequacy.Site(Given.Read("rts-facts", "method=cut-sets depth=1 plan-years=1"), new SitingRequest { Places = ["L17-22", "L3-24"] });
        Assert.Equal(["base", "L3-24", "L17-22"], result.Scenarios.Select(scenario => scenario.Name));
        Assert.Equal(1041.3 - 1688.1, result.Scenarios[1].Years[0].Difference.Eens.Value, 0.2);
    }

    private static ComparisonResult Compare(string example, string options, double[] published, double?[] estimates)
    {
        var result = Adequacy.Compare(Given.Read(example, options));
        foreach (var (index, scenario) in result.Scenarios.Index())
        {
            Figures.Record(
                "corrective", $"{example} {index + 1}, {scenario.Name}", published[index], estimates[index] ?? (object)"", scenario.Years[0].Result.System.Eens, scenario.Years[0].Result.System.Lole, scenario.Economics["ibsr"] ?? (object)"");
        }

        return result;
    }
}
