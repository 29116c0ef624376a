using System.Globalization;

namespace Adequa.Tests;

public sealed class SeriesTests : IDisposable
{
    private const string Perfect = "id,bus,capacity_mw,forced_outage_rate\nG,1,100,0";

    private readonly ScratchFolder _folder = new();

    [Theory]
    [InlineData("sequential years=2")]
    [InlineData("sampling years=2")]
    [InlineData("transition years=2")]
    public void Capacity_maintenance_and_reserve_take_from_what_serves_the_load(string method)
    {
        _folder.Write("generators.csv", Perfect + "\nH,1,50,0");
        _folder.Write("load.csv", "load_mw,reserve_mw\n120,0\n120,0\n120,45\n120,0");
        _folder.Write("series.csv", "G.capacity_mw,H.capacity_pu\n60,1\n100,0.2\n100,1\n100,1");
        _folder.Write("maintenance.csv", "id,start_h,duration_h\nH,3,1");
        Assert.Equal([10, 10, 15, 20], Adequacy.Run(_folder.Read($"method={method}")).Hours.Select(hour => Math.Round(hour.EdnsMw, 9)));
        Assert.Equal(55 + (4 * 8), Adequacy.Run(_folder.Read($"method={method} reserve-mw=2 reserve=5%")).System.Eens.Value, 1e-9);
    }

    [Theory]
    [InlineData("dc")]
    [InlineData("transport")]
    public void A_rating_follows_its_series_and_a_link_adds_its_limit(string network)
    {
        _folder.Write("generators.csv", Perfect);
        _folder.Write("buses.csv", "id,load_mw\n1,0\n2,80");
        _folder.Write("branches.csv", "id,from_bus,to_bus,x_pu,rating_mva,forced_outage_rate\nL,1,2,0.1,90,0");
        _folder.Write("dc_lines.csv", "id,from_bus,to_bus,forward_mw,backward_mw,forced_outage_rate\nD,2,1,50,10,0");
        _folder.Write("load.csv", "load_pu\n1\n1\n1");
        _folder.Write("series.csv", "L.rating_mva,D.backward_mw\n90,10\n50,10\n50,25");
        Assert.Equal([0, 20, 5], Adequacy.Run(_folder.Read($"network={network} years=1")).Hours.Select(hour => Math.Round(hour.EdnsMw, 9)));
    }

    [Fact]
    public void A_storm_raises_outages_as_the_chains_own_equation_says()
    {
        double[] factors = [.. Enumerable.Range(0, 48).Select(hour => hour is >= 10 and < 20 ? 30.0 : 1)];
        var plant = Given.Plant(100, 60, Given.Fails(200, 8)) with { Load = Given.Profile(factors.Select(_ => 1.0)), Series = [new() { Equipment = "G", Column = "failure_factor", Values = factors }] };

        // dq/dt = λ(1 − q) − μq, solved within each hour.
        double chanceOut = 8 / 208.0, hoursOut = 0;
        foreach (double failures in factors.Select(factor => factor / 200))
        {
            var (speed, goal) = (failures + 0.125, failures / (failures + 0.125));
            (hoursOut, chanceOut) = (hoursOut + goal + ((chanceOut - goal) * (1 - Math.Exp(-speed)) / speed), goal + ((chanceOut - goal) * Math.Exp(-speed)));
        }

        Expect.Near(hoursOut, Adequacy.Run(plant.With(new() { Years = 40_000 })).System.Lole);
        Assert.All([Method.Exact, Method.Transition, Method.Enumeration], method => Expect.Refused(() => Adequacy.Run(plant.With(new() { Method = method })), "sequential"));
    }

    [Theory]
    [InlineData("sequential years=4")]
    [InlineData("exact")]
    public void Weather_years_count_by_their_weights_and_a_leap_year_has_its_day(string method)
    {
        _folder.Write("generators.csv", Perfect);
        _folder.Write("load.csv", Stamped(new DateTime(2023, 1, 1), 8760 + 8784, 60, row => row < 8760 ? 101 : 104));
        _folder.Write("weather_years.csv", "id,weight\n2023,3\n2024,1");
        var result = Adequacy.Run(_folder.Read($"method={method}"));
        Assert.Equal((0.75 * 8760) + (0.25 * 4 * 8784), result.System.Eens.Value, 1e-6);
        Assert.Equal([("2023", 8760), ("2024", 8784)], result.WeatherYears.Select(year => (year.Id, Math.Round(year.Indices.Lole.Value))));
    }

    [Theory]
    [InlineData(15, "sequential years=3000")]
    [InlineData(15, "exact")]
    [InlineData(180, "sampling years=3000")]
    [InlineData(180, "enumeration")]
    public void Any_length_of_step_gives_hours_and_megawatt_hours(int minutes, string method)
    {
        _folder.Write("generators.csv", "id,capacity_mw,mttf_h,mttr_h\nG,100,9,1");
        _folder.Write("load.csv", Stamped(new DateTime(2030, 1, 1), 1440 / minutes, minutes, row => row % 2 == 0 ? 40 : 60));
        var system = Adequacy.Run(_folder.Read($"method={method}")).System;
        Assert.Equal(2.4, system.Lole.Value, (4 * system.Lole.StandardError) ?? 1e-9);
        Assert.Equal(120, system.Eens.Value, (4 * system.Eens.StandardError) ?? 1e-9);
    }

