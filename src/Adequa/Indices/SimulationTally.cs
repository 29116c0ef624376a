namespace Adequa;

/// <summary>The loss of a simpler system that meets the same outages, and whose mean is known.</summary>
internal readonly record struct ControlTotals(double EnergyMwh, double Hours)
{
    /// <summary>What of the energy comes from other histories than the year's own.</summary>
    public double OthersMwh { get; init; }
}

/// <summary>
/// Simulated years added up by weather year, so that differences between weather years are not taken for noise.
/// With a control C of known mean μ, a total X is estimated by the mean of X − β(C − μ). The years are dealt into two halves, and each takes its β
/// from the other: the estimate is then unbiased, and its error is measured on years that β has not seen. It is linear, so parts still sum to wholes.
/// </summary>
/// <param name="places">What is added up.</param>
/// <param name="controlMeans">By weather year, if there is a control.</param>
internal sealed class SimulationTally(Places places, ControlTotals[]? controlMeans = null)
{
    /// <summary>Yearly losses are very skewed: with fewer than this, their spread is not yet known.</summary>
    public const int FewestYearsWithLoss = 100;

    // Smaller differences from the control come of its rounding, and say nothing of what it leaves out.
    private const double LeastDifference = 0.01;

    private readonly int _halves = controlMeans is null ? 1 : 2;
    private readonly YearStatistics?[] _strata = new YearStatistics?[places.Years.Length * (controlMeans is null ? 1 : 2)];
    private readonly YearDetails?[] _details = new YearDetails?[places.Years.Length];

    public long Years { get; private set; }

    /// <summary>Those whose own history had one.</summary>
    public long YearsWithLoss => _details.Sum(details => details?.YearsWithLoss ?? 0);

    /// <summary>Those in which the system's energy was not the control's.</summary>
    public long YearsWithDifference { get; private set; }

    public Combinations Combinations { get; } = new();

    /// <summary>True once every weather year has been simulated.</summary>
    public bool HasValues => Years >= _details.Length;

    public bool HasErrors => Years >= 2 * _details.Length;

    /// <summary>A difference that has seldom been seen has no known spread, and would make the estimate look exact.</summary>
    public bool UsesControl => controlMeans is not null && YearsWithDifference >= FewestYearsWithLoss && Years >= 8 * _details.Length;

    /// <summary>The standard error of the system's energy not served, relative to its value.</summary>
    public double? Precision => HasErrors && Mean(Energy) is > 0 and double energy ? StandardError(Energy) / energy : null;

    /// <summary>How many years of equal loss would be as well known: (ΣX)² / ΣX² (Kish 1965). A few heavy weights make it small.</summary>
    public double EffectiveYearsWithLoss => Strata().Sum(one => one.Years.Years * one.Years.MeanSquare(Energy)) is > 0 and double squares
        ? Math.Pow(Strata().Sum(one => one.Years.Years * one.Years.Mean(Energy)), 2) / squares
        : 0;

    /// <summary>The weather years that have been simulated, each with its probability.</summary>
    public IEnumerable<(double Weight, YearDetails Years)> Details => _details.Zip(places.Years).SelectMany(pair => pair.First is null ? [] : new[] { (pair.Second.Weight, pair.First) });

    private static Tallied Energy => (Places.Whole, Quantity.Energy);

    public YearDetails DetailsOf(long year) => _details[year % _details.Length] ??= new YearDetails();

    public void Add(long year, LossTotals totals, ControlTotals control = default)
    {
        Years++;
        (_strata[year % _strata.Length] ??= new YearStatistics(places)).Add(totals, control);
        var (energyMwh, controlMwh) = (totals[Places.Whole, Quantity.Energy], control.EnergyMwh - control.OthersMwh);
        YearsWithDifference += Math.Abs(energyMwh - controlMwh) > (LeastDifference * Math.Max(energyMwh, controlMwh)) + (1e-9 * Math.Abs(control.OthersMwh)) ? 1 : 0;
        if (totals.Shares is { IsEmpty: false } shares)
        {
            Combinations.Merge(shares.Combinations, places.Years[year % _details.Length].Weight);
        }
    }

    public void Merge(SimulationTally other)
    {
        (Years, YearsWithDifference) = (Years + other.Years, YearsWithDifference + other.YearsWithDifference);
        Combinations.Merge(other.Combinations);
        for (int index = 0; index < _strata.Length; index++)
        {
            if (other._strata[index] is { } stratum)
            {
                (_strata[index] ??= new YearStatistics(places)).Merge(stratum);
            }

            if (index < _details.Length && other._details[index] is { } details)
            {
                DetailsOf(index).Merge(details);
            }
        }
    }

    public void Transfer(Archive archive)
    {
        (Years, YearsWithDifference) = archive.Value((Years, YearsWithDifference));
        Combinations.Transfer(archive);
        for (int index = 0; index < _strata.Length; index++)
        {
            (_strata[index] = archive.Optional(_strata[index], () => new YearStatistics(places)))?.Transfer(archive);
        }

        for (int index = 0; index < _details.Length; index++)
        {
            (_details[index] = archive.Optional(_details[index], () => new YearDetails()))?.Transfer(archive);
        }
    }

