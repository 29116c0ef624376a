using System.Globalization;

namespace Adequa.Tests;

/// <summary>Against an independent recomputation of Kumar (1984), whose tables are lettered A to G.</summary>
public class EnumerationReferenceTests
{
    private const string Plain = "strategy=none load=peak termination=false";

    public static string Example(string system) => system switch { "6bus" => "kumar-6bus", "rts" => "rts79-common-cause", _ => "saskatchewan" };

    [Fact]
    public void A_Base_cases() => Assert.All(Table('A'), row =>
    {
        var flow = Adequacy.SolveFlow(Given.Read(Example(row[0]), "q-limits=true"), []);
        var lowest = flow.Buses.MinBy(bus => bus.VmPu);
        Same(row[3], flow.Buses.Single(bus => bus.Type == "slack").GenerationMw);
        Same(row[4], flow.LossesMw);
        Assert.Equal(row[5], FormattableString.Invariant($"{lowest.VmPu:F4} ({lowest.Id})"));
    });

    [Fact]
    public void B_Unit_states_by_level() => Assert.All(Table('B'), row =>
    {
        var states = Run(row[0], $"{Plain} network=none perfect=branches unit-depth={row[1]}").Enumeration;
        Assert.Equal((Number(row[2]), Number(row[3])), (states.StateCounts["unit"], states.StatesSolved - 1));
        Same(row[5], states.Probability);
        Same(row[8], states.StateFrequencyPerYr.Value);
        Assert.Equal(Number(row[7]), states.Probability, 0.0014);
    });

    [Fact]
    public void C_and_D_Level_2_and_islanding() => Assert.All(Table('C').Zip(Table('D')), rows =>
    {
        var (level, islands) = rows;
        string options = $"{Plain} network=dc{(level[0] == "rts" ? " without=CC1,CC2,CC3,CC4,CC5,CC6,CC7" : "")}";
        var both = Run(level[0], $"{options} depth=2").Enumeration;
        var branches = Run(level[0], $"{options} perfect=units").Enumeration;
        Assert.Equal((Number(level[1]), Number(level[2])), (both.StateCounts["branch"], both.StateCounts["mixed"]));
        Same(level[3], branches.Probability);
        Same(level[5], both.Probability);
        Assert.Equal(Number(level[6]), both.Probability, 0.001);
        Assert.Equal((Number(islands[1]) + Number(islands[2]), islands[3].Split(',').Length), (branches.StateCounts["bus_isolation"], branches.StateCounts["split"]));
    });

    [Fact]
    public void E_Termination() => Assert.All(Table('E'), row =>
    {
        var states = Run(row[0], "strategy=none load=peak network=none perfect=branches", AllowanceMw(row[0])).Enumeration;
        Same(row[1], states.Probability);
        Same(row[4], states.TerminatedProbability.Value);
        Same(row[7], states.StateFrequencyPerYr.Value);
        Assert.Equal(Number(row[5]), states.TerminatedProbability.Value, 1e-4);
    });

    [Fact]
    public void F_Units_alone() => Assert.All(Table('F').Where(row => !row[1].Contains("Table")), row =>
    {
        string options = "strategy=none load=peak network=none perfect=branches";
        if (row[1].Contains("all states"))
        {
            var exact = Run(row[0], $"{options} termination=false precision=0.00001%").System;
            Same(row[3], exact.Lolp.Value);
            Same(row[4], exact.Lolf.Value);
            Same(row[6], exact.Eens.Value);
            return;
        }

        var result = Run(row[0], $"{options} termination={row[1].Contains("terminated")}", row[1].Contains("losses") ? AllowanceMw(row[0]) : 0);
        Assert.Equal(Number(row[2]), result.Enumeration.StateCounts["curtailment"]);
        AssertRow(row[3..], result.System, "nlc");
    });

    [Fact]
    public void G_The_6_bus_system_with_DC_flows() => Assert.All(Table('G').Where(row => !row[1].Contains("Table")), row =>
    {
        string load = row[0] == "annual" ? "" : FormattableString.Invariant($"load=peak load-scale={Number(row[0]) / 185:R}");
        string states = row[1].Contains("all states") ? "precision=0.00001%" : "";
        bool hasEvents = row[1].Contains("common cause");
        var result = Run("6bus", $"strategy=none network=dc {load} {states} termination={row[1].Contains("terminated")} {(hasEvents ? "with=CC1,CC2" : "")}", row[1].Contains("losses") ? 5.25 : 0);
        if (hasEvents)
        {
            Assert.All(new[] { (2, "lolp"), (3, "lolf"), (5, "eens") }, column => Expect.Relative(Number(row[column.Item1]), result.System[column.Item2].Value, 0.005));
        }
        else
        {
            AssertRow(row[2..], result.System, states.Length > 0 ? "lolf_by_outages" : "nlc");
        }

        Figures.Record("enumeration-dc", $"{row[0]}, {row[1]}", row[2], Math.Round(result.System["lolp_enumerated"].Value, 8), row[5], Math.Round(result.System["eens_enumerated"].Value, 3));
    });

    [Theory]
    [InlineData("L1 L6", 23)]
    [InlineData("L1 L2", 17.155)]
    [InlineData("L5 L8", 40)]
    [InlineData("L2 L3", 0)]
    public void G_Single_states(string outages, double mw) =>
        Assert.Equal(mw, Adequacy.SolveState(Given.Read("kumar-6bus", "strategy=none network=dc"), outages.Split(' ')).CurtailmentMw.Value, 0.0005);

    /// <summary>Fitted by the recomputation to the thesis's unit-only tables.</summary>
    public static double AllowanceMw(string system) => system switch { "6bus" => 5.25, "rts" => 42, _ => 95 };

    /// <summary>Annualized indices are for 8760 h, so the RTS's profile of 8736 h is dropped.</summary>
    public static RunResult Run(string system, string options, double allowanceMw = 0)
    {
        var study = Given.Read(Example(system), options).Set(settings => settings with { LossAllowanceMw = allowanceMw, Attribution = false });
        return Adequacy.Run(study.Settings.Load == LoadModel.Peak ? (study with { System = study.System with { Load = null } }).Set(settings => settings with { LoadStepMw = null }) : study);
    }

    private static void AssertRow(string[] cells, IndexSet indices, string frequencyKey) =>
        Assert.All(cells.Zip(["lolp_enumerated", frequencyKey, "elc", "eens_enumerated", "severity_enumerated"]).Where(cell => cell.First.Length > 0), cell => Same(cell.First, indices[cell.Second].Value));

    /// <summary>To 1e-5, or the last digit shown.</summary>
    private static void Same(string expected, double actual) =>
        Assert.Equal(Number(expected), actual, Math.Max(1e-5 * Math.Abs(Number(expected)), Math.Pow(10, -expected.Split('.').ElementAtOrDefault(1)?.Length ?? 0)));

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static string[][] Table(char letter) => [.. File.ReadLines(Locations.Shared("reference/kumar-1984/README.md"))
        .SkipWhile(line => !line.StartsWith($"### {letter}.", StringComparison.Ordinal)).Skip(4).TakeWhile(line => line.StartsWith('|'))
        .Select(line => line.Replace("*", "").Split('|', StringSplitOptions.TrimEntries)[1..^1])];
}
