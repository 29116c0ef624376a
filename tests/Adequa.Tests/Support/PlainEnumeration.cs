namespace Adequa.Tests;

/// <summary>Every state of a small system at every hour, each by a linear program of its own, and the flows between all of them.</summary>
internal sealed class PlainEnumeration
{
    private PlainEnumeration()
    {
    }

    public double LoleH { get; private set; }

    public double EensMwh { get; private set; }

    public double Lolf { get; private set; }

    public double StateFrequencySum { get; private set; }

    /// <summary>Null if some state has no dispatch. Shedding must be least in MW.</summary>
    public static PlainEnumeration Of(Study study)
    {
        Equipment[] failing = [.. study.System.Equipment.Where(equipment => equipment.Outages?.MttrH is not null)];
        var load = study.System.Load.Series[0].Values;
        var shedMw = new double[1 << failing.Length, load.Count];
        for (int state = 0; state < shedMw.GetLength(0); state++)
        {
            for (int hour = 0; hour < load.Count; hour++)
            {
                if (ShedMw(study.Set(settings => settings with { LoadScale = load[hour] }), [.. failing.Where((_, index) => (state >> index & 1) == 1)]) is not { } mw)
                {
                    return null;
                }

                shedMw[state, hour] = mw;
            }
        }

        var sums = new PlainEnumeration();
        for (int state = 0; state < shedMw.GetLength(0); state++)
        {
            double[] stayH = [.. failing.Select((equipment, index) => ((state >> index & 1) == 1 ? equipment.Outages.MttrH : equipment.Outages.MttfH).Value)];
            double probability = failing.Zip(stayH, (equipment, hours) => hours / (equipment.Outages.MttfH + equipment.Outages.MttrH).Value).Aggregate(1.0, (product, term) => product * term);
            for (int hour = 0; hour < load.Count; hour++)
            {
                bool loses = shedMw[state, hour] > 1e-6;
                sums.LoleH += loses ? probability : 0;
                sums.EensMwh += probability * shedMw[state, hour];
                sums.StateFrequencySum += loses ? probability * stayH.Sum(hours => 1 / hours) : 0;
                sums.Lolf += loses ? 0 : probability * (stayH.Select((hours, index) => shedMw[state ^ (1 << index), hour] > 1e-6 ? 1 / hours : 0).Sum() + (shedMw[state, (hour + 1) % load.Count] > 1e-6 ? 1 : 0));
            }
        }

        return sums;
    }

    /// <summary>With a loss allowance, the larger of what the network loses and what the capacity lacks.</summary>
    public static double? ShedMw(Study study, Equipment[] outages)
    {
        string[] ids = [.. outages.Select(equipment => equipment.Id), .. outages.OfType<OutageEvent>().SelectMany(cause => cause.Members)];
        var cutOff = study.System.Buses.Where(bus => bus.LoadMw > 0 && outages.OfType<OutageEvent>().Any(cause => cause.Loads.Contains(bus.Id))).ToArray();
        var left = study.System with { Buses = [.. study.System.Buses.Select(bus => cutOff.Contains(bus) ? bus with { LoadMw = 0 } : bus)] };
        double scale = study.Settings.LoadScale;
        using var program = new PlainCurtailment(study with { System = left }, ids);
        double netMw = (scale * left.Buses.Sum(bus => bus.LoadMw)) + (scale * scale * study.Settings.LossAllowanceMw) - left.Generators.Where(unit => !ids.Contains(unit.Id)).Sum(unit => unit.CapacityMw);
        double lackingMw = Math.Min(netMw, scale * left.Buses.Sum(bus => Math.Max(0, bus.LoadMw)));
        return program.LeastCost() is { } mw ? Math.Max(mw, lackingMw) + (scale * cutOff.Sum(bus => bus.LoadMw)) : null;
    }

    /// <summary>A grid of which a few parts fail, with a twin of its first unit, two events and a few hours of load.</summary>
    public static Study RandomStudy(Random random)
    {
        var study = RandomGrids.Study(random, mostBuses: 5);
        var system = study.System;
        var failing = system.Equipment.OrderBy(_ => random.Next()).Take(2).Append(system.Generators[0]).ToHashSet();
        system = system.Map(equipment => failing.Contains(equipment) ? equipment : equipment with { Outages = new() { ForcedOutageRate = 0 } });
        system = system with
        {
            Generators = [.. system.Generators, system.Generators[0] with { Id = "Twin" }],
            Buses = [.. system.Buses.Select(bus => bus with { LoadMw = bus.LoadMw / 2 })],
            Load = Given.Profile([1, random.Pick(0.4, 0.7, 1), 0.7]),
        };
        OutageEvent Event(string id) => new()
        {
            Id = id,
            Members = [.. system.Equipment.Select(equipment => equipment.Id).OrderBy(_ => random.Next()).Take(random.Next(1, 4))],
            Loads = random.Next(3) == 0 ? [random.Pick([.. system.Buses]).Id] : [],
            Outages = Given.Fails(random.Next(20, 200), random.Next(2, 20)),
        };
        return (system with { Events = [.. Enumerable.Range(0, random.Pick(0, 1, 2, 2)).Select(index => Event($"E{index}"))] })
            .With(study.Settings with { Shed = ShedRule.Least, Method = Method.Enumeration, LoadOrder = LoadOrder.Chronological, LossAllowanceMw = random.Pick(0, 0, 3), Threads = 1 });
    }
}
