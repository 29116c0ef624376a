namespace Adequa;

/// <summary>What a place adds up over one year.</summary>
internal enum Quantity
{
    Hours,
    Energy,
    Cost,
    Entries,
    LossDays,
    DailyPeaks,
    UnsolvedHours,
    UnsolvedEnergy,
    UnsolvedCost,
    UnsolvedDailyPeaks,
}

/// <summary>Adds one year's stretches of loss into totals by place. A year without loss costs nothing.</summary>
internal sealed class YearRecorder(Places places) : ILossSink
{
    public const int QuantityCount = (int)Quantity.UnsolvedDailyPeaks + 1;

    private readonly double[] _totals = new double[places.Count * QuantityCount];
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
        foreach (int place in _touched)
        {
            statistics.Add(place, Totals(place));
        }
    }

    public void AddLoss(double fromH, double toH, ReadOnlySpan<double> shedMwByBus)
    {
        SumByPlace(shedMwByBus);
        double dailyPeaks = Year.DailyPeaksWithin(fromH, toH);
        int firstDay = (int)fromH / Conventions.HoursPerDay;
        int endDay = (((int)Math.Ceiling(toH) - 1) / Conventions.HoursPerDay) + 1;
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
        for (int place = 0; place < _mw.Length && !_isPastEnd; place++)
        {
            if (_mw[place] > 0)
            {
                Touch(place);
                var totals = Totals(place);
                totals[(int)Quantity.UnsolvedHours] += toH - fromH;
                totals[(int)Quantity.UnsolvedEnergy] += _mw[place] * (toH - fromH);
                totals[(int)Quantity.UnsolvedCost] += _costPerH[place] * (toH - fromH);
                totals[(int)Quantity.UnsolvedDailyPeaks] += Year.DailyPeaksWithin(fromH, toH);
            }
        }
    }

    private Span<double> Totals(int place) => _totals.AsSpan(place * QuantityCount, QuantityCount);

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
        public bool IsTouched;
    }
}
