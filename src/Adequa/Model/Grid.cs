namespace Adequa;

/// <summary>
/// A validated system with ids turned into dense indices, which is all that solvers see.
/// Its elements are the equipment in service: first the units, then the connections, then the loads that events cut off.
/// </summary>
internal sealed class Grid
{
    private readonly Dictionary<string, int> _busIndex;
    private readonly EquipmentNames _names;

    /// <param name="system">All of it.</param>
    /// <param name="isModelled">False for equipment that the study cannot see.</param>
    /// <param name="canFail">False for equipment that the study takes as perfect.</param>
    /// <param name="listsWind">True turns wind that is drawn hourly into states of a chain.</param>
    public Grid(PowerSystem system, Func<Equipment, bool>? isModelled = null, Func<Equipment, bool>? canFail = null, bool listsWind = false)
    {
        bool IsIn(Equipment equipment) => equipment.InService && isModelled?.Invoke(equipment) != false;
        BaseMva = system.BaseMva;
        Buses = [.. system.Buses];
        _busIndex = Buses.Index().ToDictionary(pair => pair.Item.Id, pair => pair.Index);
        Units = [.. system.Sources.Where(IsIn).Cast<PowerSource>()];
        Connections = [.. system.Connections.Where(IsIn).Cast<Connection>()];
        Ends = [.. Connections.Select(connection => (BusIndex(connection.FromBus), BusIndex(connection.ToBus)))];
        Events = [.. system.Events.Where(IsIn).Cast<OutageEvent>()];
        FeederBus = [.. Events.SelectMany(cause => cause.Loads).Distinct().Select(BusIndex)];
        Elements = [.. Units, .. Connections, .. FeederBus.Select(bus => new LoadFeeder { Id = Buses[bus].Id })];
        _names = new EquipmentNames(system with { Events = [] });
        UnitBus = [.. Units.Select(unit => BusIndex(unit.Bus))];
        UnitCapacityMw = [.. Units.Select(unit => unit.InstalledMw)];
        Areas = [.. Buses.Select(bus => bus.Area).OfType<string>().Distinct()];
        var areaIndex = Areas.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        BusArea = [.. Buses.Select(bus => bus.Area is null ? -1 : areaIndex[bus.Area])];
        Farms = [.. Units.Index().Where(unit => unit.Item is WindFarm).Select(unit => (unit.Index, new FarmModel((WindFarm)unit.Item, listsWind)))];
        UnitFirmMw = [.. UnitCapacityMw];
        foreach (var (unit, _) in Farms.Where(farm => farm.Model.WindChain is null))
        {
            UnitFirmMw[unit] = 0;
            VariesByHour = true;
        }

        var causes = Events.Select(cause => OutageChain.From(cause.Outages) is { } chain ? new Component(cause, cause.QualifiedId, chain, ElementsOf(cause)) : null).OfType<Component>();
        Components = [.. Elements.SelectMany(ComponentsOf).Concat(causes).Where(component => component.Elements.Length > 0 && (canFail?.Invoke(component.Owner) != false || IsWind(component)))];
        bool IsWind(Component component) => Farms.Any(farm => farm.Model.WindChain == component.Chain);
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

    /// <summary>The buses of each connection.</summary>
    public (int From, int To)[] Ends { get; }

    public OutageEvent[] Events { get; }

    /// <summary>The bus of each load that an event can cut off.</summary>
    public int[] FeederBus { get; }

    public int FirstFeeder => Units.Length + Connections.Length;

    public Equipment[] Elements { get; }

    /// <summary>Everything that can fail.</summary>
    public Component[] Components { get; }

    public int BusIndex(string id) => _busIndex[id];

    /// <summary>What goes out with a piece of equipment or an event, as far as the study sees it.</summary>
    public int[] ElementsOf(Equipment equipment) => [.. (equipment is OutageEvent cause
        ? cause.Members.Select(id => Array.IndexOf(Elements, _names.Find(id, default, new ProblemList())))
            .Concat(cause.Loads.Select(bus => Array.IndexOf(FeederBus, BusIndex(bus)) is >= 0 and int feeder ? FirstFeeder + feeder : -1))
        : [Array.IndexOf(Elements, equipment)]).Where(element => element >= 0).Distinct()];

    private IEnumerable<Component> ComponentsOf(Equipment equipment, int element)
    {
        var farm = equipment is WindFarm ? Farms.First(farm => farm.Unit == element).Model : null;
        if ((farm is null ? OutageChain.From(equipment.Outages) : farm.Turbines) is { } chain)
        {
            yield return new Component(equipment, equipment.QualifiedId, chain, [element]);
        }

        if (farm?.WindChain is { } wind)
        {
            yield return new Component(equipment, $"{equipment.QualifiedId}:wind", wind, [element]);
        }
    }
}
