using System.Numerics;

namespace Adequa.Tests;

public sealed class PsseTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("psse/11BUS_KUNDUR_30.raw")]
    [InlineData("psse/Benchmark_4ger_33_2015.raw")]
    [InlineData("psse/ieee14.raw")]
    [InlineData("psse/SouthCarolina500.RAW")]
    [InlineData("psse/case5_2_lcc.raw")]
    [InlineData("psse/ieee-14-bus_d_rename_lodf.raw")]
    [InlineData("psse/IEEE_14_v35_3_nudox.raw")]
    [InlineData("psse/IEEE_24_bus_rev35.raw", 1e-3, 0.05)]
    [InlineData("nordic44/snapshots/N44_20150325_h18_after_PF.raw")]
    public void A_flat_start_returns_the_stored_voltages(string file, double pu = 1e-4, double degrees = 0.01)
    {
        var study = Given.Read(Locations.Shared($"data/{file}"), "q-limits=true");
        var flow = Adequacy.SolveFlow(study, []);
        var pairs = study.System.Buses.Zip(flow.Buses).ToArray();
        var (inPu, inDegrees) = (pairs.Max(pair => Math.Abs(pair.First.VmPu.Value - pair.Second.VmPu)), pairs.Max(pair => Math.Abs(pair.First.VaDeg.Value - pair.Second.VaDeg)));
        Assert.True(!flow.StartedFromFile && inPu <= pu && inDegrees <= degrees, $"{inPu} pu, {inDegrees} degrees");
        Figures.Record("psse", Path.GetFileName(file), pairs.Length, Math.Round(inPu, 6), Math.Round(inDegrees, 4));
    }

    [Theory]
    [InlineData("t_psse_case3.raw")]
    [InlineData("ejemplo_facts.raw")]
    public void The_sample_case_balances_where_it_can_and_tells_what_is_left_out(string file)
    {
        var study = StudyReader.Read(Locations.Shared($"data/psse/{file}"));
        Assert.All("101 102 202 204 206 207 211 214 215 216 217 218 3003 3004 3007 3009 3011".Split(' '), bus => Assert.InRange(StoredVoltages.SurplusAt(study.System, bus).Magnitude, 0, 0.7));
        Expect.Warned(study.Warnings, "FACTS devices are left out");
        Expect.Warned(study.Warnings, "multi-terminal DC lines are left out");
    }

    [Fact]
    public void Its_transformers_are_the_same_in_other_units()
    {
        static IEnumerable<Branch> Of(string file) => StudyReader.Read(Locations.Shared($"data/psse/{file}")).System.Branches.Where(branch => branch.IsTransformer && !branch.Id.Contains("-w"));
        var pairs = Of("t_psse_case3.raw").Join(Of("ejemplo_facts.raw"), Ends, Ends, (plain, other) => (plain, other)).ToArray();
        Assert.Equal(14, pairs.Length);
        Assert.All(pairs, pair => Assert.Equal(Numbers(pair.plain), Numbers(pair.other), (expected, actual) => Math.Abs(expected - actual) <= 2e-5));
        static (string, string) Ends(Branch branch) => (branch.FromBus, branch.ToBus);
    }

    [Theory]
    [InlineData("1,1,1,0.001,-0.004", "0.002,0.05,100", "1.045,0", "0.95,0")]
    [InlineData("2,2,1,0.001,-0.004", "0.001,0.025,50", "229.9,0", "19,0")]
    [InlineData("3,3,2,121000,0.00997791561399474", "50000,0.0250199920063936,50", "0.95,242", "1,19")]
    public void Every_code_gives_the_same_transformer(string codes, string impedance, string first, string second)
    {
        // On 50 MVA and 242 kV, 0.001 − j0.004 pu is 121 kW and 0.998 %; and 0.001 + j0.025 pu is 50 kW and 2.502 %.
        var branch = Read(OwnCases.Raw.Replace(OwnCases.Transformer, $"2,3,0,'T',{codes}\n{impedance}\n{first}\n{second}\n")).System.Branches[2];
        Assert.Equal([0.002 * 0.9025, 0.05 * 0.9025, 1.1, 0.001, -0.004], Numbers(branch), (expected, actual) => Math.Abs(expected - actual) < 1e-9);
    }

    [Fact]
    public void Loads_shunts_areas_and_windings_are_read()
    {
        var study = Read(OwnCases.Raw);
        var system = study.System;
        Assert.Equal((40, 10, 0.25, "DOWN"), (system.Buses[2].LoadMw, system.Buses[2].LoadMvar, system.Buses[2].CurtailablePu, system.Buses[2].Area));
        Assert.Equal((5, -3, 4, 8), (system.Buses[1].ShuntMvar, system.Compensators[0].QMinMvar, system.Compensators[0].QMvar, system.Compensators[0].QMaxMvar));
        Assert.Equal([("1-2-1", 120, 60), ("1-2-2", null, null)], system.Branches.Take(2).Select(line => (line.Id, line.EmergencyRatingMva, line.LengthKm)));

        // Between windings there are 0.2, 0.2 and 0.3 pu.
        Assert.Equal([0.15, 0.05, 0.15], system.Branches.Skip(3).Select(leg => Math.Round(leg.XPu.Value, 12)));
        Expect.Warned(study.Warnings, "FACTS devices are left out: UPFC");
    }

    [Fact]
    public void A_converter_follows_its_equations_where_the_case_is_not_solved()
    {
        // 10 MW at 100 kV over 5 ohm; each bridge's ideal voltage is 1.35 times 79.2 kV times its bus's voltage.
        double currentKa = (Math.Sqrt(10_000 + 200) - 100) / 10;
        var link = Read(OwnCases.Raw).System.DcLines[0];
        Assert.Equal(5 * currentKa * currentKa, link.LossMw, 1e-9);
        Assert.Equal(3 * Math.Sqrt(2) / Math.PI * 79.2 * 1.02 * currentKa, new Complex(10, link.FromMvar).Magnitude, 1e-9);
        var flow = Adequacy.SolveFlow(Read(OwnCases.Raw), []);
        Assert.Equal(57 + flow.Branches.Sum(branch => branch.FromMw + branch.ToMw), flow.Buses.Sum(bus => bus.GenerationMw), 1e-5);
    }

    [Fact]
    public void Line_end_shunts_go_out_with_their_line()
    {
        double[] Voltages(string text, params string[] outages) => [.. Adequacy.SolveFlow(Read(text), outages).Buses.Select(bus => Math.Round(bus.VmPu, 8))];
        string without = OwnCases.Raw.Replace("0,-0.02,0,-0.03", "0,0,0,0");
        Assert.Equal(Voltages(without.Replace("2,'1',1,0.0,5.0", "2,'1',1,0.0,2.0")), Voltages(OwnCases.Raw));
        Assert.Equal(Voltages(without, "1-2-1"), Voltages(OwnCases.Raw, "1-2-1"));
    }

    [Theory]
    [InlineData("30.0,8.0", "30.O,8.0", "line 10: Field 6, \"30.O\", is not a number, in the load data")]
    [InlineData("5,'1',1,2", "6,'1',1,2", "line 12: Bus 6 is not among the buses, in the load data")]
    [InlineData("100.0, 33", "100.0, 29", "line 1: Revision 29 cannot be read")]
    [InlineData("0 / END OF FIXED SHUNT DATA, BEGIN GENERATOR DATA\n", "", "line 18: This ends the generator data too early or too late, in the fixed shunt data")]
    [InlineData("1.0,0,0,20\n", "", "line 27: The record lacks some of its lines, in the transformer data")]
    [InlineData("'TOWN'", "'TOWN", "line 6: A quote is not closed, in the bus data")]
    [InlineData("'T',1,1,1", "'T',1,4,1", "line 23: Field 6, \"4\", is not a whole number from 1 to 3, in the transformer data")]
    public void A_malformed_file_is_refused_with_its_line_and_section(string oldText, string newText, string message) =>
        Expect.Refused(() => Read(OwnCases.Raw.Replace(oldText, newText)), message);

    [Fact]
    public void A_file_cut_anywhere_in_its_data_is_refused()
    {
        for (int length = 1; length < OwnCases.Raw.IndexOf("4.0,2,4.0,1,-3.0", StringComparison.Ordinal) + 17; length += 3)
        {
            Assert.Matches(@"line \d+: .* in the [a-zA-Z -]+ data", Expect.Refused(() => Read(OwnCases.Raw[..length])));
        }
    }

    [Theory]
    [InlineData("case.raw", OwnCases.Raw)]
    [InlineData("case.m", OwnCases.Matpower)]
    public void No_mutation_crashes_or_hangs(string name, string original)
    {
        string[] pieces = ["", "0", "-1", "1", "2", "3", "4", "35", "30", "1e308", "1e-308", "NaN", "Inf", "999999999999", "'", "\"", ",", "/", "\n", "Q", "[", "]", "(", ")", ":", ";", "=", "%", "...", "é", "\t", "@!"];
        int refused = 0;
        Expect.ForAll(500, random =>
        {
            string text = original;
            for (int count = random.Next(1, 4); count > 0; count--)
            {
                var words = System.Text.RegularExpressions.Regex.Matches(text, random.Pick(@"[\w.-]+", @"[\w.-]+", @"[^\n]*\n", "."));
                var word = words[random.Next(words.Count)];
                text = text[..word.Index] + (random.Next(4) == 0 ? word.Value + word.Value : random.Pick(pieces)) + text[(word.Index + word.Length)..];
            }

            string path = _folder.Write(name, text);
            var work = Task.Run(() => Record.Exception(() => (Adequacy.SolveFlow(StudyReader.Read(path), []), Adequacy.SolveState(StudyReader.Read(path), []))));
            var error = work.WaitAsync(TimeSpan.FromMinutes(1)).GetAwaiter().GetResult();
            Assert.True(error is null or InvalidInputException, $"{error}\n{text}");
            refused += error is null ? 0 : 1;
        });
        Assert.InRange(refused, 300, int.MaxValue);
    }

    private static double[] Numbers(Branch branch) => [branch.RPu.Value, branch.XPu.Value, branch.Tap.Value, branch.GFromPu, branch.BFromPu];

    private Study Read(string text) => StudyReader.Read(_folder.Write("case.raw", text));
}
