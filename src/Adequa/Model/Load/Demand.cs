namespace Adequa;

/// <summary>The load of every bus in every hour, as one study sees it.</summary>
internal sealed class Demand
{
    private readonly List<double[]> _series;
    private readonly int[] _seriesOfBus;
    private readonly double[] _factors;
    private readonly int _followedSeries;
    private readonly double[] _grossMw;
    private readonly double[] _embeddedMw;
    private readonly double _lossPerMwSquared;
    private readonly Parameter _reserveMw;
    private readonly double _reservePu;

    public Demand(IReadOnlyList<Bus> buses, LoadProfile? profile, DemandView view)
    {
        var (model, scale, order, lossAllowanceMw) = (view.Model, view.Scale, view.Order, view.LossAllowanceMw);
        Uncertainty = new LoadUncertainty(view.Uncertainty);
        profile ??= Constant(Conventions.HoursPerYear);
        int rows = profile.Series[0].Values.Count;
        int[] seriesOfBus = LoadShares.SeriesOfEachBus(profile, buses);
        _factors = [.. LoadShares.Factors(profile, buses, seriesOfBus).Select(factor => factor * scale)];
        _series = [.. profile.Series.Select(series => series.Values as double[] ?? [.. series.Values])];
        if (seriesOfBus.Contains(LoadShares.NoSeries))
        {
            _series.Add([.. Enumerable.Repeat(1.0, rows)]);
        }

        _seriesOfBus = [.. seriesOfBus.Select(series => series == LoadShares.NoSeries ? _series.Count - 1 : series)];
        StepH = profile.StepH;
        var weatherYears = profile.WeatherYears.Count > 0 ? profile.WeatherYears : [new() { Id = "", Steps = rows }];
        int[] lengths = [.. weatherYears.Select(year => year.Steps)];
        double[] weights = [.. weatherYears.Select(year => year.Weight / weatherYears.Sum(other => other.Weight))];
        bool looksSorted = LooksSorted(SumBySign(rows, 1).AsSpan(0, lengths[0]));
        Respond(view.Responses, buses, profile, lengths, weights);
        if (view.Added.Mw != 0)
        {
            AddFlatLoad(view.Added.Mw, view.Added.Bus is { } id ? buses.Index().First(bus => bus.Item.Id == id).Index : null, rows);
        }

        int[] followed = [.. _seriesOfBus.Where((_, bus) => _factors[bus] != 0).Distinct()];
        _followedSeries = followed.FirstOrDefault();
        IsProportional = followed.Length == 0 || (followed.Length == 1 && _series[followed[0]].Min() >= 0);

        double[] grossMw = _grossMw = SumBySign(rows, 1);
        double[] embeddedMw = _embeddedMw = SumBySign(rows, -1);
        double referenceMw = buses.Sum(bus => Math.Max(0, bus.LoadMw)) is > 0 and double ownMw ? ownMw : grossMw.Max() / scale;
        _lossPerMwSquared = lossAllowanceMw == 0 ? 0 : lossAllowanceMw / (referenceMw * referenceMw);
        IsChronological = model == LoadModel.Peak || (order is null ? !profile.IsDurationCurve && !looksSorted : order == LoadOrder.Chronological);
        HasDailyPeaks = StepH <= Conventions.HoursPerDay && (IsChronological || (model != LoadModel.Hourly && !profile.IsDurationCurve && !looksSorted));
        (_reserveMw, _reservePu) = (Parameter.Combine(profile.ReserveMw.Count > 0 ? new Parameter(1, StepValues.Of(profile.ReserveMw)) : 0, view.ReserveMw, (own, more) => own + more), view.ReservePu);
        Years = [.. weatherYears.Select((year, index) => new DemandYear(grossMw, embeddedMw, lengths[..index].Sum(), RowsOf(lengths[..index].Sum(), year.Steps, model), HasOneLevel, StepH)
        {
            Id = profile.WeatherYears.Count > 0 ? year.Id : null,
            Weight = weights[index],
            Start = year.Start ?? (index == 0 ? profile.Start : null),
        })];
        HighestSetAsideMw = Enumerable.Range(0, rows).Max(row => SetAsideMw(row, Uncertainty.Steps[^1].Factor));
        (BusEnergyMwh, BusPeakMw) = SummariseBuses();
    }

    public DemandYear[] Years { get; }

    /// <summary>True if all loads rise and fall together, so that the total says what each one is.</summary>
    public bool IsProportional { get; }

    /// <summary>False for a load duration curve.</summary>
    public bool IsChronological { get; }

