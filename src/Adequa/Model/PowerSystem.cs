namespace Adequa;

/// <summary>
/// The system under study. A generation-only system has no branches, and a region is a bus.
/// Each study validates it before any work.
/// </summary>
public sealed record PowerSystem
{
    /// <summary>The base of per-unit impedances.</summary>
    public double BaseMva { get; init; } = 100;

    /// <summary>At least one.</summary>
    public IReadOnlyList<Bus> Buses { get; init; } = [];

    /// <summary>The generating units.</summary>
    public IReadOnlyList<Generator> Generators { get; init; } = [];

    /// <summary>The wind farms.</summary>
    public IReadOnlyList<WindFarm> WindFarms { get; init; } = [];

    /// <summary>Batteries and other stores of energy.</summary>
    public IReadOnlyList<Storage> Storage { get; init; } = [];

    /// <summary>Demand response with payback.</summary>
    public IReadOnlyList<DeferrableLoad> DeferrableLoads { get; init; } = [];

    /// <summary>Limits on the sum of the flows between two regions.</summary>
    public IReadOnlyList<TransferLimit> Interfaces { get; init; } = [];

    /// <summary>Capacities, ratings and outage rates that change through the load profile.</summary>
    public IReadOnlyList<TimeSeries> Series { get; init; } = [];

    /// <summary>Planned outages.</summary>
    public IReadOnlyList<Maintenance> Maintenance { get; init; } = [];

    /// <summary>TCSCs.</summary>
    public IReadOnlyList<SeriesCompensator> SeriesCompensators { get; init; } = [];

    /// <summary>Condensers, switched shunts, SVCs and STATCOMs.</summary>
    public IReadOnlyList<Compensator> Compensators { get; init; } = [];

    /// <summary>AC lines and transformers.</summary>
    public IReadOnlyList<Branch> Branches { get; init; } = [];

    /// <summary>Controllable links.</summary>
    public IReadOnlyList<DcLine> DcLines { get; init; } = [];

    /// <summary>Output controls and tap changers.</summary>
    public IReadOnlyList<ActiveControl> Controls { get; init; } = [];

    /// <summary>Programmes of demand response.</summary>
    public IReadOnlyList<DemandResponse> DemandResponses { get; init; } = [];

    /// <summary>Common-cause and station-originated outages.</summary>
    public IReadOnlyList<OutageEvent> Events { get; init; } = [];

    /// <summary>Scheduled imports and exports, beside the buses' own load.</summary>
    public IReadOnlyList<Exchange> Exchanges { get; init; } = [];

    /// <summary>The hourly load. Without one, each bus holds its own load for 8760 hours.</summary>
    public LoadProfile? Load { get; init; }

    internal IEnumerable<PowerSource> Sources => Generators.Concat<PowerSource>(WindFarms).Concat(Compensators).Concat(Storage).Concat(DeferrableLoads);

    internal IEnumerable<Connection> Connections => Branches.Concat<Connection>(DcLines);

    internal IEnumerable<Equipment> Equipment => Sources.Concat<Equipment>(Connections).Concat(SeriesCompensators).Concat(Interfaces).Concat(Controls).Concat(DemandResponses).Concat(Events);

    /// <summary>The system with more equipment.</summary>
    internal PowerSystem Adding(params IReadOnlyList<Equipment> more) => this with
    {
        Generators = [.. Generators, .. more.OfType<Generator>()],
        WindFarms = [.. WindFarms, .. more.OfType<WindFarm>()],
        Storage = [.. Storage, .. more.OfType<Storage>()],
        Compensators = [.. Compensators, .. more.OfType<Compensator>()],
        SeriesCompensators = [.. SeriesCompensators, .. more.OfType<SeriesCompensator>()],
        Branches = [.. Branches, .. more.OfType<Branch>()],
        DcLines = [.. DcLines, .. more.OfType<DcLine>()],
        DeferrableLoads = [.. DeferrableLoads, .. more.OfType<DeferrableLoad>()],
        Interfaces = [.. Interfaces, .. more.OfType<TransferLimit>()],
        Controls = [.. Controls, .. more.OfType<ActiveControl>()],
        DemandResponses = [.. DemandResponses, .. more.OfType<DemandResponse>()],
        Events = [.. Events, .. more.OfType<OutageEvent>()],
    };

    /// <summary>The system with each piece of equipment replaced by another of its kind, or left out for a null.</summary>
    internal PowerSystem Map(Func<Equipment, Equipment?> change)
    {
        return this with
        {
            Generators = Each(Generators),
            WindFarms = Each(WindFarms),
            Storage = Each(Storage),
            Compensators = Each(Compensators),
            SeriesCompensators = Each(SeriesCompensators),
            Branches = Each(Branches),
            DcLines = Each(DcLines),
            DeferrableLoads = Each(DeferrableLoads),
            Interfaces = Each(Interfaces),
            Controls = Each(Controls),
            DemandResponses = Each(DemandResponses),
            Events = Each(Events),
        };

        T[] Each<T>(IEnumerable<T> all)
            where T : Equipment => [.. all.Select(change).OfType<T>()];
    }
}
