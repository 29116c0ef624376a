namespace Adequa;

/// <summary>What the present state of a simulation counts for.</summary>
internal interface ILossWeights
{
    double OfState();

    /// <summary>What a loss that begins at some time counts for.</summary>
    double OfEntry(double timeH);
}

/// <summary>Adds one simulated year's stretches of loss into totals by place, with those that depend on their order.</summary>
internal sealed class YearRecorder(Places places) : ILossSink
{
    private readonly Chronicle[] _chronicles = new Chronicle[places.Count];
    private DemandYear? _year;
    private YearDetails? _details;
    private long _number;
    private bool _isPastEnd;
    private bool _isOwnHistory;
    private ControlTotals _own;

    /// <summary>Complete after <see cref="Finish"/>.</summary>
    public LossTotals Totals { get; } = new(places);

    private DemandYear Year => _year ?? throw new InvalidOperationException("No year has begun.");

    /// <summary>Whether the system's loss is also kept step by step.</summary>
    public bool KeepsSteps { get; init; }

    /// <summary>Set under importance sampling. What adds up over time or over entries is then weighted, and the rest is taken from the year's own history alone.</summary>
    public ILossWeights? Weights { get; init; }

    /// <param name="year">Its load.</param>
    /// <param name="number">Its number, from zero.</param>
    /// <param name="details">Gets its events.</param>
    public void Begin(DemandYear year, long number, YearDetails details)
    {
        ForgetHistory();
        Totals.Clear();
        (_year, _number, _details, _isOwnHistory, _own) = (year, number, details, true, default);
    }

    /// <summary>What follows is a further history of the same year, with tilted outages.</summary>
    public void BeginTilted()
    {
        ForgetHistory();
        _isOwnHistory = false;
    }

    /// <summary>
    /// What follows is the year's load again from its start, and outages that go on from the last state. It tells whether the
    /// step from the last hour's load to the first begins a loss, and how long the losses then under way last.
    /// A loss under way at time zero began in another year.
    /// </summary>
    public void PassEnd() => _isPastEnd = true;

    /// <summary>Whether some loss that began in this year lasts until a time after its end.</summary>
    public bool IsMeasuring(double pastEndH)
    {
        foreach (int place in Totals.Touched)
        {
            if (_chronicles[place].IsOwn && _chronicles[place].LossEndH == Year.Hours + pastEndH)
            {
                return places.MeasuresEvents && _isOwnHistory;
            }
        }

        return false;
    }

    /// <summary>Ends the year's own history.</summary>
    public void Finish()
    {
        for (int index = 0; index < Totals.Touched.Count; index++)
        {
            // A loss that outlasts the year would otherwise belong to none.
            ref var chronicle = ref _chronicles[Totals.Touched[index]];
            chronicle.IsOwn |= chronicle.LossEndH == Year.Hours;
            Close(Totals.Touched[index]);
        }

        FinishMeanSizes();
        _details?.AddYear(Totals, _own);
    }

    public void AddLoss(double fromH, double toH, in Loss loss)
    {
        Totals.Observe(loss);
        if (!_isPastEnd)
        {
            var (weight, whole) = (Weights?.OfState() ?? 1, Totals.Latest[Places.Whole]);
            Totals.Add(loss, weight * (toH - fromH), weight * Year.DailyPeaksWithin(fromH, toH), places.HasRates ? weight * (toH - fromH) * loss.State.DepartureRatePerH() : 0);
            AddToSteps(fromH, toH, weight);
            _own = new ControlTotals(_own.EnergyMwh + (whole.Mw * (toH - fromH)), _own.Hours + (whole.IsLoss ? toH - fromH : 0));
        }

        var (firstDay, endDay) = DaysOf(fromH, toH);
        double offsetH = _isPastEnd ? Year.Hours : 0;
        foreach (int place in Totals.Observed)
        {
            ref var chronicle = ref _chronicles[place];
            bool goesOn = chronicle.LossEndH == offsetH + fromH && (places.IsCyclic || fromH > 0);
            if (!Totals.Latest[place].IsLoss || (_isPastEnd && (goesOn ? !chronicle.IsOwn : fromH > 0)))
            {
                continue;
            }

            if (!goesOn)
            {
                Close(place);
                Totals.Of(place)[(int)Quantity.Entries] += Weights?.OfEntry(offsetH + fromH) ?? 1;
                (chronicle.IsOwn, chronicle.StartH, chronicle.EnergyMwh, chronicle.ShareHours, chronicle.LargestShare, chronicle.DepthMw) = (_isOwnHistory, offsetH + fromH, 0, 0, 0, 0);
            }

            (chronicle.LossEndH, chronicle.EnergyMwh) = (offsetH + toH, chronicle.EnergyMwh + (Totals.Latest[place].Mw * (toH - fromH)));
            chronicle.DepthMw = Math.Max(chronicle.DepthMw, Totals.Latest[place].Mw);
            double share = places.CustomerCount == CustomerCount.All ? 1 : Totals.Latest[place].Mw / Totals.Latest[place].LoadMw;
            (chronicle.ShareHours, chronicle.LargestShare) = (chronicle.ShareHours + (share * (toH - fromH)), Math.Max(chronicle.LargestShare, share));
            if (!_isPastEnd && _isOwnHistory)
            {
                Totals.Of(place)[(int)Quantity.LossDays] += endDay - Math.Max(firstDay, chronicle.NextDay);
                chronicle.NextDay = endDay;
            }
        }
    }

