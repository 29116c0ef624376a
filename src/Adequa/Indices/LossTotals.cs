namespace Adequa;

/// <summary>What one place loses in one state.</summary>
internal struct PlaceLoss
{
    public double Mw;
    public double CostPerH;
    public double VoluntaryMw;
    public double ContractCostPerH;
    public double LoadMw;
    public bool IsFirm;
    public bool IsLow;
    public bool IsStillLow;

    public readonly bool IsLoss => Mw > Conventions.LossThresholdMw;
}

/// <summary>
/// The totals by place that every method adds up in the same way: those in proportion to the time in a state, or to how
/// often it is left. Only places that something is added to cost anything.
/// </summary>
internal sealed class LossTotals(Places places)
{
    private readonly int _count = places.QuantityCount;
    private readonly double[] _totals = new double[places.Count * places.QuantityCount];
    private readonly bool[] _isTouched = new bool[places.Count];
    private readonly PlaceLoss[] _latest = new PlaceLoss[places.Count];

    public ShareTotals? Shares { get; } = places.Shares is { } layout ? new(layout) : null;

    public List<int> Touched { get; } = [];

    /// <summary>The state last seen, by place.</summary>
    public ReadOnlySpan<PlaceLoss> Latest => _latest;

    /// <summary>The places that the state last seen concerns.</summary>
    public List<int> Observed { get; } = [];

    public double this[int place, Quantity quantity] => _totals[(place * _count) + (int)quantity];

    public Span<double> Of(int place)
    {
        if (!_isTouched[place])
        {
            _isTouched[place] = true;
            Touched.Add(place);
        }

        return _totals.AsSpan(place * _count, _count);
    }

    public void Clear()
    {
        foreach (int place in Touched)
        {
            _totals.AsSpan(place * _count, _count).Clear();
            _isTouched[place] = false;
        }

        Touched.Clear();
        Shares?.Clear();
    }

    public void Merge(LossTotals other)
    {
        Shares?.Merge(other.Shares ?? Shares);
        foreach (int place in other.Touched)
        {
            var totals = Of(place);
            for (int quantity = 0; quantity < _count; quantity++)
            {
                totals[quantity] += other[place, (Quantity)quantity];
            }
        }
    }

    public void Transfer(Archive archive)
    {
        Shares?.Transfer(archive);
        foreach (int place in archive.Array<int>([.. Touched]) ?? [])
        {
            archive.Values(Of(place));
        }
    }

    /// <summary>Sums a state by place into <see cref="Latest"/>.</summary>
    public void Observe(in Loss loss)
    {
        ForgetLatest();
        int busCount = places.AreaOfBus.Length;
        bool hasVoltages = places.Channels == ChannelSet.Operator;
        for (int bus = 0; bus < busCount; bus++)
        {
            // Most buses of a large grid shed nothing.
            bus = hasVoltages || loss.ShedMw[bus] != 0 ? bus : VectorMath.FirstNonzero(loss.ShedMw[bus..]) is >= 0 and int skipped ? bus + skipped : busCount - 1;
            bool isLow = hasVoltages && loss.Channels[((int)OperatorChannel.LowVoltage * busCount) + bus] > 0;
            if (loss.ShedMw[bus] * places.DemandShare[bus] > 0 || isLow)
            {
                var (shedMw, loadMw) = (loss.ShedMw[bus], loss.LoadMw[bus]);
                double contractedMw = places.IsRadial && shedMw >= loadMw && places.Contracts[bus].Share < 1 ? 0 : places.Contracts[bus].Share * loadMw;

                // An optimum that stops at the contract's end may miss it by rounding.
                double voluntaryMw = shedMw <= contractedMw + (1e-9 * loadMw) && contractedMw > 0 ? shedMw : contractedMw;
                double mw = (shedMw - voluntaryMw) * places.DemandShare[bus];
                var own = new PlaceLoss
                {
                    Mw = mw,
                    CostPerH = mw * places.CostPerMwh[bus],
                    VoluntaryMw = voluntaryMw * places.DemandShare[bus],
                    ContractCostPerH = voluntaryMw * places.DemandShare[bus] * places.Contracts[bus].PricePerMwh,
                    LoadMw = loss.LoadMw[bus] * places.DemandShare[bus],
                    IsFirm = shedMw > contractedMw + (places.CurtailablePu[bus] * (loadMw - contractedMw)) + Conventions.LossThresholdMw,
                    IsLow = isLow,
                    IsStillLow = isLow && loss.Channels[((int)OperatorChannel.StillLow * busCount) + bus] > 0,
                };
                Include(bus, own);
            }
        }
    }

