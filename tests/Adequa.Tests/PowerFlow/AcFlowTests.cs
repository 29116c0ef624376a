namespace Adequa.Tests;

public class AcFlowTests
{
    public static TheoryData<string> Cases =>
    [
        "case9", "case14", "case24_ieee_rts", "case30", "case_ieee30", "case33bw", "case57", "case118", "case300", "case_RTS_GMLC", "case1354pegase", "case2383wp", "case_ACTIVSg2000",
    ];

    [Theory]
    [MemberData(nameof(Cases))]
    public void Voltages_are_those_of_MATPOWER(string name)
    {
        var flow = Adequacy.SolveFlow(StudyReader.Read(Locations.Shared($"data/matpower/{name}.m")), []);
        AssertVoltages(name, flow, $"powerflow/{name}", "");
        var summary = Locations.SharedRows("reference/matpower/powerflow/summary.csv").Single(row => row["case"] == name);
        var slack = flow.Buses.Single(bus => bus.Type == "slack");
        Assert.False(flow.StartedFromFile);
        Assert.Equal(summary.Number("branch_loss_mw"), flow.LossesMw, 1e-4);
        Assert.Equal(summary.Number("ref_bus_pg_mw"), slack.GenerationMw, 1e-4);
        Assert.Equal(summary.Number("ref_bus_qg_mvar"), slack.GenerationMvar, 1e-4);
    }

    [Theory]
    [InlineData("case14")]
    [InlineData("case118")]
    [InlineData("case300")]
    public void With_reactive_limits_they_are_too(string name)
    {
        var flow = Adequacy.SolveFlow(Given.Read(Locations.Shared($"data/matpower/{name}.m"), "q-limits=true"), []);
        AssertVoltages($"{name}, reactive limits", flow, $"powerflow_qlim/{name}", "free_slack_");
        Assert.Equal(
            Locations.SharedRows($"reference/matpower/powerflow_qlim/{name}.csv").Select(row => row["free_slack_final_type"] switch { "1" => "pq", "2" => "pv", _ => "slack" }),
            flow.Buses.Select(bus => bus.Type));
    }

    [Fact]
    public void Each_island_with_a_unit_has_a_slack_and_the_others_are_dead()
    {
        var flow = Adequacy.SolveFlow(StudyReader.Read("rts79-ac"), ["L11", "L5", "L10"]);
        Assert.Equal([("1", "slack"), ("6", "dead"), ("7", "slack")], flow.Buses.Where(bus => bus.Type is "slack" or "dead").Select(bus => (bus.Id, bus.Type)));
        Assert.Equal(125.4, flow.Buses[6].GenerationMw, 1e-6);
        Assert.Equal(2850 - 136.8 + flow.LossesMw, flow.Buses.Sum(bus => bus.GenerationMw), 1e-4);
        Expect.Warned(flow.Warnings, "are dead: 6");
    }

    [Fact]
    public void A_failure_names_the_weak_bus_and_how_much_can_be_carried()
    {
        // A lossless line of 0.5 pu from a 1 pu source carries at most 100 MW at unity power factor: 80 % of this load.
        using var folder = new ScratchFolder();
        folder.Write("buses.csv", "id,load_mw,load_mvar\nplant,0,0\nnear,5,0\nfar,125,0");
        folder.Write("generators.csv", "id,bus,capacity_mw,v_set_pu,p_mw\nG,plant,500,1,0");
        folder.Write("branches.csv", "id,from_bus,to_bus,r_pu,x_pu,b_pu\nA,plant,near,0,0.1,0\nB,plant,far,0,0.5,0");
        var command = Command.Run("flow", folder.Root, "--json");
        Assert.Equal((1, false, "far"), (command.ExitCode, (bool)command.Json["converged"], (string)command.Json["likely_bus"]));
        Assert.Contains("up to about 79 %", (string)command.Json["likely_cause"]);

        // At half of that limit, V² = (1 + √(1 − 0.5²)) / 2.
        var buses = Command.Succeed("flow", folder.Root, "--load-scale", "0.4", "--json").Json["buses"];
        Assert.Equal(Math.Sqrt((1 + Math.Sqrt(0.75)) / 2), (double)buses[2]["vm_pu"], 1e-9);
    }

    [Fact]
    public void Where_a_flat_start_fails_the_files_voltages_are_tried()
    {
        // Two shifters in a row turn the far bus by 170 degrees.
        var system = new PowerSystem
        {
            Buses = [Given.Bus("1"), Given.Bus("2") with { VaDeg = -85 }, Given.Bus("3", 50) with { LoadMvar = 10, VaDeg = -170 }],
            Generators = [Given.Unit("G", "1", 100) with { VSetPu = 1 }],
            Branches = [.. new[] { Given.Line("A", "1", "2", 0.1), Given.Line("B", "2", "3", 0.1) }.Select(line => line with { RPu = 0.01, ShiftDeg = 85 })],
        };
        var flow = Adequacy.SolveFlow(system.With(), []);
        var plain = Adequacy.SolveFlow((system with { Branches = [.. system.Branches.Select(line => line with { ShiftDeg = 0 })] }).With(), []);
        Assert.True(flow.StartedFromFile);
        Assert.Equal(plain.Buses[2].VmPu, flow.Buses[2].VmPu, 1e-8);
        Assert.Equal(plain.Buses[2].VaDeg - 170, flow.Buses[2].VaDeg, 1e-6);
    }

    private static void AssertVoltages(string key, FlowResult flow, string reference, string prefix)
    {
        var rows = Locations.SharedRows($"reference/matpower/{reference}.csv");
        Assert.Equal(rows.Select(row => row["bus"]), flow.Buses.Select(bus => bus.Id));
        double largest = rows.Zip(flow.Buses).Max(pair =>
            Math.Max(Math.Abs(pair.First.Number(prefix + "vm_pu") - pair.Second.VmPu), double.DegreesToRadians(Math.Abs(pair.First.Number(prefix + "va_deg") - pair.Second.VaDeg))));
        Assert.InRange(largest, 0, 1e-6);
        Figures.Record("flows", key, flow.Iterations, Math.Round(largest, 10));
    }
}
