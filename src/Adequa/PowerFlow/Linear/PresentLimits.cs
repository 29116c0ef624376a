namespace Adequa;

/// <summary>The limits of every connection in one topology and one row. The links of an interface share its limit in proportion to their own.</summary>
internal sealed class PresentLimits(LinearNetwork network)
{
    private Topology? _topology;
    private int _row;

    /// <summary>By connection. A link that is out has none to give.</summary>
    public double[] ForwardMw { get; } = [.. network.Limits.Select(limits => limits.ForwardMw.Min)];

    public double[] BackwardMw { get; } = [.. network.Limits.Select(limits => limits.BackwardMw.Min)];

    public void Set(Topology topology, int row)
    {
        if (!network.HasVaryingLimits ? network.Links.Length == 0 || topology == _topology : (topology, row) == (_topology, _row))
        {
            return;
        }

        (_topology, _row) = (topology, row);
        for (int connection = 0; connection < ForwardMw.Length; connection++)
        {
            var (forward, backward) = network.Limits[connection];
            (ForwardMw[connection], BackwardMw[connection]) = connection >= network.Lines.Length && topology.IsOut(connection) ? default : (forward.At(row), backward.At(row));
        }

        foreach (var (limits, links) in network.Interfaces)
        {
            Share(limits.ForwardMw.At(row), links, ForwardMw, BackwardMw);
            Share(limits.BackwardMw.At(row), links, BackwardMw, ForwardMw);
        }
    }

    private void Share(double limitMw, int[] links, double[] along, double[] against)
    {
        ref double LimitOf(int link) => ref link >= 0 ? ref along[network.Lines.Length + link] : ref against[network.Lines.Length + ~link];
        double totalMw = 0;
        foreach (int link in links)
        {
            totalMw += LimitOf(link) = Math.Min(LimitOf(link), limitMw);
        }

        foreach (int link in totalMw > limitMw ? links : [])
        {
            LimitOf(link) *= limitMw / totalMw;
        }
    }
}
