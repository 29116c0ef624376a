namespace Adequa;

/// <summary>The cheapest use of the offers if flows had no limits, once it is known what load is served.</summary>
internal sealed class MeritOrder(BusBalance buses)
{
    private readonly double[] _capacityMw = new double[buses.LoadMw.Length];
    private readonly double[] _spareMw = new double[buses.LoadMw.Length];
    private readonly double[] _costs = new double[buses.Offers.Length];
    private readonly int[] _order = new int[buses.Offers.Length];

    /// <summary>Call with the offers counted as capacity. Sets what they give and take, and the net generation of each bus.</summary>
    public void Settle(int[] islandOfBus, int islandCount)
    {
        buses.AddOffersToCapacity(-1);
        Array.Clear(_capacityMw, 0, islandCount);
        Array.Clear(_spareMw, 0, islandCount);
        _spareMw[0] = -buses.SetAsideMw;
        for (int bus = 0; bus < islandOfBus.Length; bus++)
        {
            _capacityMw[islandOfBus[bus]] += buses.CapacityMw[bus];
            _spareMw[islandOfBus[bus]] += buses.CapacityMw[bus] - buses.LoadMw[bus] + buses.ShedMw[bus];
        }

        UseOffers(islandOfBus);
        _spareMw[0] += buses.SetAsideMw;
        for (int bus = 0; bus < islandOfBus.Length; bus++)
        {
            int island = islandOfBus[bus];
            buses.GenerationMw[bus] = _capacityMw[island] > 0 ? buses.CapacityMw[bus] * (1 - (_spareMw[island] / _capacityMw[island])) : 0;
        }

        foreach (ref readonly var offer in buses.Offers.AsSpan())
        {
            buses.GenerationMw[offer.Bus] += offer.Sign * offer.Mw;
        }

        buses.AddOffersToCapacity();
    }

    /// <summary>By rising cost, those that take come first, the most urgent foremost, and then those that give.</summary>
    private void UseOffers(int[] islandOfBus)
    {
        var offers = buses.Offers;
        for (int index = 0; index < offers.Length; index++)
        {
            (_order[index], _costs[index], offers[index].Mw) = (index, offers[index].Cost, 0);
        }

        Array.Sort(_costs, _order);
        var takers = _order.AsSpan(0, offers.Length / 2);
        var givers = _order.AsSpan(offers.Length / 2);
        foreach (int index in givers)
        {
            ref double spareMw = ref _spareMw[islandOfBus[offers[index].Bus]];
            spareMw += offers[index].Mw = Math.Clamp(-spareMw, 0, offers[index].MostMw);
        }

        foreach (int index in takers)
        {
            ref var taker = ref offers[index];
            ref double spareMw = ref _spareMw[islandOfBus[taker.Bus]];
            spareMw -= taker.Mw = Math.Clamp(spareMw, 0, taker.MostMw);
            for (int next = 0; next < givers.Length && taker.Mw < taker.MostMw && offers[givers[next]].Cost + taker.Cost < 0; next++)
            {
                ref var giver = ref offers[givers[next]];
                double mw = islandOfBus[giver.Bus] == islandOfBus[taker.Bus] ? Math.Min(taker.MostMw - taker.Mw, giver.MostMw - giver.Mw) : 0;
                (taker.Mw, giver.Mw) = (taker.Mw + mw, giver.Mw + mw);
            }
        }
    }
}
