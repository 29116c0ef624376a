namespace Adequa.Tests;

public class RadialTests
{
    private static readonly StudySettings Analytic = new() { Network = NetworkModel.Radial, Method = Method.CutSets };

    [Fact]
    public void The_fast_analysis_agrees_with_a_plain_search() => Expect.ForAll(100, random =>
    {
        var system = RandomFeeders.System(random);
        var result = Adequacy.Run(system.With(Analytic));
        var plain = RandomFeeders.Interruptions(system).ToLookup(one => one.Bus);
        Assert.All(system.Buses.Where(bus => bus.LoadMw > 0), bus =>
        {
            double Sum(Func<double, double> ofLength) => plain[bus.Id].Sum(one => one.PerYr * ofLength(one.LengthH));
            double first = bus.Damage[0].CostPerMw.Value;
            var indices = result.At(bus.Id);
            Assert.Equal(Sum(_ => 1), indices.Lolf.Value, 1e-7);
            Assert.Equal(Sum(hours => hours) * bus.LoadMw, indices.Eens.Value, 1e-7);
            Assert.Equal(Sum(hours => hours > 5 / 60.0 ? hours : 0), indices["saidi"].Value, 1e-7);
            Assert.Equal(Sum(hours => hours > 5 / 60.0 ? 0 : 1), indices["maifi"].Value, 1e-7);
            Assert.Equal(Sum(hours => first + (Math.Max(0, hours - 1) * (200 - first) / 4)) * bus.LoadMw, indices.InterruptionCost.Value, 1e-5);
        });
    });

    /// <summary>Overlapping faults, which the analysis counts twice, get 2 %.</summary>
    [Fact]
    public void Simulation_agrees_with_the_analysis() => Expect.ForAll(12, random =>
    {
        var system = RandomFeeders.System(random);
        var method = random.Pick(Method.Sequential, Method.Transition);
        var (analysed, simulated) = (Adequacy.Run(system.With(Analytic)).System, Adequacy.Run(system.With(Analytic with { Method = method, Years = 10_000 })).System);
        Assert.All(["saifi", "saidi", "maifi", "eens", "lolf"], key => Expect.Near(analysed[key].Value, simulated[key], share: 0.02));
    });

    [Fact]
    public void Restoration_never_closes_a_loop_and_leaves_no_usable_tie_open() => Expect.ForAll(2000, random =>
    {
        var system = RandomFeeders.System(random);
        var tree = new FeederTree(system.Buses, system.Branches, 1, new ProblemList());
        var restoration = new Restoration(tree);
        double ageH = random.Pick(0, 0.1, 2);
        restoration.Solve([.. Enumerable.Range(0, random.Next(1, 4)).Select(_ => new Fault(random.Next(tree.Count), ageH))], _ => true);

        // With the sources joined at one root, what is supplied is a tree: connected, with one edge for each node.
        int[] live = [.. Enumerable.Range(0, tree.Count).Where(restoration.IsSupplied)];
        (int, int)[] edges =
        [
            .. live.Where(node => tree.Parent[node] == FeederTree.None || restoration.IsSupplied(tree.Parent[node])).Select(node => (node, tree.Parent[node] == FeederTree.None ? tree.Count : tree.Parent[node])),
            .. restoration.Closed.Select(tie => (tie.From, tie.To)),
        ];
        var islands = new Islands(tree.Count + 1, edges);
        Assert.Equal(live.Length, edges.Length);
        Assert.All(live, node => Assert.Equal(islands.OfBus[tree.Count], islands.OfBus[node]));
        Assert.DoesNotContain(tree.Ties, tie => tie.ClosesAfterH <= ageH && restoration.IsSupplied(tie.From) != restoration.IsSupplied(tie.To) && !restoration.IsFaulted(tie.From) && !restoration.IsFaulted(tie.To));
    });

    [Fact]
    public void A_state_shows_the_switching_and_loses_the_faulted_zone()
    {
        var state = Adequacy.SolveState(Given.Read("rbts-bus2"), ["main-4"]);
        Assert.Equal(["LP3", "LP4"], state.Buses.Where(bus => bus.CurtailmentMw > 0).Select(bus => bus.Id));
        Assert.Equal(["The breaker between bus B2 and main-1 opens", "Isolate the fault at the disconnect between bus B3 and main-4, and the disconnect between bus B4 and main-7", "Close tie-1"], state.Steps.Select(step => step.Action));
        Assert.Equal(["9", "12"], Adequacy.SolveState(Given.Read("feeder-demand-response", "load-scale=0.3"), ["bus:9"]).Buses.Where(bus => bus.CurtailmentMw > 0).Select(bus => bus.Id));
    }

