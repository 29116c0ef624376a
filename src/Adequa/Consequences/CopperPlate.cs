namespace Adequa;

/// <summary>
/// The best dispatch if flows had no limits. In each island, units share the load in proportion to capacity, and
/// a shortage falls on the cheapest loads first, pro rata among equals.
/// </summary>
internal sealed class CopperPlate(ShedOrder order, int busCount)
{
    private readonly double[] _capacityMw = new double[busCount];
    private readonly double[] _shortageMw = new double[busCount];
    private readonly double[] _tierLoadMw = new double[busCount];
    private readonly double[] _outputShare = new double[busCount];
    private readonly List<(int Bus, int Island, double LoadMw)> _short = [];

    /// <summary>After a dispatch: whether the island had any capacity.</summary>
    public bool HasCapacity(int island) => _capacityMw[island] > 0;

    /// <summary>Returns true if any island is short.</summary>
    public bool Dispatch(BusBalance buses, int[] islandOfBus, int islandCount)
    {
        if (!order.ServesLocallyFirst)
        {
            return Share(buses, islandOfBus, islandCount);
        }

        buses.ServeLocally();
        bool isShort = Share(buses, islandOfBus, islandCount);
        buses.RestoreLocalLoad();
        return isShort;
    }

    private bool Share(BusBalance buses, int[] islandOfBus, int islandCount)
    {
        Array.Clear(_capacityMw, 0, islandCount);
        Array.Clear(_shortageMw, 0, islandCount);
        Array.Clear(buses.ShedMw);
        VectorMath.AddByGroup(_capacityMw, islandOfBus, buses.CapacityMw);
        VectorMath.AddByGroup(_shortageMw, islandOfBus, buses.LoadMw);

        // With several islands, the loss allowance is a limit on them together, which is the linear program's business.
        _shortageMw[0] += islandCount == 1 ? buses.SetAsideMw : 0;
        int shortIslands = 0;
        for (int island = 0; island < islandCount; island++)
        {
            double servedMw = double.MinNative(_shortageMw[island], _capacityMw[island]) - (islandCount == 1 ? buses.SetAsideMw : 0);
            _outputShare[island] = servedMw > 0 ? servedMw / _capacityMw[island] : 0;
            _shortageMw[island] -= _capacityMw[island];
            shortIslands += _shortageMw[island] > 0 ? 1 : 0;
        }

        for (int bus = 0; bus < islandOfBus.Length; bus++)
        {
            buses.GenerationMw[bus] = buses.CapacityMw[bus] * _outputShare[islandOfBus[bus]];
        }

        for (int tier = 0, remaining = shortIslands; remaining > 0 && tier < order.Tiers.Length; tier++)
        {
            remaining -= ShedTier(order.Tiers[tier], buses, islandOfBus);
        }

        return shortIslands > 0;
    }

    /// <summary>Returns how many islands it brought into balance.</summary>
    private int ShedTier(LoadBlock[] tier, BusBalance buses, int[] islandOfBus)
    {
        _short.Clear();
        foreach (ref readonly var block in tier.AsSpan())
        {
            if (islandOfBus[block.Bus] is var island && _shortageMw[island] > 0)
            {
                _short.Add((block.Bus, island, block.Share * buses.LoadMw[block.Bus]));
                _tierLoadMw[island] += _short[^1].LoadMw;
            }
        }

        foreach (var (bus, island, loadMw) in _short)
        {
            buses.ShedMw[bus] += _shortageMw[island] >= _tierLoadMw[island] ? loadMw : loadMw / _tierLoadMw[island] * _shortageMw[island];
        }

        int balanced = 0;
        foreach (var (_, island, _) in _short)
        {
            balanced += _shortageMw[island] > 0 && _shortageMw[island] <= _tierLoadMw[island] ? 1 : 0;
            _shortageMw[island] -= _tierLoadMw[island];
            _tierLoadMw[island] = 0;
        }

        return balanced;
    }
}
