namespace Adequa.Tests;

/// <summary>Wind against closed forms worked out independently, and against Wuijts (2024).</summary>
public class WindReferenceTests
{
    private static readonly OutageData TurbineOutages = new() { ForcedOutageRate = 0.04, MttrH = 50 };

    private static readonly WindFarm Small = new()
    {
        Id = "W",
        Bus = "4",
        Turbines = 10,
        TurbineMw = 2,
        Outages = TurbineOutages,
        Wind = new Wind { Model = WindModel.Distribution, OutputsPu = [1, 0.75, 0.5, 0.25, 0], Probabilities = [0.07021, 0.05944, 0.11688, 0.24450, 0.50897] },
    };

    private static WindFarm Dtu => WindReader.Read("trondheim").Farms[0] with { Bus = "4", Turbines = 2, Outages = TurbineOutages };

    [Theory]
    [InlineData("100 x 225 kW, Weibull", 0.914606559, 8.17690365, "0.9076, 7.7681 (Table 5.8, sampled)")]
    [InlineData("3 x 5 + 7.5 MW conventional", 0.0994277742, 0.850214546, "0.1007, 0.8342 (Table 5.9, sampled)")]
    [InlineData("3 x 7.5 MW conventional", 0.100539139, 0.863317948, "the same")]
    [InlineData("10 x 2 MW, full table", 0.783908086, 6.99259802, "")]
    [InlineData("10 x 2 MW, five states", 0.786173138, 7.0086968, "")]
    [InlineData("2 x 10 MW, Weibull", 0.551237785, 4.886199, "")]
    [InlineData("2 x 10 MW, series as a distribution", 0.58105709, 5.15154663, "")]
    [InlineData("2 x 10 MW, series hour by hour", 0.582913716, 5.27781038, "")]
    public void Additions_to_the_RBTS_meet_the_exact_values_by_every_method(string added, double lole, double eens, string published)
    {
        var study = Given.Read("rbts-wind", "shed=least network=none");
        PowerSystem Farm(WindFarm farm) => study.System with { WindFarms = [farm] };
        PowerSystem Units(params double[] sizes) =>
            study.System with { WindFarms = [], Generators = [.. study.System.Generators, .. sizes.Select((mw, index) => Given.Unit($"N{index}", "1", mw, TurbineOutages))] };
        Wind Series() => WindReader.Read(Locations.Shared("data/wind/trondheim-2019-hourly.csv")).Farms[0].Wind;
        var system = added.Split(", ")[^1] switch
        {
            "3 x 5 + 7.5 MW conventional" => Units(5, 5, 5, 7.5),
            "3 x 7.5 MW conventional" => Units(7.5, 7.5, 7.5),
            "full table" => Farm(Small),
            "five states" => Farm(Small with { States = 5 }),
            "series as a distribution" => Farm(Dtu with { Wind = Series() with { Model = WindModel.Distribution } }),
            "series hour by hour" => Farm(Dtu with { Wind = Series() }),
            _ => added.StartsWith('2') ? Farm(Dtu) : study.System,
        };
        RunResult Run(Method method, long? years) => Adequacy.Run(system.With(study.Settings with { Method = method, Years = years }));

        var exact = Run(Method.Exact, null);
        Expect.Relative(lole, exact.System.Lole.Value, 1e-7);
        Expect.Relative(eens, exact.System.Eens.Value, 1e-7);
        Assert.Null(exact.System.Eens.Upper);
        RunResult[] simulated = [Run(Method.Sequential, 20_000), Run(Method.Transition, 10_000), Run(Method.Sampling, 1500)];
        Assert.All(simulated, result => Expect.Near(lole, result.System.Lole));
        Assert.All(simulated, result => Expect.Near(eens, result.System.Eens));
        if (system.WindFarms is [] or [{ Wind.Model: WindModel.Series }])
        {
            Expect.Near(exact.System.Lolf.Value, simulated[0].System.Lolf);
        }
        else
        {
            Assert.All(new[] { exact, simulated[0] }, result => Assert.Equal((null, null, null), (result.System.Lolf, result.System.MeanDuration, result.System.LossDays)));
            Assert.All(new[] { exact, simulated[0] }, result => Expect.Warned(result.Warnings, "each hour's wind is an independent draw"));
        }

        Figures.Record("wind", added, published, lole, exact.System.Lole, eens, exact.System.Eens, simulated[0].System.Eens);
    }

