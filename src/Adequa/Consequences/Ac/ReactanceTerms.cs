using System.Runtime.Intrinsics;

namespace Adequa;

/// <summary>The derivatives that a branch has by the reactance of its series compensator, at the present point of an <see cref="AcProgram"/>.</summary>
internal struct ReactanceTerms
{
    /// <summary>The control, and the branch's place among the program's <see cref="BranchTerms"/>.</summary>
    public int Control;
    public int Position;

    private BranchPoint _first;
    private Vector256<double> _second;

    public void Evaluate(AcBranch branch, double fromPu, double toPu, (double Cos, double Sin) phase)
    {
        var (first, second) = branch.PowerByReactance();
        (_first, _second) = (first.At(fromPu, toPu, phase.Cos, phase.Sin), second.At(fromPu, toPu, phase.Cos, phase.Sin).Value);
    }

    /// <summary>The slope of one of the branch's limits.</summary>
    public readonly double LimitSlope(in BranchTerms terms, int limit) => terms.PerLimitSquared * (terms.LimitCount == 1
        ? terms.Current.Value[0] * terms.Branch.CurrentByReactance().First
        : 2 * VectorMath.Sum(terms.Power.Value * _first.Value * BranchTerms.End(limit)));

    /// <summary>The slope of the Lagrangian, given the prices of the four powers.</summary>
    public readonly double Slope(in BranchTerms terms, Vector256<double> prices, ReadOnlySpan<double> z)
    {
        double slope = VectorMath.Sum(prices * _first.Value);
        for (int limit = 0; limit < terms.LimitCount; limit++)
        {
            slope += z[terms.FirstLimit + limit] * LimitSlope(terms, limit);
        }

        return slope;
    }

    /// <summary>Its entries in the Newton matrix: on the diagonal, and in the blocks of the two buses.</summary>
    public readonly (double Diagonal, Vector256<double> AtFrom, Vector256<double> AtTo) Column(in BranchTerms terms, Vector256<double> prices, ReadOnlySpan<double> z, ReadOnlySpan<double> weights)
    {
        var limitPrices = terms.LimitCount == 2 ? ((BranchTerms.End(0) * z[terms.FirstLimit]) + (BranchTerms.End(1) * z[terms.FirstLimit + 1])) * (2 * terms.PerLimitSquared) : default;
        prices += limitPrices * terms.Power.Value;
        double diagonal = VectorMath.Sum((prices * _second) + (limitPrices * _first.Value * _first.Value));
        var cross = Plus(_first.Slope(prices), 1, terms.Power.Slope(limitPrices * _first.Value));
        if (terms.LimitCount == 1)
        {
            var (first, second) = terms.Branch.CurrentByReactance();
            diagonal += z[terms.FirstLimit] * terms.PerLimitSquared * terms.Current.Value[0] * second;
            cross = Plus(cross, z[terms.FirstLimit] * first, terms.FirstSlope);
        }

        for (int limit = 0; limit < terms.LimitCount; limit++)
        {
            double slope = LimitSlope(terms, limit);
            diagonal += weights[terms.FirstLimit + limit] * slope * slope;
            cross = Plus(cross, weights[terms.FirstLimit + limit] * slope, limit == 0 ? terms.FirstSlope : terms.SecondSlope);
        }

        return (diagonal, Vector256.Create(Vector128.Create(cross.Angle, cross.From), _first.Value.GetLower()), Vector256.Create(Vector128.Create(-cross.Angle, cross.To), _first.Value.GetUpper()));
    }

    private static BranchSlope Plus(BranchSlope sum, double factor, BranchSlope more) => new(sum.Angle + (factor * more.Angle), sum.From + (factor * more.From), sum.To + (factor * more.To));
}
