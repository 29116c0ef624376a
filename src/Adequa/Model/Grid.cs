namespace Adequa;

/// <summary>
/// A validated system with ids turned into dense indices, which is all that solvers see.
/// Its elements are the equipment in service: first the units, then the connections.
/// </summary>
internal sealed class Grid
{
    private readonly Dictionary<string, int> _busIndex;

    public Grid(PowerSystem system)
    {
        BaseMva = system.BaseMva;
        Buses = [.. system.Buses];
        _busIndex = Buses.Index().ToDictionary(pair => pair.Item.Id, pair => pair.Index);
        Units = [.. system.Sources.Where(source => source.InService)];
        Connections = [.. system.Connections.Where(connection => connection.InService)];
        Elements = [.. Units, .. Connections];
        UnitBus = [.. Units.Select(unit => BusIndex(unit.Bus))];
        UnitCapacityMw = [.. Units.Select(unit => unit.InstalledMw)];
        Areas = [.. Buses.Select(bus => bus.Area).OfType<string>().Distinct()];
        var areaIndex = Areas.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        BusArea = [.. Buses.Select(bus => bus.Area is null ? -1 : areaIndex[bus.Area])];
        Components = [.. Elements.SelectMany(ComponentsOf)];
    }

    public double BaseMva { get; }

    public Bus[] Buses { get; }

    public string[] Areas { get; }

    /// <summary>The index in <see cref="Areas"/>, or -1.</summary>
    public int[] BusArea { get; }

    public PowerSource[] Units { get; }

    public int[] UnitBus { get; }

    public double[] UnitCapacityMw { get; }

    public Connection[] Connections { get; }

    public Equipment[] Elements { get; }

    /// <summary>Everything that can fail.</summary>
    public Component[] Components { get; }

    public int BusIndex(string id) => _busIndex[id];

    private static IEnumerable<Component> ComponentsOf(Equipment equipment, int element)
    {
        if (OutageChain.From(equipment.Outages) is { } chain)
        {
            yield return new Component(equipment, equipment.QualifiedId, chain, element);
        }
    }
}
