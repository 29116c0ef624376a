namespace Adequa.Tests;

/// <summary>
/// Whole runs against an independent enumeration and sampling with HiGHS. The allowance is three standard errors,
/// plus 0.5 % on annual and 0.1 % on annualized values for the reference's own error. See docs/validation.md.
/// </summary>
public class ReferenceRunTests
{
    private const string ThesisRules = "shed=cost islands=lost slack-bus=1 ratings=emergency";

    public static TheoryData<string, string, double, double, double, double> Rows => new()
    {
        { "rbts", "network=none", 0.00834161, 821.000, 1.09156, 9.86135 },
        { "rbts", "shed=least", 0.0097613, 1048.393, 11.08572, 132.695 },
        { "rbts", ThesisRules, 0.0097613, 1048.446, 11.0866, 132.731 },
        { "rts79", "network=none", 0.0845781, 128_364.0, 9.39418, 1176.30 },
        { "rts79", "shed=least", 0.084652, 128_435, 10.484, 1293.5 },
        { "rts79", "shed=least ratings=emergency", 0.084645, 128_434, 9.422, 1178.9 },
        { "rts79", ThesisRules, 0.084892, 128_800, 12.384, 1407.2 },
    };

    [Theory]
    [MemberData(nameof(Rows))]
    public void Annual_and_annualized_indices_agree(string example, string options, double peakLolp, double peakEens, double lole, double eens)
    {
        var annual = Adequacy.Run(Given.Read(example, options, "precision=1%")).System;
        Expect.Near(lole, annual.Lole, 3, 0.005);
        Expect.Near(eens, annual.Eens, 3, 0.005);

        var annualized = Adequacy.Run(Given.Read(example, options, "load=peak precision=0.5%")).System;
        Expect.Near(peakLolp, annualized.Lolp, 3, 0.001);
        Expect.Near(peakEens, annualized.Eens, 3, 0.001);
        Figures.Record("dc-runs", $"{example}, {(options == ThesisRules ? "thesis rules" : options.Replace('=', ' '))}", lole, annual.Lole, eens, annual.Eens, peakLolp, annualized.Lolp, peakEens, annualized.Eens);
    }

    [Theory]
    [InlineData("rbts", "sampling", 11.08572, 132.695)]
    [InlineData("rbts", "transition", 11.08572, 132.695)]
    [InlineData("rts79", "sampling", 10.484, 1293.5)]
    [InlineData("rts79", "transition", 10.484, 1293.5)]
    public void The_other_methods_agree(string example, string method, double lole, double eens)
    {
        var indices = Adequacy.Run(Given.Read(example, $"method={method} shed=least precision=1.5%")).System;
        Expect.Near(lole, indices.Lole, 3, 0.005);
        Expect.Near(eens, indices.Eens, 3, 0.005);
    }

    [Theory]
    [InlineData("rbts", 30_000, new[] { "2", "3", "4", "5", "6" }, new[] { 0.018, 10.02, 0.005, 0.142, 122.55 })]
    [InlineData("rts79", 4000, new[] { "7", "9", "10", "14", "18", "19" }, new[] { 228.9, 860.8, 9.13, 256.0, 1.04, 50.7 })]
    public void Bus_energies_agree(string example, int years, string[] buses, double[] eens)
    {
        var result = Adequacy.Run(Given.Read(example, ThesisRules, $"method=sampling years={Figures.Size(years)}"));
        Assert.All(buses.Zip(eens), bus => Expect.Near(bus.Second, result.At(bus.First).Eens, 3, 0.005));
        Assert.All(buses.Zip(eens), bus => Figures.Record("dc-buses", $"{example}, bus {bus.First}", bus.Second, result.At(bus.First).Eens));
        Assert.All(result.Buses.Where(bus => !buses.Contains(bus.Id)), bus => Assert.InRange(bus.Indices.Eens.Value, 0, 1));
    }

    [Fact]
    public void A_MATPOWER_file_with_an_outage_table_and_a_profile_runs_on_the_tuned_path()
    {
        // Its row 15 is a condenser, so units are matched by size and branches by id.
        var rts = StudyReader.Read("rts79").System;
        using var folder = ScratchFolder.WithExample("rts79");
        var rules = rts.Generators.DistinctBy(unit => unit.CapacityMw).Select(unit => FormattableString.Invariant($",generator,{unit.CapacityMw},{unit.CapacityMw},{unit.Outages.FailureRatePerYr},{unit.Outages.MttrH}"));
        var byId = rts.Branches.Select(branch => FormattableString.Invariant($"{branch.Id},,,,{branch.Outages.FailureRatePerYr},{branch.Outages.MttrH}"));
        string outages = folder.Write("rates.csv", string.Join('\n', ["id,kind,min_mw,max_mw,failure_rate_per_yr,mttr_h", .. rules, .. byId]));
        var study = Given.Read(Locations.Shared("data/matpower/case24_ieee_rts.m"), $"outages={outages}", $"load-profile={folder["load.csv"]}", "precision=1.5%");

        var result = Adequacy.Run(study);
        Assert.Empty(result.Warnings);
        Assert.Equal(4, result.Areas.Count);
        Expect.Near(1293.5, result.System.Eens, 3, 0.005);
        var prepared = new PreparedStudy(study, StudyPurpose.Run);
        var model = new LinearModel(prepared.Grid, prepared.Demand, new ShedOrder(prepared.Grid, prepared.Demand, ShedRule.Least), new LinearNetwork(prepared.Grid, true, RatingSet.Normal), null);
        Assert.NotNull(new PreparedTopology(model, [0]).Rooms);
    }
}
