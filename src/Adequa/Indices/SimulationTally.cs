namespace Adequa;

/// <summary>Simulated years added up by weather year, so that differences between weather years are not taken for noise.</summary>
internal sealed class SimulationTally(Places places, int weatherYears)
{
    private readonly YearStatistics?[] _strata = new YearStatistics?[weatherYears];

    public long Years => Strata.Sum(stratum => stratum.Years);

    public long YearsWithLoss => Strata.Sum(stratum => stratum.YearsWithLoss);

    /// <summary>True once every weather year has been simulated.</summary>
    public bool HasValues => _strata.All(stratum => stratum is not null);

    public bool HasErrors => _strata.All(stratum => stratum?.Years > 1);

    /// <summary>The standard error of the system's energy not served, relative to its value.</summary>
    public double? Precision => HasErrors && Mean(Places.Whole, Quantity.Energy) is > 0 and double energy
        ? StandardError(Places.Whole, Quantity.Energy) / energy
        : null;

    private IEnumerable<YearStatistics> Strata => _strata.OfType<YearStatistics>();

    public YearStatistics Of(int weatherYear) => _strata[weatherYear] ??= new YearStatistics(places);

    public void Merge(SimulationTally other)
    {
        for (int weatherYear = 0; weatherYear < _strata.Length; weatherYear++)
        {
            if (other._strata[weatherYear] is { } stratum)
            {
                Of(weatherYear).Merge(stratum);
            }
        }
    }

    public double Mean(int place, Quantity quantity) => Strata.Sum(stratum => stratum.Mean(place, quantity)) / _strata.Length;

    public double? StandardError(int place, Quantity quantity) => StandardError(stratum => stratum.VarianceOfMean(place, quantity));

    /// <summary>How much single years differ, weather included.</summary>
    public double? StandardDeviation(int place, Quantity quantity) => HasErrors
        ? Math.Sqrt(Math.Max(0, (Strata.Sum(stratum => stratum.MeanSquare(place, quantity)) / _strata.Length) - Math.Pow(Mean(place, quantity), 2)) * Years / (Years - 1))
        : null;

    /// <summary>One of <see cref="Quantities.Ratios"/>, or null if it is 0 / 0. Its error is by the delta method: that of above − ratio × below, over below.</summary>
    public Estimate? Ratio(int place, Quantity above, Quantity below, string unit)
    {
        double ratio = Mean(place, above) / Mean(place, below);
        double? error = StandardError(stratum => stratum.VarianceOfMean(place, above) - (2 * ratio * stratum.Covariance(place, above, below)) + (ratio * ratio * stratum.VarianceOfMean(place, below)));
        return double.IsFinite(ratio) ? new Estimate(ratio, unit) { StandardError = error / Mean(place, below) } : null;
    }

    private double? StandardError(Func<YearStatistics, double> varianceOfMean) =>
        HasErrors ? Math.Sqrt(Math.Max(0, Strata.Sum(varianceOfMean))) / _strata.Length : null;
}
