namespace Adequa;

/// <summary>Sums and squares of yearly totals, over simulated years that share one weather year.</summary>
internal sealed class YearStatistics(Places places)
{
    // For each place: the sums, the sums of squares, and the sums of products that ratios need.
    private readonly double[] _sums = new double[places.Count * ((2 * places.QuantityCount) + Quantities.Ratios.Length)];

    public long Years { get; private set; }

    public long YearsWithLoss { get; private set; }

    public YearDetails Details { get; } = new();

    private int Count => places.QuantityCount;

    private int Stride => (2 * Count) + Quantities.Ratios.Length;

    public void Add(LossTotals year)
    {
        Years++;
        Details.AddYear(year);
        YearsWithLoss += year[Places.Whole, Quantity.Hours] > 0 ? 1 : 0;
        foreach (int place in year.Touched)
        {
            var sums = _sums.AsSpan(place * Stride, Stride);
            var totals = year.Of(place);
            for (int quantity = 0; quantity < totals.Length; quantity++)
            {
                sums[quantity] += totals[quantity];
                sums[totals.Length + quantity] += totals[quantity] * totals[quantity];
            }

            for (int ratio = 0; ratio < Quantities.Ratios.Length; ratio++)
            {
                sums[(2 * totals.Length) + ratio] += totals[(int)Quantities.Ratios[ratio].Above] * totals[(int)Quantities.Ratios[ratio].Below];
            }
        }
    }

    public void Merge(YearStatistics other)
    {
        Years += other.Years;
        Details.Merge(other.Details);
        YearsWithLoss += other.YearsWithLoss;
        for (int index = 0; index < _sums.Length; index++)
        {
            _sums[index] += other._sums[index];
        }
    }

    public double Mean(int place, Quantity quantity) => _sums[(place * Stride) + (int)quantity] / Years;

    public double VarianceOfMean(int place, Quantity quantity) =>
        CovarianceOfMeans(_sums[(place * Stride) + Count + (int)quantity], Mean(place, quantity) * Mean(place, quantity));

    public double MeanSquare(int place, Quantity quantity) => _sums[(place * Stride) + Count + (int)quantity] / Years;

    public double Covariance(int place, Quantity above, Quantity below) =>
        CovarianceOfMeans(_sums[(place * Stride) + (2 * Count) + Array.IndexOf(Quantities.Ratios, (above, below))], Mean(place, above) * Mean(place, below));

    private double CovarianceOfMeans(double sumOfProducts, double productOfMeans)
    {
        // Years that are all alike leave only rounding.
        double covariance = (sumOfProducts / Years) - productOfMeans;
        return Math.Abs(covariance) <= 1e-12 * productOfMeans ? 0 : covariance / (Years - 1);
    }
}
