namespace Adequa.Tests;

public class AcCurtailmentTests
{
    [Theory]
    [InlineData("rbts-ac", "G3,G4", "3:30.06")]
    [InlineData("rbts-ac", "L1", "6:10.32")]
    [InlineData("rbts-ac", "L1,L6", "3:75.08 6:18.29")]
    [InlineData("rts79-ac", "G22,G23", "9:173.85 14:103.09")]
    [InlineData("rts79-ac", "L10", "6:41.39")]
    [InlineData("rts79-ac", "L7", "3:2.92")]
    [InlineData("rts79-ac", "G9,G10,G11", "7:124.23")]
    [InlineData("ieee30-reactive", "G1,G2", "5:40.99 30:10.60")]
    [InlineData("ieee30-reactive", "L1", "5:31.11 30:10.16")]
    [InlineData("ieee30-reactive", "L5", "5:74.21 30:1.01")]
    public void States_at_peak_load_agree_with_an_independent_solver(string example, string outages, string shed)
    {
        var expected = shed.Split(' ').Select(bus => bus.Split(':')).ToDictionary(bus => bus[0], bus => OptionText.Number(bus[1]));
        var state = Adequacy.SolveState(StudyReader.Read(example), outages.Split(','));
        Assert.All(state.Buses, bus => Assert.Equal(expected.GetValueOrDefault(bus.Id), bus.CurtailmentMw.Value, 0.05));
    }

    [Theory]
    [InlineData("study", 5.496, 4.504, "30", 1.57)]
    [InlineData("plus-2-mvar", 4.313, 3.968, "30", 0.91)]
    [InlineData("plus-4-mvar", 3.680, 3.602, "26", 0.30)]
    public void The_split_of_one_state_agrees_too(string variant, double standardMw, double relaxedMw, string bus, double shortageMvar)
    {
        using var folder = ScratchFolder.WithExample("ieee30-reactive");
        var state = Adequacy.SolveState(StudyReader.Read(folder[$"{variant}.yaml"]), ["L36"]);
        Assert.Equal(standardMw, state.CurtailmentMw.Value, 0.005);
        Assert.Equal(standardMw - relaxedMw, state.Buses.Sum(result => result.ReactiveCurtailmentMw.Value), 0.005);
        Assert.All(state.Buses, result => Assert.Equal(result.Id == bus ? shortageMvar : 0, result.VarShortageMvar.Value, 0.01));
    }

    [Theory]
    [InlineData("matpower", "case24_ieee_rts")]
    [InlineData("pglib", "pglib_opf_case118_ieee")]
    public void Every_MATPOWER_state_agrees_or_is_lower_at_a_feasible_point(string folder, string name)
    {
        var whole = Given.Read(Locations.Shared($"data/{folder}/{name}.m"), "network=ac");
        var differences = new List<double>();
        Assert.All(Locations.SharedRows($"reference/matpower/curtailment/{name}.csv"), row =>
        {
            var study = whole.Set(settings => settings with { LoadScale = row.Number("load_scale") });
            var state = Adequacy.SolveState(study, row.Outages());
            PlainAc.AssertFeasible(study, row.Outages(), state);

            // MATPOWER has no value for state 15, which it solves with other settings, nor for the states with no solution.
            double? expected = row["ac_curtail_mw"] != "" ? row.Number("ac_curtail_mw") : row["state"] == "15" ? 27.5471 : null;
            Assert.Equal(expected is null ? ["Switch off the 100 Mvar reactor at bus 6"] : [], state.Steps.Select(step => step.Action));
            differences.AddRange(expected is null ? [] : [state.CurtailmentMw.Value - expected.Value]);
            Assert.False(state.CurtailmentMw > expected + 0.05, $"State {row["state"]}: {state.CurtailmentMw} against {expected}");
        });
        Figures.Record("ac-states", name, differences.Count, differences.Count(difference => difference < -0.05), Math.Round(differences.Min(), 4), Math.Round(differences.Max(), 4));
    }

