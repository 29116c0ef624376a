namespace Adequa.Tests;

public sealed class MatpowerTests : IDisposable
{
    /// <summary>A made-up case with the quirks of real ones.</summary>
    internal const string Case = """
        function grid = three_buses  % it's a comment
        %{
        grid.baseMVA = 1;
        %}
        grid.version = '2';
        grid.baseMVA = 50;
        grid.bus = [ %% kW, converted below
            10  3  0      0    0 0 1 1 0 400/sqrt(4) 1 1.1 0.9;
            20, 1, 90e3,  1e4, 0,0,1,1,0,200,        1,1.1,0.9
            35  1  -5000  0    0 0 2 1 0 100 ... continued
                1 1.1 0.9;   % a negative load
            40  4  7000   0    0 0 2 1 0 0   1 1.1 0.9;
        ];
        grid.gen = [10 0 0 Inf -Inf 1 100 1 120 10; 35 0 0 5 -5 1 100 0 30 0; 35 0 0 5 -5 1 100 1 20 0];
        grid.branch = [
            10 20 0 0.2   0 40 45 50 0    0  1;
            10 35 0 -0.05 0 0  0  0  1.02 -3 1;
            20 35 0 0     0 10 0  0  0    0  0;
            35 40 0 0.1   0 10 12 0  0    0  1;
        ];
        grid.dcline = [35 20 1 0 0 0 0 1 1 -10 25 -Inf Inf -Inf Inf 0 0];
        grid.bus_name = {'it''s 50% [north'; 'b;'; "c"; 'Ås'};
        grid.genfuel = {
            'coal';
            'ng';
            'Hydro';
        };
        [PQ, PV, REF, NONE, BUS_I, BUS_TYPE, ...
            PD, QD] = idx_bus;
        grid.bus(:, [PD, QD]) = grid.bus(:, [PD QD]) / 10^3;
        fixed = 0;
        if fixed
            grid.gen(end, 9) = unknown(1);
        end
        function y = unused(x)
        y = x;
        """;

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_case_is_read_as_MATLAB_would_run_it()
    {
        var study = StudyReader.Read(_folder.Write("case.m", Case));
        var system = study.System;
        Assert.Equal(50, system.BaseMva);
        Assert.Equal([("10", 0, 200, "1"), ("20", 90, 200, "1"), ("35", -5, 100, "2"), ("40", 0, null, "2")], system.Buses.Select(bus => (bus.Id, bus.LoadMw, bus.BaseKv, bus.Area)));
        Assert.Equal([("G1", 120, "coal", true), ("G2", 30, "ng", false), ("G3", 20, "Hydro", true)], system.Generators.Select(unit => (unit.Id, unit.CapacityMw, unit.Fuel, unit.InService)));
        Assert.Equal(
            [(0.2, 40, 50, null, 0, true), (-0.05, null, null, 1.02, -3, true), (0, 10, null, null, 0, false), (0.1, 10, 12, null, 0, false)],
            system.Branches.Select(branch => (branch.XPu, branch.RatingMva, branch.EmergencyRatingMva, branch.Tap, branch.ShiftDeg, branch.InService)));
        Expect.Warned(study.Warnings, "isolated buses");
        Expect.Warned(study.Warnings, "G2");

        // Bus 20 gets 40 MW over L1 and 25 MW over the DC line; without G1 only 20 + 5 MW exist.
        Assert.Equal(25, Adequacy.SolveState(study, []).CurtailmentMw.Value, 1e-9);
        Assert.Equal(50, Adequacy.SolveState(study, ["DC1"]).CurtailmentMw.Value, 1e-9);
        Assert.Equal(65, Adequacy.SolveState(study, ["G1"]).CurtailmentMw.Value, 1e-9);
    }

