using System.Runtime.CompilerServices;

namespace Adequa;

/// <summary>
/// The angles across all lines that one MW at each bus causes, and those that one MW of total load can cause,
/// in the factored network. Where loads do not move together, the latter are a range that holds every hour.
/// </summary>
internal sealed class ProportionalAngles
{
    // Beyond this many numbers, a bus's angles are solved for each time.
    private const long LargestTable = 40_000_000;

    private readonly LinearNetwork _network;
    private readonly double[]?[] _ofBus;

    private ProportionalAngles(Grid grid, Demand demand, LinearNetwork network)
    {
        (_network, _ofBus, InstalledMw, LoadShares) = (network, new double[]?[network.BusCount], network.NewBusVector(), network.NewBusVector());
        foreach (var (bus, firmMw) in grid.UnitBus.Zip(grid.UnitFirmMw))
        {
            InstalledMw[bus] += firmMw;
        }

        SupplyBuses = [.. Enumerable.Range(0, network.BusCount).Where(bus => InstalledMw[bus] > 0)];
        foreach (int bus in SupplyBuses.Take((int)(LargestTable / (1 + network.Lines.Length))))
        {
            _ofBus[bus] = OfBus(bus, network.NewLineVector());
        }

        OfInstalledCapacity = network.AnglesAcross([.. InstalledMw], network.NewLineVector());
        (LoadCentre, var radius) = BoundLoadAngles(demand);
        LoadRadius = demand.IsProportional ? null : radius;
        (PerRoom, PerLimitMw) = (network.NewLineVector(), network.NewLineVector());
        network.Lines.Select(line => Math.Sign(line.Susceptance) / line.LimitMw).ToArray().CopyTo(PerLimitMw, 0);
        network.Lines.Select(line => Math.Abs(line.Susceptance) / line.LimitMw).ToArray().CopyTo(PerRoom, 0);
    }

    /// <summary>The firm capacity of each bus.</summary>
    public double[] InstalledMw { get; }

    /// <summary>Those that have any.</summary>
    public int[] SupplyBuses { get; }

    public double[] OfInstalledCapacity { get; }

    /// <summary>Each bus's share of the load, in some hour.</summary>
    public double[] LoadShares { get; }

    public double[] LoadCentre { get; }

    /// <summary>Null where loads move together.</summary>
    public double[]? LoadRadius { get; }

    /// <summary>The share of each line's limit that a unit of angle across it takes.</summary>
    public double[] PerRoom { get; }

    /// <summary>The same for a MW of flow, in the direction of a rising angle.</summary>
    public double[] PerLimitMw { get; }

    /// <summary>Null unless one island holds all units and loads, and survives.</summary>
    public static ProportionalAngles? For(Grid grid, Demand demand, LinearNetwork network, int[] loadBuses, int[]? slackBuses)
    {
        int[] islands = [.. grid.UnitBus.Concat(loadBuses).Select(bus => network.Islands.OfBus[bus]).Distinct()];
        bool applies = islands.Length == 1
            && slackBuses?.Any(bus => network.Islands.OfBus[bus] == islands[0]) != false;
        return applies ? new ProportionalAngles(grid, demand, network) : null;
    }

    /// <summary>The angles of one MW at a bus, from the table or else in the given vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double[] OfBus(int bus, double[] scratch) => _ofBus[bus] ?? Solved(bus, scratch);

    private double[] Solved(int bus, double[] target)
    {
        double[] injections = _network.NewBusVector();
        injections[bus] = 1;
        return _network.AnglesAcross(injections, target);
    }

    private (double[] Centre, double[] Radius) BoundLoadAngles(Demand demand)
    {
        var network = _network;
        double[]? lowest = null;
        double[]? highest = null;
        double[] shares = network.NewBusVector();
        var hours = demand.Years.SelectMany(year => year.Rows.Zip(year.GrossMw, (row, grossMw) => (Row: row, GrossMw: grossMw))).Where(hour => hour.GrossMw > 0);
        foreach (var (row, grossMw) in demand.IsProportional ? hours.Take(1) : hours.Distinct())
        {
            // The certified dispatch spills any negative load.
            demand.BusLoads(row, 1 / grossMw, shares);
            for (int bus = 0; bus < network.BusCount; bus++)
            {
                shares[bus] = Math.Max(shares[bus], 0);
            }

            shares.CopyTo(LoadShares, 0);
            double[] across = network.AnglesAcross(shares, network.NewLineVector());
            lowest ??= [.. across];
            highest ??= [.. across];
            for (int line = 0; line < across.Length; line++)
            {
                lowest[line] = Math.Min(lowest[line], across[line]);
                highest[line] = Math.Max(highest[line], across[line]);
            }
        }

        return lowest is null || highest is null
            ? (network.NewLineVector(), network.NewLineVector())
            : ([.. lowest.Zip(highest, (low, high) => (low + high) / 2)], [.. lowest.Zip(highest, (low, high) => (high - low) / 2)]);
    }
}
