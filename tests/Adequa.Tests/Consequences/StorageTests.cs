namespace Adequa.Tests;

public class StorageTests
{
    private static readonly OutageData Never = new() { ForcedOutageRate = 0 };

    /// <summary>
    /// 100 MW meet 110, 110, 110, 96, 90, 130 MW. The store holds 20 MWh and gives 18: all of hour 1, and 0.8 of hour 2.
    /// It takes 4 MW, then its limit of 8, stores 9.6 MWh, and gives 8.64 MWh of the last hour's 30.
    /// </summary>
    [Theory]
    [InlineData(NetworkModel.None)]
    [InlineData(NetworkModel.Transport)]
    [InlineData(NetworkModel.Dc)]
    [InlineData(NetworkModel.Ac)]
    public void A_day_by_hand_on_every_network(NetworkModel network)
    {
        var bus = Given.Bus("1") with { VMinPu = 0.9, VMaxPu = 1.1, LoadMvar = 0 };
        var system = new PowerSystem { Buses = [bus, bus with { Id = "2", LoadMw = 100 }], Load = Given.Profile([1.1, 1.1, 1.1, 0.96, 0.9, 1.3]) }.Adding(
            Given.Unit("G", "1", 100, Never) with { QMinMvar = -50, QMaxMvar = 50 },
            Given.Line("L", "1", "2", 0.01, 500) with { RPu = 0, BPu = 0 },
            new Storage { Id = "S", Bus = "2", DischargeMw = 15, ChargeMw = 8, EnergyMwh = 20, ChargeEfficiency = 0.8, DischargeEfficiency = 0.9 });
        var indices = Adequacy.Run(system.With(new StudySettings { Network = network, Years = 1 })).System;
        Assert.Equal(12 + 30 - 8.64, indices.Eens.Value, 1e-3);
        Assert.Equal(2.2, indices.Lole.Value, 1e-3);
        Assert.Equal(26.64, indices["storage_discharge"].Value, 1e-3);
        Assert.Equal(12, indices["storage_charge"].Value, 1e-3);
    }

    /// <summary>Two thirds of the flow from 1 to 3 takes the direct line of 40 MW, so 60 MW arrive. A MW at bus 3 relieves it twice as much as one at bus 2.</summary>
    [Theory]
    [InlineData("3", 10)]
    [InlineData("2", 20)]
    public void A_store_gives_no_more_than_the_congestion_needs(string bus, double givenMwh)
    {
        var system = new PowerSystem { Buses = [Given.Bus("1"), Given.Bus("2"), Given.Bus("3", 70)], Load = Given.Profile([1]) }.Adding(
            Given.Unit("G", "1", 200, Never), Given.Line("A", "1", "3", 0.1, 40), Given.Line("B", "1", "2", 0.1), Given.Line("C", "2", "3", 0.1),
            new Storage { Id = "S", Bus = bus, DischargeMw = 50, EnergyMwh = 100 });
        var indices = Adequacy.Run(system.With(new StudySettings { Years = 1 })).System;
        Assert.Equal(0, indices.Eens.Value);
        Assert.Equal(givenMwh, indices["storage_discharge"].Value, 1e-6);
    }

    [Fact]
    public void Energy_balances_and_charging_never_causes_shedding()
    {
        double charged = 0, discharged = 0;
        Expect.ForAll(150, random =>
        {
            var study = (random.Next(5) == 0 ? PlainAc.RandomStudy(random) : RandomGrids.Study(random, 6)).Set(settings => settings with { Shed = ShedRule.Least, ShedPrice = ShedPrice.Mw, Method = Method.Sequential });
            bool isAc = study.Settings.Network == NetworkModel.Ac;
            var system = study.System with { Load = Given.Profile(Enumerable.Range(0, 48).Select(_ => random.Pick(0.2, 0.5, 1))) };
            Storage[] stores = [.. system.Buses.Take(random.Next(1, 4)).Select(bus => new Storage
            {
                Id = "S" + bus.Id, Bus = bus.Id, DischargeMw = random.Next(5, 40), ChargeMw = random.Next(5, 40), EnergyMwh = random.Next(10, 90), InitialChargePu = random.NextDouble(),
                ChargeEfficiency = 0.8, DischargeEfficiency = 0.9, Banks = 2, BankFailureRatePerYr = 400, Outages = Given.Fails(40, 5),
            })];
            var with = new PreparedStudy(study with { System = system.Adding(stores) }, StudyPurpose.Run);
            var without = new PreparedStudy(study with { System = system }, StudyPurpose.Run);
            var consequence = (StorageConsequence)with.CreateConsequence();
            var (log, plain) = (Log.OfYear(with, consequence), Log.OfYear(without, without.CreateConsequence()));
            foreach (var (bus, store) in stores.Index())
            {
                double storedMwh = consequence.Stores[bus].StoredMwh;
                Assert.Equal((store.InitialChargePu * store.EnergyMwh) + (0.8 * log.Amounts[(bus, Quantity.Charged)]) - (log.Amounts[(bus, Quantity.Discharged)] / 0.9), storedMwh, 1e-6);
                Assert.InRange(storedMwh, 0, store.EnergyMwh + 1e-9);
                (charged, discharged) = (charged + log.Amounts[(bus, Quantity.Charged)], discharged + log.Amounts[(bus, Quantity.Discharged)]);
            }

            // In AC a store that energises a dead part may move the optimum to another local one, so only new losses are judged.
            Assert.All(log.Stretches, stretch => Assert.All(
                plain.Stretches.Where(other => other.FromH < stretch.ToH && other.ToH > stretch.FromH).DefaultIfEmpty(), other => Assert.InRange(stretch.Mw, 0, isAc && other.Mw > 0 ? double.MaxValue : other.Mw + 1e-5)));
        });
        Assert.True(charged > 3000 && discharged > 3000);
    }