    [Theory]
    [InlineData("10 20 0 0.2 ", "10 21 0 0.2 ", "line 16, column T_BUS, value \"21\"")]
    [InlineData("10 20 0 0.2 ", "10 20 0 0 ", "line 16, column BR_X")]
    [InlineData("10 20 0 0.2 ", "10 20 0.2 ", "line 16: The row has 10 numbers where others have 11")]
    [InlineData("1 120 10", "1 -120 10", "line 14, column PMAX")]
    [InlineData("    40  4", "    35  4", "line 12, column BUS_I")]
    [InlineData("fixed = 0", "fixed = 1", "line 33: This statement cannot be evaluated")]
    [InlineData("fixed = 0", "grid = scale_load(2, grid)", "scale_load")]
    [InlineData("grid.gen = ", "grid.units = ", "mpc.gen")]
    public void A_fault_is_named_by_line(string oldText, string newText, string cause) =>
        Expect.Refused(() => Adequacy.Check(StudyReader.Read(_folder.Write("case.m", Case.Replace(oldText, newText)))), "case.m", cause);

    [Fact]
    public void A_file_cut_off_before_its_last_required_matrix_ends_is_refused()
    {
        int end = Case.IndexOf("];\ngrid.dcline", StringComparison.Ordinal);
        Assert.All(Enumerable.Range(0, end + 1), length => Expect.Refused(() => StudyReader.Read(_folder.Write("case.m", Case[..length])), "case.m"));
    }

    [Fact]
    public void Every_distributed_case_serves_its_load()
    {
        string[] files = [.. new[] { "matpower", "pglib" }.SelectMany(folder => Directory.GetFiles(Locations.Shared($"data/{folder}"), "*.m"))];
        Assert.Equal(21, files.Length);
        Assert.All(files, file => Assert.Equal(0, Adequacy.Check(StudyReader.Read(file)).Intact.CurtailmentMw));
    }

    [Fact]
    public void The_unit_conversions_of_case33bw_are_applied()
    {
        // Baran and Wu (1989): 3715 kW in all, and 0.0922 + j0.0470 ohm on the first section at 12.66 kV.
        var system = StudyReader.Read(Locations.Shared("data/matpower/case33bw.m")).System;
        Assert.Equal(3.715, system.Buses.Sum(bus => bus.LoadMw), 1e-12);
        Assert.Equal(0.0470 / (12.66 * 12.66 / 10), system.Branches[0].XPu.Value, 1e-12);
        Assert.Equal(5, system.Branches.Count(branch => !branch.InService));
    }

    [Fact]
    public void An_id_wins_over_rules_and_the_first_rule_over_later_ones()
    {
        string outages = _folder.Write("outages.csv", """
            id,kind,fuel,min_kv,max_kv,min_mw,max_mw,forced_outage_rate
            ,generator,hydro,,,,,0.01
            ,generator,,,,100,,0.02
            ,generator,,,,,,0.03
            ,transformer,,,,,,0.04
            ,line,,150,250,,,0.05
            ,line,,300,,,,0.06
            ,dc_line,,,,,,0.07
            L3,,,,,,,0.08
            """);
        var study = Given.Read(_folder.Write("case.m", Case), $"outages={outages}");
        Assert.Equal([0.02, 0.03, 0.01, 0.05, 0.04, 0.08, null, 0.07], study.System.Equipment.Select(equipment => equipment.Outages?.ForcedOutageRate));
        Expect.Warned(study.Warnings, "row 7: This rule applies to nothing");
    }

    [Theory]
    [InlineData("G9,,0.1", "G9")]
    [InlineData("G1,,0.1\nG1,,0.2", "repeated")]
    [InlineData("G1,line,0.1", "No branch has the id")]
    [InlineData(",generater,0.1", "Did you mean \"generator\"")]
    [InlineData(",,0.1", "needs a kind")]
    [InlineData(",generator,5", "outages.csv, row 2, column forced_outage_rate")]
    public void A_faulty_outage_table_is_refused(string rows, string cause) => Expect.Refused(
        () => Adequacy.Check(Given.Read(_folder.Write("case.m", Case), $"outages={_folder.Write("outages.csv", "id,kind,forced_outage_rate\n" + rows)}")), cause);
}
