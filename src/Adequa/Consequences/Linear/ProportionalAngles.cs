namespace Adequa;

/// <summary>
/// The angles across all lines that one MW from each unit causes, and those that one MW of total load can cause,
/// in the factored network. Where loads do not move together, the latter are a range that holds every hour.
/// </summary>
internal sealed class ProportionalAngles
{
    // Beyond this many numbers the table costs more memory than it saves time.
    private const long LargestTable = 4_000_000;

    private ProportionalAngles(Grid grid, Demand demand, LinearNetwork network)
    {
        var ofBus = grid.UnitBus.Distinct().ToDictionary(bus => bus, bus =>
        {
            double[] angles = network.NewBusVector();
            angles[bus] = 1;
            network.SolveFactored(angles);
            return network.Across(angles);
        });
        OfUnit = [.. grid.UnitBus.Select(bus => ofBus[bus])];
        OfInstalledCapacity = network.NewLineVector();
        for (int unit = 0; unit < OfUnit.Length; unit++)
        {
            VectorMath.AddScaled(OfInstalledCapacity, grid.UnitFirmMw[unit], OfUnit[unit]);
        }

        (LoadCentre, LoadRadius) = BoundLoadAngles(demand, network);
    }

    public double[][] OfUnit { get; }

    public double[] OfInstalledCapacity { get; }

    public double[] LoadCentre { get; }

    public double[] LoadRadius { get; }

    /// <summary>Null unless one island holds all units and loads, and survives.</summary>
    public static ProportionalAngles? For(Grid grid, Demand demand, LinearNetwork network, int[] loadBuses, int[]? slackBuses)
    {
        int[] islands = [.. grid.UnitBus.Concat(loadBuses).Select(bus => network.Islands.OfBus[bus]).Distinct()];
        bool applies = islands.Length == 1
            && slackBuses?.Any(bus => network.Islands.OfBus[bus] == islands[0]) != false
            && (long)grid.UnitBus.Distinct().Count() * network.Lines.Length <= LargestTable;
        return applies ? new ProportionalAngles(grid, demand, network) : null;
    }

    private static (double[] Centre, double[] Radius) BoundLoadAngles(Demand demand, LinearNetwork network)
    {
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

            network.SolveFactored(shares);
            double[] across = network.Across(shares);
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
