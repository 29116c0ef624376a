namespace Adequa;

/// <summary>
/// Sums the deficits of every hour into expected totals by place. Load is shed tier by tier, so a tier loses load when
/// supply is below the load of itself and all dearer tiers, and each of its buses bears its share.
/// </summary>
internal sealed class ExactTally
{
    private readonly Demand _demand;
    private readonly Places _places;
    private readonly LoadBlock[][] _tiers;
    private readonly ISupply _supply;
    private readonly SeriesWind _wind;
    private readonly Rounding _rounding;
    private readonly double[] _loadMw;
    private readonly double[] _tierLoadMw;

    // For each tier, and then for a place with no load: the deficit, and how often the step into this hour begins a loss.
    private readonly Deficit[] _deficits;
    private readonly double[] _stepEntries;

    // By tier and then by level of the series wind: the joint probability of that level and a loss.
    private double[] _probabilities;
    private double[] _earlierProbabilities;

    // The first tier in which each place has load.
    private int[] _firstTier;
    private int[] _earlierFirstTier;

    // What supply lacks of the loss allowance alone, which is no load's to lose.
    private double _shortOfSetAsideMw;

    public ExactTally(Demand demand, Places places, ShedOrder order, ISupply supply, SeriesWind wind, Rounding rounding)
    {
        (_demand, _places, _tiers, _supply, _wind, _rounding) = (demand, places, order.Tiers, supply, wind, rounding);
        _loadMw = new double[places.AreaOfBus.Length];
        _tierLoadMw = new double[_tiers.Length];
        _deficits = new Deficit[_tiers.Length + 1];
        _stepEntries = new double[_tiers.Length + 1];
        _probabilities = new double[_deficits.Length * wind.LevelCount];
        _earlierProbabilities = new double[_probabilities.Length];
        (_firstTier, _earlierFirstTier) = (new int[places.Count], new int[places.Count]);
        Totals = new ExpectedTotals[places.Count];
        HourlyDeficits = new Deficit[demand.Years.Sum(year => year.Steps)];
    }

    public ExpectedTotals[] Totals { get; }

    /// <summary>The system's deficit in each row of the profile.</summary>
    public Deficit[] HourlyDeficits { get; }

    public ExactTally AddAllHours(CancellationToken cancellation)
    {
        foreach (var year in _demand.Years)
        {
            foreach (var (factor, probability) in _demand.Uncertainty.Steps)
            {
                // The year is cyclic: its last hour precedes its first.
                Evaluate(year, year.Steps - 1, factor);
                for (int step = 0; step < year.Steps; step++)
                {
                    cancellation.ThrowIfCancellationRequested();
                    Evaluate(year, step, factor);
                    Add(probability * year.Weight, year.DailyPeaksWithin(year.StartH(step), year.StartH(step + 1)));
                    ref var hourly = ref HourlyDeficits[year.FirstRow + step];
                    hourly = new Deficit(hourly.Probability + (probability * _deficits[_firstTier[Places.Whole]].Probability), hourly.ShortfallMw + (probability * (_deficits[0].ShortfallMw - _shortOfSetAsideMw)), 0);
                }
            }
        }

        return this;
    }

    private void Evaluate(DemandYear year, int step, double factor)
    {
        (_probabilities, _earlierProbabilities, _firstTier, _earlierFirstTier) = (_earlierProbabilities, _probabilities, _earlierFirstTier, _firstTier);
        _demand.BusLoads(year.Rows[step], factor, _loadMw);
        Array.Fill(_firstTier, _tiers.Length);
        var wind = _wind.At(year.FirstRow + step, _rounding);
        double netLoadMw = (year.NetMw[step] - year.GrossMw[step]) * factor;
        netLoadMw += _demand.SetAsideMw(year.Rows[step], factor);
        _shortOfSetAsideMw = 0;
        foreach (var level in netLoadMw > 0 ? wind : [])
        {
            _shortOfSetAsideMw += level.Probability * _supply.Against(netLoadMw - level.Mw).ShortfallMw;
        }

        for (int tier = _tiers.Length - 1; tier >= 0; tier--)
        {
            netLoadMw += _tierLoadMw[tier] = NoteLoads(tier);
            double probability = 0, shortfallMw = 0, frequency = 0;
            for (int level = 0; level < wind.Length; level++)
            {
                var deficit = _supply.Against(netLoadMw - wind[level].Mw);
                probability += _probabilities[(tier * _wind.LevelCount) + level] = wind[level].Probability * deficit.Probability;
                shortfallMw += wind[level].Probability * deficit.ShortfallMw;
                frequency += (wind[level].Probability * deficit.FrequencyPerH) + (wind[level].Flow * deficit.Probability);
            }

            _deficits[tier] = new Deficit(probability, shortfallMw, frequency);
            _stepEntries[tier] = StepEntries(tier, tier);
        }
    }

    private double NoteLoads(int tier)
    {
        double totalMw = 0;
        foreach (var (bus, share, _) in _tiers[tier])
        {
            if (_loadMw[bus] > 0)
            {
                totalMw += share * _loadMw[bus];
                _firstTier[Places.Whole] = _firstTier[_places.FirstBus + bus] = _firstTier[Math.Max(Places.Whole, _places.AreaOfBus[bus])] = tier;
            }
        }

        return totalMw;
    }

    /// <summary>With the same units out, a step in load begins a loss exactly as often as it raises the probability of one.</summary>
    private double StepEntries(int earlierTier, int tier)
    {
        double entries = 0;
        for (int level = 0; level < _wind.LevelCount; level++)
        {
            entries += double.MaxNative(0, _probabilities[(tier * _wind.LevelCount) + level] - _earlierProbabilities[(earlierTier * _wind.LevelCount) + level]);
        }

        return entries;
    }

    private void Add(double weight, double dailyPeaks)
    {
        for (int place = 0; place < Totals.Length; place++)
        {
            int tier = _firstTier[place];
            if (tier == _tiers.Length)
            {
                continue;
            }

            ref var totals = ref Totals[place];
            totals.Hours += weight * _demand.StepH * _deficits[tier].Probability;
            totals.DailyPeaks += weight * dailyPeaks * _deficits[tier].Probability;
            totals.Entries += weight * ((_demand.StepH * _deficits[tier].FrequencyPerH) + (tier == _earlierFirstTier[place] ? _stepEntries[tier] : StepEntries(_earlierFirstTier[place], tier)));
        }

        for (int tier = 0; tier < _tiers.Length; tier++)
        {
            double shedMw = _deficits[tier].ShortfallMw - (tier + 1 < _tiers.Length ? _deficits[tier + 1].ShortfallMw : _shortOfSetAsideMw);
            foreach (var (bus, share, _) in _tiers[tier])
            {
                Totals[_places.FirstBus + bus].EnergyMwh += _loadMw[bus] > 0 ? weight * _demand.StepH * shedMw * share * _loadMw[bus] / _tierLoadMw[tier] : 0;
            }
        }
    }
}

/// <summary>What one place can expect in a year. Energy is kept for buses alone, since the others' is their sum.</summary>
internal struct ExpectedTotals
{
    public double Hours;
    public double DailyPeaks;
    public double Entries;
    public double EnergyMwh;
}
