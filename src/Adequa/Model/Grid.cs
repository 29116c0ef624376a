namespace Adequa;

/// <summary>
/// A validated system with ids turned into dense indices, which is all that solvers see.
/// Its elements are the equipment in service: first the units, then the connections, then other devices and parts of devices,
/// and last the loads that events cut off.
/// </summary>
internal sealed class Grid
{
    private readonly Dictionary<string, int> _busIndex;
    private readonly EquipmentNames _names;
    private readonly Dictionary<string, int> _elementIndex = [];
    private readonly Dictionary<string, OutageEvent> _eventOfId;
    private readonly Dictionary<int, int> _firstPartOfUnit = [];

    public Grid(PowerSystem system, GridView? view = null)
    {
        view ??= new GridView();
        bool IsIn(Equipment equipment) => equipment.InService && view.IsModelled(equipment) && (view.IsRadial || equipment is not Branch { NormallyOpen: true });
        BaseMva = system.BaseMva;
        Buses = [.. system.Buses];
        _busIndex = Buses.Index().ToDictionary(pair => pair.Item.Id, pair => pair.Index);
        Units = [.. system.Sources.Where(IsIn).Cast<PowerSource>()];
        Connections = [.. system.Connections.Where(IsIn).Cast<Connection>()];
        Ends = [.. Connections.Select(connection => (BusIndex(connection.FromBus), BusIndex(connection.ToBus)))];
        Events = [.. system.Events.Where(IsIn).Cast<OutageEvent>()];
        _eventOfId = Events.ToDictionary(cause => cause.Id);
        FeederBus = view.IsRadial ? [.. Enumerable.Range(0, Buses.Length)] : [.. Events.SelectMany(cause => cause.Loads).Distinct().Select(BusIndex)];
        List<Equipment> elements = [.. Units, .. Connections];
        foreach (var device in system.SeriesCompensators.Where(IsIn))
        {
            if (Array.FindIndex(Connections, connection => connection is Branch && connection.Id == device.Branch) is >= 0 and int branch)
            {
                SeriesCompensators.Add((device, elements.Count, branch));
                elements.Add(device);
            }
        }

        foreach (var control in system.Controls.Where(IsIn))
        {
            Controls.Add((control, elements.Count));
            elements.Add(control);
        }

        foreach (var (unit, source) in Units.Index().Where(unit => DeviceChains.DataOf(unit.Item)?.States.Any(state => (state.CapacitivePu ?? state.InductivePu) is not null) == true))
        {
            _firstPartOfUnit[unit] = elements.Count;
            elements.AddRange(new ReactivePart { Id = source.Id }, new ReactivePart { Id = source.Id });
        }

        FirstFeeder = elements.Count;
        Elements = [.. elements, .. FeederBus.Select(bus => new LoadFeeder { Id = Buses[bus].Id })];
        Elements.Index().ToList().ForEach(element => _elementIndex[element.Item.QualifiedId] = element.Index);
        _names = new EquipmentNames(system with { Events = [] });
        UnitBus = [.. Units.Select(unit => BusIndex(unit.Bus))];
        UnitCapacityMw = [.. Units.Select(unit => unit is Storage storage && view.Storage == StorageModel.Firm ? storage.DischargeMw : unit.InstalledMw)];
        MustTake = [.. Enumerable.Range(0, Units.Length).Where(unit => Units[unit] is WindFarm { MustTake: true } && view.HasVoltages)];
        Stores = [.. Enumerable.Range(0, Units.Length).Where(unit => Units[unit] is Storage && view.Storage == StorageModel.Chronological)];
        Areas = [.. Buses.Select(bus => bus.Area).OfType<string>().Distinct()];
        var areaIndex = Areas.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        BusArea = [.. Buses.Select(bus => bus.Area is null ? -1 : areaIndex[bus.Area])];
        Farms = [.. Units.Index().Where(unit => unit.Item is WindFarm).Select(unit => (unit.Index, new FarmModel((WindFarm)unit.Item, view.ListsWind)))];
        UnitFirmMw = [.. UnitCapacityMw];
        foreach (var (unit, _) in Farms.Where(farm => farm.Model.WindChain is null))
        {
            UnitFirmMw[unit] = 0;
            VariesByHour = true;
        }

        var causes = Events.Select(cause => OutageChain.From(cause.Outages) is { } chain ? new Component(cause, cause.QualifiedId, chain, ElementsOf(cause)) : null).OfType<Component>();
        var sustained = Elements.SelectMany(element => ComponentsOf(element, view.FollowsTime)).Concat(causes).Select(component => WithLeastRepair(component, view.LeastRepairH));
        var momentary = Connections.Concat<Equipment>(Events).Where(equipment => view.IsRadial && equipment.Outages?.MomentaryRatePerYr > 0).Select(MomentaryFaults);
        Components = [.. sustained.Concat(momentary).Where(component => component.Elements.Length > 0 && (view.CanFail(component.Owner) || IsWind(component)))];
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

    public int FirstFeeder { get; }

    /// <summary>Each with its own element, and the connection that it is in series with.</summary>
    public List<(SeriesCompensator Device, int Element, int Branch)> SeriesCompensators { get; } = [];

    /// <summary>Each with its element.</summary>
    public List<(ActiveControl Device, int Element)> Controls { get; } = [];

    /// <summary>The farms whose output the network must take.</summary>
    public int[] MustTake { get; }

    /// <summary>The units whose energy is followed through time.</summary>
    public int[] Stores { get; }

    public Equipment[] Elements { get; }

    /// <summary>Everything that can fail.</summary>
    public Component[] Components { get; }

    public int BusIndex(string id) => _busIndex[id];

    /// <summary>What goes out with a piece of equipment or an event, as far as the study sees it.</summary>
    public int[] ElementsOf(Equipment equipment) => equipment is OutageEvent given && _eventOfId.GetValueOrDefault(given.Id, given) is var cause
        ? [.. cause.Members.Select(id => _names.Find(id, default, new ProblemList())).OfType<Equipment>().SelectMany(ElementsOf)
            .Concat(cause.Loads.SelectMany(bus => ElementsOf(new LoadFeeder { Id = bus }))).Distinct()]
        : !_elementIndex.TryGetValue(equipment.QualifiedId, out int element) ? []
        : _firstPartOfUnit.TryGetValue(element, out int part) ? [element, part, part + 1] : [element];

    public bool HasReactiveParts(int unit) => _firstPartOfUnit.ContainsKey(unit);

    /// <summary>What is left of a unit's reactive range. A derated generator or battery keeps it; a compensator or a farm loses its share.</summary>
    public (double MinMvar, double MaxMvar) ReactiveRange(int unit, ReadOnlySpan<double> availability)
    {
        var source = Units[unit];
        double share = source is Generator or Storage ? Math.Ceiling(availability[unit]) : availability[unit];
        var (inductive, capacitive) = _firstPartOfUnit.TryGetValue(unit, out int part) ? (availability[part], availability[part + 1]) : (share, share);
        return (Scaled(source.QMinMvar ?? 0), Scaled(source.QMaxMvar ?? 0));

        double Scaled(double mvar) => mvar * (mvar < 0 ? inductive : capacitive);
    }

    private static Component WithLeastRepair(Component component, double leastH)
    {
        if (leastH == 0 || component is not { Owner: Connection or OutageEvent, Chain: { HasRates: true, AvailableShares: [1, 0], ExitRatesPerH: [var failures, var repairs] } }
            || (component.Owner is OutageEvent { Loads: [], Members: var members } && !members.Any(id => id.StartsWith("branch:", StringComparison.Ordinal))))
        {
            return component;
        }

        double holdH = Math.Min(leastH, 0.999 / repairs);
        return component with { HoldH = holdH, Chain = OutageChain.From(new OutageData { MttfH = 1 / failures, MttrH = (1 / repairs) - holdH }) ?? component.Chain };
    }

    // The chain gives the moments alone. How long each lasts is up to the protection.
    private Component MomentaryFaults(Equipment equipment) => new(
        equipment, $"{equipment.QualifiedId}:momentary", OutageChain.From(new OutageData { FailureRatePerYr = equipment.Outages?.MomentaryRatePerYr, MttrH = 1e-7 }) ?? OutageChain.Perfect, ElementsOf(equipment))
    {
        IsMomentary = true,
    };

    private IEnumerable<Component> ComponentsOf(Equipment equipment, bool followsTime)
    {
        var farm = equipment is WindFarm ? Farms.First(farm => farm.Unit == _elementIndex[equipment.QualifiedId]).Model : null;
        foreach (var (index, chain) in (farm is null ? DeviceChains.Of(equipment, followsTime) : farm.Turbines is { } turbines ? [turbines] : []).Index())
        {
            yield return new Component(equipment, index == 0 ? equipment.QualifiedId : $"{equipment.QualifiedId}:{index}", chain, ElementsOf(equipment));
        }

        if (farm?.WindChain is { } wind)
        {
            yield return new Component(equipment, $"{equipment.QualifiedId}:wind", wind, ElementsOf(equipment));
        }
    }
}
