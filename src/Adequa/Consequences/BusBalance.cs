namespace Adequa;

/// <summary>What each bus has and needs in one state and hour, and then what it generates and sheds.</summary>
internal sealed class BusBalance(Grid grid, Demand demand)
{
    private readonly double[] _outputPu = [.. grid.Units.Select(_ => 1.0)];

    /// <summary>Never negative: a negative load is added to the capacity.</summary>
    public double[] LoadMw { get; } = new double[grid.Buses.Length];

    public double[] CapacityMw { get; } = new double[grid.Buses.Length];

    public double[] GenerationMw { get; } = new double[grid.Buses.Length];

    public double[] ShedMw { get; } = new double[grid.Buses.Length];

    public void Fill(SystemState state, in YearConditions conditions, int hour)
    {
        demand.BusLoads(conditions.Demand.Rows[hour], conditions.LoadFactor, LoadMw);
        for (int bus = 0; bus < LoadMw.Length; bus++)
        {
            CapacityMw[bus] = double.MaxNative(-LoadMw[bus], 0);
            LoadMw[bus] = double.MaxNative(LoadMw[bus], 0);
        }

        foreach (var (unit, farm) in grid.Farms)
        {
            _outputPu[unit] = farm.OutputPu(conditions, hour);
        }

        var availability = state.Availability;
        for (int unit = 0; unit < grid.UnitBus.Length; unit++)
        {
            CapacityMw[grid.UnitBus[unit]] += grid.UnitCapacityMw[unit] * availability[unit] * _outputPu[unit];
        }
    }

    public double TotalShedMw()
    {
        double totalMw = 0;
        foreach (double shedMw in ShedMw)
        {
            totalMw += shedMw;
        }

        return totalMw;
    }
}