    public void AddUnsolved(double fromH, double toH, ReadOnlySpan<double> loadMwByBus)
    {
        if (_isPastEnd)
        {
            return;
        }

        double weight = Weights?.OfState() ?? 1;
        Totals.AddUnsolved(loadMwByBus, weight * (toH - fromH), weight * Year.DailyPeaksWithin(fromH, toH));
        var (firstDay, endDay) = DaysOf(fromH, toH);
        foreach (int place in Totals.Observed)
        {
            Totals.Of(place)[(int)Quantity.UnsolvedDays] += _isOwnHistory ? endDay - Math.Max(firstDay, _chronicles[place].NextUnsolvedDay) : 0;
            _chronicles[place].NextUnsolvedDay = endDay;
        }
    }

    public void AddAtBus(int bus, Quantity quantity, double amount)
    {
        if (!_isPastEnd && amount != 0)
        {
            Totals.AddAtBus(bus, quantity, amount);
        }
    }

    private static (int First, int End) DaysOf(double fromH, double toH) => ((int)((fromH + 1e-9) / Conventions.HoursPerDay), (int)(Math.Max(fromH + 1e-9, toH - 1e-9) / Conventions.HoursPerDay) + 1);

    private void ForgetHistory()
    {
        _isPastEnd = false;
        foreach (int place in Totals.Touched)
        {
            _chronicles[place] = default;
        }
    }

    private void AddToSteps(double fromH, double toH, double weight)
    {
        ref readonly var whole = ref Totals.Latest[Places.Whole];
        for (var (step, last) = Year.StepsOf(fromH, toH); step <= last && KeepsSteps && whole.IsLoss; step++)
        {
            double hours = weight * (Math.Min(toH, Year.StartH(step + 1)) - Math.Max(fromH, Year.StartH(step)));
            _details?.AddToStep(step, hours, hours * whole.Mw);
        }
    }

    /// <summary>Adds what depends on the whole length of a place's latest loss.</summary>
    private void Close(int place)
    {
        ref var chronicle = ref _chronicles[place];
        var (bus, durationH) = (place - places.FirstBus, chronicle.LossEndH - chronicle.StartH);
        if (chronicle.IsOwn && places.MeasuresEvents && place == Places.Whole)
        {
            var limits = places.EventLimits;
            _details?.AddEvent(_number, chronicle.StartH, durationH, chronicle.DepthMw, chronicle.EnergyMwh);
            Totals.Of(place)[(int)Quantity.LargeEvents] += durationH > limits.DurationH + 1e-6 || chronicle.DepthMw > limits.DepthMw + 1e-6 || chronicle.EnergyMwh > limits.EnergyMwh + 1e-6 ? 1 : 0;
        }

        if (!chronicle.IsOwn || !places.MeasuresEvents || bus < 0)
        {
            return;
        }

        if (places.PricesEvents)
        {
            Totals.AddAtBus(bus, Quantity.Cost, chronicle.EnergyMwh / durationH * (places.Damage[bus]?.CostPerMw(durationH) ?? 0));
        }

        if (places.Customers[place] is > 0 and double customers)
        {
            bool isSustained = durationH > places.MomentaryLimitH + 1e-6;
            Totals.AddAtBus(bus, isSustained ? Quantity.CustomerInterruptions : Quantity.CustomerMomentaries, customers * chronicle.LargestShare);
            if (isSustained)
            {
                Totals.AddAtBus(bus, Quantity.CustomerHours, customers * chronicle.ShareHours);
                Totals.AddAtBus(bus, Quantity.CustomersAffected, customers * Math.Max(0, chronicle.LargestShare - chronicle.AffectedShare));
                chronicle.AffectedShare = Math.Max(chronicle.AffectedShare, chronicle.LargestShare);
            }
        }
    }

    private void FinishMeanSizes()
    {
        for (var channel = default(Channel); places.Channels == ChannelSet.ReactiveSplit && Weights is null && channel <= Channel.VarShortage; channel++)
        {
            var mean = Quantities.Of(channel, Measure.MeanSize);
            for (int bus = 0; bus < places.AreaOfBus.Length; bus++)
            {
                if (Totals[places.FirstBus + bus, mean] is > 0 and double hours)
                {
                    Totals.Of(places.FirstBus + bus)[(int)mean] = 0;
                    Totals.AddAtBus(bus, mean, Totals[places.FirstBus + bus, Quantities.Of(channel, Measure.Integral)] / hours);
                }
            }
        }
    }

    private struct Chronicle
    {
        // The latest loss, and whether it began in this year.
        public double StartH;
        public double LossEndH;
        public double EnergyMwh;
        public double DepthMw;
        public bool IsOwn;

        // The share of the customers that it interrupts: over time, and at most. Then the most in any sustained one of the year.
        public double ShareHours;
        public double LargestShare;
        public double AffectedShare;

        // The first day not yet counted as a day with loss.
        public int NextDay;
        public int NextUnsolvedDay;
    }
}
