namespace Adequa.Tests;

/// <summary>The test systems of NREL's PRAS 0.8.1, as .pras files, against its stated values and a full enumeration under its rules.</summary>
public sealed class PrasReferenceTests : IDisposable
{
    private const string Samples = "years=100000";

    private readonly ScratchFolder _folder = new();

    private static PrasSystem A => new PrasSystem(4).Region("R", 25, 28, 27, 24).Unit("R", 10).Unit("R", 10).Unit("R", 10).FirmUnit("R", 5, 6, 7, 8);

    private static PrasSystem Stored => new PrasSystem(2).Region("R", 8, 9).Unit("R", 10).Storage("R", 10, 10);

    private static PrasSystem ThreeRegions => new PrasSystem(4).Region("A", 19, 20, 21, 20).Region("B", 20, 21, 21, 22).Region("C", 22, 21, 23, 22)
        .Unit("A", 10).FirmUnit("A", 4, 3, 2, 3).Unit("B", 10).Unit("B", 10).FirmUnit("B", 6, 5, 3, 4).Unit("C", 10, 10, 15, 10).Unit("C", 20, 20, 25, 20).FirmUnit("C", 2, 1, 2, 1)
        .Link("A", "B", 8, 100, false).Link("A", "C", 8, 100, false).Link("B", "C", 8, 100, false);

    [Fact]
    public void System_A()
    {
        var result = Check("A", A, 0.355, 1.59, [0.028, 0.271, 0.028, 0.028], [0.29, 0.832, 0.29, 0.178]);
        Expect.Near(13.1328, result.System["eens_cvar"], 3);
    }

    [Fact]
    public void System_A_in_steps_of_five_minutes() =>
        Check("A, 5 min steps", A.With("timestep_length", 5L).With("timestep_unit", "min"), 0.355 / 12, 0.1325, [0.028, 0.271, 0.028, 0.028], [0.29, 0.832, 0.29, 0.178]);

    [Fact]
    public void System_B()
    {
        var system = new PrasSystem(6).Region("R", 28, 29, 30, 31, 32, 33).Unit("R", 10, 10, 10, 15, 15, 15).Unit("R", 20, 20, 20, 25, 25, 25).FirmUnit("R", 7, 8, 9, 9, 8, 7);
        Expect.Near(31.2347, Check("B", system, 0.96, 7.11, [0.19, 0.19, 0.19, 0.1, 0.1, 0.19], [1.29, 1.29, 1.29, 0.85, 1.05, 1.34]).System["eens_cvar"], 3);
    }

    [Fact]
    public void Three_regions() => Check("Three regions", ThreeRegions, 1.3756, 12.12885, [0.14707, 0.40951, 0.40951, 0.40951], [1.75783, 3.13343, 2.87563, 4.36196]);

    [Fact]
    public void Three_regions_as_a_copper_plate()
    {
        Check("Three regions, copper plate", ThreeRegions, 1.17877, 11.73276, [0.14707, 0.40951, 0.21268, 0.40951], [1.75783, 3.13343, 2.47954, 4.36196], "network=none");
        var exact = Adequacy.Run(Read(ThreeRegions, "method=exact")).System;
        Assert.Equal(1.17877, exact.Lole.Value, 1e-5);
        Assert.Equal(11.73276, exact.Eens.Value, 1e-5);
    }

    [Fact]
    public void Two_regions()
    {
        var system = new PrasSystem(1).Region("A", 8).Region("B", 9).Unit("A", 15).Unit("B", 15).Link("A", "B", 8, 8, true);
        var result = Check("Two regions", system, 0.19, 0.647);
        Assert.All(result.Buses, bus => Expect.Near(0.1, bus.Indices.Lole, 3));
        Expect.Near(0.314, result.At("A").Eens, 3);
        Expect.Near(0.333, result.At("B").Eens, 3);

        // With the line up, B's unit alone is out with probability 0.081, and so is A's.
        double Flow(string unit) => Adequacy.SolveState(Read(system), [unit]).Branches.Single().FlowMw;
        Assert.Equal(0.081, 0.081 * (Flow("generators1") + Flow("generators0")), 1e-9);
    }

    [Fact]
    public void Storage()
    {
        Check("Storage", Stored, 0.2, 1.5542, [0.1, 0.1], [0.8, 0.7542]);
        var study = Read(Stored);
        var years = Enumerable.Range(1, 3000).Select(year => Adequacy.Replay(study, year).Steps).ToArray();
        foreach (var (step, meanMwh) in new[] { 1.62, 2.2842 }.Index())
        {
            var stored = new MathNet.Numerics.Statistics.RunningStatistics(years.Select(steps => steps[step].StoredMwh));
            Assert.Equal(meanMwh, stored.Mean, 3 * stored.StandardDeviation / Math.Sqrt(years.Length));
        }
    }

    [Fact]
    public void Demand_response() => Check(
        "Demand response", new PrasSystem(6).Region("R", 56, 58, 60, 61, 59, 53).Unit("R", 57).Response("R", 10, 10, 2), 2.117065, 42.081619,
        [0.1, 0.2629, 0.329239, 0.860024, 0.263563, 0.301338], [4.7, 5.1439, 6.908766, 12.948772, 6.026049, 6.354131]);

