namespace Adequa.Tests;

public class ExactMethodTests
{
    [Fact]
    public void It_equals_a_sum_over_every_state_and_hour() => Expect.ForAll(60, random =>
    {
        // Round, decimal and arbitrary capacities take different ways to the table. Some loads fall to zero or below.
        const int Hours = 30;
        double Size(double most) => random.Pick(Math.Ceiling(most * random.NextDouble()), Math.Round((most * random.NextDouble()) + 0.1, 1), most * random.NextDouble());
        Bus[] buses = [.. Enumerable.Range(0, random.Next(1, 5)).Select(bus => new Bus { Id = $"{bus}", CostPerMwh = random.Pick(1, 2, 3), Area = random.Pick("a", "b") })];
        double[][] loads = [.. buses.Select(_ => Enumerable.Range(0, Hours).Select(hour => hour == 0 ? 5 : random.Pick(0, -2, 10, Size(30), Size(30))).ToArray())];
        double[] windPu = [.. Enumerable.Range(0, Hours).Select(_ => random.Pick(0, random.NextDouble()))];
        var farm = WindTests.Farm("W", "0", 2, new Wind { Model = WindModel.Series, OutputsPu = windPu });
        var system = new PowerSystem
        {
            Buses = buses,
            Generators = [.. Enumerable.Range(0, random.Next(1, 5)).Select(unit => Given.Unit($"G{unit}", "0", Size(30), Given.Fails(random.Next(50, 500), random.Next(5, 50))))],
            WindFarms = random.Next(2) == 0 ? [] : [farm],
            Load = new LoadProfile { Series = [.. buses.Zip(loads, (bus, values) => new LoadSeries { Scope = LoadScope.Bus, Id = bus.Id, Values = values })] },
        };
        var parts = system.Generators.Select(unit => (Mw: Enumerable.Repeat(unit.CapacityMw, Hours).ToArray(), unit.Outages))
            .Concat(Enumerable.Repeat((Mw: windPu.Select(share => 10 * share).ToArray(), farm.Outages), 2 * system.WindFarms.Count)).ToArray();
        bool IsOut(int state, int part) => ((state >> part) & 1) == 1;
        double Shed(int state, int hour, int bus)
        {
            double shortMw = loads.Sum(load => load[hour]) - parts.Where((_, part) => !IsOut(state, part)).Sum(part => part.Mw[hour]);
            double Load(Func<double?, bool> costs) => buses.Zip(loads).Where(other => costs(other.First.CostPerMwh)).Sum(other => Math.Max(0, other.Second[hour]));
            double cost = buses[bus].CostPerMwh.Value;
            return loads[bus][hour] <= 0 ? 0 : loads[bus][hour] * Math.Clamp((shortMw - Load(other => other < cost)) / Load(other => other == cost), 0, 1);
        }

        var result = Adequacy.Run(system.With(new() { Method = Method.Exact }));
        foreach (var (id, indices) in result.Buses.Concat(result.Areas).Select(place => (place.Id, place.Indices)).Append(("", result.System)))
        {
            double Lost(int state, int hour) => buses.Index().Where(bus => id == "" || bus.Item.Id == id || bus.Item.Area == id).Sum(bus => Shed(state, hour % Hours, bus.Index));
            double lole = 0, eens = 0, lolf = 0;
            foreach (var (state, hour) in Enumerable.Range(0, 1 << parts.Length).SelectMany(_ => Enumerable.Range(0, Hours), (state, hour) => (state, hour)))
            {
                double probability = parts.Select((part, index) => (IsOut(state, index) ? part.Outages.MttrH : part.Outages.MttfH).Value / (part.Outages.MttfH + part.Outages.MttrH).Value).Aggregate((a, b) => a * b);
                eens += probability * Lost(state, hour);
                lole += Lost(state, hour) > 1e-6 ? probability : 0;
                lolf += Lost(state, hour) > 1e-6 ? 0 : probability * (
                    (Lost(state, hour + 1) > 1e-6 ? 1 : 0) + parts.Index().Where(part => Lost(state | (1 << part.Index), hour) > 1e-6).Sum(part => 1 / part.Item.Outages.MttfH.Value));
            }

            Assert.Equal(lole, indices.Lole.Value, 1e-9);
            Assert.Equal(eens, indices.Eens.Value, 1e-9);
            Assert.Equal(lolf, indices.Lolf.Value, 1e-9);
        }
    });

