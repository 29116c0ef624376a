namespace Adequa;

/// <summary>Adds one simulated year's stretches of loss into totals by place, with those that depend on their order.</summary>
internal sealed class YearRecorder(Places places) : ILossSink
{
    private readonly LossTotals _totals = new(places);
    private readonly Chronicle[] _chronicles = new Chronicle[places.Count];
    private DemandYear? _year;
    private bool _isPastEnd;

    private DemandYear Year => _year ?? throw new InvalidOperationException("No year has begun.");

    public void Begin(DemandYear year)
    {
        foreach (int place in _totals.Touched)
        {
            _chronicles[place] = default;
        }

        _totals.Clear();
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
        statistics.CountYear(hasLoss: _totals[Places.Whole, Quantity.Hours] > 0);
        FinishMeanSizes();
        foreach (int place in _totals.Touched)
        {
            statistics.Add(place, _totals.Of(place));
        }
    }

    public void AddLoss(double fromH, double toH, in Loss loss)
    {
        _totals.Observe(loss);
        if (!_isPastEnd)
        {
            _totals.Add(loss, toH - fromH, Year.DailyPeaksWithin(fromH, toH), (toH - fromH) * loss.State.DepartureRatePerH());
        }

        var (firstDay, endDay) = DaysOf(fromH, toH);
        for (int place = 0; place < _chronicles.Length; place++)
        {
            ref var chronicle = ref _chronicles[place];
            if (_totals.Latest[place].IsLoss && _isPastEnd)
            {
                _totals.Of(place)[(int)Quantity.Entries] += fromH == 0 && chronicle.LossEndH != Year.Hours ? 1 : 0;
            }
            else if (_totals.Latest[place].IsLoss)
            {
                var totals = _totals.Of(place);
                totals[(int)Quantity.Entries] += chronicle.LossEndH != fromH ? 1 : 0;
                totals[(int)Quantity.LossDays] += endDay - Math.Max(firstDay, chronicle.NextDay);
                (chronicle.LossEndH, chronicle.NextDay) = (toH, endDay);
            }
        }
    }

    public void AddUnsolved(double fromH, double toH, ReadOnlySpan<double> loadMwByBus)
    {
        if (_isPastEnd)
        {
            return;
        }

        _totals.AddUnsolved(loadMwByBus, toH - fromH, Year.DailyPeaksWithin(fromH, toH));
        var (firstDay, endDay) = DaysOf(fromH, toH);
        for (int place = 0; place < _chronicles.Length; place++)
        {
            if (_totals.Latest[place].Mw > 0)
            {
                _totals.Of(place)[(int)Quantity.UnsolvedDays] += endDay - Math.Max(firstDay, _chronicles[place].NextUnsolvedDay);
                _chronicles[place].NextUnsolvedDay = endDay;
            }
        }
    }

    private static (int First, int End) DaysOf(double fromH, double toH) => ((int)fromH / Conventions.HoursPerDay, (((int)Math.Ceiling(toH) - 1) / Conventions.HoursPerDay) + 1);

    private void FinishMeanSizes()
    {
        for (var channel = default(Channel); places.Channels == ChannelSet.ReactiveSplit && channel <= Channel.VarShortage; channel++)
        {
            var mean = Quantities.Of(channel, Measure.MeanSize);
            for (int bus = 0; bus < places.AreaOfBus.Length; bus++)
            {
                if (_totals[places.FirstBus + bus, mean] is > 0 and double hours)
                {
                    _totals.Of(places.FirstBus + bus)[(int)mean] = 0;
                    _totals.AddAtBus(bus, mean, _totals[places.FirstBus + bus, Quantities.Of(channel, Measure.Integral)] / hours);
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
    }
}
