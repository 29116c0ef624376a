using MathNet.Numerics.RootFinding;

namespace Adequa;

/// <summary>Fits a Weibull law by maximum likelihood. Calms stay as a mass at zero; dropping them would raise the mean.</summary>
internal static class WeibullFit
{
    public static bool IsPossible(IEnumerable<double> speedsMS) => speedsMS.Where(speed => speed > 0).Distinct().Skip(1).Any();

    public static WeibullLaw Of(IReadOnlyList<double> speedsMS)
    {
        double highest = speedsMS.Max();
        double[] logs = [.. speedsMS.Where(speed => speed > 0).Select(speed => Math.Log(speed / highest))];
        double meanLog = logs.Average();

        // The likelihood is highest where Σ vᵏ ln v / Σ vᵏ − 1/k = mean(ln v). The left side rises with k.
        double Score(double k) => (logs.Sum(log => Math.Exp(k * log) * log) / logs.Sum(log => Math.Exp(k * log))) - (1 / k) - meanLog;
        const double Least = 0.2;
        const double Most = 50;
        double shape = Score(Least) >= 0 ? Least : Score(Most) <= 0 ? Most : Brent.FindRoot(Score, Least, Most, 1e-12, 200);
        return new WeibullLaw
        {
            Shape = shape,
            ScaleMS = highest * Math.Pow(logs.Average(log => Math.Exp(shape * log)), 1 / shape),
            CalmProbability = (double)(speedsMS.Count - logs.Length) / speedsMS.Count,
        };
    }
}