    [Theory]
    [InlineData("2030-03-31 00:00", "2030-03-31 01:00", "2030-03-31 03:00", "2030-03-31 04:00")]
    [InlineData("2030-10-27 01:00", "2030-10-27 02:00", "2030-10-27 02:00", "2030-10-27 03:00")]
    [InlineData("3/10/2030 12:00 AM", "3/10/2030 1:00 AM", "3/10/2030 3:00 AM", "3/10/2030 4:00 AM")]
    public void A_change_of_the_clocks_keeps_every_row(params string[] times)
    {
        _folder.Write("generators.csv", Perfect);
        _folder.Write("load.csv", $"timestamp,load_mw\n{string.Join('\n', times.Select(time => time + ",110"))}");
        var result = Adequacy.Run(_folder.Read("method=exact date-order=month-first"));
        Assert.Equal(40, result.System.Eens.Value, 1e-9);
        Expect.Warned(result.Warnings, "change of the clocks");
    }

    [Theory]
    [InlineData("series.csv", "G.capacity_mw\n1\n2", "has 2 values where the load has 3")]
    [InlineData("series.csv", "hour,G.capacity_mw\n1,1\n2,1\n4,1", "gap or a repeat")]
    [InlineData("series.csv", "timestamp,G.capacity_mw\n2030-01-01 00:00,1\n2030-01-01 01:00,1\n2030-01-01 01:00,1", "gap or a repeat")]
    [InlineData("series.csv", "timestamp,G.capacity_mw\n2031-01-01 00:00,1\n2031-01-01 01:00,1\n2031-01-01 02:00,1", "starts at 2031-01-01")]
    [InlineData("series.csv", "G.capacity\n1\n1\n1", "capacity_mw")]
    [InlineData("series.csv", "X.capacity_mw\n1\n1\n1", "\"X\"")]
    [InlineData("series.csv", "G.capacity_mw\n1\n-999\n1", "out of range")]
    [InlineData("series_1.csv", "G.capacity_pu\n0\n40\n100", "percent")]
    [InlineData("maintenance.csv", "id,start,end\nG,2030-01-01 01:00,2030-01-01 01:00", "ends before")]
    [InlineData("maintenance.csv", "id,start,end\nG,2029-05-01,2029-06-01", "not within those of the load")]
    [InlineData("weather_years.csv", "id,weight\n1999,1", "no such weather year")]
    public void A_series_that_does_not_fit_is_refused_by_name(string file, string text, string message)
    {
        _folder.Write("generators.csv", Perfect);
        _folder.Write("load.csv", Stamped(new DateTime(2030, 1, 1), 3, 60, _ => 50));
        _folder.Write(file, text);
        Expect.Refused(() => Adequacy.Run(_folder.Read()), file, message);
    }

    [Fact]
    public void A_scenario_that_alters_a_cell_scales_its_series()
    {
        _folder.Write("generators.csv", Perfect + "\nW,1,50,0");
        _folder.Write("load.csv", "load_mw\n120\n120");
        _folder.Write("series.csv", "W.capacity_mw\n0\n10");
        _folder.Write("study.yaml", "method: exact\nscenarios:\n  - name: base\n  - name: same\n    alter: {W: {capacity_mw: 50}}\n  - name: half\n    alter: {W: {capacity_mw: 25}}");
        Assert.Equal([30, 30, 35], Adequacy.Compare(_folder.Read()).Scenarios.Select(scenario => Math.Round(scenario.Years[0].Result.System.Eens.Value, 9)));
    }

    [Theory]
    [InlineData("maintenance.csv", "id,start_h,duration_h\nG,0,1", 110)]
    [InlineData("storage.csv", "id,bus,discharge_mw,energy_mwh,initial_charge_pu\nS,1,20,20,0", 10)]
    public void A_loss_that_the_start_of_the_year_brings_is_an_event(string file, string text, double energyMwh)
    {
        _folder.Write("generators.csv", Perfect);
        _folder.Write("load.csv", "load_mw\n110\n50\n50");
        _folder.Write(file, text);
        var result = Adequacy.Run(_folder.Read("years=2"));
        Assert.Equal((1, 1, energyMwh), (result.System.Lolf.Value, result.System.Lole.Value, Math.Round(result.WorstEvent.EnergyMwh, 6)));
    }

    [Theory]
    [InlineData("continuous")]
    [InlineData("discrete")]
    public void What_is_owed_at_the_end_is_lost(string time)
    {
        _folder.Write("generators.csv", Perfect);
        _folder.Write("load.csv", "load_mw\n110\n100\n100");
        _folder.Write("deferrable_loads.csv", "id,bus,borrow_mw,energy_mwh,payback_h\nD,1,10,10,8");
        var system = Adequacy.Run(_folder.Read($"years=2 time={time}")).System;
        Assert.All([system.Eens, system["eens_unpaid"]], energy => Assert.Equal(10, energy.Value, 1e-9));
    }

