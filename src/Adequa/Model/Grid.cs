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
        Series = new SeriesTable(system);
        Interfaces = [.. system.Interfaces.Where(IsIn).Cast<TransferLimit>()];
        Parameter[] capacitiesMw = [.. Units.Select(unit => CapacityOf(unit, view.Storage))];
        UnitCapacityMw = [.. capacitiesMw.Select(capacity => capacity.Max)];
        VaryingUnits = [.. capacitiesMw.Index().Where(unit => unit.Item.Min < unit.Item.Max).Select(unit => (unit.Index, unit.Item with { Scale = unit.Item.Scale / unit.Item.Max }))];
        HasVaryingLimits = Connections.Concat<Equipment>(Interfaces).Any(equipment => LimitsOf(equipment, default) is { ForwardMw.Varies: true } or { BackwardMw.Varies: true });
        VariesByHour = VaryingUnits.Length > 0 || HasVaryingLimits;
        MustTake = [.. Enumerable.Range(0, Units.Length).Where(unit => Units[unit] is WindFarm { MustTake: true } && view.HasVoltages)];
        Stores = [.. Enumerable.Range(0, Units.Length).Where(unit => Units[unit] is Storage or DeferrableLoad && view.Storage == StorageModel.Chronological)];
        Areas = [.. Buses.Select(bus => bus.Area).OfType<string>().Distinct()];
        var areaIndex = Areas.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        BusArea = [.. Buses.Select(bus => bus.Area is null ? -1 : areaIndex[bus.Area])];
        Farms = [.. Units.Index().Where(unit => unit.Item is WindFarm).Select(unit => (unit.Index, new FarmModel((WindFarm)unit.Item, view.ListsWind)))];
        UnitFirmMw = [.. capacitiesMw.Select(capacity => capacity.Min)];
        foreach (var (unit, _) in Farms.Where(farm => farm.Model.WindChain is null))
        {
            UnitFirmMw[unit] = 0;
            VariesByHour = true;
        }

        Components = new ComponentBuilder(this, view).All(system);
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

    /// <summary>The units whose capacity follows a series, as a share of <see cref="UnitCapacityMw"/>.</summary>
    public (int Unit, Parameter OutputPu)[] VaryingUnits { get; }

    public bool HasVaryingLimits { get; }

    public SeriesTable Series { get; }

    public TransferLimit[] Interfaces { get; }

    /// <summary>True if some capacity or limit changes from step to step with no component moving.</summary>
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

    /// <summary>Everything that can fail, and then what is planned.</summary>
    public Component[] Components { get; }

    public int BusIndex(string id) => _busIndex[id];

    /// <summary>What goes out with a piece of equipment or an event, as far as the study sees it.</summary>
    public int[] ElementsOf(Equipment equipment) => equipment is OutageEvent given && _eventOfId.GetValueOrDefault(given.Id, given) is var cause
        ? [.. cause.Members.Select(id => _names.Find(id, default, new ProblemList())).OfType<Equipment>().SelectMany(ElementsOf)
            .Concat(cause.Loads.SelectMany(bus => ElementsOf(new LoadFeeder { Id = bus }))).Distinct()]
        : !_elementIndex.TryGetValue(equipment.QualifiedId, out int element) ? []
        : _firstPartOfUnit.TryGetValue(element, out int part) ? [element, part, part + 1] : [element];

    /// <summary>The limits of a connection or an interface.</summary>
    public (Parameter ForwardMw, Parameter BackwardMw) LimitsOf(Equipment equipment, RatingSet ratings) => equipment switch
    {
        Branch branch when Series.Of(branch, "rating_mva", branch.LimitMva(ratings), "rating_pu") is var rating => (rating, rating),
        DcLine line => (Series.Of(line, "forward_mw", line.ForwardMw, "rating_pu"), Series.Of(line, "backward_mw", line.BackwardMw, "rating_pu")),
        TransferLimit limit => (Series.Of(limit, "forward_mw", limit.ForwardMw, "rating_pu"), Series.Of(limit, "backward_mw", limit.BackwardMw, "rating_pu")),
        _ => default,
    };

    public bool HasReactiveParts(int unit) => _firstPartOfUnit.ContainsKey(unit);

    /// <summary>What is left of a unit's reactive range. A derated generator or battery keeps it; a compensator or a farm loses its share.</summary>
    public (double MinMvar, double MaxMvar) ReactiveRange(int unit, ReadOnlySpan<double> availability)
    {
        var source = Units[unit];
        double share = source is Generator or Storage or DeferrableLoad ? Math.Ceiling(availability[unit]) : availability[unit];
        var (inductive, capacitive) = _firstPartOfUnit.TryGetValue(unit, out int part) ? (availability[part], availability[part + 1]) : (share, share);
        return (Scaled(source.QMinMvar ?? 0), Scaled(source.QMaxMvar ?? 0));

        double Scaled(double mvar) => mvar * (mvar < 0 ? inductive : capacitive);
    }

    /// <summary>What a unit can give without drawing on a store, or with one that is taken never to run out.</summary>
    private Parameter CapacityOf(PowerSource unit, StorageModel model) => unit switch
    {
        Generator generator => Series.Of(unit, "capacity_mw", generator.CapacityMw, "capacity_pu"),
        Storage storage => Parameter.Combine(
            Parameter.Combine(Series.Of(unit, "inflow_mw", storage.InflowMw), model == StorageModel.Firm ? Series.Of(unit, "discharge_mw", storage.DischargeMw) : 0, (inflow, discharge) => inflow + discharge),
            Series.Of(unit, "injection_mw", storage.InjectionMw ?? double.PositiveInfinity),
            Math.Min),
        DeferrableLoad load when model == StorageModel.Firm => Series.Of(unit, "borrow_mw", load.BorrowMw),
        _ => unit.InstalledMw,
    };
}
