namespace Adequa.Tests;

public class TailTests
{
    private static readonly double[] LoadMw = [12, 18, 25, 27, 22, 9];
    private static readonly (double Mw, double Fails, double Returns)[] Units = [(10, 0.1, 0.4), (20, 0.05, 0.5)];

    private static readonly Study Small = new PowerSystem
    {
        Buses = [Given.Bus("1", 1)],
        Generators = [.. Units.Select((unit, index) => Given.Unit($"G{index}", "1", unit.Mw, Given.Fails(1 / unit.Fails, 1 / unit.Returns)))],
        Load = Given.Profile(LoadMw),
    }.With(new() { Time = TimeModel.Discrete, Years = 200_000, EventLimitH = 2, EventLimitMwh = 30 });

    [Fact]
    public void Tails_and_events_are_those_of_every_history_written_out()
    {
        var histories = Histories().ToArray();
        var events = histories.SelectMany(history => EventsOf(history.LostMw), (history, lost) => (history.Probability, Lost: lost)).ToArray();
        var result = Adequacy.Run(Small);
        foreach (var (key, size) in new (string, Func<double[], double>)[] { ("eens", lost => lost.Sum()), ("lole", lost => lost.Count(mw => mw > 0)) })
        {
            var years = histories.Select(history => (Value: size(history.LostMw), history.Probability)).ToArray();
            double left = 0.05, worst = 0;
            foreach (var (value, probability) in years.OrderByDescending(year => year.Value))
            {
                (worst, left) = (worst + (value * Math.Min(left, probability)), Math.Max(0, left - probability));
            }

            Figures.Record("tails", $"{key}_cvar", Math.Round(worst / 0.05, 4), result.System[$"{key}_cvar"]);
            Expect.Near(worst / 0.05, result.System[$"{key}_cvar"]);
            Expect.Relative(Quantile(years, 0.95), result.System[$"{key}_percentile"].Value, 0.003);
        }

        double count = events.Sum(one => one.Probability), large = events.Where(one => one.Lost.Length > 2 || one.Lost.Sum() > 30).Sum(one => one.Probability);
        Figures.Record("tails", "lolf", Math.Round(count, 4), result.System.Lolf);
        Figures.Record("tails", "large_events", Math.Round(large, 4), result.System["large_events"]);
        Expect.Near(count, result.System.Lolf);
        Expect.Near(large, result.System["large_events"]);
        foreach (var (key, size) in new (string, Func<double[], double>)[] { ("event_duration", lost => lost.Length), ("event_depth", lost => lost.Max()), ("event_energy", lost => lost.Sum()) })
        {
            var (spread, exact) = (result.Distributions.Single(one => one.Key == key), events.Select(one => (Value: size(one.Lost), Probability: one.Probability / count)).ToArray());
            Figures.Record("tails", $"mean {key}", Math.Round(exact.Sum(one => one.Value * one.Probability), 3), Math.Round(spread.Mean, 3));
            Expect.Relative(exact.Sum(one => one.Value * one.Probability), spread.Mean, 0.01);
            Assert.All([50, 90, 99], percent => Assert.InRange(spread.Percentiles[percent], 0.997 * Quantile(exact, (percent - 0.5) / 100), 1.003 * Quantile(exact, (percent + 0.5) / 100)));
            Assert.All(spread.Bands, band => Assert.Equal(exact.Where(one => one.Value >= band.From && one.Value < band.To).Sum(one => one.Probability), band.Share, 0.006));
        }
    }

