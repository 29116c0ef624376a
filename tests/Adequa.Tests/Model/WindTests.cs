namespace Adequa.Tests;

public class WindTests
{
    private static readonly PowerCurve Dtu = new() { CutInMS = 4, RatedMS = 11.4, CutOutMS = 25 };

    /// <summary>A persistent series with calms and storms.</summary>
    internal static double[] Speeds(Random random, int hours)
    {
        double level = 0;
        return [.. Enumerable.Range(0, hours).Select(_ => Math.Max(0, 8 + (level = (0.9 * level) + (9 * (random.NextDouble() - 0.5)))))];
    }

    internal static WindFarm Farm(string id, string bus, int turbines, Wind wind) =>
        new() { Id = id, Bus = bus, Turbines = turbines, TurbineMw = 10, Curve = Dtu, Wind = wind, Outages = Given.Fails(200, 30) };

    [Theory]
    [InlineData(3.99, 0)]
    [InlineData(6, 1.189178)]
    [InlineData(8, 3.499486)]
    [InlineData(10, 6.930922)]
    [InlineData(11.4, 10)]
    [InlineData(24.99, 10)]
    [InlineData(25, 0)]
    public void The_parabola_gives_the_published_powers(double speedMS, double powerMw) => Assert.Equal(powerMw, 10 * new TurbineCurve(Dtu, 10).OutputPu(speedMS), 5e-7);

    [Fact]
    public void The_closed_form_equals_quadrature_of_the_plain_formula() => Expect.ForAll(60, random =>
    {
        // Low cut-in speeds make the parabola dip below zero, and high ones make it overshoot. Tables may fall in storms.
        var law = new WeibullLaw { ScaleMS = 4 + (8 * random.NextDouble()), Shape = 0.8 + (2.5 * random.NextDouble()), CalmProbability = random.Pick(0, 0.1) };
        var (cutIn, rated) = (random.Pick(0, 1, 4, 11.5), 12.0);
        double[] powers = [.. Enumerable.Range(0, 6).Select(_ => random.Pick(0, 2, 2 * random.NextDouble(), 2 * random.NextDouble()))];
        bool isTable = random.Next(2) == 0;
        double Plain(double v)
        {
            double k = Math.Pow((cutIn + rated) / (2 * rated), 3), d = Math.Pow(cutIn - rated, 2);
            double parabola = ((cutIn * (cutIn + rated)) - (4 * cutIn * rated * k) + (((4 * (cutIn + rated) * k) - (3 * cutIn) - rated) * v) + ((2 - (4 * k)) * v * v)) / d;
            int point = (int)((v - 2) / 4);
            return isTable
                ? v is < 2 or >= 25 ? 0 : v >= 22 ? powers[5] / 2 : double.Lerp(powers[point], powers[point + 1], ((v - 2) / 4) - point) / 2
                : v < cutIn || v >= 25 ? 0 : v >= rated ? 1 : Math.Clamp(parabola, 0, 1);
        }

        var curve = isTable
            ? new PowerCurve { CutOutMS = 25, Points = [.. powers.Select((mw, index) => new PowerCurvePoint { SpeedMS = 2 + (4 * index), PowerMw = mw })] }
            : Dtu with { CutInMS = cutIn, RatedMS = rated };
        var output = new WeibullOutput(law, new TurbineCurve(curve, 2));
        const int Points = 100_000;
        double[] quantiles = [.. Enumerable.Range(0, Points).Select(index => (index + 0.5) / Points)];
        double[] values = [.. quantiles.Select(u => u < law.CalmProbability ? 0 : Plain(law.ScaleMS * Math.Pow(-Math.Log((1 - u) / (1 - law.CalmProbability)), 1 / law.Shape)))];
        Assert.Equal(values.Average(), output.Mean, 1e-4);
        Assert.Equal(values.Average(), quantiles.Average(output.Sample), 1e-9);
        foreach (double level in new[] { 0, 0.01, random.NextDouble(), 1, 1.5 })
        {
            Assert.Equal(values.Count(value => value < level - 1e-9) / (double)Points, output.Below(level, 1e-9).Probability, 1e-4);
            Assert.Equal(values.Average(value => Math.Max(0, level - value)), output.Below(level, 1e-9).Shortfall, 1e-4);
        }
    });

