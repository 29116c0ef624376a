namespace Adequa.Tests;

public class CurtailmentPropertyTests
{
    [Fact]
    public void The_least_cost_is_that_of_GLOP()
    {
        int congested = 0, split = 0, infeasible = 0;
        Expect.ForAll(3000, random =>
        {
            var study = RandomGrids.Study(random, random.Pick(4, 9, 30));
            var state = AssertOptimal(study, RandomGrids.Outages(random, study.System), 1e-6);
            congested += state.Branches.Any(branch => branch.IsBinding) ? 1 : 0;
            split += state.IslandCount > 1 ? 1 : 0;
            infeasible += state.IsSolved ? 0 : 1;
        });
        Assert.True(congested > 500 && split > 500 && infeasible > 5, $"{congested} congested, {split} split, {infeasible} infeasible");
    }

    [Fact]
    public void Ties_go_to_the_least_largest_fraction_and_then_the_next() => Expect.ForAll(600, random =>
    {
        var study = RandomGrids.Study(random);
        string[] outages = RandomGrids.Outages(random, study.System);
        var state = Adequacy.SolveState(study, outages);
        using var plain = new PlainCurtailment(study, outages);
        if (plain.LeastCost() is not null)
        {
            var expected = plain.FairestShedMw();
            Assert.All(state.Buses, bus => Assert.Equal(expected.GetValueOrDefault(bus.Id), bus.CurtailmentMw.Value, 1e-3));
        }
    });

    [Fact]
    public void Bus_results_do_not_depend_on_row_order() => Expect.ForAll(2000, random =>
    {
        var study = RandomGrids.Study(random, random.Pick(9, 30));
        AssertSameInAnyOrder(random, study, RandomGrids.Outages(random, study.System), 1e-5);
    });

    [Theory]
    [InlineData("pglib/pglib_opf_case118_ieee.m", 60, 1.3)]
    [InlineData("pglib/pglib_opf_case300_ieee.m", 20, 1.2)]
    [InlineData("matpower/case_RTS_GMLC.m", 30, 1.1)]
    [InlineData("matpower/case1354pegase.m", 2, 1.3)]
    [InlineData("matpower/case2383wp.m", 1, 1.1)]
    public void Severe_states_of_real_grids_agree_with_GLOP(string file, int cases, double loadScale)
    {
        var study = StudyReader.Read(Locations.Shared($"data/{file}")).Set(settings => settings with { LoadScale = loadScale });
        Expect.ForAll(cases, random =>
        {
            string[] outages = RandomGrids.Outages(random, study.System, Math.Min(0.05, 30.0 / study.System.Branches.Count));
            AssertOptimal(study, outages, 1e-4);
            AssertSameInAnyOrder(random, study, outages, 1e-2);
        });
    }

    private static void AssertSameInAnyOrder(Random random, Study study, string[] outages, double toleranceMw)
    {
        var expected = Adequacy.SolveState(study, outages).Buses.ToDictionary(bus => bus.Id, bus => bus.CurtailmentMw ?? -1);
        var shuffled = Adequacy.SolveState(study with { System = RandomGrids.Shuffled(random, study.System) }, outages);
        Assert.All(shuffled.Buses, bus => Assert.Equal(expected[bus.Id], bus.CurtailmentMw ?? -1, toleranceMw));
    }

    private static StateResult AssertOptimal(Study study, string[] outages, double toleranceMw)
    {
        var state = Adequacy.SolveState(study, outages);
        using var plain = new PlainCurtailment(study, outages);
        double? expected = plain.LeastCost();
        Assert.Equal(expected is not null, state.IsSolved);
        if (state.IsSolved)
        {
            Assert.Equal(expected.Value, plain.CostOf(state), toleranceMw);
            Assert.All(state.Branches, branch => Assert.False(Math.Abs(branch.FlowMw) > branch.LimitMw + toleranceMw));
        }

        return state;
    }
}
