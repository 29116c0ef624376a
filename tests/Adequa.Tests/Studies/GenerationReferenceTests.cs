namespace Adequa.Tests;

/// <summary>Generation adequacy against an independent convolution: to 1e-7 by the exact method, and to four standard errors by each simulation.</summary>
public class GenerationReferenceTests
{
    /// <summary>Under daily load, the loss is in days.</summary>
    public static TheoryData<string, string, double, double, double, double, string> Rows => new()
    {
        { "rbts", "hourly", 0, 1.09156047, 9.8613507, 0.228206732, "1.0914, 9.8603 (Table 4.1)" },
        { "rbts", "daily", 0, 0.14694612, 33.8457118, 0.213101668, "" },
        { "rbts", "weekly", 0, 8.70347385, 84.7543587, 0.398973629, "" },
        { "rbts", "peak", 0, 72.8722772, 821.000049, 2.84442084, "72.8723, 821.0000 (Table 4.2)" },
        { "rts79", "hourly", 0, 9.39417549, 1176.29846, 2.0196747, "9.39390, 1176.278 (Table 4.1)" },
        { "rts79", "daily", 0, 1.3688629, 4361.77853, 1.58930157, "" },
        { "rts79", "weekly", 0, 81.3343069, 11450.6117, 2.712357, "" },
        { "rts79", "peak", 0, 738.873939, 128363.971, 19.5123976, "738.874, 128364.0 (Table 4.2)" },
        { "rbts-derated", "hourly", 0, 0.722825247, 6.35959803, 0.153527567, "0.7279, 6.3345 (Table 5.3, sampled)" },
        { "rbts-derated", "daily", 0, 0.10037666, 22.2463218, 0.144681615, "" },
        { "rbts-derated", "weekly", 0, 6.05456487, 57.0140671, 0.275121159, "" },
        { "rbts-derated", "peak", 0, 65.7819851, 631.269554, 2.4143107, "65.771, 633.6075 (Table 5.3, sampled)" },
        { "rts79-derated", "hourly", 0, 5.66597386, 650.75054, 1.34493301, "5.6773, 651.7428 (Table 5.4, sampled)" },
        { "rts79-derated", "daily", 0, 0.88257743, 2560.66417, 1.25805295, "0.88258 (Table 5.5)" },
        { "rts79-derated", "weekly", 0, 55.8085726, 7089.16935, 2.38620176, "" },
        { "rts79-derated", "peak", 0, 651.88701, 93301.6799, 20.2993583, "652.9985, 93222.141 (Table 5.4, sampled)" },
        { "rts79", "daily", 0.02, 1.4510983, 4680.83866, 1.65933364, "" },
        { "rts79", "daily", 0.05, 1.911288, 6618.79637, 2.03345022, "" },
        { "rts79", "hourly", 0.02, 10.0196223, 1270.70852, 2.14336139, "" },
        { "rts79", "hourly", 0.05, 13.5522907, 1842.09104, 2.78434771, "" },
    };

    [Theory]
    [MemberData(nameof(Rows))]
    public void Every_method_meets_the_exact_values(string example, string load, double uncertainty, double lole, double eens, double lolf, string published)
    {
        var study = Given.Read(example, $"network=none load={load} shed=least attribution=false").Set(settings => settings with { LoadUncertainty = uncertainty });
        Estimate Loss(IndexSet indices) => load == "daily" ? indices.LoleDays : indices.Lole;
        IndexSet Run(Method method, long? years) => Adequacy.Run(study.Set(settings => settings with { Method = method, Years = years })).System;

        var exact = Run(Method.Exact, null);
        Expect.Relative(lole, Loss(exact).Value, 1e-7);
        Expect.Relative(eens, exact.Eens.Value, 1e-7);
        Expect.Relative(lolf, exact.Lolf.Value, 1e-7);

        IndexSet[] simulated = [Run(Method.Sequential, Figures.Size(10_000)), Run(Method.Transition, Figures.Size(5000)), Run(Method.Sampling, Figures.Size(500))];
        Assert.All(simulated, indices => Expect.Near(lole, Loss(indices)));
        Assert.All(simulated, indices => Expect.Near(eens, indices.Eens));
        Assert.All(simulated[..2], indices => Expect.Near(lolf, indices.Lolf));

        string key = $"{example}, {load}{(uncertainty > 0 ? $", {100 * uncertainty:F0} %" : "")}";
        Figures.Record("generation", key, published, lole, Loss(exact), eens, exact.Eens, lolf, exact.Lolf);
        Figures.Record("generation-simulated", key, [exact.Eens, .. simulated.Select(indices => indices.Eens), exact.Lolf, simulated[0].Lolf]);
    }

