namespace Adequa.Tests;

public class OperatorTests
{
    [Theory]
    [InlineData("kumar-6bus", "")]
    [InlineData("rts79-common-cause", "")]
    [InlineData("rts79-common-cause", "L21")]
    [InlineData("saskatchewan", "")]
    public void The_decoupled_flow_finds_the_voltages_of_Newtons(string example, string outages)
    {
        string[] ids = outages.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var state = Adequacy.SolveState(Given.Read(example, "strategy=solve-decoupled,hold-reactive-limits,share-by-reserve,size-reactive-support,relieve-optimally support-voltage-pu=0.5").Unlimited(), ids);
        var flow = Adequacy.SolveFlow(Given.Read(example, "q-limits=true"), ids);
        Assert.Empty(state.Steps);
        Assert.All(flow.Buses.Zip(state.Buses), pair =>
        {
            Assert.Equal(pair.First.VmPu, pair.Second.VmPu.Value, 1e-4);
            Assert.Equal(pair.First.VaDeg, pair.Second.VaDeg.Value, 0.01);
        });
    }

    [Fact]
    public void The_decoupled_method_alone_solves_the_118_bus_case()
    {
        var prepared = new PreparedStudy(Given.Read(Locations.Shared("data/matpower/case118.m"), "network=ac"), StudyPurpose.Flow);
        var model = prepared.CreateAcModel();
        var grid = new OperatingGrid(model, new FlowSchedule(model.Grid, model.Network, [.. model.Grid.Elements.Select(_ => 1.0)], 1, null).Units);
        var rows = Locations.SharedRows("reference/matpower/powerflow/case118.csv");
        var reference = Adequacy.SolveFlow(prepared.Source, []);
        grid.SetEquipment([.. model.Grid.Elements.Select(_ => 1.0)], [.. model.Grid.Units.Select(_ => 1.0)]);
        grid.State.SetLoad(0, 1);
        grid.Begin(new BaseCase([.. rows.Select(_ => 1.0)], new double[118], [.. reference.Buses.Select(bus => bus.GenerationMw / 100)], [], 0));
        grid.SolveFlow(new FastDecoupledPowerFlow(model.Network), enforcesReactiveLimits: false);
        Assert.Equal(FlowStatus.Converged, grid.Status);
        Assert.All(rows.Zip(grid.Flow.Vm), pair => Assert.Equal(pair.First.Number("vm_pu"), pair.Second, 1e-5));
    }

    [Fact]
    public void Pass_1_cuts_the_buses_of_the_thesis_example_by_one_share()
    {
        // Kumar (1984) cuts 8.46 % at each.
        var state = Adequacy.SolveState(Given.Read("rts79-common-cause", $"load-scale={2100.0 / 2850:R}"), ["G16", "G29", "G30", "G31"]);
        var cut = state.Buses.Where(bus => bus.CurtailmentMw > 0).ToArray();
        Assert.Equal(["13", "15", "18", "20"], cut.Select(bus => bus.Id));
        Assert.All(cut, bus => Expect.Relative(0.0846, bus.CurtailmentMw.Value / bus.LoadMw, 0.15));
    }

    [Fact]
    public void A_later_pass_spares_firm_load_with_curtailable_load_further_off()
    {
        // Bus 3, next to the lost units, has 21.25 MW that is curtailable; buses 4 and 5, beyond it, have 10 and 4.
        double[] Shed(int pass) => [.. Adequacy.SolveState(Given.Read("kumar-6bus", $"curtailment-pass={pass} slack-bus=2"), ["G1", "G2"]).Buses.Select(bus => Math.Round(bus.CurtailmentMw.Value, 6))];
        double totalMw = Shed(1)[2];
        Assert.Equal([0, 0, totalMw, 0, 0, 0], Shed(1));
        Assert.Equal(new[] { 0, 0, 21.25, (totalMw - 21.25) * 10 / 14, (totalMw - 21.25) * 4 / 14, 0 }, Shed(2), (expected, actual) => Math.Abs(expected - actual) < 1e-5);
        Assert.Equal(Shed(2), Shed(3));
    }

    [Fact]
    public void A_state_that_the_strategy_cannot_settle_is_reported_and_widens_the_bounds()
    {
        var result = Adequacy.Run(Given.Read("kumar-6bus", "strategy=share-by-reserve load=peak"));

        // Capacity falls short with probability 0.0018, and either of two branches overloads the other with 0.0017.
        Expect.Relative(0.0018 + (2 * 0.0017), result.Run.UnsolvedProbability, 0.02);
        Assert.True(result.System.Lolp.Upper > result.Run.UnsolvedProbability);
        Expect.Warned(result.Warnings, "could not be solved");
    }

    [Fact]
    public void Without_support_a_divergent_state_falls_back_to_DC_and_is_counted()
    {
        var result = Adequacy.Run(Given.Read("kumar-6bus", "strategy=hold-reactive-limits,share-by-reserve,curtail-by-passes,fall-back-to-dc,relieve-optimally load=peak"));
        Assert.Equal(1, result.Enumeration.StateCounts["dc_fallback"]);
        Assert.True(result.Run.DcFallbackProbability > 0);
        Expect.Warned(result.Warnings, "DC");
    }

    [Fact]
    public void A_simulation_with_the_operator_agrees_with_its_enumeration()
    {
        var study = Given.Read("kumar-6bus", "load=peak with=CC1,CC2,S1,S2,S3");
        var simulated = Adequacy.Run(study.Set(settings => settings with { Method = Method.Sequential, Years = 20_000, Enumeration = new() })).System;
        var enumerated = Adequacy.Run(study.Set(settings => settings with { Enumeration = new() { Depth = 4 } })).System;
        Assert.All(new[] { "lolp", "eens", "lolf", "nlc", "elc", "firm_lolp", "severity", "voltage_violations" }, key => Expect.Near(enumerated[key].Value, simulated[key]));
    }

    [Fact]
    public void An_unknown_action_is_refused() => Expect.Refused(() => Adequacy.Run(Given.Read("kumar-6bus", "strategy=share-by-reserves")), "Did you mean \"share-by-reserve\"");
}
