namespace Adequa;

/// <summary>Why one state sheds load, and its prices: the MW of shedding that one more MW, or Mvar, would save at each place.</summary>
internal sealed class Explanation(int busCount, int connectionCount)
{
    public const int CauseCount = (int)LossCause.Voltage + 1;

    /// <summary>All of it, end to end.</summary>
    public double[] Values { get; } = new double[CauseCount + (2 * busCount) + connectionCount];

    public Span<double> CauseMw => Values.AsSpan(0, CauseCount);

    public Span<double> BusPrices => Values.AsSpan(CauseCount, busCount);

    /// <summary>Of a higher limit.</summary>
    public Span<double> ConnectionPrices => Values.AsSpan(CauseCount + busCount, connectionCount);

    public Span<double> ReactivePrices => Values.AsSpan(CauseCount + busCount + connectionCount, busCount);

    public ref double this[LossCause cause] => ref Values[(int)cause];
}
