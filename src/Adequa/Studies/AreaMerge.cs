namespace Adequa;

/// <summary>Makes each area one bus. Connections within an area then limit nothing, and are left out.</summary>
internal static class AreaMerge
{
    public static PowerSystem Apply(PowerSystem system, ProblemList problems)
    {
        if (system.Buses.FirstOrDefault(bus => bus.Area is null) is { } outside)
        {
            problems.Error(new Site(outside.Origin, "area"), $"A study by area needs an area at every bus, and bus {outside.Id} has none.", "Give it one.");
        }

        if (system.Equipment.FirstOrDefault(equipment => equipment is { InService: true } and (OutageEvent { Loads: [_, ..] } or DemandResponse { Buses: [_, ..] })) is { } local)
        {
            problems.Error(new Site(local.Origin), $"A study by area has no single buses for {local.Label} to act on.", "Leave it out with --without.");
        }

        problems.ThrowIfErrors();
        var areaOf = system.Buses.ToDictionary(bus => bus.Id, bus => bus.Area ?? "");
        string Area(string bus) => areaOf.GetValueOrDefault(bus, bus);
        var areas = system.Buses.Index().GroupBy(bus => Area(bus.Item.Id)).ToArray();
        return system.Map(equipment => equipment switch
        {
            PowerSource source => source with { Bus = Area(source.Bus) },
            Connection connection => connection with { FromBus = Area(connection.FromBus), ToBus = Area(connection.ToBus), InService = connection.InService && Area(connection.FromBus) != Area(connection.ToBus) },
            TransferLimit limit when !(areas.Any(area => area.Key == limit.FromBus) && areas.Any(area => area.Key == limit.ToBus)) => limit with { FromBus = Area(limit.FromBus), ToBus = Area(limit.ToBus) },
            _ => equipment,
        }) with
        {
            Buses = [.. areas.Select(area => Merged(area.Key, [.. area.Select(bus => bus.Item)]))],
            Exchanges = [.. system.Exchanges.Select(exchange => exchange with { Bus = Area(exchange.Bus) })],
            Load = system.Load is { Series: not [{ Scope: LoadScope.PerUnit or LoadScope.System }] } profile ? ByArea(profile, system.Buses, areas) : system.Load,
        };
    }

    private static Bus Merged(string area, Bus[] buses)
    {
        Bus[] loads = [.. buses.Where(bus => bus.LoadMw > 0)];
        double Mean(Func<Bus, double> value) => loads.Length == 0 ? 0 : loads.Sum(bus => bus.LoadMw * value(bus)) / loads.Sum(bus => bus.LoadMw);
        return new Bus
        {
            Id = area,
            LoadMw = buses.Sum(bus => bus.LoadMw),
            CostPerMwh = loads.Length > 0 && loads.All(bus => bus.CostPerMwh is not null) ? Mean(bus => bus.CostPerMwh ?? 0) : null,
            CurtailablePu = Mean(bus => bus.CurtailablePu),
            Contract = buses[0].Contract,
            IsSlack = buses.Any(bus => bus.IsSlack),
        };
    }

    private static LoadProfile ByArea(LoadProfile profile, IReadOnlyList<Bus> buses, IGrouping<string, (int Index, Bus Item)>[] areas)
    {
        var (demand, loadMw) = (new Demand(buses, profile, new DemandView()), new double[buses.Count]);
        double[][] totalsMw = [.. areas.Select(_ => new double[profile.Series[0].Values.Count])];
        for (int row = 0; row < totalsMw[0].Length; row++)
        {
            demand.BusLoads(row, 1, loadMw);
            for (int area = 0; area < areas.Length; area++)
            {
                totalsMw[area][row] = areas[area].Sum(bus => loadMw[bus.Index]);
            }
        }

        return profile with { Series = [.. areas.Zip(totalsMw, (area, values) => new LoadSeries { Scope = LoadScope.Bus, Id = area.Key, Values = values })] };
    }
}
