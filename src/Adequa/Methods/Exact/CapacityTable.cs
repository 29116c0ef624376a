namespace Adequa;

/// <summary>How available capacity falls short of one load.</summary>
/// <param name="Probability">That it does.</param>
/// <param name="ShortfallMw">By how much, on average over all time.</param>
/// <param name="FrequencyPerH">How often failures begin it.</param>
internal readonly record struct Deficit(double Probability, double ShortfallMw, double FrequencyPerH);

/// <summary>Supply whose deficit is known for any load.</summary>
internal interface ISupply
{
    Deficit Against(double loadMw);
}

/// <summary>One row of the capacity outage probability table.</summary>
public sealed record CapacityOutageRow
{
    internal CapacityOutageRow()
    {
    }

    /// <summary>The capacity that is out.</summary>
    public double OutageMw { get; internal init; }

    /// <summary>The capacity that is left.</summary>
    public double AvailableMw { get; internal init; }

    /// <summary>The probability of exactly this outage.</summary>
    public double Probability { get; internal init; }

    /// <summary>The probability of this outage or a larger one.</summary>
    public double CumulativeProbability { get; internal init; }

    /// <summary>How often in 8760 hours the outage grows to this size or more. Null without repair times.</summary>
    public double? CumulativeFrequencyPerYr { get; internal init; }
}

/// <summary>The capacity outage probability table. Sums start from the rare end, so that small probabilities keep their digits.</summary>
internal sealed class CapacityTable : ISupply
{
    private readonly double _installedMw;

    // The deficit against a load just above each level.
    private readonly Deficit[] _through;

    // For evenly spaced loads, how many levels lie below: a search starts there and takes a step or two.
    private readonly int[] _guide;
    private readonly double _guidesPerMw;

    /// <param name="levels">By rising capacity.</param>
    /// <param name="installedMw">What outages are counted from.</param>
    public CapacityTable(CapacityLevel[] levels, double installedMw)
    {
        (Levels, _installedMw) = (levels, installedMw);
        _through = new Deficit[levels.Length];
        _guide = new int[levels.Length + 1];
        _guidesPerMw = levels.Length / (levels[^1].Mw - levels[0].Mw + 1e-3);
        Deficit sum = default;
        for (int index = 0; index < levels.Length; index++)
        {
            double riseMw = index == 0 ? 0 : levels[index].Mw - levels[index - 1].Mw;
            _through[index] = sum = new Deficit(sum.Probability + levels[index].Probability, sum.ShortfallMw + (sum.Probability * riseMw), sum.FrequencyPerH + levels[index].Flow);
            _guide[Guide(levels[index].Mw) + 1]++;
        }

        // All capacity is below a load above the top level, always: rounding must not say otherwise.
        _through[^1] = _through[^1] with { Probability = 1, FrequencyPerH = 0 };
        for (int index = 1; index < _guide.Length; index++)
        {
            _guide[index] += _guide[index - 1];
        }
    }

    public CapacityLevel[] Levels { get; }

    public int CountBelow(double loadMw)
    {
        if (loadMw <= Levels[0].Mw || loadMw > Levels[^1].Mw)
        {
            return loadMw <= Levels[0].Mw ? 0 : Levels.Length;
        }

        int count = _guide[Guide(loadMw)];
        while (Levels[count].Mw < loadMw)
        {
            count++;
        }

        return count;
    }

    public Deficit Against(double loadMw) => OfLowest(CountBelow(loadMw - Conventions.LossThresholdMw), loadMw);

    /// <summary>What some of the lowest levels contribute to the deficit against a load above them.</summary>
    public Deficit OfLowest(int count, double loadMw) => count == 0
        ? default
        : _through[count - 1] with { ShortfallMw = _through[count - 1].ShortfallMw + (_through[count - 1].Probability * (loadMw - Levels[count - 1].Mw)) };

    /// <summary>By rising outage.</summary>
    public IEnumerable<CapacityOutageRow> Rows(bool hasFrequencies) => Enumerable.Range(0, Levels.Length).Reverse().Select(index => new CapacityOutageRow
    {
        OutageMw = Math.Round(_installedMw - Levels[index].Mw, 9),
        AvailableMw = Math.Round(Levels[index].Mw, 9),
        Probability = Levels[index].Probability,
        CumulativeProbability = _through[index].Probability,
        CumulativeFrequencyPerYr = hasFrequencies ? Math.Max(0, _through[index].FrequencyPerH) * Conventions.HoursPerYear : null,
    });

    private int Guide(double mw) => double.ConvertToIntegerNative<int>((mw - Levels[0].Mw) * _guidesPerMw);
}
