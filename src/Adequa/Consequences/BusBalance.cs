namespace Adequa;

/// <summary>The losses of a <see cref="BusBalance"/> in little space: the values that are not zero.</summary>
internal sealed record SavedLosses(StateMarks Marks, (int Index, double Value)[] Values, double[] OffersMw, double[] AcceptedMw, float[] Why);

/// <summary>What each bus has and needs in one state and hour, and then what it generates and sheds.</summary>
internal sealed class BusBalance(Grid grid, Demand demand, ChannelSet channels = ChannelSet.None)
{
    private readonly double[] _outputPu = [.. grid.Units.Select(_ => 1.0)];
    private readonly int[] _embedded = [.. demand.BusesWithNegativeLoad];
    private readonly double[] _localMw = new double[grid.Buses.Length];

    /// <summary>Never negative: a negative load is added to the capacity.</summary>
    public double[] LoadMw { get; } = new double[grid.Buses.Length];

    public double[] CapacityMw { get; } = new double[grid.Buses.Length];

    public double[] GenerationMw { get; } = new double[grid.Buses.Length];

    public double[] ShedMw { get; } = new double[grid.Buses.Length];

    /// <summary>Each channel by bus.</summary>
    public double[] ChannelValues { get; } = new double[(int)channels * grid.Buses.Length];

    /// <summary>The capacity that the reserve and the loss allowance take up.</summary>
    public double SetAsideMw { get; private set; }

    /// <summary>By feeder: the load that an event has cut off. It is left out of <see cref="LoadMw"/> until it is added as shed.</summary>
    public double[] CutOffMw { get; } = new double[grid.FeederBus.Length];

    public StateMarks Marks { get; set; }

    /// <summary>Null unless the study asks why. It holds only while something is shed.</summary>
    public Explanation? Why { get; set; }

    /// <summary>For each store: what it gives, then what it takes. They count only while <see cref="HasOffers"/> is set.</summary>
    public Offer[] Offers { get; } = [.. grid.Stores.SelectMany(unit => new Offer[] { new() { Bus = grid.UnitBus[unit], Sign = 1 }, new() { Bus = grid.UnitBus[unit], Sign = -1 } })];

    public bool HasOffers { get; set; }

    /// <summary>For each farm that must be taken: how much was.</summary>
    public double[] AcceptedMw { get; } = new double[grid.MustTake.Length];

    /// <summary>By unit: the share of its capacity that the hour's weather allows.</summary>
    public ReadOnlySpan<double> OutputPu => _outputPu;

    public Span<double> Channel(int channel) => ChannelValues.AsSpan(channel * ShedMw.Length, ShedMw.Length);

    public void ClearLosses()
    {
        Array.Clear(ShedMw);
        Array.Clear(ChannelValues);
        Array.Clear(AcceptedMw);
        Marks = StateMarks.None;
        foreach (ref var offer in Offers.AsSpan())
        {
            offer.Mw = 0;
        }
    }

    public SavedLosses SaveLosses() => new(
        Marks, [.. ShedMw.Concat(ChannelValues).Index().Where(value => value.Item != 0)], [.. Offers.Select(offer => offer.Mw)], [.. AcceptedMw],
        Why is not null && TotalShedMw() > 0 ? Array.ConvertAll(Why.Values, value => (float)value) : []);

