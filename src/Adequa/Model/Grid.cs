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
        Farms = [.. Units.Index().Where(unit => unit.Item is WindFarm).Select(unit => (unit.Index, new FarmModel((WindFarm)unit.Item)))];
        UnitFirmMw = [.. UnitCapacityMw];
        foreach (var (unit, _) in Farms.Where(farm => farm.Model.WindChain is null))
        {
            UnitFirmMw[unit] = 0;
            VariesByHour = true;
        }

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

    /// <summary>The capacity that a unit has in every hour while whole: none where the hour's weather decides.</summary>
    public double[] UnitFirmMw { get; }

    public (int Unit, FarmModel Model)[] Farms { get; }

    /// <summary>True if some capacity changes from hour to hour with no component moving.</summary>
    public bool VariesByHour { get; }

    /// <summary>False if some capacity is drawn afresh in every hour, so that events have no meaning.</summary>
    public bool HasChronology => Farms.All(farm => farm.Model.HasChronology);

    /// <summary>True if every state has a known frequency.</summary>
    public bool HasRates => HasChronology && Components.All(component => component.Chain.HasRates);

    public Connection[] Connections { get; }

    public Equipment[] Elements { get; }

    /// <summary>Everything that can fail.</summary>
    public Component[] Components { get; }

    public int BusIndex(string id) => _busIndex[id];

    private IEnumerable<Component> ComponentsOf(Equipment equipment, int element)
    {
        var farm = equipment is WindFarm ? Farms.First(farm => farm.Unit == element).Model : null;
        if ((farm is null ? OutageChain.From(equipment.Outages) : farm.Turbines) is { } chain)
        {
            yield return new Component(equipment, equipment.QualifiedId, chain, element);
        }

        if (farm?.WindChain is { } wind)
        {
            yield return new Component(equipment, $"{equipment.QualifiedId}:wind", wind, element);
        }
    }
}
