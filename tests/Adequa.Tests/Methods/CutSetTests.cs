namespace Adequa.Tests;

public class CutSetTests
{
    [Fact]
    public void The_worked_example_gives_its_cuts_and_indices()
    {
        var result = Adequacy.Run(StudyReader.Read("four-bus"));
        double[] Of(string bus) => [.. new[] { "lolf", "lole", "mean_duration", "interrupted_power", "eens" }.Select(key => result.At(bus)[key].Value)];
        Assert.Equal([0.079795, 0.503425, 6.30901, 5.58562, 35.2397], Of("A"), (expected, actual) => Math.Abs((actual / expected) - 1) < 1e-5);
        Assert.Equal([1.815411, 23.640411, 13.02207, 71.96233, 941.7123], Of("B"), (expected, actual) => Math.Abs((actual / expected) - 1) < 1e-6);
        Assert.Equal(["A L2 L3", "A L2 L4", "B L2", "B L2 L3", "B L3", "B L3 L4"], result.CutSets.Cuts.Select(cut => $"{cut.Bus} {string.Join(' ', cut.Outages)}").Order());
        Assert.Equal(0.079795 + 1.815411, result.System["lolf_sum"].Value, 1e-6);

        // A's cuts last 20/3 and 6 hours, between 20,000 at one hour and 9,000 at eight.
        double Cost(double perYr, double hours) => perYr * hours * 70 * (20_000 - (11_000 * (hours - 1) / 7));
        Assert.Equal(Cost(12 * 27 / 8760.0, 20.0 / 3) + Cost(15 * 25 / 8760.0, 6), result.At("A").InterruptionCost.Value, 1e-6);
        Assert.Equal([0.25, 0.75], result.CutSets.States.Select(state => state.Weight));
        Assert.True(result.Run.IsApproximate);
    }

    [Fact]
    public void Cuts_are_those_of_the_definition() => Expect.ForAll(40, random =>
    {
        var study = PlainEnumeration.RandomStudy(random);
        study = (study.System with { Load = null }).With(study.Settings with { Method = Method.CutSets, Enumeration = new() { Depth = 3 }, LossAllowanceMw = 0 });
        Equipment[] failing = [.. study.System.Equipment.Where(equipment => equipment.Outages?.MttrH is not null)];
        var sets = Enumerable.Range(0, 1 << failing.Length).Where(set => int.PopCount(set) <= 3).ToDictionary(set => set, set => failing.Where((_, index) => (set >> index & 1) == 1).ToArray());
        var states = sets.ToDictionary(set => set.Key, set => Adequacy.SolveState(study, set.Value.Select(equipment => equipment.Id)));
        if (states.Values.Any(state => !state.IsSolved))
        {
            return;
        }

        foreach (var (bus, actual) in Adequacy.Run(study).Buses.Index())
        {
            bool Interrupts(int set) => states[set].Buses[bus].CurtailmentMw > 1e-6;
            double eens = sets.Keys.Where(set => Interrupts(set) && !sets.Keys.Any(part => part != set && (part & set) == part && Interrupts(part)))
                .Sum(set => sets[set].Aggregate(8760 * states[set].Buses[bus].CurtailmentMw.Value, (product, equipment) => product * (equipment.Outages.MttrH / equipment.Outages.MttfH).Value));
            Assert.Equal(eens, actual.Indices.Eens.Value, 1e-6 * (1 + eens));
        }
    });

    [Theory]
    [InlineData(StateSelection.All, "a b c")]
    [InlineData(StateSelection.High, "c")]
    [InlineData(StateSelection.Low, "a")]
    [InlineData(StateSelection.Average, "b")]
    [InlineData(StateSelection.LargestImport, "b")]
    public void States_are_screened_selected_and_weighed(StateSelection selection, string expected)
    {
        // The unit is out 1 % as long as it is in. State d loses load with nothing out.
        (string Id, double Weight, double LoadMw, double ScheduleMw)[] rows = [("a", 1, 20, 20), ("b", 2, 50, 10), ("c", 1, 90, 80), ("d", 4, 120, 100)];
        PowerSystem Plant(double loadMw, double scheduleMw) => new() { Buses = [Given.Bus("1", loadMw)], Generators = [Given.Unit("G", "1", 100, Given.Fails(1000, 10)) with { PMw = scheduleMw }] };
        var result = Adequacy.Run(Plant(1, 1).With(new() { Select = selection }) with
        {
            OperatingStates = [.. rows.Select(row => new OperatingState { Id = row.Id, Weight = row.Weight, CreateSystem = () => Plant(row.LoadMw, row.ScheduleMw) })],
        });
        var taken = rows.Where(row => expected.Contains(row.Id)).ToArray();
        Assert.Equal(87.6 * taken.Sum(row => row.Weight * row.LoadMw) / taken.Sum(row => row.Weight), result.System.Eens.Value, 1e-9);
        Assert.Equal(("load_lost", 0.5), (result.CutSets.States[3].RejectedFor, result.CutSets.States[3].Weight));
    }

