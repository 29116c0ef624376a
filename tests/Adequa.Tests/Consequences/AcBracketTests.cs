namespace Adequa.Tests;

/// <summary>Skipping between two served loads, merging twins and caching, against solving every hour.</summary>
public class AcBracketTests
{
    [Theory]
    [InlineData("rbts-ac", 60)]
    [InlineData("rts79-ac", 60)]
    [InlineData("ieee30-reactive", 60)]
    [InlineData("case24_ieee_rts", 150)]
    [InlineData("random", 150)]
    public void Every_level_gives_what_its_own_solve_gives(string source, int cases)
    {
        int losing = 0, safe = 0;
        Expect.ForAll(cases, random =>
        {
            var study = source == "random" ? PlainAc.RandomStudy(random) : Given.Read(source.StartsWith("case", StringComparison.Ordinal) ? Locations.Shared($"data/matpower/{source}.m") : source, "network=ac");
            var system = study.System with { Load = Given.Profile(Enumerable.Range(0, 25).Select(hour => 0.2 + (0.8 * hour / 24))) };
            var prepared = new PreparedStudy(system.With(study.Settings with { ReactiveSplit = ReactiveSplit.None }), StudyPurpose.Run);
            var consequence = prepared.CreateConsequence();
            consequence.BeginYear(new YearConditions(prepared.Demand.Years[0]));
            Enumerable.Range(0, prepared.Grid.Elements.Length).Where(_ => random.Next(14) == 0).ToList().ForEach(element => consequence.Set(element, 0));
            var sink = new HourlySink();
            consequence.Advance(0, 25, sink);
            for (int hour = 0; hour < 25; hour++)
            {
                double expectedMw = consequence.Describe(hour).Buses.Sum(bus => bus.CurtailmentMw ?? double.NaN);
                Assert.Equal(expectedMw, sink.ShedMw[hour], 0.01);
                _ = expectedMw > 0 ? losing++ : safe++;
            }
        });
        Assert.True(Math.Min(losing, safe) > 100, $"{losing} losing, {safe} safe");
    }

    [Fact]
    public void Light_load_is_not_taken_as_safe_because_the_peak_is()
    {
        // The load absorbs the capacitor's 30 Mvar at its peak, but not at a fifth of it.
        var system = new PowerSystem
        {
            Buses = [Given.Bus("1", 100) with { LoadMvar = 40, ShuntMvar = 30, VMinPu = 0.95, VMaxPu = 1.05 }],
            Generators = [Given.Unit("G", "1", 200, new() { ForcedOutageRate = 0 }) with { QMinMvar = 0, QMaxMvar = 50 }],
            Load = Given.Profile([1, 0.2, 0.9, 1]),
        };
        var result = Adequacy.Run(system.With(new() { Network = NetworkModel.Ac, Years = 2 }));
        Assert.Equal((0.25, 0), (result.Run.ShuntsSwitchedOffProbability, result.System.Eens.Value));
    }

    [Fact]
    public void Neither_threads_nor_the_cache_change_a_digit()
    {
        var study = Given.Read("ieee30-reactive", "years=3");
        Assert.Equal(Adequacy.Run(study.Set(settings => settings with { Threads = 1 })).Buses, Adequacy.Run(study.Set(settings => settings with { Threads = 3 })).Buses);

        var prepared = RunStudy.Prepare(Given.Read("rbts-ac", "method=sampling attribution=false"));
        double Energy(long cacheBudget) => new YearSimulator(new SimulationStudy(prepared, new(Estimator.Plain), 0).Case, new AcConsequence(prepared.CreateAcModel(), cacheBudget))
            .RunBatch(0, 3, default).Tally.Mean((Places.Whole, Quantity.Energy));
        Assert.Equal(Energy(1_000_000), Energy(200));
    }

    private sealed class HourlySink : ILossSink
    {
        public double[] ShedMw { get; } = new double[25];

        public void AddLoss(double fromH, double toH, in Loss loss) => ShedMw.AsSpan((int)fromH..(int)toH).Fill(loss.ShedMw.ToArray().Sum());

        public void AddUnsolved(double fromH, double toH, ReadOnlySpan<double> loadMwByBus) => ShedMw.AsSpan((int)fromH..(int)toH).Fill(double.NaN);
    }
}
