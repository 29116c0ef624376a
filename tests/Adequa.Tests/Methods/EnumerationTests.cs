namespace Adequa.Tests;

public class EnumerationTests
{
    [Fact]
    public void Bounds_hold_the_brute_force_answer_however_states_are_chosen_and_close_on_it()
    {
        int open = 0;
        Expect.ForAll(60, random =>
        {
            var study = PlainEnumeration.RandomStudy(random);
            if (PlainEnumeration.Of(study) is not { } plain)
            {
                return;
            }

            EnumerationSettings[] choices =
            [
                .. Enumerable.Range(0, 7).SelectMany(depth => new EnumerationSettings[] { new() { Depth = depth }, new() { Depth = depth, Termination = true } }),
                new() { UnitDepth = 2, BranchDepth = 1, MixedDepth = 0 }, new() { ProbabilityCutoff = 1e-3 }, new() { FrequencyCutoffPerYr = 5 }, new() { Contingencies = [["Twin"], ["G0", "Twin"]] }, new(),
            ];
            foreach (var indices in choices.Select(choice => Run(study, choice).System))
            {
                Assert.InRange(plain.LoleH, indices.Lole.Lower.Value - 1e-9, indices.Lole.Upper.Value + 1e-9);
                Assert.InRange(plain.LoleH / 3, indices.Lolp.Lower.Value - 1e-9, indices.Lolp.Upper.Value + 1e-9);
                Assert.InRange(plain.EensMwh, indices.Eens.Lower.Value - 1e-6, indices.Eens.Upper.Value + 1e-6);
                open += indices.Eens.Lower < plain.EensMwh - 1e-4 ? 1 : 0;
            }

            var all = Run(study, new() { Depth = 6 }).System;
            Assert.Equal(all.Eens.Lower.Value, all.Eens.Upper.Value, 1e-7);
            Assert.Equal(plain.Lolf, all.Lolf.Value, 1e-9);

            // Without a network, a branch's outage is no change of state.
            Assert.True(study.Settings.Network == NetworkModel.None || Math.Abs(plain.StateFrequencySum - all["nlc"].Value) < 1e-9);
        });
        Assert.True(open > 200, $"Only {open} runs left anything out.");
    }

    [Fact]
    public void Bounds_of_buses_hold_too() => Expect.ForAll(60, random =>
    {
        var study = PlainEnumeration.RandomStudy(random).Set(settings => settings with { Shed = random.Pick(ShedRule.Cost, ShedRule.Least) });
        foreach (var (all, part) in Run(study, new() { Depth = 6 }).Buses.Zip(Run(study, new() { Depth = random.Next(3), Termination = random.Next(2) == 0 }).Buses))
        {
            Assert.InRange(all.Indices.Eens.Value, part.Indices.Eens.Lower.Value - 1e-9, part.Indices.Eens.Upper.Value + 1e-9);
            Assert.InRange(all.Indices.Lole.Value, part.Indices.Lole.Lower.Value - 1e-9, part.Indices.Lole.Upper.Value + 1e-9);
        }
    });

    [Fact]
    public void Merging_identical_units_changes_nothing()
    {
        int merged = 0;
        Expect.ForAll(100, random =>
        {
            var study = PlainEnumeration.RandomStudy(random);
            study = study with { System = study.System with { Generators = [.. study.System.Generators, study.System.Generators[0] with { Id = "Triplet" }] } };
            var together = Run(study, new() { Depth = random.Next(1, 5), Termination = random.Next(2) == 0 });
            var apart = new EnumerationStudy(new PreparedStudy(study with { Settings = together.Settings }, StudyPurpose.Run), merges: false).Run(null, default);
            Assert.Equal(apart.Enumeration.StateCounts, together.Enumeration.StateCounts);
            foreach (var (expected, actual) in apart.Buses.Select(bus => bus.Indices).Append(apart.System).Zip(together.Buses.Select(bus => bus.Indices).Append(together.System)))
            {
                Assert.All(expected.ByKey(), index => Assert.Equal(index.Value.Value, actual[index.Key].Value, 1e-7 * Math.Max(1, index.Value.Value)));
            }

            merged += together.Enumeration.StatesSolved < apart.Enumeration.StatesSolved ? 1 : 0;
        });
        Assert.True(merged > 50);
    }

