namespace Adequa.Tests;

/// <summary>Each remedy on a lossless chain: plant A, two circuits of 70 MVA to B (30 MW), then C (60 MW), which has a small plant.</summary>
public class RemedyTests
{
    private static readonly PowerSystem Chain = new()
    {
        Buses = [.. new[] { Given.Bus("A") with { IsSlack = true }, Given.Bus("B", 30), Given.Bus("C", 60) with { CurtailablePu = 0.5 } }.Select(bus => bus with { LoadMvar = 0, VMinPu = 0.9, VMaxPu = 1.1 })],
        Generators = [Unit("A1", "A", 100, 45), Unit("A2", "A", 100, 45) with { MayDisconnect = true }, Unit("C1", "C", 50, 0)],
        Branches = [Line("L1", "A", "B", 70), Line("L2", "A", "B", 70), Line("L3", "B", "C", 500)],
    };

    [Theory]
    [InlineData("keep-slack", "", 30, 60)]
    [InlineData("keep-slack,shed-whole", "Shed 30 MW at bus B", 30, 0)]
    [InlineData("keep-slack,reschedule", "Move 20 MW from bus A to bus C", 0, 0)]
    [InlineData("keep-slack,reschedule-optimally", "Optimise", 0, 0)]
    [InlineData("keep-slack,disconnect-contracted-load", "Disconnect the 30 MW under contract at bus C", 0, 30)]
    [InlineData("distribute-slack,trip-branch,shed-whole", "Trip it", 0, 60)]
    [InlineData("distribute-slack,shed-whole,lower-generation-too", "and lower bus A", 30, 0)]
    [InlineData("distribute-slack,disconnect-contracted-units,reschedule", "Disconnect the units under contract at bus A, which give 45 MW", 0, 0)]
    [InlineData("optimal", "Optimise", 0, 0)]
    public void An_overload_of_20_MW(string strategy, string action, double atB, double atC)
    {
        var state = Solve(Chain, $"{strategy},black-out", "L1");
        Assert.Contains(state.Steps, step => step.Action.Contains(action));
        Assert.Equal([0, atB, atC], state.Buses.Select(bus => Math.Round(bus.CurtailmentMw.Value, 3)));
    }

    [Fact]
    public void Partial_shedding_takes_the_excess_and_the_closest_load_can_be_preferred()
    {
        Assert.Equal(20, Solve(Chain, "keep-slack,shed-partly,black-out", "L1").CurtailmentMw.Value, 0.01);
        var uneven = Chain with { Buses = [Chain.Buses[0], Chain.Buses[1] with { LoadMw = 60 }, Chain.Buses[2] with { LoadMw = 30 }] };
        Assert.Equal((30, 60), (Solve(uneven, "keep-slack,shed-whole", "L1").CurtailmentMw, Solve(uneven, "keep-slack,shed-whole,prefer-closest", "L1").CurtailmentMw));
    }

    [Theory]
    [InlineData("distribute-slack", 15)]
    [InlineData("distribute-slack-by-reserve", 45 * 50 / 105.0)]
    [InlineData("keep-slack", 0)]
    public void A_lost_schedule_of_45_MW_is_shared(string strategy, double atC) => Assert.Equal(atC, Solve(Chain, strategy, "A2").Buses[2].GenerationMw.Value, 1e-3);

    [Fact]
    public void An_island_balances_itself_unless_islands_are_lost()
    {
        var study = Chain.With(new() { Strategy = "shed-load-partial" });
        Assert.Equal(10, Adequacy.SolveState(study, ["L3"]).CurtailmentMw.Value, 1e-3);
        Assert.Equal(60, Adequacy.SolveState(study.Set(settings => settings with { Islands = IslandRule.Lost }), ["L3"]).CurtailmentMw.Value, 1e-3);
        Assert.Contains("the rounds have run out", Adequacy.SolveState(study.Set(settings => settings with { MaxRounds = 0 }), ["L3"]).Steps[^1].Action);
    }

