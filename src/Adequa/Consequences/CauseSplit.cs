namespace Adequa;

/// <summary>Splits a state's shedding by cause: what would be lost with no network, what more with no limits within its parts, and the rest.</summary>
internal sealed class CauseSplit(BusBalance buses, Explanation why)
{
    private readonly double[] _shortMw = new double[buses.LoadMw.Length];
    private readonly double[] _capacityMw = new double[buses.LoadMw.Length];

    /// <param name="partOfBus">What the connections hold together.</param>
    /// <param name="partCount">How many parts there are.</param>
    /// <param name="rest">The cause of what the parts' own shortages do not explain.</param>
    /// <param name="strandedMw">Capacity that is left out of the balance, because it is cut off from every slack bus.</param>
    /// <param name="setsPrices">True where no optimiser has: power is then worth one in each part that is short.</param>
    public void Split(int[] partOfBus, int partCount, LossCause rest, double strandedMw, bool setsPrices)
    {
        Array.Clear(_shortMw, 0, partCount);
        Array.Clear(_capacityMw, 0, partCount);
        VectorMath.AddByGroup(_shortMw, partOfBus, buses.LoadMw);
        VectorMath.AddByGroup(_capacityMw, partOfBus, buses.CapacityMw);
        double shedMw = buses.TotalShedMw(), wholeMw = buses.SetAsideMw - strandedMw, partsMw = 0;
        for (int part = 0; part < partCount; part++)
        {
            _shortMw[part] -= _capacityMw[part];
            (wholeMw, partsMw) = (wholeMw + _shortMw[part], partsMw + Math.Max(0, _shortMw[part]));
        }

        // Rounding must not make a cause of its own.
        double Within(double mw) => mw >= shedMw - Conventions.LossThresholdMw ? shedMw : Math.Max(0, mw);
        var (capacityMw, shortageMw) = (Within(wholeMw), Within(Math.Max(wholeMw, partsMw)));
        why.CauseMw.Clear();
        (why[LossCause.Capacity], why[LossCause.Isolation]) = (capacityMw, shortageMw - capacityMw);
        why[rest] += shedMw - shortageMw;
        if (setsPrices)
        {
            for (int first = 0, end; first < partOfBus.Length; first = end)
            {
                end = VectorMath.EndOfRun(partOfBus, first);
                why.BusPrices[first..end].Fill(_shortMw[partOfBus[first]] > 0 || wholeMw > partsMw ? 1 : 0);
            }

            why.ConnectionPrices.Clear();
            why.ReactivePrices.Clear();
        }
    }
}