    [Fact]
    public void Apportioning_keeps_the_mean() => Expect.ForAll(40, random =>
    {
        double[] speeds = Speeds(random, 300);
        var farm = Farm("W", "1", random.Next(1, 40), new Wind { Model = WindModel.Distribution, SpeedsMS = speeds });
        var report = Adequacy.AnalyseWind(new WindStudy { Farms = [farm with { States = random.Next(2, 9) }] }).Farms[0];
        double meanMw = speeds.Average(new TurbineCurve(Dtu, 10).OutputPu) * farm.InstalledMw * 200 / 230;
        Assert.Equal(1, report.Output.Sum(level => level.Probability), 1e-12);
        Assert.Equal(meanMw, report.Output.Sum(level => level.OutputMw * level.Probability), 1e-9);
        Assert.Equal(8760 * meanMw, report.EnergyMwh, 1e-5);
    });

    [Fact]
    public void A_Markov_chain_keeps_the_energy_and_the_number_of_calms_of_its_series()
    {
        // With a load far below any output, load is lost exactly while the wind gives none.
        double[] speeds = Speeds(new Random(1), 8760);
        bool IsIdle(double speed) => speed is <= 4 or >= 25;
        var farm = Farm("W", "1", 1, new Wind { Model = WindModel.Markov, SpeedsMS = speeds }) with { Outages = new() { ForcedOutageRate = 0 } };
        var system = new PowerSystem { Buses = [Given.Bus("1", 0.001)], WindFarms = [farm] };
        int calms = speeds.Where((speed, hour) => IsIdle(speed) && !IsIdle(speeds[(hour + 8759) % 8760])).Count();

        var exact = Adequacy.Run(system.With(new() { Method = Method.Exact })).System;
        Assert.Equal(speeds.Count(IsIdle), exact.Lole.Value, 1e-6);
        Assert.Equal(calms, exact.Lolf.Value, 1e-6);
        Assert.Equal(speeds.Average(new TurbineCurve(Dtu, 10).OutputPu), new FarmModel(farm).Law.Mean, 1e-12);
        Expect.Near(calms, Adequacy.Run(system.With(new() { Years = 500 })).System.Lolf);
    }

    [Theory]
    [InlineData(WindModel.Series, Method.Sequential)]
    [InlineData(WindModel.Weibull, Method.Sampling)]
    [InlineData(WindModel.Distribution, Method.Transition)]
    [InlineData(WindModel.Markov, Method.Sequential)]
    public void Behind_a_line_a_farm_is_one_whose_curve_stops_at_the_lines_limit(WindModel model, Method method)
    {
        // One 10 MW turbine behind 6 MW, against a turbine that is capped at 6 MW with no network.
        var curve = new PowerCurve { CutOutMS = 25, Points = [new() { SpeedMS = 3, PowerMw = 0 }, new() { SpeedMS = 13, PowerMw = 10 }] };
        var farm = Farm("W", "far", 1, new Wind { Model = model, SpeedsMS = Speeds(new Random(2), 500) }) with { Curve = curve };
        var derated = new OutageData
        {
            States = [new() { Id = "full", AvailablePu = 1 }, new() { Id = "half", AvailablePu = 0.5 }],
            Transitions = [new() { FromState = "full", ToState = "half", RatePerYr = 50 }, new() { FromState = "half", ToState = "full", RatePerYr = 150 }],
        };
        var system = new PowerSystem
        {
            Buses = [Given.Bus("town", 18), Given.Bus("far")],
            Generators = [Given.Unit("G", "town", 20, derated)],
            WindFarms = [farm],
            Branches = [Given.Line("L", "far", "town", 0.1, 6)],
            Load = Given.Profile(Enumerable.Range(0, 500).Select(hour => 0.9 + (0.1 * Math.Sin(hour)))),
        };
        var levels = new FarmModel(farm).WindChain;
        var capped = levels is null
            ? farm with { Curve = curve with { Points = [curve.Points[0], new() { SpeedMS = 9, PowerMw = 6 }] } }
            : farm with { Wind = new Wind { Model = WindModel.Distribution, OutputsPu = [.. levels.AvailableShares.Select(share => Math.Min(share, 0.6))], Probabilities = levels.Probabilities } };
        var settings = new StudySettings { LoadUncertainty = 0.05 };
        var expected = Adequacy.Run((system with { WindFarms = [capped] }).With(settings with { Method = Method.Exact })).System;
        var actual = Adequacy.Run(system.With(settings with { Method = method, Years = 8000 })).System;
        Expect.Near(expected.Eens.Value, actual.Eens);
        Expect.Near(expected.Lole.Value, actual.Lole);
    }
}