    [Fact]
    public void Similar_units_merge_on_request_with_their_worst_rates()
    {
        // A and B become two units of 900 and 100 hours; C is too far off. Load is lost only with all three out.
        Generator[] units = [Given.Unit("A", "1", 50, Given.Fails(900, 95)), Given.Unit("B", "1", 50, Given.Fails(950, 100)), Given.Unit("C", "1", 50, Given.Fails(400, 100))];
        var study = new PowerSystem { Buses = [Given.Bus("1", 50)], Generators = units }.With();
        var merged = Run(study, new() { Depth = 3, MergeSimilarUnits = true });
        Assert.Equal((8, 6), (Run(study, new() { Depth = 3 }).Enumeration.StatesSolved, merged.Enumeration.StatesSolved));
        Assert.Equal(0.1 * 0.1 * 0.2, merged.System.Lolp.Value, 1e-12);
        Expect.Warned(merged.Warnings, "for that data: A, B.");
    }

    [Fact]
    public void Every_simulation_agrees_with_it_under_dependent_outages() => Expect.ForAll(25, random =>
    {
        var study = PlainEnumeration.RandomStudy(random);
        study = study with { System = study.System with { Load = Given.Profile(Enumerable.Range(0, 600).Select(hour => hour / 6 % 3 == 0 ? 1 : 0.7)) } };
        var exact = Run(study, new() { Depth = 6 }).System;
        foreach (var method in new[] { Method.Sequential, Method.Transition, Method.Sampling })
        {
            var simulated = Adequacy.Run(study.Set(settings => settings with { Method = method, Years = method == Method.Sampling ? 100 : 400 })).System;
            string[] keys = method == Method.Sampling ? ["lolp", "eens"] : ["lolp", "eens", "lolf"];

            // A loss too rare to be seen a few hundred times has no normal error.
            Assert.All(keys.Where(_ => exact.Lolf.Value > 1), key => Expect.Near(exact[key].Value, simulated[key], share: 1e-9));
        }
    });

    [Fact]
    public void Derated_units_and_uncertain_load_give_what_convolution_gives()
    {
        var exact = Adequacy.Run(Given.Read("rbts-derated", "method=exact load=daily load-uncertainty=4%")).System;
        var enumerated = Adequacy.Run(Given.Read("rbts-derated", "method=enumeration network=none load=daily load-uncertainty=4% load-step-mw=0.001 load-step-value=mean depth=11 attribution=false")).System;
        Assert.All(new[] { "lole", "lolf", "lole_days", "eens" }, key => Expect.Relative(exact[key].Value, enumerated[key == "eens" ? "eens_enumerated" : key].Value, 1e-3));
    }

    [Fact]
    public void States_come_by_falling_probability_and_each_once()
    {
        var space = new StateSpace(new PreparedStudy(Given.Read("rbts-derated", "network=none"), StudyPurpose.Run).Grid, merges: true);
        Contingency[] states = [.. new LikeliestStates(space).List()];
        Assert.Equal(space.Groups.Aggregate(1, (count, group) => count * group.Chain.Probabilities.Length), states.DistinctBy(state => string.Join(' ', state.Key)).Count());
        Assert.Equal(1, states.Sum(state => state.Probability), 1e-12);
        Assert.All(states.Zip(states.Skip(1)), pair => Assert.True(pair.First.Probability >= pair.Second.Probability * (1 - 1e-12)));
    }

    [Fact]
    public void It_stops_at_the_precision_with_the_same_digits_on_any_number_of_threads()
    {
        var results = new[] { 1, 3 }.Select(threads => Adequacy.Run(Given.Read("rbts", $"method=enumeration load=peak precision=0.001% threads={threads}"))).ToArray();
        Assert.Equal(StopReason.Precision, results[0].Run.StoppedBy);
        Assert.InRange(results[0].System.Eens.Upper.Value / results[0].System.Eens.Lower.Value, 1, 1.00001);
        Assert.Equal(results[0].Buses.Select(bus => bus.Indices).Append(results[0].System), results[1].Buses.Select(bus => bus.Indices).Append(results[1].System));
    }