    /// <summary>False where sorting has mixed the hours of different days.</summary>
    public bool HasDailyPeaks { get; }

    public LoadUncertainty Uncertainty { get; }

    /// <summary>The energy of a mean year that each kind of programme takes out of its triggered hours.</summary>
    public Dictionary<ResponseKind, double> RespondedMwh { get; } = [];

    public double StepH { get; }

    public double MeanHours => Years[0].Hours + Years.Sum(year => year.Weight * (year.Hours - Years[0].Hours));

    public bool IsWholeYear => Years[0].Hours is >= Conventions.ShortestYearH - 1e-6 and <= Conventions.LongestYearH + 1e-6;

    /// <summary>Each bus's demand in a mean year. Negative load is generation and does not count.</summary>
    public double[] BusEnergyMwh { get; }

    public double[] BusPeakMw { get; }

    public IEnumerable<int> BusesWithNegativeLoad
    {
        get
        {
            var ranges = _series.Select(series => (Lowest: series.Min(), Highest: series.Max())).ToArray();
            return Enumerable.Range(0, _factors.Length)
                .Where(bus => _factors[bus] * ranges[_seriesOfBus[bus]].Lowest < 0 || _factors[bus] * ranges[_seriesOfBus[bus]].Highest < 0);
        }
    }

    /// <summary>One hour at each bus's own load.</summary>
    public static Demand Snapshot(IReadOnlyList<Bus> buses, DemandView view) => new(buses, Constant(1), view);

    /// <summary>The capacity that no load can have in a row: the reserve, and the loss allowance, which grows with the square of the load.</summary>
    public double SetAsideMw(int row, double factor) => (_grossMw[row] * factor * (_reservePu + (_lossPerMwSquared * _grossMw[row] * factor))) + _reserveMw.At(row);

    public double HighestSetAsideMw { get; }

    /// <summary>True if the total load says all that there is to know of a row.</summary>
    public bool HasOneLevel => IsProportional && !_reserveMw.Varies;

    /// <summary>Some rows of the profile, as if they were a year.</summary>
    public DemandYear YearOf(int[] rows) => new(_grossMw, _embeddedMw, 0, rows, HasOneLevel, 1);

    /// <summary>Where loads move together: the one number that sets them all in a row.</summary>
    public double Level(int row) => _series[_followedSeries][row];

    /// <summary>Each bus's load in a row of the profile, times a factor.</summary>
    public double BusLoadMw(int bus, int row, double factor) => _factors[bus] * _series[_seriesOfBus[bus]][row] * factor;

    public void BusLoads(int row, double factor, Span<double> loadMw)
    {
        for (int bus = 0; bus < _factors.Length; bus++)
        {
            loadMw[bus] = BusLoadMw(bus, row, factor);
        }
    }

    // No real load only falls, or only rises, for more than a week.
    private static bool LooksSorted(ReadOnlySpan<double> loadMw)
    {
        int direction = Math.Sign(loadMw[^1] - loadMw[0]);
        for (int hour = 1; hour < loadMw.Length; hour++)
        {
            if (direction * (loadMw[hour] - loadMw[hour - 1]) < 0)
            {
                return false;
            }
        }

        return direction != 0 && loadMw.Length > 7 * Conventions.HoursPerDay;
    }

    /// <summary>A series that only some of its buses change is split, so loads that respond alike still move together.</summary>
    private void Respond(IReadOnlyList<DemandResponse> programmes, IReadOnlyList<Bus> buses, LoadProfile profile, int[] lengths, double[] weights)
    {
        int rows = lengths.Sum();
        double[] firstMw = programmes.Count > 0 ? SumBySign(rows, 1) : [];
        foreach (var programme in programmes)
        {
            double[] presentMw = SumBySign(rows, 1);
            foreach (var group in Enumerable.Range(0, buses.Count).Where(bus => _factors[bus] > 0 && programme.Covers(buses[bus])).ToLookup(bus => _seriesOfBus[bus]))
            {
                double[] series = [.. _series[group.Key]];
                for (int year = 0, start = 0; year < lengths.Length; start += lengths[year++])
                {
                    double? thresholdMw = programme.TriggerPu * firstMw.Skip(start).Take(lengths[year]).Max();
                    bool[] isTriggered = [.. Enumerable.Range(start, lengths[year]).Select(row => thresholdMw is null ? profile.PricesPerMwh[row] > programme.TriggerPricePerMwh : presentMw[row] > thresholdMw * (1 + 1e-12))];
                    RespondedMwh[programme.Type] = RespondedMwh.GetValueOrDefault(programme.Type) + (LoadResponses.Apply(programme, series.AsSpan(start, lengths[year]), isTriggered) * group.Sum(bus => _factors[bus]) * weights[year] * StepH);
                }

                group.ToList().ForEach(bus => _seriesOfBus[bus] = _series.Count);
                _series.Add(series);
            }
        }
    }