    [Theory]
    [InlineData("rbts", "hourly", "sequential", 200_000, 4.24, 56.8, 0.700)]
    [InlineData("rbts", "peak", "sequential", 20_000, 63.7, 970, 1.81)]
    [InlineData("rts79", "hourly", "sequential", 60_000, 16.2, 2940, 2.78)]
    [InlineData("rts79", "peak", "sequential", 5000, 295, 73500, 5.77)]
    [InlineData("rbts-derated", "hourly", "sequential", 200_000, 3.47, 43.7, 0.578)]
    [InlineData("rts79-derated", "hourly", "sequential", 60_000, 10.8, 1850, 2.00)]
    [InlineData("rbts", "hourly", "sampling", 3000, 1.0438, 13.081, 0)]
    [InlineData("rbts", "peak", "sampling", 2000, 8.5008, 130.93, 0)]
    [InlineData("rts79", "hourly", "sampling", 2000, 3.0378, 517.76, 0)]
    [InlineData("rts79", "peak", "sampling", 1500, 26.007, 6060.6, 0)]
    [InlineData("rbts-derated", "hourly", "sampling", 3000, 0.8496, 10.327, 0)]
    [InlineData("rbts-derated", "peak", "sampling", 2000, 8.08, 108.13, 0)]
    [InlineData("rts79-derated", "hourly", "sampling", 2000, 2.3634, 371.36, 0)]
    [InlineData("rts79-derated", "peak", "sampling", 1500, 24.561, 4883.6, 0)]
    [InlineData("rbts-wind", "hourly", "sampling", 3000, 0.96, 11.9, 0)]
    public void Standard_errors_give_the_known_spread_of_years(string example, string load, string method, int years, double lole, double eens, double lolf)
    {
        var indices = Adequacy.Run(Given.Read(example, $"network=none load={load} method={method} years={years} attribution=false")).System;
        double Spread(Estimate estimate) => estimate?.StandardError * Math.Sqrt(years) ?? 0;
        Expect.Relative(lole, Spread(indices.Lole), 0.1);
        Expect.Relative(eens, Spread(indices.Eens), 0.1);
        Expect.Relative(lolf, Spread(indices.Lolf), 0.1);
        Figures.Record("spread", $"{example}, {load}, {method}", years, lole, Math.Round(Spread(indices.Lole), 2), eens, Math.Round(Spread(indices.Eens), 1));
    }

    [Theory]
    [InlineData("rbts", 49, 0.0530038114, 4.783209)]
    [InlineData("rts79", 3180, 0.347423035, 4.651331)]
    [InlineData("rbts-derated", 49, 0.0347156002, 4.708114)]
    [InlineData("rts79-derated", 3180, 0.270387983, 4.21283)]
    public void The_outage_table_gives_the_losses_that_failures_begin(string example, int levels, double failuresPerYr, double meanDurationH)
    {
        var result = Adequacy.Run(Given.Read(example, "method=exact"));
        var table = result.CapacityOutageTable.ToArray();
        Assert.Equal(levels, table.Length);
        Expect.Relative(meanDurationH, result.System.MeanDuration.Value, 2e-7);
        Expect.Relative(failuresPerYr, result.Hours.Sum(hour => table.First(row => row.AvailableMw < hour.LoadMw - 1e-9).CumulativeFrequencyPerYr.Value / 8760), 1e-7);
        Expect.Relative(result.System.Lole.Value, result.Hours.Sum(hour => hour.Lolp), 1e-12);
    }

    [Fact]
    public void The_load_typo_of_the_thesis_explains_its_hourly_values()
    {
        // 83 % for 85 % from 07:00 to 08:00 on weekdays of spring and autumn (weeks 9-17 and 31-43).
        var study = Given.Read("rts79", "method=exact");
        var load = study.System.Load.Series[0].Values.Select((value, hour) =>
            hour % 24 == 7 && hour / 24 % 7 < 5 && (hour / 168) + 1 is (>= 9 and <= 17) or (>= 31 and <= 43) ? value * 83 / 85 : value);
        var indices = Adequacy.Run(study with { System = study.System with { Load = Given.Profile(load) } }).System;
        Expect.Relative(9.39389678, indices.Lole.Value, 1e-7);
        Expect.Relative(1176.27763, indices.Eens.Value, 1e-7);
    }

    [Fact]
    public void The_four_unit_example_gives_its_printed_table()
    {
        // Wuijts (2024), section 2.2.1, with its misprint at 90 MW corrected.
        OutageData Rate(double rate) => new() { ForcedOutageRate = rate };
        var derated = new OutageData { States = [.. new[] { (1, 0.97), (0.4, 0.02), (0, 0.01) }.Select(state => new OutageState { Id = $"{state}", AvailablePu = state.Item1, Probability = state.Item2 })] };
        var system = new PowerSystem
        {
            Buses = [Given.Bus("1", 50)],
            Generators = [Given.Unit("1", "1", 10, Rate(0.02)), Given.Unit("2", "1", 25, Rate(0.03)), Given.Unit("3", "1", 50, Rate(0.01)), Given.Unit("4", "1", 25, derated)],
        };
        Assert.Equal(
            [
                (0, 1), (10, 0.08713882), (15, 0.068509), (25, 0.04968712), (35, 0.01165924), (40, 0.010891), (50, 0.01030888), (60, 0.00078512), (65, 0.000591),
                (75, 0.00040088), (85, 0.00001676), (90, 0.000009), (100, 0.00000312), (110, 0.00000006),
            ],
            Adequacy.Run(system.With()).CapacityOutageTable.Select(row => (row.OutageMw, Math.Round(row.CumulativeProbability, 10))));
    }
}