    [Fact]
    public void Demand_response_in_three_regions()
    {
        var system = new PrasSystem(6).Region("1", 19, 20, 25, 26, 24, 25).Region("2", 20, 21, 30, 27, 23, 24).Region("3", 22, 26, 27, 25, 23, 24)
            .Unit("1", 10).Unit("1", 4, 3, 2, 3, 4, 3).Unit("2", 10).Unit("2", 10).Unit("2", 6, 5, 3, 4, 3, 2).Unit("3", 10, 10, 15, 10, 10, 10).Unit("3", 20, 20, 25, 20, 22, 24).Unit("3", 2, 1, 2, 1, 2, 2)
            .Response("1", 5, 10, 4).Response("2", 4, 8, 4).Response("3", 3, 6, 4).Link("1", "2", 100, 100, true).Link("1", "3", 100, 100, true).Link("2", "3", 100, 100, true);
        Expect.Near(23.525, Check("Three regions with demand response", system, 3.204734, 53.04496).System["eens_unpaid"], 3);
    }

    [Fact]
    public void The_toy_model_loses_nothing()
    {
        var result = Adequacy.Run(Given.Read(Locations.Shared("data/pras/toymodel.pras"), "years=100"));
        Assert.Equal((0, 0, 24), (result.System.Lole.Value, result.System.Eens.Value, result.Run.PeriodH));
    }

    [Theory]
    [InlineData("+700 MW in each region", 1, 700, false, 85, 2, 26400, 1100)]
    [InlineData("load × 1.25", 1.25, 0, false, 27, 1, 6900, 600)]
    [InlineData("load × 1.25, demand response", 1.25, 0, true, 23, 1, 5900, 500)]
    public void The_RTS_file_gives_the_walkthroughs(string name, double scale, double addedMw, bool responds, double lole, double loleError, double eue, double eueError)
    {
        var study = Given.Read(Locations.Shared("data/pras/rts.pras"), "years=1000");
        var load = study.System.Load with { Series = [.. study.System.Load.Series.Select(series => series with { Values = [.. series.Values.Select(mw => Math.Round((scale * mw) + addedMw))] })] };
        var response = new DeferrableLoad { Id = "DR", Bus = "2", BorrowMw = 50, EnergyMwh = 200, PaybackH = 6, Outages = Given.Fails(10, 1 / 0.9) };
        var system = Adequacy.Run(study with { System = study.System with { Load = load, DeferrableLoads = responds ? [response] : [] } }).System;
        Figures.Record("pras", $"rts.pras, {name}", $"{lole} ± {loleError}", system.Lole, $"{eue} ± {eueError}", system.Eens);
        Agree(lole, loleError, system.Lole);
        Agree(eue, eueError, system.Eens);
        if (responds)
        {
            Agree(250, 30, system["eens_unpaid"]);
        }
        else if (addedMw > 0)
        {
            Agree(470, 20, system.Neue);
            Agree(55000, 2000, system["eens_cvar"]);
        }

        static void Agree(double stated, double error, Estimate ours) => Assert.Equal(stated, ours.Value, 3 * double.Hypot(error, ours.StandardError.Value));
    }

    [Fact]
    public void Inflow_serves_load_or_is_stored_within_the_injection_limit()
    {
        // 4 of the 10 MW go to the load and 5 to the store, which then gives 3 MW within its power and the 2 MWh left.
        var system = new PrasSystem(3).Region("R", 6).Hydro("R", 5, 5, 4, 10, 1, 0);
        Assert.Equal([2, 2, 4], Adequacy.Replay(Read(system), 1).Steps.Select(step => Math.Round(step.LostMw, 9)));
    }

    [Fact]
    public void Other_units_of_power_and_energy_are_converted() =>
        Assert.Equal(1000 * Adequacy.Run(Read(Stored, "years=500")).System.Eens.Value, Adequacy.Run(Read(Stored.With("power_unit", "GW").With("energy_unit", "GWh"), "years=500")).System.Eens.Value, 1e-6);

    [Theory]
    [InlineData("pras_dataversion", "v0.9.0", "v0.9.0")]
    [InlineData("timestep_unit", "fortnight", "timestep_unit is fortnight")]
    [InlineData("timestep_count", 5L, "there are 5 steps")]
    public void A_file_that_cannot_be_trusted_is_refused_by_name(string attribute, object value, string message) => Expect.Refused(() => Read(A.With(attribute, value)), "system.pras", message);

    [Theory]
    [InlineData(0.001)]
    [InlineData(0.5)]
    [InlineData(0.9999)]
    public void A_file_that_is_cut_off_is_refused(double share)
    {
        byte[] bytes = File.ReadAllBytes(Locations.Shared("data/pras/rts.pras"));
        File.WriteAllBytes(_folder["cut.pras"], bytes[..(int)(share * bytes.Length)]);
        Expect.Refused(() => Given.Read(_folder["cut.pras"]), "cut.pras", "cut off");
    }

    public void Dispose() => _folder.Dispose();

    private Study Read(PrasSystem system, params string[] options) => Given.Read(system.Save(_folder["system.pras"]), options);

    private RunResult Check(string name, PrasSystem system, double loleH, double eueMwh, double[] lolps = null, double[] ednsMw = null, string options = "")
    {
        var result = Adequacy.Run(Read(system, Samples, options));
        Figures.Record("pras", name, Math.Round(loleH, 6), result.System.Lole, eueMwh, result.System.Eens);
        Expect.Near(loleH, result.System.Lole, 3);
        Expect.Near(eueMwh, result.System.Eens, 3);
        foreach (var (step, lolp, edns) in result.Hours.Zip(lolps ?? [], ednsMw ?? []))
        {
            // No shortfall exceeds the load, which bounds the variance.
            Assert.Equal(lolp, step.Lolp, 4 * Math.Sqrt(lolp * (1 - lolp) / 1e5));
            Assert.Equal(edns, step.EdnsMw, 4 * Math.Sqrt(edns * step.LoadMw / 1e5));
        }

        return result;
    }
}
