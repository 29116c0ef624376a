namespace Adequa;

/// <summary>Turns the outage data of busbars into events, named as in <c>bus:4</c>.</summary>
internal static class BusFaults
{
    public static IEnumerable<OutageEvent> Of(PowerSystem system) => system.Buses.Where(bus => bus.Outages is not null)
        .Select(bus => new OutageEvent { Id = $"bus:{bus.Id}", Loads = [bus.Id], Outages = bus.Outages, Origin = bus.Origin, IsBusFault = true });

    /// <param name="system">Valid.</param>
    /// <param name="isRadial">True leaves it to the protection what goes with a busbar. Otherwise that is all that is connected to it.</param>
    public static PowerSystem Lower(PowerSystem system, bool isRadial)
    {
        OutageEvent[] faults = [.. Of(system)];
        var attached = system.Sources.Select(source => (source.Bus, Id: source.QualifiedId))
            .Concat(system.Connections.SelectMany(connection => new[] { (Bus: connection.FromBus, Id: connection.QualifiedId), (Bus: connection.ToBus, Id: connection.QualifiedId) }))
            .Where(_ => faults.Length > 0 && !isRadial).ToLookup(end => end.Bus, end => end.Id);
        return faults.Length == 0 ? system : system.Adding([.. faults.Select(fault => fault with { Members = [.. attached[fault.Loads[0]]] })]);
    }
}