    /// <param name="total">Which.</param>
    /// <param name="weatherYear">One weather year alone, or null for all by their weights.</param>
    public double Mean(Tallied total, int? weatherYear = null)
    {
        var (slopes, sum) = (Slopes(total), 0.0);
        foreach (var (index, weight, years) in Strata(weatherYear))
        {
            sum += weight * (years.Mean(total) - (slopes == default ? 0 : SlopeOf(slopes, index) * (years.ControlMean(total) - KnownMean(total, index))));
        }

        // Only a price can be negative.
        return total.Row == places.Count ? sum : Math.Max(0, sum);
    }

    /// <summary>With no control, whether or not there is one.</summary>
    public double PlainMean(Tallied total) => Strata().Sum(one => one.Weight * one.Years.Mean(total));

    public double? StandardError(Tallied total, int? weatherYear = null) => HasErrors ? Math.Sqrt(Math.Max(0, Covariance(total, total, weatherYear))) : null;

    /// <summary>How much single years differ, weather included.</summary>
    public double? StandardDeviation(Tallied total) => HasErrors
        ? Math.Sqrt(Math.Max(0, Strata().Sum(one => one.Weight * one.Years.MeanSquare(total)) - Math.Pow(PlainMean(total), 2)) * Years / (Years - 1))
        : null;

    /// <summary>One of <see cref="Quantities.Ratios"/>, or null if it is 0 / 0. Its error is by the delta method: that of above − ratio × below, over below.</summary>
    public Estimate? Ratio(int place, Quantity above, Quantity below, string unit)
    {
        var (top, bottom) = ((Tallied)(place, above), (Tallied)(place, below));
        double ratio = Mean(top) / Mean(bottom);
        double? error = HasErrors ? Math.Sqrt(Math.Max(0, Covariance(top, top) - (2 * ratio * Covariance(top, bottom)) + (ratio * ratio * Covariance(bottom, bottom)))) : null;
        return double.IsFinite(ratio) ? new Estimate(ratio, unit) { StandardError = error / Mean(bottom) } : null;
    }

    /// <summary>The β that each half of the years takes, from the other.</summary>
    public (double First, double Second) Slopes(Tallied total)
    {
        if (!UsesControl)
        {
            return default;
        }

        Span<double> sums = stackalloc double[4];
        foreach (var (index, weight, years) in Strata())
        {
            sums[2 * (index / _details.Length)] += weight * weight * years.CovarianceWithControl(total);
            sums[(2 * (index / _details.Length)) + 1] += weight * weight * years.ControlVariance(total);
        }

        return (sums[3] > 0 ? sums[2] / sums[3] : 0, sums[1] > 0 ? sums[0] / sums[1] : 0);
    }

    private double SlopeOf((double First, double Second) slopes, int stratum) => stratum < _details.Length ? slopes.First : slopes.Second;

    private double KnownMean(Tallied total, int stratum) => controlMeans?[stratum % _details.Length] is { } known ? places.FollowsHours(total) ? known.Hours : known.EnergyMwh : 0;

    /// <summary>Of two estimates.</summary>
    private double Covariance(Tallied one, Tallied other, int? weatherYear = null)
    {
        if (controlMeans is not null && !UsesControl && Years < 4 * _details.Length)
        {
            return Pooled().Covariance(one, other, weatherYear);
        }

        var (slopes, otherSlopes, sum) = (Slopes(one), Slopes(other), 0.0);
        foreach (var (index, weight, years) in Strata(weatherYear))
        {
            var (slope, otherSlope) = (SlopeOf(slopes, index), SlopeOf(otherSlopes, index));
            double explained = (slope, otherSlope) == default ? 0
                : (otherSlope * years.CovarianceWithControl(one)) + (slope * years.CovarianceWithControl(other)) - (slope * otherSlope * years.ControlVariance(one));
            sum += weight * weight * (years.Covariance(one, other) - explained) / years.Years;
        }

        return sum;
    }

    /// <summary>The halves together, while either has too few years for a spread of its own.</summary>
    private SimulationTally Pooled()
    {
        var pooled = new SimulationTally(places) { Years = Years };
        foreach (var (index, _, years) in Strata())
        {
            (pooled._strata[index % _details.Length] ??= new YearStatistics(places)).Merge(years);
        }

        return pooled;
    }

    /// <summary>Each has its weather year's probability, shared between the halves by their years.</summary>
    private IEnumerable<(int Index, double Weight, YearStatistics Years)> Strata(int? weatherYear = null)
    {
        for (int index = weatherYear ?? 0; index < _strata.Length; index += weatherYear is null ? 1 : _details.Length)
        {
            if (_strata[index] is { } years)
            {
                double share = _halves == 1 ? 1 : (double)years.Years / (years.Years + (_strata[(index + _details.Length) % _strata.Length]?.Years ?? 0));
                yield return (index, share * (weatherYear is null ? places.Years[index % _details.Length].Weight : 1), years);
            }
        }
    }
}