    [Fact]
    public void Rounding_keeps_the_mean_and_its_bounds_hold_the_truth()
    {
        // Five sizes with no common step. Their counts out are binomial, which gives the truth directly.
        double[] sizes = [Math.PI * 10, Math.E * 20, Math.Sqrt(7000), Math.Sqrt(13_000), Math.Sqrt(30_001)];
        const int Each = 17;
        double loadMw = 0.88 * Each * sizes.Sum();
        var system = new PowerSystem
        {
            Buses = [Given.Bus("1", loadMw)],
            Generators = [.. Enumerable.Range(0, 5 * Each).Select(unit => Given.Unit($"G{unit}", "1", sizes[unit % 5], Given.Fails(950, 50)))],
            Load = Given.Profile([1]),
        };
        var states = sizes.Aggregate(
            (IEnumerable<(double Mw, double Probability)>)[(0, 1)],
            (before, size) => [.. before.SelectMany(_ => Enumerable.Range(0, Each + 1), (state, up) => (state.Mw + (up * size), state.Probability * MathNet.Numerics.Distributions.Binomial.PMF(0.95, Each, up)))]);

        var result = Adequacy.Run(system.With(new() { Method = Method.Exact }));
        Expect.Warned(result.Warnings, "keeping its mean");
        Expect.Relative(0.95 * Each * sizes.Sum(), result.CapacityOutageTable.Sum(row => row.AvailableMw * row.Probability), 1e-10);
        Assert.InRange(states.Sum(state => state.Mw < loadMw ? state.Probability : 0), result.System.Lole.Lower.Value, result.System.Lole.Upper.Value);
        Assert.InRange(states.Sum(state => Math.Max(0, loadMw - state.Mw) * state.Probability), result.System.Eens.Lower.Value, result.System.Eens.Upper.Value);
        Assert.InRange(result.Run.Precision.Value, 1e-9, 0.002);
    }

    [Theory]
    [InlineData(WindModel.Weibull)]
    [InlineData(WindModel.Series)]
    [InlineData(WindModel.Markov)]
    public void Several_farms_agree_with_simulation(WindModel model)
    {
        var random = new Random(3);
        var system = Given.Plant(300, 400, Given.Fails(300, 20)) with
        {
            WindFarms = [.. Enumerable.Range(0, 3).Select(farm => WindTests.Farm($"W{farm}", "1", 15 + farm, new Wind { Model = model, SpeedsMS = WindTests.Speeds(random, 200) }))],
            Load = Given.Profile(Enumerable.Range(0, 200).Select(hour => 0.8 + (0.2 * Math.Sin(hour)))),
        };
        var exact = Adequacy.Run(system.With(new() { Method = Method.Exact }));
        var simulated = Adequacy.Run(system.With(new() { Years = 20_000 })).System;
        Expect.Near(exact.System.Eens.Value, simulated.Eens);
        Expect.Near(exact.System.Lole.Value, simulated.Lole);
        Assert.InRange(exact.Run.Precision.Value, 1e-9, 0.03);
        Assert.Equal(model == WindModel.Markov, exact.System.Lolf is not null);
        if (model == WindModel.Markov)
        {
            Expect.Near(exact.System.Lolf.Value, simulated.Lolf);
        }
    }

    [Theory]
    [InlineData("hourly")]
    [InlineData("daily")]
    [InlineData("weekly")]
    public void A_duration_curve_keeps_the_indices_that_need_no_order(string load)
    {
        var chronological = Adequacy.Run(Given.Read("rbts", $"method=exact load={load}")).System;
        var sorted = Adequacy.Run(Given.Read("rbts", $"method=exact load={load} load-order=duration"));
        Assert.Equal(sorted.Hours.Select(hour => hour.LoadMw).OrderDescending(), sorted.Hours.Select(hour => hour.LoadMw));
        Expect.Relative(chronological.Lole.Value, sorted.System.Lole.Value, 1e-12);
        Expect.Relative(chronological.Eens.Value, sorted.System.Eens.Value, 1e-12);
        Assert.Equal(load == "hourly" ? -1 : chronological.LoleDays.Value, sorted.System.LoleDays?.Value ?? -1, 1e-12);
        Assert.Null(sorted.System.Lolf);
    }

    [Fact]
    public void A_sorted_profile_is_not_taken_for_a_chronology()
    {
        var study = Given.Read("rbts", "years=10");
        var result = Adequacy.Run(study with { System = study.System with { Load = Given.Profile(study.System.Load.Series[0].Values.OrderDescending()) } });
        Assert.Equal((LoadOrder.Duration, null, null), (result.Settings.LoadOrder, result.System.Lolf, result.System.LoleDays));
        Expect.Warned(result.Warnings, "duration curve");
    }

    [Fact]
    public void It_refuses_a_network_and_names_what_works() => Expect.Refused(() => Adequacy.Run(Given.Read("rbts", "method=exact network=dc")), "--method sequential", "--network none");
}
