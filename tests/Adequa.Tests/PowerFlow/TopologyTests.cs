namespace Adequa.Tests;

public class TopologyTests
{
    [Theory]
    [InlineData("case9")]
    [InlineData("case24_ieee_rts")]
    [InlineData("case33bw")]
    [InlineData("case118")]
    [InlineData("case300")]
    [InlineData("case1354pegase")]
    [InlineData("case2383wp")]
    [InlineData("case_ACTIVSg2000")]
    [InlineData("case_RTS_GMLC")]
    public void Flows_are_those_of_MATPOWERs_DC_angles(string name)
    {
        // The angles give the flows, and the flows the injections, from which the flows must come back.
        var system = StudyReader.Read(Locations.Shared($"data/matpower/{name}.m")).System;
        var angles = Locations.SharedRows($"reference/matpower/powerflow/{name}.csv").ToDictionary(row => row["bus"], row => row.Number("dc_va_deg"));
        var grid = new Grid(system with { DcLines = [] });
        var network = new LinearNetwork(grid, obeysKirchhoff: true, RatingSet.Normal);
        double[] injections = network.NewBusVector();
        double[] expected = [.. grid.Connections.Cast<Branch>().Select(branch =>
        {
            double flowMw = double.DegreesToRadians(angles[branch.FromBus] - angles[branch.ToBus] - branch.ShiftDeg) / (branch.XPu.Value * (branch.Tap ?? 1)) * system.BaseMva;
            injections[grid.BusIndex(branch.FromBus)] += flowMw;
            injections[grid.BusIndex(branch.ToBus)] -= flowMw;
            return flowMw;
        })];

        // That also checks the reader: a bus with no unit must draw its load. MATPOWER adds any shunt conductance.
        var passive = grid.Buses.Index().Where(bus => !grid.UnitBus.Contains(bus.Index));
        Assert.All(passive, bus => Assert.Equal(-bus.Item.LoadMw, injections[bus.Index], name == "case300" ? 0.2 : 1e-3));

        double[] flows = network.NewLineVector();
        new Topology(network, []).SolveFlows(injections, flows);
        Assert.All(expected.Index(), flow => Assert.Equal(flow.Item, flows[flow.Index], 1e-6));
    }

    [Fact]
    public void No_split_is_missed_and_none_is_suspected_in_vain() => Expect.ForAll(500, random =>
    {
        var network = new LinearNetwork(new Grid(RandomGrids.Study(random, mostBuses: 25).System), true, RatingSet.Normal);
        int[] outages = [.. Enumerable.Range(0, network.Lines.Length).Where(_ => random.Next(8) == 0)];
        Assert.Equal(new Islands(network.BusCount, network.Ends[..network.Lines.Length].Where((_, line) => !outages.Contains(line))).Count > network.Islands.Count, network.Cuts.MaySplit(outages));
    });

    [Fact]
    public void A_low_rank_update_equals_factoring_the_network_again() => Expect.ForAll(500, random =>
    {
        var system = RandomGrids.Study(random, mostBuses: 14).System with { DcLines = [] };
        int[] outages = [.. Enumerable.Range(0, system.Branches.Count).Where(_ => random.Next(4) == 0)];
        var updated = new Topology(new LinearNetwork(new Grid(system), true, RatingSet.Normal), outages);
        var reduced = new LinearNetwork(new Grid(system with { Branches = [.. system.Branches.Where((_, line) => !outages.Contains(line))] }), true, RatingSet.Normal);
        Assert.Equal(reduced.Islands.OfBus, updated.Islands.OfBus);

        double[] injections = reduced.NewBusVector();
        for (int bus = 0; bus < reduced.BusCount; bus++)
        {
            double sentMw = 100 * random.NextDouble();
            injections[bus] += sentMw;
            injections[reduced.Islands.FirstBus[reduced.Islands.OfBus[bus]]] -= sentMw;
        }

        var (expected, actual) = (reduced.NewLineVector(), new double[system.Branches.Count]);
        new Topology(reduced, []).SolveFlows([.. injections], expected);
        updated.SolveFlows(injections, actual);
        Assert.All(actual.Where((_, line) => !outages.Contains(line)).Zip(expected), pair => Assert.Equal(pair.Second, pair.First, 1e-6 * (1 + Math.Abs(pair.Second))));
    });

    [Fact]
    public void A_capacitor_that_cancels_its_neighbours_reactance_needs_no_pivoting()
    {
        // 0.05 - 0.05 + 0.05 in series, beside 0.1: two thirds of the flow take the compensated path.
        var system = new PowerSystem
        {
            Buses = [Given.Bus("A"), Given.Bus("M"), Given.Bus("N"), Given.Bus("B", 90)],
            Generators = [Given.Unit("G", "A", 100)],
            Branches = [Given.Line("1", "A", "M", 0.05), Given.Line("2", "M", "N", -0.05), Given.Line("3", "N", "B", 0.05), Given.Line("4", "A", "B", 0.1)],
        };
        Assert.Equal([60, 60, 60, 30], Adequacy.SolveState(system.With(), []).Branches.Select(branch => Math.Round(branch.FlowMw, 9)));
        Assert.Equal([90, 90, 90], Adequacy.SolveState(system.With(), ["4"]).Branches.Select(branch => Math.Round(branch.FlowMw, 9)));
    }
}
