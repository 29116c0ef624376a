namespace Adequa.Tests;

/// <summary>The case studies of Birkeland and Bjørgve (2021), against the thesis and an independent recomputation.</summary>
public sealed class AcReferenceRunTests : IDisposable
{
    private readonly ScratchFolder _ieee30 = ScratchFolder.WithExample("ieee30-reactive");

    public void Dispose() => _ieee30.Dispose();

    [Fact]
    public void The_RBTS_agrees_and_its_DC_model_does_not()
    {
        var indices = Adequacy.Run(Given.Read("rbts-ac", "years=3000")).System;
        Expect.Near(141.7, indices.Eens, 3, 0.01);
        Expect.Near(12.44, indices.Lole, 3, 0.01);
        Expect.Relative(142.59, indices.Eens.Value, 0.05);
        Expect.Relative(12.55, indices.Lole.Value, 0.05);
        Assert.True(Adequacy.Run(Given.Read("rbts-ac", "years=3000 network=dc")).System.Eens.Value < 0.95 * 142.59);
        Figures.Record("ac-runs", "rbts-ac", 12.55, 12.44, indices.Lole, "142.6 ± 2.0", 141.7, indices.Eens);
    }

    [Fact]
    public void The_RTS_agrees_and_the_filter_loses_some_of_its_risk()
    {
        string options = "reactive-split=none attribution=false";
        var (whole, filtered) = (Adequacy.Run(Given.Read("rts79-ac", options)), Adequacy.Run(Given.Read("rts79-ac", options, "state-filter=1.1,5")));
        Expect.Near(1744, whole.System.Eens, 3, 0.01);
        Expect.Near(18.31, whole.System.Lole, 3, 0.01);
        Expect.Relative(1731, filtered.System.Eens.Value, 0.05);
        Expect.Relative(18.05, filtered.System.Lole.Value, 0.05);
        Assert.InRange(whole.System.Lole.Value - filtered.System.Lole.Value, 0.2, 0.6);
        Assert.Equal(0, whole.Run.UnsolvedProbability);
        Expect.Warned(filtered.Warnings, "too low");
        Figures.Record("ac-runs", "rts79-ac", "", "18.31 ± 0.12", whole.System.Lole, "", "1744 ± 5", whole.System.Eens);
        Figures.Record("ac-runs", "rts79-ac, filter", 18.05, "17.92 ± 0.08", filtered.System.Lole, "1731 ± 25", "1734 ± 4", filtered.System.Eens);
    }

    [Fact]
    public void The_30_bus_system_agrees_where_it_is_known_to()
    {
        var result = Adequacy.Run(Given.Read("ieee30-reactive"));
        Expect.Near(552, result.System.Eens, 3, 0.02);
        Expect.Near(90.4, result.System.Lole, 3, 0.01);
        Assert.All(new[] { ("5", 163.0), ("26", 109), ("30", 202) }, bus => Expect.Relative(bus.Item2, result.At(bus.Item1).Eens.Value, 0.1));
        Assert.Equal(("30", "30"), (result.Buses.MaxBy(bus => bus.Indices["eens_q"].Value).Id, result.CompensationRanking[0].Id));
        Expect.Relative(result.System.Eens.Value, result.System["eens_p"].Value + result.System["eens_q"].Value, 1e-9);
        Assert.Equal((0, 0), (result.Run.UnsolvedProbability, result.Run.SplitIncompleteProbability));
        Figures.Record("ac-runs", "ieee30-reactive", "", "90.4 ± 0.5", result.System.Lole, "659.5 ± 5.2", "552 ± 6", result.System.Eens);
        foreach (var (bus, thesis, independent) in new[] { ("5", 163, 162), ("8", 75, 19), ("14", 19.7, 7.6), ("26", 109, 108), ("29", 18.5, 7.3), ("30", 202, 187.0) })
        {
            Figures.Record("ac-buses", bus, thesis, independent, result.At(bus).Eens);
        }
    }

    [Fact]
    public void Capacitors_lower_the_reactive_part_and_the_three_steps_add_up()
    {
        IndexSet Run(string variant, string options, string published)
        {
            var indices = Adequacy.Run(Given.Read(_ieee30[$"{variant}.yaml"], "years=30", options)).System;
            Expect.Relative(indices.Eens.Value, indices["eens_p"].Value + indices["eens_q"].Value, 0.005);
            Figures.Record("ac-split", $"{variant}{(options == "" ? "" : ", three steps")}", published, indices["eens_p"], indices["eens_q"], indices["evars"]);
            return indices;
        }

        Run("study", "reactive-split=three-step", "639.9, 21.06, 9.42");
        IndexSet[] byCapacitors = [Run("no-capacitors", "", "947, 237, 237"), Run("study", "", ""), Run("plus-2-mvar", "", "-, 4.31, 2.44"), Run("plus-4-mvar", "", "-, 1.43, 1.17")];
        Assert.All(byCapacitors.Zip(byCapacitors[1..]), pair => Assert.True(pair.First["eens_q"].Value > pair.Second["eens_q"].Value && pair.First["evars"].Value > pair.Second["evars"].Value));
        Assert.True(byCapacitors[0]["eens_p"].Value > byCapacitors[1]["eens_p"].Value);
    }

    [Theory]
    [InlineData(Method.Sequential)]
    [InlineData(Method.Transition)]
    public void The_chronological_methods_agree_too(Method method)
    {
        var indices = Adequacy.Run(Given.Read("rbts-ac", "years=6000").Set(settings => settings with { Method = method })).System;
        Expect.Near(141.7, indices.Eens, 3, 0.01);
        Expect.Near(12.44, indices.Lole, 3, 0.01);
    }

    [Theory]
    [InlineData("rbts-ac", 1.04, 2, 902_000, 108_000)]
    [InlineData("rts79-ac", 1.10, 5, 3_363_000, 141_000)]
    [InlineData("ieee30-reactive", 1.10, 2, 1_477_000, 466_000)]
    public void The_filter_passes_the_recounted_number_of_states(string example, double factor, int units, int withOutage, int passed)
    {
        // The counts are for 500 years; a fifth of that is drawn.
        var study = new PreparedStudy(StudyReader.Read(example), StudyPurpose.Run);
        var (grid, year) = (study.Grid, study.Demand.Years[0]);
        var filter = new StateFilter { LeastCapacityToLoad = factor, MostUnitsOut = units };
        var random = new Random(1);
        int any = 0, kept = 0;
        for (int sample = 0; sample < 100 * year.Steps; sample++)
        {
            int[] failed = [.. grid.Components.Where(component => random.NextDouble() < component.Chain.Probabilities[1]).Select(component => component.Elements[0])];
            int unitsOut = failed.Count(element => element < grid.Units.Length);
            double capacityMw = grid.UnitCapacityMw.Sum() - failed.Sum(element => grid.UnitCapacityMw.ElementAtOrDefault(element));
            any += failed.Length > 0 ? 5 : 0;
            kept += filter.Skips(unitsOut, failed.Length - unitsOut, capacityMw, year.GrossMw[sample % year.Steps]) ? 0 : 5;
        }

        Expect.Relative(withOutage, any, 0.01);
        Expect.Relative(passed, kept, 0.03);
    }
}