    [Fact]
    public void Maxima_and_depths_name_the_states_behind_them()
    {
        // With A out 20 MW are short, with B out none, and with both all 80.
        var system = new PowerSystem { Buses = [Given.Bus("1", 80)], Generators = [Given.Unit("A", "1", 100, Given.Fails(900, 100)), Given.Unit("B", "1", 60, Given.Fails(40, 10))] };
        var result = Run(system.With(), new() { Depth = 2 });
        var maxima = result.Enumeration.Maxima.Where(worst => worst.Bus is null).ToDictionary(worst => worst.Quantity);
        Assert.Equal((80, "A B"), (maxima["load"].Value, string.Join(' ', maxima["load"].Outages)));
        Assert.Equal(0.02 * 0.11 * 8760, maxima["load"].FrequencyPerYr.Value, 1e-9);
        Assert.Equal(80 / 0.11, maxima["energy"].Value, 1e-9);
        Assert.Equal((Math.Round(1 / 0.035, 9), "A"), (Math.Round(maxima["duration"].Value, 9), Assert.Single(maxima["duration"].Outages)));
        Assert.Equal([0.1, 0.1, .. Enumerable.Repeat(0.02, 8)], result.Enumeration.Depths.Select(depth => Math.Round(depth.Probability, 12)));
        Assert.Equal(8.76, result.System.Lolf.Value, 1e-9);
        Assert.Equal(8760 * ((0.08 * 0.035) + (0.02 * 0.11)), result.System["nlc"].Value, 1e-9);
    }

    [Fact]
    public void A_list_of_contingencies_is_read_from_a_table()
    {
        using var folder = new ScratchFolder();
        string list = folder.Write("list.csv", "id,members\nspur,L9\nboth,L5 L8\nagain,L8 L5");
        var json = Command.Succeed("run", "rbts", "--method", "enumeration", "--load", "peak", "--contingencies", list, "--json", "--out", folder["out"]).Json;
        Assert.Equal((3, 2), ((int)json["enumeration"]["states_solved"], (int)json["enumeration"]["state_counts"]["curtailment"]));
        Assert.Contains(",load,40,MW,L5 L8,", File.ReadAllText(folder["out/maxima.csv"]));
        folder.Replace("list.csv", "L9", "L99");
        Assert.Contains("L99", Command.Run("run", "rbts", "--method", "enumeration", "--contingencies", list).Error);
        Assert.Contains("names no outage", Command.Run("run", "rbts", "--method", "cut-sets", "--contingencies", folder.Write("list.csv", "id,members\na,")).Error);
    }

    [Fact]
    public void A_request_too_large_is_refused_with_its_size()
    {
        var study = new PowerSystem { Buses = [Given.Bus("1", 9000)], Generators = [.. Enumerable.Range(1, 150).Select(size => Given.Unit($"G{size}", "1", size, Given.Fails(900, 100)))] }.With();

        // 1 + 150 + 11,175 + 551,300 + 20,260,275 + 591,600,030.
        Expect.Refused(() => Run(study, new() { Depth = 5 }), "612,422,931 states", "Use --method sequential");
        Expect.Refused(() => Run(study, new() { Depth = 5, Termination = true }), "612,422,931 states");
        Expect.Refused(() => Run(study, new() { ProbabilityCutoff = 1e-14, MaxStates = 1000 }), "more than 1,000 states");
        Expect.Refused(() => Run(study, new()), "at least", "states to reach its precision", "Use --method sequential");
    }

    [Fact]
    public void A_precision_that_proves_out_of_reach_ends_the_run_early_with_true_bounds()
    {
        var result = Adequacy.Run(Given.Read("rts79", "method=enumeration"));
        Assert.Equal(StopReason.MaxStates, result.Run.StoppedBy);
        Assert.InRange(result.Enumeration.StatesSolved, 1, 5000);
        Expect.Warned(result.Warnings, "so the run stopped early. Use --method sequential");
        Assert.InRange(result.System.Eens.Lower.Value / Adequacy.Run(Given.Read("rts79", "method=exact")).System.Eens.Value, 1, 1.1);
        Expect.Relative(60 * result.System.Eens.Upper.Value / 2850, result.System["severity"].Upper.Value, 1e-9);
    }

    private static RunResult Run(Study study, EnumerationSettings states) => Adequacy.Run(study.Set(settings => settings with { Method = Method.Enumeration, Enumeration = states }));
}
