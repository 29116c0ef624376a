namespace Adequa;

/// <summary>The losses of a <see cref="BusBalance"/> in little space: the values that are not zero.</summary>
internal sealed record SavedLosses(StateMarks Marks, (int Index, double Value)[] Values);

/// <summary>What each bus has and needs in one state and hour, and then what it generates and sheds.</summary>
internal sealed class BusBalance(Grid grid, Demand demand, int channelCount = 0)
{
    private readonly double[] _outputPu = [.. grid.Units.Select(_ => 1.0)];

    /// <summary>Never negative: a negative load is added to the capacity.</summary>
    public double[] LoadMw { get; } = new double[grid.Buses.Length];

    public double[] CapacityMw { get; } = new double[grid.Buses.Length];

    public double[] GenerationMw { get; } = new double[grid.Buses.Length];

    public double[] ShedMw { get; } = new double[grid.Buses.Length];

    /// <summary>Each <see cref="Adequa.Channel"/> by bus.</summary>
    public double[] ChannelValues { get; } = new double[channelCount * grid.Buses.Length];

    public StateMarks Marks { get; set; }

    /// <summary>By unit: the share of its capacity that the hour's weather allows.</summary>
    public ReadOnlySpan<double> OutputPu => _outputPu;

    public ReadOnlySpan<double> Channel(Channel channel) => ChannelValues.AsSpan((int)channel * ShedMw.Length, ShedMw.Length);

    public void ClearLosses()
    {
        Array.Clear(ShedMw);
        Array.Clear(ChannelValues);
        Marks = StateMarks.None;
    }

    public SavedLosses SaveLosses() => new(Marks, [.. ShedMw.Concat(ChannelValues).Index().Where(value => value.Item != 0)]);

    public void RestoreLosses(SavedLosses saved)
    {
        ClearLosses();
        Marks = saved.Marks;
        foreach (var (index, value) in saved.Values)
        {
            (index < ShedMw.Length ? ref ShedMw[index] : ref ChannelValues[index - ShedMw.Length]) = value;
        }
    }

    public BusState[] Describe(int[] partOfBus, bool isSolved) => [.. grid.Buses.Select((bus, index) => new BusState(bus.Id)
    {
        Island = partOfBus[index] + 1,
        LoadMw = LoadMw[index],
        AvailableMw = CapacityMw[index],
        GenerationMw = isSolved ? GenerationMw[index] : null,
        CurtailmentMw = isSolved ? ShedMw[index] : null,
    })];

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
