namespace Adequa;

/// <summary>The share of years, or of events, whose value is at least one bound and below the next.</summary>
public sealed record SpreadBand
{
    internal SpreadBand(double from, double to, double share) => (From, To, Share) = (from, to, share);

    /// <summary>The lower bound. The band of years with no loss has zero for both.</summary>
    public double From { get; }

    /// <summary>The upper bound.</summary>
    public double To { get; }

    /// <summary>The share.</summary>
    public double Share { get; }
}

/// <summary>How a yearly total, or the size of an event, is spread. Values are good to 0.3 %, beside their sampling error.</summary>
public sealed record SpreadSummary
{
    internal SpreadSummary(string key, string unit) => (Key, Unit) = (key, unit);

    /// <summary>Such as <c>eens</c> or <c>event_duration</c>.</summary>
    public string Key { get; }

    /// <summary>That of its values.</summary>
    public string Unit { get; }

    /// <summary>The mean.</summary>
    public double Mean { get; internal init; }

    /// <summary>By percent: the least value that so many do not exceed. That for 100 is the largest seen.</summary>
    public IReadOnlyDictionary<int, double> Percentiles { get; internal init; } = new Dictionary<int, double>();

    /// <summary>Bands that widen by 1, 2, 5, 10.</summary>
    public IReadOnlyList<SpreadBand> Bands { get; internal init; } = [];
}

/// <summary>One <see cref="Spread"/> over all weather years, each by its weight.</summary>
internal sealed class WeightedSpread
{
    private static readonly int[] Percents = [50, 90, 95, 99, 100];

    private readonly (double Weight, YearDetails Years)[] _strata;
    private readonly Spread _spread;
    private readonly double _scale;
    private readonly (double Value, double Share)[] _rising;

    /// <param name="tally">The years.</param>
    /// <param name="spread">Which.</param>
    /// <param name="scale">Multiplies every value.</param>
    public WeightedSpread(SimulationTally tally, Spread spread, double scale = 1)
    {
        (_strata, _spread, _scale) = ([.. tally.Details], spread, scale);
        var all = new Histogram();
        Array.ForEach(_strata, stratum => all.Merge(stratum.Years.Spreads[(int)spread], stratum.Weight / stratum.Years.Years));
        var classes = all.Classes.OrderBy(one => one.Key).Select(one => one.Value).ToArray();
        double seen = classes.Sum(one => one.Count);
        _rising = [.. spread < Spread.EventDuration && seen < 1 - 1e-12 ? new[] { (0.0, 1 - seen) } : [], .. classes.Select(one => (scale * one.Sum / one.Count, one.Count / (spread < Spread.EventDuration ? 1 : seen)))];
    }

    public SpreadSummary? Describe(string key, string unit) => _rising is [] or [{ Value: 0 }] ? null : new SpreadSummary(key, unit)
    {
        Mean = _rising.Sum(one => one.Value * one.Share),
        Percentiles = Percents.ToDictionary(percent => percent, percent => Quantile(percent / 100.0)),
        Bands = [.. _rising.GroupBy(one => BandOf(one.Value)).Select(band => new SpreadBand(band.Key.From, band.Key.To, band.Sum(one => one.Share)))],
    };

    /// <summary>Its error is half the gap between the quantiles one standard error of the level to either side.</summary>
    public Estimate Percentile(double level, string unit)
    {
        // Only what differs within a weather year is noise.
        double quantile = Quantile(level) / _scale;
        double Variance(double above) => _strata.Sum(stratum => stratum.Years.Spreads[(int)_spread].Classes.Values.Where(one => one.Sum > above * one.Count).Sum(one => one.Count) / stratum.Years.Years is var share
            ? stratum.Weight * stratum.Weight * share * (1 - share) / stratum.Years.Years
            : 0);
        double doubt = Math.Sqrt((Variance(quantile * 1.002) + Variance(quantile * 0.998)) / 2);
        return new Estimate(Quantile(level), unit) { StandardError = (Interpolated(level + doubt) - Interpolated(level - doubt)) / 2 };
    }

    /// <summary>CVaR = q + E[(X − q)⁺] / (1 − level) at the quantile q, where an error in q has no effect of the first order (Rockafellar and Uryasev 2000).</summary>
    public Estimate MeanOfWorst(double level, string unit)
    {
        double quantile = Quantile(level) / _scale, mean = 0, variance = 0;
        foreach (var (weight, years) in _strata)
        {
            var above = years.Spreads[(int)_spread].Classes.OrderBy(one => one.Key).Select(one => one.Value).Where(one => one.Sum > quantile * one.Count * (1 + 1e-12)).ToArray();
            double excess = above.Sum(one => one.Sum - (quantile * one.Count)) / years.Years;
            double square = above.Sum(one => one.SumOfSquares - (2 * quantile * one.Sum) + (quantile * quantile * one.Count)) / years.Years;
            (mean, variance) = (mean + (weight * excess), variance + (weight * weight * Math.Max(0, square - (excess * excess)) / Math.Max(1, years.Years - 1)));
        }

        return new Estimate(_scale * (quantile + (mean / (1 - level))), unit) { StandardError = _scale * Math.Sqrt(variance) / (1 - level) };
    }

    private static (double From, double To) BandOf(double value)
    {
        double decade = value > 0 ? Math.Pow(10, Math.Floor(Math.Log10(value * (1 + 1e-9)))) : 0;
        return value * (1 + 1e-9) < 2 * decade ? (decade, 2 * decade) : value * (1 + 1e-9) < 5 * decade ? (2 * decade, 5 * decade) : (5 * decade, 10 * decade);
    }

    /// <summary>The quantile, rising evenly from one year's value to the next. Steps would overstate a gap of a few years.</summary>
    private double Interpolated(double level)
    {
        var (below, value, yearShare) = (0.0, _rising.FirstOrDefault().Value, 1.0 / _strata.Sum(stratum => stratum.Years.Years));
        foreach (var next in _rising.TakeWhile(_ => below < level))
        {
            value += (next.Value - value) * Math.Min(1, (level - below) / Math.Min(next.Share, yearShare));
            below += next.Share;
        }

        return value;
    }

    private double Quantile(double level)
    {
        double below = 0;
        return _rising.FirstOrDefault(one => (below += one.Share) >= level - 1e-12 && level < 1, _rising.LastOrDefault()).Value;
    }
}