    /// <summary>Adds the state last observed.</summary>
    /// <param name="loss">That state.</param>
    /// <param name="hours">The time in it.</param>
    /// <param name="dailyPeaks">The daily peaks in that time.</param>
    /// <param name="departures">How often it is left in that time.</param>
    public void Add(in Loss loss, double hours, double dailyPeaks, double departures)
    {
        bool isIntact = loss.State.IsIntact();
        Shares?.Add(loss, _latest[Places.Whole].Mw, hours);
        foreach (int place in Observed)
        {
            ref readonly var own = ref _latest[place];
            bool fails = own.IsLoss || own.IsLow || (place == Places.Whole && (loss.Marks & places.FailingMarks) != 0);
            if (own.Mw + own.VoluntaryMw == 0 && !fails)
            {
                continue;
            }

            var totals = Of(place);
            totals[(int)Quantity.Energy] += own.Mw * hours;
            totals[(int)Quantity.Cost] += places.PricesEvents ? 0 : own.CostPerH * hours;
            totals[(int)Quantity.IntactEnergy] += isIntact ? own.Mw * hours : 0;
            totals[(int)Quantity.IntactHours] += isIntact && own.IsLoss ? hours : 0;
            totals[(int)Quantity.VoluntaryEnergy] += own.VoluntaryMw * hours;
            totals[(int)Quantity.ContractCost] += own.ContractCostPerH * hours;
            totals[(int)Quantity.LoadCurtailed] += own.Mw * departures;
            totals[(int)Quantity.DailyPeaks] += own.IsLoss ? dailyPeaks : 0;
            totals[(int)Quantity.LowVoltageStates] += own.IsLow ? departures : 0;
            totals[(int)Quantity.StillLowStates] += own.IsStillLow ? departures : 0;
            AddIf(own.IsLoss, totals, Quantity.Hours, Quantity.States);
            AddIf(own.IsFirm, totals, Quantity.FirmHours, Quantity.FirmStates);
            AddIf(fails, totals, Quantity.FailureHours, Quantity.FailureStates);
        }

        for (int mark = 0; mark < Quantities.TimedMarks && loss.Marks != StateMarks.None; mark++)
        {
            Of(Places.Whole)[(int)Quantity.ShuntsSwitchedOffHours + mark] += (((int)loss.Marks >> mark) & 1) * hours;
        }

        if (places.Channels == ChannelSet.ReactiveSplit)
        {
            AddSplit(loss.Channels, hours, departures);
        }

        void AddIf(bool holds, Span<double> totals, Quantity time, Quantity count)
        {
            totals[(int)time] += holds ? hours : 0;
            totals[(int)count] += holds ? departures : 0;
        }
    }

    /// <summary>Observes and adds a state in which any of the load may be lost.</summary>
    public void AddUnsolved(ReadOnlySpan<double> loadMw, double hours, double dailyPeaks)
    {
        ForgetLatest();
        for (int bus = 0; bus < places.AreaOfBus.Length; bus++)
        {
            if (loadMw[bus] * places.DemandShare[bus] is > 0 and double mw)
            {
                Include(bus, new PlaceLoss { Mw = mw, CostPerH = mw * places.CostPerMwh[bus] });
            }
        }

        foreach (int place in Observed)
        {
            if (_latest[place].Mw > 0)
            {
                var totals = Of(place);
                totals[(int)Quantity.UnsolvedHours] += hours;
                totals[(int)Quantity.UnsolvedEnergy] += _latest[place].Mw * hours;
                totals[(int)Quantity.UnsolvedCost] += _latest[place].CostPerH * hours;
                totals[(int)Quantity.UnsolvedDailyPeaks] += dailyPeaks;
            }
        }
    }

    /// <summary>Adds to a bus, its area and the system.</summary>
    public void AddAtBus(int bus, Quantity quantity, double amount)
    {
        foreach (int place in places.OfBus[bus])
        {
            Of(place)[(int)quantity] += amount;
        }
    }

    /// <summary>The system is always observed, since a state may bear a mark and shed nothing.</summary>
    private void ForgetLatest()
    {
        foreach (int place in Observed)
        {
            _latest[place] = default;
        }

        Observed.Clear();
        Observed.Add(Places.Whole);
    }

    private void Include(int bus, in PlaceLoss part)
    {
        foreach (int place in places.OfBus[bus])
        {
            ref var whole = ref _latest[place];
            if (place != Places.Whole && whole is { Mw: 0, VoluntaryMw: 0, IsLow: false })
            {
                Observed.Add(place);
            }

            (whole.Mw, whole.CostPerH, whole.LoadMw) = (whole.Mw + part.Mw, whole.CostPerH + part.CostPerH, whole.LoadMw + part.LoadMw);
            (whole.VoluntaryMw, whole.ContractCostPerH) = (whole.VoluntaryMw + part.VoluntaryMw, whole.ContractCostPerH + part.ContractCostPerH);
            (whole.IsFirm, whole.IsLow, whole.IsStillLow) = (whole.IsFirm | part.IsFirm, whole.IsLow | part.IsLow, whole.IsStillLow | part.IsStillLow);
        }
    }

    /// <summary>A bus's mean size holds its hours, until a simulated year ends.</summary>
    private void AddSplit(ReadOnlySpan<double> channels, double hours, double departures)
    {
        for (int index = 0; index < channels.Length; index++)
        {
            if (channels[index] is not 0 and double value)
            {
                var (channel, bus) = Math.DivRem(index, places.AreaOfBus.Length);
                value *= (Channel)channel == Channel.VarShortage ? 1 : places.DemandShare[bus];
                AddAtBus(bus, Quantities.Of((Channel)channel, Measure.Integral), value * hours);
                AddAtBus(bus, Quantities.Of((Channel)channel, Measure.PerOccurrence), value * departures);
                Of(places.FirstBus + bus)[(int)Quantities.Of((Channel)channel, Measure.MeanSize)] += hours;
            }
        }
    }
}