    [Fact]
    public void Rates_that_follow_a_series_keep_the_least_repair_time_of_a_radial_network()
    {
        var study = Given.Read("rbts-bus2", "method=sequential years=6000 switching-h=4");
        double[] ones = [.. Enumerable.Range(0, 8760).Select(hour => 1 + (1e-9 * (hour % 2)))];
        var system = study.System with { Branches = [.. study.System.Branches.Select(branch => branch with { SwitchingH = null })] };
        var varying = system with { Series = [.. system.Branches.Where(branch => OutageChain.From(branch.Outages) is not null).Select(branch => new TimeSeries { Equipment = branch.QualifiedId, Column = "failure_factor", Values = ones })] };
        Expect.Near(Adequacy.Run(system.With(study.Settings with { Method = Method.CutSets })).Areas[1].Indices["saidi"].Value, Adequacy.Run(varying.With(study.Settings)).Areas[1].Indices["saidi"]);
    }

    [Fact]
    public void Screening_by_regions_skips_no_step_that_loses() => Expect.ForAll(60, random =>
    {
        double[] Steps(double most) => [.. Enumerable.Range(0, 30).Select(_ => Math.Round(most * (0.3 + (0.7 * random.NextDouble()))))];
        string[] regions = [.. Enumerable.Range(0, random.Next(1, 6)).Select(region => $"R{region}")];
        var units = regions.SelectMany(region => Enumerable.Range(0, random.Next(1, 4)).Select(unit => Given.Unit($"{region}G{unit}", region, random.Next(20, 70), Given.Fails(20, 4)))).ToArray();
        var links = regions.Skip(1).Concat(regions.Skip(2)).Select((to, index) => new DcLine { Id = $"D{index}", FromBus = regions[random.Next(Array.IndexOf(regions, to))], ToBus = to, ForwardMw = random.Next(40), BackwardMw = random.Next(40), Outages = Given.Fails(30, 3) }).ToArray();
        var study = new PowerSystem
        {
            Buses = [.. regions.Select(region => Given.Bus(region, 1))],
            Generators = units,
            DcLines = links,
            Load = new() { Series = [.. regions.Select(region => new LoadSeries { Scope = LoadScope.Bus, Id = region, Values = Steps(70) })] },
            Series = [.. units.Where(_ => random.Next(2) == 0).Select(unit => new TimeSeries { Equipment = unit.Id, Column = "capacity_mw", Values = Steps(60) }), .. links.Take(1).Select(link => new TimeSeries { Equipment = link.Id, Column = "forward_mw", Values = Steps(30) })],
        }.With(new() { Years = 5, Time = TimeModel.Discrete, ReserveMw = random.Next(2) * 10, Network = random.Next(4) == 0 ? NetworkModel.None : null });
        Assert.Equal(Benchmarks.EveryStepLoop.Run(study), Adequacy.Run(study).System.Eens.Value, 1e-6);
    });

    [Fact]
    public void The_RTS_GMLC_folder_runs_without_a_network_by_region_and_by_bus()
    {
        var study = Given.Read(Locations.Shared("data/rts-gmlc"), "load-scale=1.2 years=60");
        Assert.Equal((73, 120, 1, 2), (study.System.Buses.Count, study.System.Branches.Count, study.System.DcLines.Count, study.System.Storage.Count));
        Assert.Equal(14549.8, study.System.Generators.Sum(unit => unit.CapacityMw) + study.System.Storage.Sum(store => store.DischargeMw), 1e-6);
        Expect.Relative(1.2 * 37_655_799, Adequacy.Check(study).EnergyMwh, 1e-7);
        var runs = new (string Name, StudySettings Settings)[] { ("no network", study.Settings with { Network = NetworkModel.None }), ("regions", study.Settings with { ByArea = true }), ("buses", study.Settings) }
            .Select(way => (way.Name, Adequacy.Run(study with { Settings = way.Settings }).System)).ToArray();
        Array.ForEach(runs, run => Figures.Record("gmlc", run.Name, run.System.Lole, run.System.Eens));
        Assert.True(0 < runs[0].System.Eens.Value && runs[0].System.Eens.Value <= runs[1].System.Eens.Value + 1e-6 && runs[1].System.Eens.Value < runs[2].System.Eens.Value);
    }

    public void Dispose() => _folder.Dispose();

    private static string Stamped(DateTime start, int rows, int minutes, Func<int, double> loadMw) =>
        "timestamp,load_mw\n" + string.Join('\n', Enumerable.Range(0, rows).Select(row => string.Create(CultureInfo.InvariantCulture, $"{start.AddMinutes(row * minutes):yyyy-MM-dd HH:mm},{loadMw(row)}")));
}
