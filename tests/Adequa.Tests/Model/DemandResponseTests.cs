namespace Adequa.Tests;

public class DemandResponseTests
{
    private static readonly DemandResponse Shift = new() { Id = "shift", Type = ResponseKind.Shifting, CutPu = 0.1, TriggerPu = 0.87, PaybackPu = 0.05 };
    private static readonly DemandResponse Reduce = Shift with { Id = "reduce", Type = ResponseKind.Reduction };

    /// <summary>The last hour's 10 MW are paid back in the first hours of the same, cyclic, period. That lifts 85 over the threshold of 87.</summary>
    [Fact]
    public void Programmes_by_hand()
    {
        double[] load = [85, 80, 60, 40, 100];
        Assert.Equal([85, 80, 60, 40, 90], Loads(load, Reduce), Close);
        Assert.Equal([89.25, 84, 61.75, 40, 90], Loads(load, Shift), Close);
        Assert.Equal([89.25 * 0.9, 84, 61.75, 40, 81], Loads(load, Shift, Reduce), Close);
        Assert.Equal([89.25, 80.75, 60, 40, 90], Loads(load, Shift with { PaybackRatio = 0.5 }), Close);
        Assert.Equal([85, 72, 60, 40, 100], Loads(load, Reduce with { TriggerPu = null, TriggerPricePerMwh = 50 }), Close);
        Expect.Refused(() => Loads(load, Shift with { PaybackPu = 0.01 }), "cannot take all that demand response shift shifts");

        static bool Close(double one, double other) => Math.Abs(one - other) < 1e-9;
    }

    [Fact]
    public void Shifting_conserves_each_bus_s_energy_in_each_weather_year() => Expect.ForAll(300, random =>
    {
        Bus[] buses = [.. Enumerable.Range(0, 3).Select(bus => Given.Bus($"{bus}", random.Next(1, 50)))];
        var profile = new LoadProfile
        {
            Series = [.. buses.Take(2).Select(bus => new LoadSeries { Scope = LoadScope.Bus, Id = bus.Id, Values = [.. Enumerable.Range(0, 200).Select(_ => 20 + (80 * random.NextDouble()))] })],
            WeatherYears = [new() { Id = "a", Steps = 100 }, new() { Id = "b", Steps = 100 }],
        };
        var programme = Shift with { Buses = [.. buses.Select(bus => bus.Id).Where(_ => random.Next(2) == 0)], PaybackPu = 0.1 };
        var (before, after) = (new Demand(buses, profile, new DemandView()), new Demand(buses, profile, new DemandView { Responses = [programme] }));
        Assert.True(after.RespondedMwh[ResponseKind.Shifting] > 0);
        Assert.All(before.BusEnergyMwh.Zip(after.BusEnergyMwh), pair => Assert.Equal(pair.First, pair.Second, 1e-7));
        Assert.All(before.Years.Zip(after.Years), pair => Assert.Equal(pair.First.GrossMw.Sum(), pair.Second.GrossMw.Sum(), 1e-7));
    });

    /// <summary>Units of 60 and 40 MW are each out a tenth of the time, under 50 + 25 MW. A fifth of the first load is under contract.</summary>
    [Theory]
    [InlineData(Method.Enumeration)]
    [InlineData(Method.Sequential)]
    public void A_contract_takes_the_first_of_a_shortage_in_a_transmission_study(Method method)
    {
        var system = new PowerSystem { Buses = [Given.Bus("1", 50), Given.Bus("2", 25)] }.Adding(
            Given.Unit("A", "1", 60, Given.Fails(90, 10)), Given.Unit("B", "1", 40, Given.Fails(90, 10)), Given.Line("L", "1", "2", 0.1, 100),
            new DemandResponse { Id = "C", Type = ResponseKind.Interruptible, Buses = ["1"], CutPu = 0.2, PricePerMwh = 200 });
        var indices = Adequacy.Run(system.With(method == Method.Sequential ? new() { Years = 300 } : new() { Method = method, Enumeration = new() { Depth = 2 } })).System;
        double forced = (0.09 * 5) + (0.09 * 25) + (0.01 * 65);
        foreach (var (key, expected) in new[] { ("eens", 8760 * forced), ("voluntary_energy", 8760 * 1.9), ("contract_cost", 8760 * 1.9 * 200), ("vecl", 1.9 / (1.9 + forced)) })
        {
            Expect.Near(expected, indices[key] with { StandardError = indices[key].StandardError ?? 0 }, share: 1e-9);
        }
    }

    [Fact]
    public void DRICB_is_the_cost_avoided_for_each_further_MWh()
    {
        // One peak hour of 100 MW meets a unit that is out a tenth of the time: each MWh reduced saves a tenth of 1000.
        var system = Given.Plant(200, 1, new() { ForcedOutageRate = 0.1 }) with { Load = Given.Profile([50, 100, 50]) };
        var study = system.With(new() { CostPerMwh = 1000 }) with { Scenarios = [new() { Name = "base" }, new() { Name = "reduced", System = system.Adding(Reduce) }] };
        var year = Adequacy.Compare(study).Scenarios[1].Years[0];
        Assert.Equal(10, year.Result.System["reduced_energy"].Value, 1e-9);
        Assert.Equal(100, year.Dricb.Value, 1e-9);
    }

    private static double[] Loads(double[] loadMw, params DemandResponse[] programmes) =>
        new Demand([Given.Bus("1", 1)], Given.Profile(loadMw) with { PricesPerMwh = [10, 90, 10, 10, 10] }, new DemandView { Responses = programmes }).Years[0].GrossMw;
}