    [Fact]
    public void An_average_day_is_a_whole_day()
    {
        var system = Given.Plant(100, 1, Given.Fails(1000, 10));
        OperatingState[] states = [.. new[] { (Hours: 24, Mw: 20.0), (24, 40), (20, 50), (24, 90) }.SelectMany((day, number) => Enumerable.Range(0, day.Hours).Select(hour =>
            new OperatingState { Id = $"{number} {hour}", Day = new DateOnly(2030, 1, 1 + number), CreateSystem = () => system with { Buses = [Given.Bus("1", day.Mw)] } }))];
        Assert.Equal(87.6 * 40, Adequacy.Run(system.With(new() { Select = StateSelection.Average }) with { OperatingStates = states }).System.Eens.Value, 1e-9);
    }

    [Fact]
    public void A_folder_of_snapshots_is_a_source_and_its_exchanges_count_in_no_index()
    {
        using var folder = new ScratchFolder();
        folder.Write("day.raw", OwnCases.Raw);
        folder.Write("night.raw", OwnCases.Raw.Replace("12.0,3.0", "6.0,1.5"));
        folder.Write("outages.csv", "id,failure_rate_per_yr,mttr_h\n2-4-5-3-w3,1,10");
        folder.Write("load_roles.csv", "bus,id,role\n2,X,exchange");
        folder.Write("state_weights.csv", "id,weight\nday,3\nnight,1");
        var json = Command.Succeed("run", folder.Root, "--json", "--out", folder["out"]).Json;
        Assert.Equal(("cut-sets", 105), ((string)json["settings"]["method"], Math.Round((double)json["system"]["eens"]["value"], 9)));
        Assert.Contains("5,2-4-5-3-w3,", File.ReadAllText(folder["out/cuts.csv"]));

        // With every source out, 52 MW of demand and 5 MW of export are lost.
        folder.Write("events.csv", "id,members,failure_rate_per_yr,mttr_h\nall,1-1 4-1,1,10");
        Assert.Equal(520, Adequacy.Run(folder.Read($"grid={folder["day.raw"]}", "snapshots=" + folder.Root, "select=high")).CutSets.Cuts.Where(cut => cut.Outages is ["all"]).Sum(cut => cut.EensMwh), 1e-9);
        Expect.Refused(() => Adequacy.Run(folder.Read("method=sequential")), "Only cut sets take operating states");
        folder.Replace("night.raw", "30.0,8.0", "x,8.0");
        Expect.Refused(() => folder.Read(), "night.raw, line 10");
    }

    [Theory]
    [InlineData(Method.Sequential)]
    [InlineData(Method.Enumeration)]
    public void Other_methods_count_only_demand_too(Method method)
    {
        var system = Given.Plant(100, 60, Given.Fails(900, 100)) with { Exchanges = [new Exchange { Id = "X", Bus = "1", ExportMw = 30 }] };
        var eens = Adequacy.Run(system.With(new() { Method = method, Years = method == Method.Sequential ? 2000 : null })).System.Eens;
        Assert.Equal(876 * 60, eens.Value, (4 * eens.StandardError) ?? 1e-5);
        var state = Adequacy.SolveState(system.With(), ["G"]);
        Assert.Equal((60, 30), (Math.Round(state.CurtailmentMw.Value, 9), Math.Round(state.Buses[0].ExportMw, 9)));
    }

    [Fact]
    public void A_delivery_points_unreadable_cost_is_blamed_on_its_own_table_alone()
    {
        using var folder = ScratchFolder.WithExample("four-bus");
        folder.Write("delivery_points.csv", "id,cost_per_mwh\nA,n/a");
        Assert.DoesNotContain("buses.csv", Expect.Refused(() => folder.Read(), "delivery_points.csv, row 2"));
    }

    [Fact]
    public void Settings_that_cannot_apply_are_refused_or_named()
    {
        using var folder = new ScratchFolder();
        Expect.Refused(() => Given.Read("four-bus", $"state-weights={folder.Write("weights.csv", "id,weight\nload 1,1")}"), "the study has none");
        folder.Write("case.raw", OwnCases.Raw);
        Expect.Refused(() => folder.Read($"market={folder["weights.csv"]}"), "both are given");
        Expect.Warned(Adequacy.Run(Given.Read("four-bus", "years=5 termination=true max-rounds=3")).Warnings, "no use for years, termination, the operator's settings");
        Expect.Warned(Adequacy.Run(Given.Read("kumar-6bus", "depth=6")).Warnings, "The depth of 6 is not reached");
    }

    [Theory]
    [InlineData("consumption_UP,consumption_DOWN,production_UP\n5,50,40", "lacks production_DOWN")]
    [InlineData("consumption_UP,consumption_DOWN,production_UP,production_DOWN,import_UP_from_MARS\n5,50,40,15,0", "The zone MARS")]
    [InlineData("consumption_UP,consumption_DOWN,production_UP,production_DOWN\n5,,40,15", "row 2")]
    [InlineData("consumption_UP,consumption_DOWN,production_UP,production_DOWN,import_UP_frm_DOWN\n5,50,40,15,0", "column import_UP_frm_DOWN: This is not a column")]
    [InlineData("id,consumption_UP,consumption_DOWN,production_UP,production_DOWN\na,5,50,40,15\na,5,50,40,15", "row 3, value \"a\": This hour is repeated")]
    [InlineData("weight,consumption_UP,consumption_DOWN,production_UP,production_DOWN\n0,5,50,40,15", "row 2, column weight")]
    public void A_faulty_market_table_is_refused(string table, string message)
    {
        using var folder = new ScratchFolder();
        Expect.Refused(() => Given.Read(folder.Write("case.raw", OwnCases.Raw), $"market={folder.Write("market.csv", table)}"), message);
    }
}