    public void RestoreLosses(SavedLosses saved)
    {
        ClearLosses();
        Marks = saved.Marks;
        saved.AcceptedMw.CopyTo(AcceptedMw, 0);
        for (int index = 0; index < saved.Why.Length; index++)
        {
            Why?.Values[index] = saved.Why[index];
        }

        for (int offer = 0; offer < Offers.Length; offer++)
        {
            Offers[offer].Mw = saved.OffersMw[offer];
        }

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

    public void Fill(SystemState state, in YearConditions conditions, int step)
    {
        demand.BusLoads(conditions.Demand.Rows[step], conditions.LoadFactor, LoadMw);
        SetAsideMw = demand.SetAsideMw(conditions.Demand.Rows[step], conditions.LoadFactor);
        for (int feeder = 0; feeder < CutOffMw.Length; feeder++)
        {
            ref double loadMw = ref LoadMw[grid.FeederBus[feeder]];
            (CutOffMw[feeder], loadMw) = state.Availability[grid.FirstFeeder + feeder] > 0 ? (0.0, loadMw) : (Math.Max(0, loadMw), 0.0);
        }

        Array.Clear(CapacityMw);
        foreach (int bus in _embedded)
        {
            CapacityMw[bus] = double.MaxNative(-LoadMw[bus], 0);
            LoadMw[bus] = double.MaxNative(LoadMw[bus], 0);
        }

        foreach (var (unit, farm) in grid.Farms)
        {
            _outputPu[unit] = farm.OutputPu(conditions, step);
        }

        foreach (ref readonly var varying in grid.VaryingUnits.AsSpan())
        {
            _outputPu[varying.Unit] = varying.OutputPu.At(conditions.Demand.FirstRow + step);
        }

        var availability = state.Availability;
        for (int unit = 0; unit < grid.UnitBus.Length; unit++)
        {
            CapacityMw[grid.UnitBus[unit]] += grid.UnitCapacityMw[unit] * availability[unit] * _outputPu[unit];
        }
    }

    /// <summary>Counts all that is on offer as capacity, or with a factor of −1 takes it out again.</summary>
    public void AddOffersToCapacity(int factor = 1)
    {
        foreach (ref readonly var offer in Offers.AsSpan(0, HasOffers ? Offers.Length : 0))
        {
            CapacityMw[offer.Bus] = Math.Max(0, CapacityMw[offer.Bus] + (offer.Sign > 0 ? factor * offer.MostMw : 0));
        }
    }

    /// <summary>Takes out of load and capacity what each bus can serve by itself, unless that would leave too little to set aside.</summary>
    public void ServeLocally()
    {
        double leftMw = 0;
        for (int bus = 0; bus < LoadMw.Length; bus++)
        {
            leftMw += CapacityMw[bus] - (_localMw[bus] = Math.Min(LoadMw[bus], CapacityMw[bus]));
        }

        for (int bus = 0; bus < LoadMw.Length; bus++)
        {
            _localMw[bus] = leftMw < SetAsideMw ? 0 : _localMw[bus];
            (LoadMw[bus], CapacityMw[bus]) = (LoadMw[bus] - _localMw[bus], CapacityMw[bus] - _localMw[bus]);
        }
    }

    /// <summary>Puts it back, as served.</summary>
    public void RestoreLocalLoad()
    {
        for (int bus = 0; bus < LoadMw.Length; bus++)
        {
            (LoadMw[bus], CapacityMw[bus], GenerationMw[bus], _localMw[bus]) = (LoadMw[bus] + _localMw[bus], CapacityMw[bus] + _localMw[bus], GenerationMw[bus] + _localMw[bus], 0);
        }
    }

    /// <summary>After a solve: counts load that it did not see as shed.</summary>
    public void AddLoss(int bus, double mw, LossCause cause)
    {
        if (mw > 0 && Why is not null)
        {
            Why.Values.AsSpan(0, ShedMw.AsSpan().ContainsAnyExcept(0) ? 0 : Why.Values.Length).Clear();
            Why[cause] += mw;
        }

        (LoadMw[bus], ShedMw[bus]) = (LoadMw[bus] + mw, ShedMw[bus] + mw);
    }

    /// <summary>After a solve: counts the load that was cut off as shed.</summary>
    public void ShedCutOffLoad()
    {
        for (int feeder = 0; feeder < CutOffMw.Length; feeder++)
        {
            int bus = grid.FeederBus[feeder];
            AddLoss(bus, CutOffMw[feeder], LossCause.Isolation);
            if (channels == ChannelSet.ReactiveSplit)
            {
                Channel((int)Adequa.Channel.ActiveCurtailment)[bus] += CutOffMw[feeder];
                Channel((int)Adequa.Channel.ActiveCurtailmentMvar)[bus] += grid.Buses[bus] is { LoadMw: > 0 } own ? CutOffMw[feeder] * (own.LoadMvar ?? 0) / own.LoadMw : 0;
            }
        }
    }

    /// <summary>The most load that all capacity together can serve, after the loss allowance.</summary>
    public double UsableMw() => Math.Max(0, CapacityMw.Sum() - SetAsideMw);

    public double TotalShedMw() => VectorMath.Total(ShedMw);
}
