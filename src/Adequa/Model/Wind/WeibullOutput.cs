using MathNet.Numerics;

namespace Adequa;

/// <summary>
/// A turbine's output under Weibull wind, in closed form. With z = (v / scale)^shape, the partial moments are
/// ∫₀ᵛ uⁿ f(u) du = scaleⁿ Γ(1 + n / shape) P(1 + n / shape, z), where P is the regularised incomplete gamma function.
/// </summary>
internal sealed class WeibullOutput : IOutputLaw
{
    private readonly WeibullLaw _law;
    private readonly TurbineCurve _curve;
    private readonly double[] _fullMoments;
    private readonly (CurvePiece Piece, Mass AtStart, Mass Whole)[] _pieces;
    private readonly double _probabilityOfZero;

    public WeibullOutput(WeibullLaw law, TurbineCurve curve)
    {
        (_law, _curve) = (law, curve);
        _fullMoments = [.. Enumerable.Range(0, 3).Select(n => (1 - law.CalmProbability) * Math.Pow(law.ScaleMS, n) * SpecialFunctions.Gamma(1 + (n / law.Shape)))];
        _pieces = [.. curve.Pieces.Select(piece => (piece, UpTo(piece, piece.FromMS), UpTo(piece, piece.ToMS) - UpTo(piece, piece.FromMS)))];
        _probabilityOfZero = 1 - _pieces.Sum(part => part.Whole.Probability);
        Mean = _pieces.Sum(part => part.Whole.Output);
    }

    public double Mean { get; }

    public int Effort => 300 + (5 * _pieces.Length);

    public LowerTail Below(double level, double tolerance)
    {
        var below = new Mass(level > tolerance ? _probabilityOfZero : 0, 0);
        foreach (var (piece, atStart, whole) in _pieces)
        {
            var (first, last) = (piece.At(piece.FromMS), piece.At(piece.ToMS));
            if (first == last ? first < level - tolerance : level >= Math.Max(first, last))
            {
                below += whole;
            }
            else if (first != last && level > Math.Min(first, last))
            {
                var slower = UpTo(piece, piece.SpeedAt(level)) - atStart;
                below += first < last ? slower : whole - slower;
            }
        }

        return new LowerTail(below.Probability, Math.Max(0, (level * below.Probability) - below.Output));
    }

    public double Sample(double uniform)
    {
        double windy = (uniform - _law.CalmProbability) / (1 - _law.CalmProbability);
        return windy < 0 ? 0 : _curve.OutputPu(_law.ScaleMS * Math.Pow(-Math.Log(1 - windy), 1 / _law.Shape));
    }

    /// <summary>The probability of speeds above zero and up to one, and the piece's polynomial integrated over them.</summary>
    private Mass UpTo(CurvePiece piece, double speedMS)
    {
        double z = Math.Pow(speedMS / _law.ScaleMS, _law.Shape);
        double probability = _fullMoments[0] * (1 - Math.Exp(-z));
        double Term(double coefficient, int n) => coefficient == 0 ? 0 : coefficient * _fullMoments[n] * SpecialFunctions.GammaLowerRegularized(1 + (n / _law.Shape), Math.Min(z, 700));
        return new Mass(probability, (piece.A * probability) + Term(piece.B, 1) + Term(piece.C, 2));
    }

    private readonly record struct Mass(double Probability, double Output)
    {
        public static Mass operator +(Mass left, Mass right) => new(left.Probability + right.Probability, left.Output + right.Output);

        public static Mass operator -(Mass left, Mass right) => new(left.Probability - right.Probability, left.Output - right.Output);
    }
}
