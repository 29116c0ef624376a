namespace Adequa;

/// <summary>Simulated years added up by weather year, so that differences between weather years are not taken for noise.</summary>
internal sealed class SimulationTally(Places places)
{
    private readonly YearStatistics?[] _strata = new YearStatistics?[places.Years.Length];

    public long Years => _strata.Sum(stratum => stratum?.Years ?? 0);

    public long YearsWithLoss => _strata.Sum(stratum => stratum?.YearsWithLoss ?? 0);

    /// <summary>True once every weather year has been simulated.</summary>
    public bool HasValues => _strata.All(stratum => stratum is not null);

    public bool HasErrors => _strata.All(stratum => stratum?.Years > 1);

    /// <summary>The standard error of the system's energy not served, relative to its value.</summary>
    public double? Precision => HasErrors && Mean(Places.Whole, Quantity.Energy) is > 0 and double energy
        ? StandardError(Places.Whole, Quantity.Energy) / energy
        : null;

    /// <summary>The weather years that have been simulated, each with its probability.</summary>
    public IEnumerable<(double Weight, YearStatistics Years)> Strata => _strata.Zip(places.Years).SelectMany(pair => pair.First is null ? [] : new[] { (pair.Second.Weight, pair.First) });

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

    public double Mean(int place, Quantity quantity) => Sum((weight, stratum) => weight * stratum.Mean(place, quantity));

    public double? StandardError(int place, Quantity quantity) => StandardError(stratum => stratum.VarianceOfMean(place, quantity));

    /// <summary>How much single years differ, weather included.</summary>
    public double? StandardDeviation(int place, Quantity quantity) => HasErrors
        ? Math.Sqrt(Math.Max(0, Sum((weight, stratum) => weight * stratum.MeanSquare(place, quantity)) - Math.Pow(Mean(place, quantity), 2)) * Years / (Years - 1))
        : null;

    /// <summary>One of <see cref="Quantities.Ratios"/>, or null if it is 0 / 0. Its error is by the delta method: that of above − ratio × below, over below.</summary>
    public Estimate? Ratio(int place, Quantity above, Quantity below, string unit)
    {
        double ratio = Mean(place, above) / Mean(place, below);
        double? error = StandardError(stratum => stratum.VarianceOfMean(place, above) - (2 * ratio * stratum.Covariance(place, above, below)) + (ratio * ratio * stratum.VarianceOfMean(place, below)));
        return double.IsFinite(ratio) ? new Estimate(ratio, unit) { StandardError = error / Mean(place, below) } : null;
    }

    private double? StandardError(Func<YearStatistics, double> varianceOfMean) =>
        HasErrors ? Math.Sqrt(Math.Max(0, Sum((weight, stratum) => weight * weight * varianceOfMean(stratum)))) : null;

    private double Sum(Func<double, YearStatistics, double> term)
    {
        double sum = 0;
        for (int weatherYear = 0; weatherYear < _strata.Length; weatherYear++)
        {
            sum += _strata[weatherYear] is { } stratum ? term(places.Years[weatherYear].Weight, stratum) : 0;
        }

        return sum;
    }
}