    [Theory]
    [InlineData("matpower/case24_ieee_rts.m", 0.15, 0.08)]
    [InlineData("pglib/pglib_opf_case118_ieee.m", 0.1, 0.02)]
    public void Severe_states_are_solved_and_feasible(string file, double unitsOut, double branchesOut)
    {
        var whole = Given.Read(Locations.Shared($"data/{file}"), "network=ac reactive-split=none");
        var model = new PreparedStudy(whole, StudyPurpose.State);
        var consequence = model.CreateConsequence();
        int count = Figures.Size(10_000), unsolved = 0, shedding = 0, switched = 0, deEnergised = 0;
        Expect.ForAll(count, random =>
        {
            var study = whole.Set(settings => settings with { LoadScale = 0.35 + (0.75 * Math.Sqrt(random.NextDouble())) });
            int[] elements = [.. Enumerable.Range(0, model.Grid.Elements.Length).Where(element => random.NextDouble() < (element < model.Grid.Units.Length ? unitsOut : branchesOut))];
            consequence.BeginYear(new YearConditions(model.Demand.Years[0], study.Settings.LoadScale));
            Array.ForEach(elements, element => consequence.Set(element, 0));
            var state = new StateResult(model, [], consequence.Describe(0));
            unsolved += state.IsSolved ? 0 : 1;
            shedding += state.CurtailmentMw > 0 ? 1 : 0;
            switched += state.Steps.Any(step => step.Action.StartsWith('S')) ? 1 : 0;
            deEnergised += state.Steps.Any(step => step.Action.StartsWith('D')) ? 1 : 0;
            if (state.IsSolved)
            {
                PlainAc.AssertFeasible(study, [.. elements.Select(element => model.Grid.Elements[element].Id)], state);
            }
        });
        Figures.Record("ac-severe", Path.GetFileNameWithoutExtension(file), count, shedding, switched, deEnergised, unsolved);
        Assert.True(unsolved <= 1 && shedding > count / 5, $"{unsolved} unsolved, {shedding} shedding, {switched} switched, {deEnergised} de-energised");
    }

    [Fact]
    public void Random_grids_are_solved_and_shed_no_less_than_the_transport_model() => Expect.ForAll(1500, random =>
    {
        // A transport model with no limits has no losses either, and so is a relaxation.
        var study = PlainAc.RandomStudy(random).Set(settings => settings with { ReactiveSplit = random.Pick(ReactiveSplit.OrderFree, ReactiveSplit.ThreeStep) });
        string[] outages = RandomGrids.Outages(random, study.System);
        var state = Adequacy.SolveState(study, outages);
        if (!state.IsSolved)
        {
            // A shifter or a tap can drive a loop flow that overloads a line whatever is injected anywhere.
            Assert.Contains(study.System.Branches, branch => branch.ShiftDeg != 0 || branch.Tap is not null);
            return;
        }

        PlainAc.AssertFeasible(study, outages, state);
        var unlimited = study.System with { Branches = [.. study.System.Branches.Select(branch => branch with { RatingMva = null, EmergencyRatingMva = null })] };
        var relaxed = Adequacy.SolveState(unlimited.With(study.Settings with { Network = NetworkModel.Transport }), outages);
        Assert.True(state.CurtailmentMw >= relaxed.CurtailmentMw - 0.01);
    });

    [Fact]
    public void What_no_curtailment_or_shunt_can_fix_is_de_energised_and_counted()
    {
        // The cable's 80 Mvar of charging has nowhere to go once the condenser is out.
        Bus Limited(Bus bus) => bus with { LoadMvar = 0, VMinPu = 0.95, VMaxPu = 1.05 };
        var system = new PowerSystem
        {
            Buses = [Limited(Given.Bus("town", 50)), Limited(Given.Bus("island", 5))],
            Generators = [Given.Unit("G", "town", 100, new() { ForcedOutageRate = 0 }) with { QMinMvar = -50, QMaxMvar = 50 }],
            Compensators = [new Compensator { Id = "C", Bus = "island", QMinMvar = -60, QMaxMvar = 0, Outages = Given.Fails(90, 10) }],
            Branches = [Given.Line("cable", "town", "island", 0.1) with { RPu = 0.01, BPu = 0.8, Outages = new() { ForcedOutageRate = 0 } }],
        };
        var state = Adequacy.SolveState(system.With(new() { Network = NetworkModel.Ac }), ["C"]);
        Assert.Equal(("De-energise bus island", 5), (Assert.Single(state.Steps).Action, state.CurtailmentMw));

        var result = Adequacy.Run(system.With(new() { Network = NetworkModel.Ac, Years = 300 }));
        Expect.Near(0.1 * 8760 * 5, result.System.Eens);
        Assert.Equal(result.System.Lolp.Value, result.Run.DeEnergisedProbability.Value, 1e-12);
        Expect.Warned(result.Warnings, "de-energised");

        // The state lasts 10 h and is entered 87.6 times a year.
        Expect.Near(87.6 * 5, result.System["elc_p"]);
        Assert.Equal(5, result.System["mean_lc_p"].Value, 1e-9);
    }

    [Fact]
    public void Data_without_reactive_loads_or_limits_is_refused_by_column()
    {
        var system = new PowerSystem { Buses = [Given.Bus("1"), Given.Bus("2", 10)], Generators = [Given.Unit("G", "1", 20, Given.Fails(9, 1))], Branches = [Given.Line("L", "1", "2", 0.1)] };
        Expect.Refused(() => Adequacy.Run(system.With(new() { Network = NetworkModel.Ac })), "load_mvar", "v_min_pu", "v_max_pu", "q_min_mvar", "q_max_mvar", "r_pu");
        Assert.DoesNotContain("v_min_pu", Expect.Refused(() => Adequacy.SolveFlow(system.With(), []), "load_mvar", "r_pu"));
    }
}
