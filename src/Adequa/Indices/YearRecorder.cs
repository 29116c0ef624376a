namespace Adequa;

/// <summary>Adds one year's stretches of loss into totals by place. A year without loss costs nothing.</summary>
internal sealed class YearRecorder(Places places) : ILossSink
{
    private readonly double[] _totals = new double[places.Count * places.QuantityCount];
    private readonly Chronicle[] _chronicles = new Chronicle[places.Count];
    private readonly List<int> _touched = [];
    private readonly double[] _mw = new double[places.Count];
    private readonly double[] _costPerH = new double[places.Count];
    private DemandYear? _year;
    private bool _isPastEnd;

    private DemandYear Year => _year ?? throw new InvalidOperationException("No year has begun.");

    public void Begin(DemandYear year)
    {
        foreach (int place in _touched)
        {
            Totals(place).Clear();
            _chronicles[place] = default;
        }

        _touched.Clear();
        _year = year;
        _isPastEnd = false;
    }

    /// <summary>
    /// What follows is the first hour again, met in the year's last state. It only tells whether the step from
    /// the last hour's load to the first begins a loss. A loss under way at time zero began in another year.
    /// </summary>
    public void PassEnd() => _isPastEnd = true;

    public void AddTo(YearStatistics statistics)
    {
        statistics.CountYear(hasLoss: Totals(Places.Whole)[(int)Quantity.Hours] > 0);
        FinishMeanSizes();
        foreach (int place in _touched)
        {
            statistics.Add(place, Totals(place));
        }
    }

    public void AddLoss(double fromH, double toH, in Loss loss)
    {
        if (!_isPastEnd)
        {
            AddMarks(loss.Marks, toH - fromH);
            AddChannels(loss, toH - fromH);
        }

        SumByPlace(loss.ShedMw);
        double dailyPeaks = Year.DailyPeaksWithin(fromH, toH);
        var (firstDay, endDay) = DaysOf(fromH, toH);
        for (int place = 0; place < _mw.Length; place++)
        {
            if (_mw[place] == 0)
            {
                continue;
            }

            ref var chronicle = ref Touch(place);
            var totals = Totals(place);
            bool isLoss = _mw[place] > Conventions.LossThresholdMw;
            if (_isPastEnd)
            {
                totals[(int)Quantity.Entries] += isLoss && fromH == 0 && chronicle.LossEndH != Year.Hours ? 1 : 0;
                continue;
            }

            totals[(int)Quantity.Energy] += _mw[place] * (toH - fromH);
            totals[(int)Quantity.Cost] += _costPerH[place] * (toH - fromH);
            if (isLoss)
            {
                totals[(int)Quantity.Hours] += toH - fromH;
                totals[(int)Quantity.DailyPeaks] += dailyPeaks;
                totals[(int)Quantity.Entries] += chronicle.LossEndH != fromH ? 1 : 0;
                totals[(int)Quantity.LossDays] += endDay - Math.Max(firstDay, chronicle.NextDay);
                (chronicle.LossEndH, chronicle.NextDay) = (toH, endDay);
            }
        }
    }

    public void AddUnsolved(double fromH, double toH, ReadOnlySpan<double> loadMwByBus)
    {
        SumByPlace(loadMwByBus);
        var (firstDay, endDay) = DaysOf(fromH, toH);
        for (int place = 0; place < _mw.Length && !_isPastEnd; place++)
        {
            if (_mw[place] > 0)
            {
                ref var chronicle = ref Touch(place);
                var totals = Totals(place);
                totals[(int)Quantity.UnsolvedDays] += endDay - Math.Max(firstDay, chronicle.NextUnsolvedDay);
                chronicle.NextUnsolvedDay = endDay;
                totals[(int)Quantity.UnsolvedHours] += toH - fromH;
                totals[(int)Quantity.UnsolvedEnergy] += _mw[place] * (toH - fromH);
                totals[(int)Quantity.UnsolvedCost] += _costPerH[place] * (toH - fromH);
                totals[(int)Quantity.UnsolvedDailyPeaks] += Year.DailyPeaksWithin(fromH, toH);
            }
        }
    }