    [Fact]
    public void A_replay_gives_the_years_of_the_run_and_its_worst_event()
    {
        var study = Given.Read("rbts-storage", "network=dc years=12 load-scale=1.15 seed=7");
        var result = Adequacy.Run(study);
        var years = Enumerable.Range(1, 12).Select(year => Adequacy.Replay(study, year)).ToArray();
        Expect.Relative(result.System.Eens.Value, years.Average(year => year.Steps.Sum(step => step.LostMw)), 1e-9);
        var worst = years[result.WorstEvent.Year - 1].Events.MaxBy(one => one.EnergyMwh);
        Assert.Equal(result.WorstEvent.StartH, worst.StartH, 1e-6);
        Assert.Equal(result.WorstEvent.EnergyMwh, worst.EnergyMwh, 1e-6);
        Assert.Equal(8736, Command.Succeed("replay", "rbts", "--year", "3", "--json").Json["steps"].AsArray().Count);
        Assert.Equal(2, Command.Run("replay", "rbts", "--year", "0").ExitCode);
    }

    [Fact]
    public void Risk_by_month_and_hour_adds_up_and_agrees_with_the_exact_method()
    {
        var study = Given.Read("rts79", "network=none load-scale=1.1");
        var (exact, simulated) = (Adequacy.Run(study.Set(settings => settings with { Method = Method.Exact })), Adequacy.Run(study.Set(settings => settings with { Years = 3000 })));
        Assert.All([exact, simulated], result => Expect.Relative(result.System.Eens.Value, result.Calendar.Sum(cell => cell.EensMwh), 1e-6));
        Assert.Equal((12, 17), exact.Calendar.MaxBy(cell => cell.EensMwh) is var worst ? (worst.Month, worst.Hour) : default);
        Expect.Relative(exact.Calendar.Where(cell => cell.Month == 12).Sum(cell => cell.LoleH), simulated.Calendar.Where(cell => cell.Month == 12).Sum(cell => cell.LoleH), 0.1);
    }

    [Fact]
    public void A_standard_is_judged_with_the_confidence_that_the_error_allows()
    {
        var plant = Given.Plant(100, 60, Given.Fails(90, 10));
        var lole = Adequacy.Run(plant.With(new() { Years = 100 })).System.Lole;
        string limits = FormattableString.Invariant($"lole={lole.Value + lole.StandardError},lole<={lole.Value - (2 * lole.StandardError)},large_events=0.1,saifi=1");
        var result = Adequacy.Run(plant.With(new() { Years = 100, Standard = limits, EventLimitMw = 70 }));
        Assert.Equal([true, false, true, null], result.Verdicts.Select(verdict => verdict.Passes));
        Assert.Equal([0.841, 0.977, 1], result.Verdicts.Take(3).Select(verdict => Math.Round(verdict.Confidence.Value, 3)));
        Expect.Warned(result.Warnings, "no saifi");
        Expect.Refused(() => Adequacy.Run(plant.With(new() { Standard = "loel=3" })), "lole");
    }

    private static double Quantile((double Value, double Probability)[] outcomes, double level)
    {
        double below = 0;
        return outcomes.OrderBy(one => one.Value).First(one => (below += one.Probability) >= level).Value;
    }

    private static IEnumerable<double[]> EventsOf(double[] lostMw) =>
        Enumerable.Range(0, lostMw.Length).Where(step => lostMw[step] > 0 && (step == 0 || lostMw[step - 1] == 0)).Select(step => lostMw.Skip(step).TakeWhile(mw => mw > 0).ToArray());

    /// <summary>Each bit says whether one unit is out in one step.</summary>
    private static IEnumerable<(double Probability, double[] LostMw)> Histories() => Enumerable.Range(0, 1 << (2 * LoadMw.Length)).Select(bits =>
    {
        var (probability, lostMw) = (1.0, LoadMw.ToArray());
        foreach (var (index, (mw, fails, returns)) in Units.Index())
        {
            double chanceOut = fails / (fails + returns);
            for (int step = 0; step < lostMw.Length; step++)
            {
                bool isOut = ((bits >> ((2 * step) + index)) & 1) == 1;
                (probability, chanceOut, lostMw[step]) = (probability * (isOut ? chanceOut : 1 - chanceOut), isOut ? 1 - returns : fails, Math.Max(0, lostMw[step] - (isOut ? 0 : mw)));
            }
        }

        return (probability, lostMw);
    });
}