    /// <summary>Bus 2 takes 10 MW. Its line fails once a year for 10 h, and after an hour a tie brings 6 MW.</summary>
    [Theory]
    [InlineData(CustomerCount.All, 10)]
    [InlineData(CustomerCount.ProRata, 1 + (9 * 0.4))]
    public void A_weak_tie_restores_part_of_the_load(CustomerCount count, double saidi)
    {
        var system = TwoFeeders();
        var result = Adequacy.Run(system.With(new StudySettings { FlowCheck = NetworkModel.Transport, CustomerCount = count, Years = 40_000 })).System;
        Expect.Near(10 + (9 * 4), result.Eens, share: 0.002);
        Expect.Near(saidi, result["saidi"], share: 0.002);

        // Interruptions come as a Poisson process.
        Expect.Near(1 / (1 - Math.Exp(-1)), result["caifi"], share: 0.002);
        Expect.Relative(1, result["saifi"].StandardDeviation.Value, 0.02);
    }

    [Fact]
    public void Storage_carries_an_island_only_where_islands_may_balance()
    {
        var system = (TwoFeeders() with { Branches = [TwoFeeders().Branches[0]] }).Adding(new Storage { Id = "S", Bus = "2", DischargeMw = 10, EnergyMwh = 30 });
        Estimate Eens(IslandRule rule) => Adequacy.Run(system.With(new StudySettings { FlowCheck = NetworkModel.Transport, Islands = rule, Years = 40_000 })).System.Eens;
        Expect.Near(100, Eens(IslandRule.Lost), share: 0.002);

        // The first hour waits for the disconnect. The store then covers 3 h of a repair that is exponential with a mean of 9.
        Expect.Near(10 + (90 * Math.Exp(-3 / 9.0)), Eens(IslandRule.Balance), share: 0.002);
    }

    [Fact]
    public void A_busbar_of_a_meshed_grid_takes_out_all_that_is_connected_to_it()
    {
        var study = Given.Read("rbts");
        study = study with { System = study.System with { Buses = [.. study.System.Buses.Select(bus => bus.Id == "5" ? bus with { Outages = Given.Fails(8760, 2) } : bus)] } };
        Assert.Equal(40, Adequacy.SolveState(study, ["bus:5"]).CurtailmentMw.Value, 1e-9);
    }

    [Theory]
    [InlineData("tie-1,B6,B8,,,,1", "tie-1,B6,B8,,,,0", "form a closed loop", "main-1, main-4, main-7, main-10, tie-1, main-14, main-12")]
    [InlineData("main-10,B5,B6,0.6,disconnect,,", "main-10,B5,B6,0.6,disconnect,,1", "load at bus LP7", "main-10 (normally open), lateral-11, transformer-LP7, tie-1 (normally open)")]
    [InlineData("tie-1,B6,B8", "tie-1,B6,B88", "to_bus of branch tie-1 is not a known bus", "B88")]
    [InlineData("0.75,breaker", "0.75,braker", "from_device", "breaker")]
    public void A_faulty_network_is_refused_with_its_sections(string oldText, string newText, params string[] parts)
    {
        using var folder = ScratchFolder.WithExample("rbts-bus2");
        folder.Replace("branches.csv", oldText, newText);
        Expect.Refused(() => Adequacy.Run(folder.Read()), parts);
    }

    [Theory]
    [InlineData("method=sampling", "Use --method sequential or cut-sets")]
    [InlineData("method=cut-sets flow-check=transport", "no power flow")]
    [InlineData("method=cut-sets depth=2", "each fault by itself")]
    [InlineData("flow-check=ac", "An AC network needs r_pu")]
    [InlineData("network=transport", "no generators")]
    public void What_a_radial_study_cannot_do_is_refused(string options, string part) => Expect.Refused(() => Adequacy.Run(Given.Read("rbts-bus2", options)), part);

    private static PowerSystem TwoFeeders() => new()
    {
        Buses = [Given.Bus("1") with { IsSlack = true, Customers = 0 }, Given.Bus("2", 10) with { Customers = 100 }],
        Branches =
        [
            new() { Id = "L", FromBus = "1", ToBus = "2", ToDevice = SwitchKind.Disconnect, Outages = new() { FailureRatePerYr = 1, MttrH = 10 } },
            new() { Id = "T", FromBus = "1", ToBus = "2", NormallyOpen = true, RatingMva = 6 },
        ],
    };
}