    private static (int First, int End) DaysOf(double fromH, double toH) => ((int)fromH / Conventions.HoursPerDay, (((int)Math.Ceiling(toH) - 1) / Conventions.HoursPerDay) + 1);

    private void AddMarks(StateMarks marks, double hours)
    {
        for (int mark = 0; (int)marks >> mark != 0; mark++)
        {
            Touch(Places.Whole);
            Totals(Places.Whole)[(int)Quantity.ShuntsSwitchedOffHours + mark] += (((int)marks >> mark) & 1) * hours;
        }
    }

    /// <summary>Until the year ends, a bus's mean size holds its hours.</summary>
    private void AddChannels(in Loss loss, double hours)
    {
        double departures = loss.Channels.IsEmpty ? 0 : hours * loss.State.DepartureRatePerH();
        for (int index = 0; index < loss.Channels.Length; index++)
        {
            if (loss.Channels[index] is not 0 and double value)
            {
                var (channel, bus) = Math.DivRem(index, places.AreaOfBus.Length);
                AddAtBus(bus, Quantities.Of((Channel)channel, Measure.Integral), value * hours);
                AddAtBus(bus, Quantities.Of((Channel)channel, Measure.PerOccurrence), value * departures);
                Totals(places.FirstBus + bus)[(int)Quantities.Of((Channel)channel, Measure.MeanSize)] += hours;
            }
        }
    }

    private void FinishMeanSizes()
    {
        for (var channel = default(Channel); (int)channel < places.ChannelCount; channel++)
        {
            var mean = Quantities.Of(channel, Measure.MeanSize);
            for (int bus = 0; bus < places.AreaOfBus.Length; bus++)
            {
                var totals = Totals(places.FirstBus + bus);
                if (totals[(int)mean] is > 0 and double hours)
                {
                    totals[(int)mean] = 0;
                    AddAtBus(bus, mean, totals[(int)Quantities.Of(channel, Measure.Integral)] / hours);
                }
            }
        }
    }

    /// <summary>Adds to a bus, its area and the system.</summary>
    private void AddAtBus(int bus, Quantity quantity, double amount)
    {
        foreach (int place in (ReadOnlySpan<int>)[Places.Whole, places.AreaOfBus[bus], places.FirstBus + bus])
        {
            if (place >= 0)
            {
                Touch(place);
                Totals(place)[(int)quantity] += amount;
            }
        }
    }

    private Span<double> Totals(int place) => _totals.AsSpan(place * places.QuantityCount, places.QuantityCount);

    private ref Chronicle Touch(int place)
    {
        ref var chronicle = ref _chronicles[place];
        if (!chronicle.IsTouched)
        {
            chronicle.IsTouched = true;
            _touched.Add(place);
        }

        return ref chronicle;
    }

    private void SumByPlace(ReadOnlySpan<double> mwByBus)
    {
        Array.Clear(_mw);
        Array.Clear(_costPerH);
        for (int bus = 0; bus < places.AreaOfBus.Length; bus++)
        {
            if (mwByBus[bus] > 0)
            {
                _mw[Places.Whole] += _mw[places.FirstBus + bus] = mwByBus[bus];
                _costPerH[Places.Whole] += _costPerH[places.FirstBus + bus] = mwByBus[bus] * places.CostPerMwh[bus];
                if (places.AreaOfBus[bus] is >= 0 and int area)
                {
                    _mw[area] += mwByBus[bus];
                    _costPerH[area] += _costPerH[places.FirstBus + bus];
                }
            }
        }
    }

    private struct Chronicle
    {
        public double LossEndH;

        // The first day not yet counted as a day with loss.
        public int NextDay;
        public int NextUnsolvedDay;
        public bool IsTouched;
    }
}
