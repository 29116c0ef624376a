namespace Adequa;

/// <summary>Shows by augmenting paths that links can bring each bus what it lacks from buses that have it to spare.</summary>
internal sealed class LinkRouter(LinearNetwork network, PresentLimits limits)
{
    // By bus: the links at it, as their complements where it is their from bus.
    private readonly int[][] _linksAt = [.. Enumerable.Range(0, network.BusCount).Select(bus =>
        network.Links.Index().Where(link => link.Item.From == bus || link.Item.To == bus).Select(link => link.Item.To == bus ? link.Index : ~link.Index).ToArray())];

    private readonly double[] _flowsMw = new double[network.Links.Length];
    private readonly int[] _queue = new int[network.BusCount];
    private readonly int[] _via = new int[network.BusCount];
    private readonly long[] _seenIn = new long[network.BusCount];
    private long _search;

    /// <param name="spareMw">By bus, and negative where it lacks. It is used up.</param>
    public bool Covers(double[] spareMw)
    {
        Array.Clear(_flowsMw);
        for (int bus = 0; bus < spareMw.Length; bus++)
        {
            while (spareMw[bus] < 0)
            {
                int source = NearestSpare(bus, spareMw);
                if (source < 0)
                {
                    return false;
                }

                Send(source, bus, spareMw);
            }
        }

        return true;
    }

    private double RoomMw(int link) => link >= 0 ? limits.ForwardMw[link] - _flowsMw[link] : limits.BackwardMw[~link] + _flowsMw[~link];

    private int Towards(int link) => link >= 0 ? network.Links[link].To : network.Links[~link].From;

    private int NearestSpare(int target, double[] spareMw)
    {
        (_queue[0], _seenIn[target]) = (target, ++_search);
        for (int next = 0, count = 1; next < count; next++)
        {
            foreach (int link in _linksAt[_queue[next]])
            {
                int bus = Towards(~link);
                if (_seenIn[bus] != _search && RoomMw(link) > 1e-9)
                {
                    (_seenIn[bus], _via[bus], _queue[count++]) = (_search, link, bus);
                    if (spareMw[bus] > 0)
                    {
                        return bus;
                    }
                }
            }
        }

        return -1;
    }

    private void Send(int source, int target, double[] spareMw)
    {
        double mw = double.MinNative(spareMw[source], -spareMw[target]);
        for (int bus = source; bus != target; bus = Towards(_via[bus]))
        {
            mw = double.MinNative(mw, RoomMw(_via[bus]));
        }

        for (int bus = source; bus != target; bus = Towards(_via[bus]))
        {
            _flowsMw[_via[bus] >= 0 ? _via[bus] : ~_via[bus]] += _via[bus] >= 0 ? mw : -mw;
        }

        (spareMw[source], spareMw[target]) = (spareMw[source] - mw, spareMw[target] + mw);
    }
}
