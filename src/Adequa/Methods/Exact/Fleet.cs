namespace Adequa;

/// <summary>Independent units and farms, to be added up into one table of available capacity.</summary>
internal sealed class Fleet
{
    // Multiplications in one convolution, and levels in one table: a few tenths of a second, and some 100 MB.
    private const double MostWork = 6e8;
    private const double MostLevels = 1e6;
    private const int MostListedWork = 2_000_000;

    private readonly (double InstalledMw, CapacityLevel[] Levels)[] _units;
    private readonly FarmOutput[] _farms;
    private readonly double _installedMw;
    private readonly double _deepestOutageMw;
    private readonly CapacityLevel[]? _listed;

    /// <param name="units">Those with a list of levels.</param>
    /// <param name="farms">Those with too many outputs to list.</param>
    public Fleet(IEnumerable<(double InstalledMw, CapacityLevel[] Levels)> units, IEnumerable<FarmOutput> farms)
    {
        // Small units first keep the table short for longest.
        _units = [.. units.OrderBy(unit => unit.InstalledMw)];
        _farms = [.. farms];
        _installedMw = _units.Sum(unit => unit.InstalledMw) + _farms.Sum(farm => farm.InstalledMw);
        _deepestOutageMw = EstimateDeepestOutageMw();
        double? commonMw = CommonStepMw();
        if (_farms.Length == 0 && commonMw is { } exactMw && IsAffordable(exactMw))
        {
            StepMw = exactMw;
        }
        else if (_farms.Length > 0 || (_listed = ListLevels()) is null)
        {
            // Steps of 1, 2 or 5 times a power of ten keep round capacities exact.
            StepMw = Enumerable.Range(-6, 20).SelectMany(power => (double[])[Math.Pow(10, power), 2 * Math.Pow(10, power), 5 * Math.Pow(10, power)]).First(IsAffordable);
            IsRounded = true;
        }
    }

    /// <summary>True if capacities had to be moved onto multiples of <see cref="StepMw"/>.</summary>
    public bool IsRounded { get; }

    public double StepMw { get; }

    public CapacityTable Table(Rounding rounding)
    {
        if (_listed is not null)
        {
            return new CapacityTable(_listed, _installedMw);
        }

        var convolution = new StepConvolution(StepMw);
        Array.ForEach(_units, unit => convolution.Add(unit.Levels, unit.InstalledMw, rounding));
        Array.ForEach(_farms, farm => convolution.Add(farm, rounding));
        return new CapacityTable(convolution.Levels(_installedMw), _installedMw);
    }

    private bool IsAffordable(double stepMw)
    {
        double levels = _deepestOutageMw / stepMw;
        double shares = _units.Sum(unit => unit.Levels.Length) + _farms.Sum(farm => farm.InstalledMw / stepMw);
        return levels <= MostLevels && (levels * shares) + _farms.Sum(farm => farm.Effort * farm.InstalledMw / stepMw) <= MostWork;
    }

    /// <summary>About where the table is cut off: the Chernoff bound at a probability of 1e-60.</summary>
    private double EstimateDeepestOutageMw()
    {
        double largestMw = _units.Where(unit => unit.Levels.Length > 1).Select(unit => unit.InstalledMw).DefaultIfEmpty(1).Max();
        double unitsMw = Enumerable.Range(1, 6).Select(times => times / largestMw).Min(tilt =>
            (138 + _units.Sum(unit => Math.Log(unit.Levels.Sum(level => level.Probability * Math.Exp(Math.Min(50, tilt * (unit.InstalledMw - level.Mw))))))) / tilt);
        return Math.Min(unitsMw, _units.Sum(unit => unit.InstalledMw - unit.Levels.Min(level => level.Mw))) + _farms.Sum(farm => farm.InstalledMw);
    }

    /// <summary>The largest step of whole watts that divides every outage.</summary>
    private double? CommonStepMw()
    {
        long common = 0;
        foreach (double watts in _units.SelectMany(unit => unit.Levels, (unit, level) => (unit.InstalledMw - level.Mw) * 1e6))
        {
            if (Math.Abs(watts - Math.Round(watts)) > 1e-4)
            {
                return null;
            }

            for (long other = (long)Math.Round(watts); other != 0;)
            {
                (common, other) = (other, common % other);
            }
        }

        return common == 0 ? 1 : common / 1e6;
    }

    /// <summary>Every sum of the units' levels, which needs no common step. Null if there are too many.</summary>
    private CapacityLevel[]? ListLevels()
    {
        CapacityLevel[] table = [new(0, 1, 0)];
        long work = 0;
        foreach (var (_, levels) in _units)
        {
            if ((work += (long)table.Length * levels.Length) > MostListedWork)
            {
                return null;
            }

            CapacityLevel[] sums = [.. levels.SelectMany(level => table, (level, before) => before.With(level, before.Mw + level.Mw))];
            Array.Sort(Array.ConvertAll(sums, level => level.Mw), sums);
            int last = 0;
            foreach (var level in sums.AsSpan(1))
            {
                if (level.Mw - sums[last].Mw < 1e-9)
                {
                    sums[last] = new CapacityLevel(sums[last].Mw, sums[last].Probability + level.Probability, sums[last].Flow + level.Flow);
                }
                else
                {
                    sums[++last] = level;
                }
            }

            table = sums[..(last + 1)];
        }

        return table;
    }
}
