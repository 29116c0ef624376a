using System.Numerics;

namespace Adequa;

/// <summary>The AC network in per unit, with nothing out. Threads share it. Connections are branches first, then links.</summary>
internal sealed class AcNetwork
{
    public AcNetwork(Grid grid, RatingSet ratings)
    {
        BaseMva = grid.BaseMva;
        Ends = grid.Ends;
        Plan = new EliminationPlan(grid.Buses.Length, Ends);
        Limits = [.. grid.Connections.Select(connection => grid.LimitsOf(connection, ratings))];
        Branches = [.. grid.Connections.OfType<Branch>().Zip(Ends, (branch, ends) =>
            new AcBranch(branch, ends.From, ends.To, grid.LimitsOf(branch, ratings).ForwardMw.Min / BaseMva, Plan.EdgeBetween(ends.From, ends.To)))];
        Links = [.. grid.Connections.OfType<DcLine>()];
        Shunts = [.. grid.Buses.Select(bus => new Complex(bus.ShuntMw, bus.ShuntMvar) / BaseMva)];
    }

    public double BaseMva { get; }

    public int BusCount => Shunts.Length;

    /// <summary>The buses of every connection.</summary>
    public (int From, int To)[] Ends { get; }

    /// <summary>By connection.</summary>
    public (Parameter ForwardMw, Parameter BackwardMw)[] Limits { get; }

    public EliminationPlan Plan { get; }

    public AcBranch[] Branches { get; }

    public DcLine[] Links { get; }

    /// <summary>Each bus's fixed admittance to ground.</summary>
    public Complex[] Shunts { get; }

    /// <summary>What a running link draws at each end when it carries some power.</summary>
    public (Complex From, Complex To) DrawOf(int link, double flowMw) =>
        (new Complex(flowMw, Links[link].FromMvar) / BaseMva, new Complex(Links[link].LossMw - flowMw, Links[link].ToMvar) / BaseMva);

    /// <summary>The islands of the branches that are in, or of the links too.</summary>
    public Islands IslandsOf(bool[] isIn, bool withLinks = false) => new(BusCount, Ends.Where((_, connection) => isIn[connection] && (withLinks || connection < Branches.Length)));
}