    [Fact]
    public void The_farm_tables_are_those_of_the_thesis()
    {
        FarmReport Report(WindFarm farm) => Adequacy.AnalyseWind(new WindStudy { Farms = [farm] }).Farms[0];
        double[] exact = [0.518750018, 0.244076049, 0.114751364, 0.0633458526, 0.0590767164];
        double[] printed = [0.51875, 0.24408, 0.11475, 0.06335, 0.05908];
        foreach (var (index, level) in Report(Small with { States = 5 }).Output.Index())
        {
            Expect.Relative(exact[index], level.Probability, 1e-7);
            Figures.Record("apportioning", $"{20 - level.OutputMw}", printed[index], exact[index], level.Probability);
        }

        // Tables 4.4 and 4.5. If each turbine had its own wind, all ten would hardly ever be idle together.
        var full = Report(Small);
        Assert.Equal([0.66483, 0.27701, 0.05194, 0.00577], full.TurbinesOut.Take(4).Select(probability => Math.Round(probability, 5)));
        var byOutage = full.Output.ToDictionary(level => 20 - level.OutputMw, level => Math.Round(level.Probability, 5));
        Assert.Equal([0.04668, 0.03952, 0.01647, 0.07771, 0.16255, 0.50897], new[] { 0, 5, 6.5, 10, 15, 20 }.Select(outageMw => byOutage[outageMw]));
    }

    [Fact]
    public void Energy_and_size_for_Trondheim_agree()
    {
        double[] energies = [424024.772, 415544.277, 407063.781, 398583.286, 390102.79, 381622.295, 373141.8, 364661.304, 356180.809, 347700.313, 339219.818];
        double[] unrounded = [142.166309, 145.067662, 148.089905, 151.240754, 154.528597, 157.962565, 161.552624, 165.309662, 169.245606, 173.373547, 177.707886];
        int[] printedEnergies = [424204, 416281, 407283, 400132, 389887, 381420, 372538, 365036, 355658, 348098, 338210];
        int[] printedCounts = [143, 146, 149, 152, 155, 159, 162, 167, 170, 174, 178];
        var report = Adequacy.AnalyseWind(WindReader.Read("trondheim", new Dictionary<string, string> { ["turbines"] = "10" })).Farms[0];
        Assert.Equal(0.4840465, report.CapacityFactor, 5e-8);
        Assert.Equal([143, 146, 149, 152, 155, 158, 162, 166, 170, 174, 178], report.ByOutageRate.Select(row => row.Turbines));
        foreach (var (index, row) in report.ByOutageRate.Index())
        {
            Expect.Relative(energies[index], row.EnergyMwh, 1e-7);
            Expect.Relative(unrounded[index], row.TurbinesUnrounded.Value, 1e-7);
            Figures.Record("sizing", $"{2 * index} %", printedEnergies[index], energies[index], row.EnergyMwh, printedCounts[index], Math.Ceiling(unrounded[index]), row.Turbines);
        }
    }

    [Theory]
    [InlineData("trondheim-2019-hourly", 8.940692, 10.101565, 1.854114, 0)]
    [InlineData("sand-point-tmy3-hourly", 5.071998, 6.196317, 1.829897, 669)]
    public void The_real_series_load_and_fit_as_they_are(string name, double meanSpeed, double scale, double shape, int calms)
    {
        var command = Command.Succeed("wind", Locations.Shared($"data/wind/{name}.csv"), "--json");
        var fit = command.Json["farms"][0]["fit"];
        Assert.Equal("", command.Error);
        Assert.Equal(meanSpeed, (double)fit["observed_mean_speed_m_s"], 1e-6);
        Assert.Equal(scale, (double)fit["scale_m_s"], 1e-4);
        Assert.Equal(shape, (double)fit["shape"], 1e-4);
        Assert.Equal(calms / 8760.0, (double)fit["calm_probability"]);
        Expect.Relative(meanSpeed, (double)fit["fitted_mean_speed_m_s"], 0.005);
        if (calms == 0)
        {
            Assert.Equal(39519.055, (double)fit["observed_turbine_energy_mwh"], 1e-3);
            Assert.Equal(41594.0, (double)fit["fitted_turbine_energy_mwh"], 0.5);
        }

        Figures.Record("fits", name, scale, Math.Round((double)fit["scale_m_s"], 6), shape, Math.Round((double)fit["shape"], 6), meanSpeed, Math.Round((double)fit["fitted_mean_speed_m_s"], 3));
    }
}
