namespace Adequa.Tests;

/// <summary>Single states against independent solutions by HiGHS and by MATPOWER.</summary>
public class ReferenceStateTests
{
    [Theory]
    [InlineData("rbts", "L1", 0, "")]
    [InlineData("rbts", "G3,G4", 25, "3:25")]
    [InlineData("rbts", "L1,L6", 23, "3:23")]
    [InlineData("rbts", "G11,L1", 17.5581, "3:17.5581")]
    [InlineData("rbts", "L5,L8", 40, "5:20 6:20")]
    [InlineData("rbts", "L1,L2,L6", 94, "3:85 6:9")]
    [InlineData("rbts", "L1,L3,L6", 55, "2:20 3:85 4:40 5:20 6:20")]
    [InlineData("rts79", "G22,G23", 245, "9:175 14:70")]
    [InlineData("rts79", "L11", 0, "7:125")]
    [InlineData("rts79", "L5,L10", 136, "6:136")]
    [InlineData("rts79", "L7,L14,L15", 2.7887, "")]
    [InlineData("rts79", "G22,G23,L11", 420, "7:125 9:175 14:194 19:51")]
    public void States_at_peak_load_agree(string example, string outages, double leastMw, string byCostWithLostIslands)
    {
        Assert.Equal(leastMw, Adequacy.SolveState(Given.Read(example, "shed=least"), outages.Split(',')).CurtailmentMw.Value, 1e-4);

        var state = Adequacy.SolveState(Given.Read(example, "shed=cost islands=lost slack-bus=1 ratings=emergency"), outages.Split(','));
        var shed = state.Buses.Where(bus => bus.CurtailmentMw > 1e-6).Select(bus => FormattableString.Invariant($"{bus.Id}:{bus.CurtailmentMw:0.####}"));
        Assert.Equal(byCostWithLostIslands, string.Join(' ', shed));
    }

    [Theory]
    [InlineData("matpower", "case24_ieee_rts", 150)]
    [InlineData("pglib", "pglib_opf_case118_ieee", 40)]
    public void Every_MATPOWER_state_agrees(string folder, string name, int count)
    {
        var study = StudyReader.Read(Locations.Shared($"data/{folder}/{name}.m"));
        var rows = Locations.SharedRows($"reference/matpower/curtailment/{name}.csv");
        Assert.Equal(count, rows.Length);
        double largestMw = 0;
        Assert.All(rows, row =>
        {
            var state = Adequacy.SolveState(study.Set(settings => settings with { LoadScale = row.Number("load_scale") }), row.Outages());
            Assert.Equal(row.Number("dc_curtail_mw"), state.CurtailmentMw.Value, 1e-4);
            Assert.Equal(row.Number("islands"), state.IslandCount);
            largestMw = Math.Max(largestMw, Math.Abs(row.Number("dc_curtail_mw") - state.CurtailmentMw.Value));
        });
        Figures.Record("dc-states", name, count, Math.Round(largestMw, 8));
    }

    [Fact]
    public void The_binding_limit_is_one_whose_increase_serves_more_load()
    {
        var study = StudyReader.Read("rbts");
        var state = Adequacy.SolveState(study, ["G11", "L1"]);
        var helps = study.System.Branches.Where(branch =>
        {
            var stronger = study.System with { Branches = [.. study.System.Branches.Select(other => other == branch ? other with { RatingMva = other.RatingMva + 1 } : other)] };
            return Adequacy.SolveState(study with { System = stronger }, ["G11", "L1"]).CurtailmentMw < state.CurtailmentMw - 1e-6;
        });
        Assert.Equal(Assert.Single(helps).Id, Assert.Single(state.Branches, branch => branch.IsBinding).Id);
    }
}