    [Fact]
    public void Skipping_agrees_with_a_twin_that_takes_every_minute() => Expect.ForAll(40, random =>
    {
        double[] load = [.. Enumerable.Range(0, 200).Select(_ => 60 + (40 * random.NextDouble()))];
        var store = new Storage { Id = "S", Bus = "1", DischargeMw = 25, ChargeMw = 10, EnergyMwh = 60, ChargeEfficiency = 0.9, CarryoverEfficiency = random.Pick(1, 0.98) };
        var system = new PowerSystem { Buses = [Given.Bus("1", 1)], Load = Given.Profile(load) }.Adding([.. Enumerable.Range(0, 4).Select(unit => Given.Unit($"G{unit}", "1", 30, Given.Fails(40, 10))), store]);
        var study = new PreparedStudy(system.With(new StudySettings { Method = Method.Sequential }), StudyPurpose.Run);
        int year = random.Next(1000);
        var changes = Log.History(study, year);
        double storedMwh = 60, lostMwh = 0;
        for (int minute = 0; minute < 200 * 60; minute++)
        {
            storedMwh *= minute % 60 == 0 ? store.CarryoverEfficiency : 1;
            double spareMw = (30 * (4 - changes.Where(change => change.TimeH <= (minute + 0.5) / 60).Sum(change => change.State == 1 ? 1 : -1))) - load[minute / 60];
            double givenMw = Math.Clamp(-spareMw, 0, Math.Min(25, 60 * storedMwh));
            storedMwh = Math.Clamp(storedMwh + (((0.9 * Math.Clamp(spareMw, 0, 10)) - givenMw) / 60), 0, 60);
            lostMwh += (Math.Max(0, -spareMw) - givenMw) / 60;
        }

        // Rounding an event to its minute moves at most a quarter of a MWh, either way.
        Assert.Equal(lostMwh, Log.OfYear(study, study.CreateConsequence(), year).Stretches.Sum(stretch => stretch.Mw * (stretch.ToH - stretch.FromH)), 0.5 * Math.Sqrt(changes.Length));
    });

    [Fact]
    public void Storage_held_for_emergencies_waits_for_the_repair_and_the_bounds_bracket_both_rules()
    {
        var study = Given.Read("rbts", "network=none years=2000 load-scale=1.1");
        study = study with { System = study.System.Adding(new Storage { Id = "S", Bus = "3", DischargeMw = 20, EnergyMwh = 40, Outages = Never }) };
        double Eens(StorageModel model, RechargeRule rule = default) => Adequacy.Run(study.Set(settings => settings with { Storage = model, Recharge = rule })).System.Eens.Value;
        double[] rising = [Eens(StorageModel.Firm), Eens(StorageModel.Chronological), Eens(StorageModel.Chronological, RechargeRule.Intact), Eens(StorageModel.Empty)];
        Assert.All(rising.Zip(rising.Skip(1)), pair => Assert.True(pair.First < 0.95 * pair.Second));
        Assert.All(
            [Method.Exact, Method.Sampling, Method.Enumeration, Method.CutSets],
            method => Expect.Refused(() => Adequacy.Run(study.Set(settings => settings with { Method = method })), "storage S", "--storage firm"));
        var firm = Adequacy.Run(study.Set(settings => settings with { Method = Method.Exact, Storage = StorageModel.Firm }));
        var asUnit = Adequacy.Run(study.Set(settings => settings with { Method = Method.Exact }) with { System = (study.System with { Storage = [] }).Adding(Given.Unit("S", "3", 20)) });
        Assert.Equal(asUnit.System.Eens.Value, firm.System.Eens.Value, 1e-9);
        Expect.Warned(firm.Warnings, "never to run out");
    }

    private sealed class Log : ILossSink
    {
        public List<(double FromH, double ToH, double Mw)> Stretches { get; } = [];

        public Dictionary<(int, Quantity), double> Amounts { get; } = Enumerable.Range(0, 9).SelectMany(_ => Enum.GetValues<Quantity>(), (bus, quantity) => (bus, quantity)).ToDictionary(key => key, _ => 0.0);

        public static StateChange[] History(PreparedStudy study, int year)
        {
            var history = new OutageHistory();
            new StateDurationSampler(study.Grid.Components).Sample(YearSimulator.ConditionsOf(study.Demand, 1, year), study.Demand.Years[0].Hours, history);
            return [.. history.InOrder(study.Demand.Years[0].Hours)];
        }

        public static Log OfYear(PreparedStudy study, Consequence consequence, int year = 0)
        {
            var log = new Log();
            consequence.BeginYear(new YearConditions(study.Demand.Years[0]));
            double timeH = 0;
            foreach (var change in History(study, year))
            {
                if (change.TimeH > timeH)
                {
                    consequence.Advance(timeH, timeH = change.TimeH, log);
                }

                consequence.Move(change.Component, change.State);
            }

            consequence.Advance(timeH, study.Demand.Years[0].Hours, log);
            return log;
        }

        public void AddLoss(double fromH, double toH, in Loss loss) => Stretches.Add((fromH, toH, loss.ShedMw.ToArray().Sum()));

        public void AddUnsolved(double fromH, double toH, ReadOnlySpan<double> loadMwByBus) => Stretches.Add((fromH, toH, loadMwByBus.ToArray().Sum()));

        public void AddAtBus(int bus, Quantity quantity, double amount) => Amounts[(bus, quantity)] += amount;
    }
}
