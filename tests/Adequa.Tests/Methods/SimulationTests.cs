using MathNet.Numerics.Statistics;

namespace Adequa.Tests;

public class SimulationTests
{
    // Out for a tenth of the time, and failing 8760 / 1000 times a year.
    private static readonly PowerSystem OneUnit = Given.Plant(100, 60, Given.Fails(900, 100));

    [Theory]
    [InlineData(Method.Sequential)]
    [InlineData(Method.Transition)]
    public void One_unit_gives_its_closed_form(Method method)
    {
        var indices = Adequacy.Run(OneUnit.With(new() { Method = method, Years = 30_000 })).System;
        Expect.Near(0.1, indices.Lolp);
        Expect.Near(876, indices.Lole);
        Expect.Near(36.5, indices.LoleDays);
        Expect.Near(365 * (1 - (0.9 * Math.Exp(-24.0 / 900))), indices.LossDays);
        Expect.Near(8.76, indices.Lolf);
        Expect.Near(100, indices.MeanDuration);
        Expect.Near(60 * 876, indices.Eens);
        Expect.Near(6, indices.Edns);
        Expect.Near(1e5, indices.Neue);
        Assert.Null(indices.InterruptionCost);
    }

    [Fact]
    public void Sampling_has_a_binomial_error_and_omits_what_it_cannot_give()
    {
        var result = Adequacy.Run(Given.Plant(100, 60, new() { ForcedOutageRate = 0.7 }).With(new() { Method = Method.Sampling, Years = 3000 }));
        Expect.Near(0.7 * 8760, result.System.Lole);
        Expect.Relative(Math.Sqrt(8760 * 0.7 * 0.3 / 3000), result.System.Lole.StandardError.Value, 0.06);
        Assert.Equal(["lolp", "lole", "lole_days", "eens", "edns", "neue", "eens_intact", "lole_intact", "bpeci", "modified_bpeci", "severity"], result.System.ByKey().Select(index => index.Key));
    }

    [Fact]
    public void Reported_errors_match_the_spread_between_seeds()
    {
        var runs = Enumerable.Range(0, 400).Select(seed => Adequacy.Run(OneUnit.With(new() { Years = 200, Seed = seed, Threads = 1 })).System.ByKey().ToDictionary()).ToArray();
        Assert.All(runs[0].Keys, key => Expect.Relative(runs.Select(run => run[key].Value).StandardDeviation(), runs.Average(run => run[key].StandardError.Value), 0.15));
    }

    [Fact]
    public void A_loss_over_the_years_end_is_one_event_and_a_step_into_the_first_hour_is_one_too()
    {
        var perfect = Given.Plant(100, 100, new() { ForcedOutageRate = 0 });
        IndexSet Run(params double[] load) => Adequacy.Run((perfect with { Load = Given.Profile(load) }).With(new() { Years = 3 })).System;
        Assert.Equal((1, 3, "events/period"), (Run(1.2, 1, 1, 1.1, 1.1).Lolf.Value, Run(1.2, 1, 1, 1.1, 1.1).MeanDuration.Value, Run(1.2).Lolf.Unit));
        Assert.Equal(2, Run(1.2, 1, 1.1, 1).Lolf.Value);
        Assert.Equal((0, 2), (Run(1.2, 1.1).Lolf.Value, Run(1.2, 1.1).Lole.Value));
    }

    [Fact]
    public void Capacity_equal_to_load_is_no_loss()
    {
        // 0.1 × 3 exceeds 0.3 in floating point.
        var system = Given.Plant(0.3, 0.1, new() { ForcedOutageRate = 0 }) with { Load = Given.Profile([3]) };
        Assert.Equal(0, Adequacy.Run(system.With(new() { Years = 2 })).System.Lole.Value);
    }

    [Theory]
    [InlineData("method=sequential precision=4%")]
    [InlineData("method=transition years=3001 shed=least")]
    [InlineData("method=sampling precision=4%")]
    [InlineData("network=transport years=700")]
    public void Threads_change_no_digit(string options)
    {
        static IEnumerable<object> Digits(RunResult result) => [result.Run.Years, result.System, .. result.Buses];
        var expected = Digits(Adequacy.Run(Given.Read("rts79", options, "threads=1")));
        Assert.Equal(expected, Digits(Adequacy.Run(Given.Read("rts79", options, "threads=2"))));
        Assert.Equal(expected, Digits(Adequacy.Run(Given.Read("rts79", options, "threads=5"))));
        Assert.NotEqual(expected, Digits(Adequacy.Run(Given.Read("rts79", options, "seed=2"))));
    }

    [Fact]
    public void Streams_follow_ids_so_row_order_changes_nothing()
    {
        var study = Given.Read("rbts", "years=2000 shed=least");
        var expected = Adequacy.Run(study);
        var shuffled = Adequacy.Run(study with { System = RandomGrids.Shuffled(new Random(1), study.System) });
        Assert.All(expected.Buses, bus => Expect.Relative(bus.Indices.Eens.Value, shuffled.At(bus.Id).Eens.Value, 1e-9));
    }