    private void AddFlatLoad(double addedMw, int? onlyBus, int rows)
    {
        double[] highest = [.. _series.Select(series => series.Max())];
        double[] sharesMw = [.. _factors.Select((factor, bus) => onlyBus is null ? Math.Max(0, factor * highest[_seriesOfBus[bus]]) : bus == onlyBus ? 1 : 0)];
        double totalMw = sharesMw.Sum();
        foreach (var group in Enumerable.Range(0, _factors.Length).Where(bus => sharesMw[bus] > 0).ToLookup(bus => _seriesOfBus[bus]))
        {
            // A bus with no load of its own gets a series of what is added.
            double factor = group.Sum(bus => _factors[bus]), groupMw = addedMw * group.Sum(bus => sharesMw[bus]) / totalMw;
            _series.Add(factor == 0 ? [.. Enumerable.Repeat(groupMw, rows)] : Array.ConvertAll(_series[group.Key], value => value + (groupMw / factor)));
            group.ToList().ForEach(bus => (_seriesOfBus[bus], _factors[bus]) = (_series.Count - 1, factor == 0 ? 1 : _factors[bus]));
        }
    }

    /// <summary>Every bus takes its load at the step of the period's system peak.</summary>
    private int[] RowsOf(int firstRow, int steps, LoadModel model)
    {
        double periodH = model switch
        {
            LoadModel.Hourly => StepH,
            LoadModel.Daily => Conventions.HoursPerDay,
            LoadModel.Weekly => 7 * Conventions.HoursPerDay,
            _ => steps * StepH,
        };
        var rows = new int[steps];
        int[] starts = [.. DemandYear.PeriodStarts(steps, StepH, periodH)];
        foreach (var (start, end) in starts.Zip(starts.Skip(1)))
        {
            int peak = firstRow + start;
            for (int row = peak + 1; row < firstRow + end; row++)
            {
                peak = _grossMw[row] - _embeddedMw[row] > _grossMw[peak] - _embeddedMw[peak] ? row : peak;
            }

            rows.AsSpan(start..end).Fill(peak);
        }

        return IsChronological ? rows : [.. rows.OrderByDescending(row => _grossMw[row] - _embeddedMw[row])];
    }

    private static LoadProfile Constant(int hours) => new() { Series = [new LoadSeries { Values = [.. Enumerable.Repeat(1.0, hours)] }] };

    /// <summary>For each row, the size of the sum of the bus loads of one sign.</summary>
    private double[] SumBySign(int rows, int sign)
    {
        var rising = new double[_series.Count];
        var falling = new double[_series.Count];
        for (int bus = 0; bus < _factors.Length; bus++)
        {
            (sign * _factors[bus] > 0 ? rising : falling)[_seriesOfBus[bus]] += sign * _factors[bus];
        }

        var totalMw = new double[rows];
        for (int series = 0; series < _series.Count; series++)
        {
            for (int row = 0; row < rows; row++)
            {
                double value = _series[series][row];
                totalMw[row] += value * (value > 0 ? rising[series] : falling[series]);
            }
        }

        return totalMw;
    }

    private (double[] EnergyMwh, double[] PeakMw) SummariseBuses()
    {
        var totals = _series.Select(series =>
        {
            (double Above, double Below, double Highest, double Lowest) total = default;
            foreach (var year in Years)
            {
                foreach (int row in year.Rows)
                {
                    double value = series[row];
                    total = (total.Above + (year.Weight * Math.Max(value, 0)), total.Below + (year.Weight * Math.Min(value, 0)), Math.Max(total.Highest, value), Math.Min(total.Lowest, value));
                }
            }

            return total;
        }).ToArray();
        var ofBus = _factors.Zip(_seriesOfBus, (factor, series) => (Factor: factor, Total: totals[series])).ToArray();
        return (
            [.. ofBus.Select(bus => bus.Factor * (bus.Factor >= 0 ? bus.Total.Above : bus.Total.Below) * StepH)],
            [.. ofBus.Select(bus => bus.Factor * (bus.Factor >= 0 ? bus.Total.Highest : bus.Total.Lowest))]);
    }
}
