namespace Adequa;

/// <summary>Each region's load, and the capacity that the weather adds to its firm capacity, in every row. Threads share it.</summary>
internal sealed class RegionalSeries
{
    // Beyond this many numbers the tables cost more memory than they save time.
    private const long LargestTable = 30_000_000;

    private RegionalSeries(Grid grid, Demand demand, int[] regionOfBus, int count, int rows)
    {
        (RegionOfBus, Count, LoadMw, WeatherMw) = (regionOfBus, count, new double[rows * count], new double[rows * count]);
        OutputPu = new Parameter?[grid.Units.Length];
        Array.ForEach(grid.VaryingUnits, varying => OutputPu[varying.Unit] = varying.OutputPu);
        grid.Farms.Where(farm => farm.Model.FollowsSeries).ToList().ForEach(farm => OutputPu[farm.Unit] = new Parameter(1, StepValues.Of(farm.Model.GivenPu)));
        var loadMw = new double[regionOfBus.Length];
        for (int row = 0; row < rows; row++)
        {
            demand.BusLoads(row, 1, loadMw);
            for (int bus = 0; bus < loadMw.Length; bus++)
            {
                LoadMw[(row * count) + regionOfBus[bus]] += loadMw[bus];
            }
        }

        for (int unit = 0; unit < OutputPu.Length; unit++)
        {
            for (int row = 0; row < rows && OutputPu[unit] is { } output; row++)
            {
                WeatherMw[(row * count) + regionOfBus[grid.UnitBus[unit]]] += (grid.UnitCapacityMw[unit] * output.At(row)) - grid.UnitFirmMw[unit];
            }
        }
    }

    public int[] RegionOfBus { get; }

    public int Count { get; }

    /// <summary>By row, then by region.</summary>
    public double[] LoadMw { get; }

    public double[] WeatherMw { get; }

    /// <summary>By unit, if it follows a series.</summary>
    public Parameter?[] OutputPu { get; }

    public static RegionalSeries? For(Grid grid, Demand demand, int[] regionOfBus)
    {
        var (count, rows) = (regionOfBus.Max() + 1, demand.Years.Sum(year => year.Steps));
        return (long)count * rows <= LargestTable && grid.Farms.All(farm => !farm.Model.FollowsSeries || farm.Model.GivenPu.Length >= rows) ? new RegionalSeries(grid, demand, regionOfBus, count, rows) : null;
    }
}

/// <summary>What each region has to spare in the present state, kept up to date as units move.</summary>
internal sealed class RegionalMargins(Grid grid, Demand demand, RegionalSeries series)
{
    private readonly double[] _firmMw = new double[series.Count];
    private readonly double[] _wholeMw = [.. Enumerable.Range(0, series.Count).Select(region => grid.UnitFirmMw.Where((_, unit) => series.RegionOfBus[grid.UnitBus[unit]] == region).Sum())];
    private readonly List<int> _impaired = [];

    /// <summary>By region, after <see cref="Fill"/>.</summary>
    public double[] SpareMw { get; } = new double[series.Count];

    public void Restore()
    {
        _wholeMw.CopyTo(_firmMw, 0);
        _impaired.Clear();
    }

    public void OnChanged(int unit, double changeInAvailability, double availability)
    {
        _firmMw[series.RegionOfBus[grid.UnitBus[unit]]] += grid.UnitFirmMw[unit] * changeInAvailability;
        if (series.OutputPu[unit] is not null)
        {
            _impaired.Remove(unit);
            if (availability < 1)
            {
                _impaired.Add(unit);
            }
        }
    }

    /// <summary>False if all regions together are short.</summary>
    public bool Fill(SystemState state, in YearConditions conditions, int step, out bool isAnyShort)
    {
        var (spareMw, loadRow, row) = (SpareMw, conditions.Demand.Rows[step], conditions.Demand.FirstRow + step);
        var loadMw = series.LoadMw.AsSpan(loadRow * spareMw.Length, spareMw.Length);
        var weatherMw = series.WeatherMw.AsSpan(row * spareMw.Length, spareMw.Length);
        for (int region = 0; region < spareMw.Length; region++)
        {
            spareMw[region] = _firmMw[region] + weatherMw[region] - (loadMw[region] * conditions.LoadFactor);
        }

        foreach (int unit in System.Runtime.InteropServices.CollectionsMarshal.AsSpan(_impaired))
        {
            spareMw[series.RegionOfBus[grid.UnitBus[unit]]] -= (1 - state.Availability[unit]) * ((grid.UnitCapacityMw[unit] * series.OutputPu[unit].GetValueOrDefault().At(row)) - grid.UnitFirmMw[unit]);
        }

        double totalMw = 0, leastMw = 0;
        foreach (double mw in spareMw)
        {
            (totalMw, leastMw) = (totalMw + mw, double.MinNative(leastMw, mw));
        }

        isAnyShort = leastMw < 0;
        return totalMw >= (demand.HighestSetAsideMw > 0 ? demand.SetAsideMw(loadRow, conditions.LoadFactor) : 0);
    }
}