    [Fact]
    public void Weather_years_count_equally_and_their_difference_is_not_error()
    {
        // One year loses 20 MW throughout and the other nothing, with no randomness at all.
        var profile = Given.Profile([.. Enumerable.Repeat(1.2, 8760), .. Enumerable.Repeat(0.5, 8784)]) with
        {
            WeatherYears = [new() { Id = "cold", Steps = 8760 }, new() { Id = "mild", Steps = 8784 }],
        };
        var result = Adequacy.Run((Given.Plant(100, 100, new() { ForcedOutageRate = 0 }) with { Load = profile }).With(new() { Years = 5 }));
        Assert.Equal((6, 8772, 0), (result.Run.Years, result.Run.PeriodH, result.System.Eens.StandardError));
        Assert.Equal(20 * 8760 / 2.0, result.System.Eens.Value, 1e-6);
    }

    [Theory]
    [InlineData(Method.Sequential, 8760)]
    [InlineData(Method.Sampling, 1)]
    public void No_observed_loss_is_not_convergence_and_gives_an_upper_bound(Method method, double trialH)
    {
        var result = Adequacy.Run(Given.Plant(100, 60, Given.Fails(1e9, 1e-6)).With(new() { Method = method, MaxYears = 1000, Estimator = Estimator.Plain }));
        Assert.Equal((StopReason.MaxYears, 1000, null), (result.Run.StoppedBy, result.Run.Years, result.Run.Precision));
        Expect.Relative(3 * trialH / 1000, result.System.Lole.Upper.Value, 0.002);
        Expect.Relative(3 * trialH / 1000 * 60, result.System.Eens.Upper.Value, 0.002);
        Assert.StartsWith("≤ ", result.System.Eens.ToString());
        Expect.Warned(result.Warnings, "No loss was seen");
    }

    [Fact]
    public void A_loose_precision_is_not_trusted_on_a_few_losses()
    {
        var result = Adequacy.Run(Given.Plant(100, 60, Given.Fails(8760 * 1000, 10)).With(new() { Precision = 0.9 }));
        Assert.True(result.Run.YearsWithLoss >= 100);
        Assert.Equal(StopReason.Precision, result.Run.StoppedBy);
    }

    [Fact]
    public void An_unsolvable_state_is_counted_in_the_bounds_and_not_in_the_value()
    {
        // The strong line carries most of the loop flow that the shifter drives. With it out, the weak line
        // overloads even with no load: 0.1745 rad over 0.2 pu is 87 MW against 50.
        var system = new PowerSystem
        {
            Buses = [Given.Bus("1"), Given.Bus("2", 10)],
            Generators = [Given.Unit("G", "1", 100)],
            Branches = [Given.Line("shifter", "1", "2", 0.1) with { ShiftDeg = 10 }, Given.Line("weak", "1", "2", 0.1, 50), Given.Line("strong", "1", "2", 0.01) with { Outages = Given.Fails(900, 100) }],
        };
        var result = Adequacy.Run(system.With(new() { Years = 5000 }));
        Assert.Equal(0.1, result.Run.UnsolvedProbability, 0.003);
        Assert.Equal((0, 0), (result.System.Eens.Value, result.System.Eens.Lower));
        Expect.Relative(0.1 * 8760 * 10, result.System.Eens.Upper.Value, 0.03);
        Expect.Relative(365 * (1 - (0.9 * Math.Exp(-24.0 / 900))), result.System.LossDays.Upper.Value, 0.03);
        Expect.Warned(result.Warnings, "could not be solved");
        Assert.Null(Adequacy.SolveState(system.With(), ["strong"]).CurtailmentMw);
    }

    [Fact]
    public void Cancelling_returns_the_digits_of_a_run_of_that_length()
    {
        using var source = new CancellationTokenSource();
        var reports = new List<RunProgress>();
        var result = Adequacy.Run(Given.Read("rbts", "years=1000000"), new Listener(report =>
        {
            reports.Add(report);
            if (reports.Count == 3)
            {
                source.Cancel();
            }
        }), source.Token);
        Assert.False(result.Run.Complete);
        Assert.Equal((result.Run.Years, result.Run.Years / 1e6, result.Run.Precision), (reports[^1].Years, reports[^1].Fraction, reports[^1].Precision));
        Assert.Equal(Adequacy.Run(Given.Read("rbts", $"years={result.Run.Years}")).System, result.System);
        Assert.Null(Adequacy.Run(Given.Read("rbts"), null, source.Token).System.Eens);
    }

    [Fact]
    public void A_fault_in_one_batch_reaches_the_caller() => Assert.Throws<DivideByZeroException>(() =>
        new BatchRunner<int, object>(Enumerable.Range(0, 1000).GetEnumerator(), 3, _ => true).Run(() => (batch, _) => 1 / (batch - 40), default));

    private sealed class Listener(Action<RunProgress> listen) : IProgress<RunProgress>
    {
        public void Report(RunProgress value) => listen(value);
    }
}