    [Theory]
    [InlineData("switch-shunt", CompensatorKind.Shunt, "C", "Switch 60 Mvar of shunts at bus C")]
    [InlineData("switch-adjacent-shunt", CompensatorKind.Shunt, "B", "Switch 60 Mvar of shunts at bus B")]
    [InlineData("use-svc", CompensatorKind.Svc, "C", "Mvar from the SVC at bus C")]
    [InlineData("use-condenser", CompensatorKind.Condenser, "C", "Mvar from the condenser at bus C")]
    [InlineData("use-svc", CompensatorKind.Condenser, "C", "Shed all 60 MW at bus C")]
    public void A_low_voltage(string remedy, CompensatorKind kind, string bus, string action)
    {
        var system = Weak with { Compensators = [new Compensator { Id = "Q", Bus = bus, Type = kind, QMinMvar = -60, QMaxMvar = 60, QMvar = 0 }] };
        var state = Solve(system, $"keep-slack,{remedy},drop-bus,black-out", "L1");
        Assert.Contains(action, Assert.Single(state.Steps).Action);
        Assert.True(action.Contains("from the") ? Math.Abs(state.Buses[2].VmPu.Value - 1) < 1e-5 : state.Buses[2].VmPu > 0.9);
    }

    [Fact]
    public void Reactive_rescheduling_takes_the_reactive_flow_off_a_branch()
    {
        // 90 MW and 40 Mvar exceed 95 MVA, and 90 MW alone do not. The sending end holds its voltage, so it can absorb nothing.
        var system = Weak with { Branches = [.. Chain.Branches.Select(line => line with { RatingMva = 95 })] };
        Assert.Equal([0, 0, 90], new[] { "reschedule-reactive", "inject-reactive", "absorb-reactive" }.Select(remedy => Solve(system, $"keep-slack,{remedy},black-out", "L1").CurtailmentMw.Value));
    }

    [Fact]
    public void A_link_stops_when_one_of_its_ends_is_lost()
    {
        var system = Chain with
        {
            Buses = [.. Chain.Buses, Chain.Buses[0] with { Id = "D", IsSlack = false }],
            Branches = [.. Chain.Branches, Line("L4", "A", "D", 500)],
            Exchanges = [new() { Id = "out", Bus = "D", ExportMw = 40, OtherEnd = "in" }, new() { Id = "in", Bus = "C", ExportMw = -40, OtherEnd = "out" }],
        };
        double IntoC(params string[] outages) => Math.Round(Solve(system, "keep-slack", outages).Branches.Single(branch => branch.Id == "L3").FlowMw, 3);
        Assert.Equal((20, 60, 0), (IntoC(), IntoC("L4"), Solve(system, "keep-slack", "L4").CurtailmentMw));
    }

    [Fact]
    public void Whatever_a_strategy_settles_is_within_limits() => Expect.ForAll(400, random =>
    {
        var study = PlainAc.RandomStudy(random).Set(settings => settings with { Strategy = random.Pick([.. Strategies.Listed("all").SkipLast(1)]) });
        var state = Adequacy.SolveState(study, RandomGrids.Outages(random, study.System));
        Assert.True(state.IsSolved);
        Assert.All(state.Branches, branch => Assert.False(branch.LoadingPu > 1.00001));
        Assert.All(state.Buses.Zip(study.System.Buses), bus => Assert.True(bus.First.VmPu == 0
            ? Math.Abs(bus.First.CurtailmentMw.Value - bus.First.LoadMw) < 1e-9
            : bus.First.VmPu >= bus.Second.VMinPu - 1e-5 && bus.First.VmPu <= bus.Second.VMaxPu + 1e-5 && bus.First.GenerationMw <= bus.First.AvailableMw + 0.21));
    });

    /// <summary>No plant at C, which draws 40 Mvar over long circuits.</summary>
    private static PowerSystem Weak => Chain with
    {
        Buses = [.. Chain.Buses.Select(bus => bus.Id == "C" ? bus with { LoadMvar = 40 } : bus with { VMinPu = 0.5 })],
        Generators = [.. Chain.Generators.Take(2)],
        Branches = [.. Chain.Branches.Select(line => line with { XPu = line.Id == "L3" ? 0.01 : 0.2, RatingMva = null })],
    };

    private static Generator Unit(string id, string bus, double capacityMw, double scheduleMw) => Given.Unit(id, bus, capacityMw) with { PMw = scheduleMw, VSetPu = 1, QMinMvar = -100, QMaxMvar = 100 };

    private static Branch Line(string id, string from, string to, double rating) => Given.Line(id, from, to, 0.001, rating) with { RPu = 0, BPu = 0 };

    private static StateResult Solve(PowerSystem system, string strategy, params string[] outages) => Adequacy.SolveState(system.With(new() { Strategy = strategy }), outages);
}
