namespace Adequa;

/// <summary>
/// A value with its error, in arithmetic that keeps track of what errors two values share. The sampling error is a vector
/// with a part for each group of years, whose length is the standard error; products and quotients follow the delta method.
/// Bounds follow interval arithmetic.
/// </summary>
/// <param name="Value">The best estimate.</param>
/// <param name="Errors">Null if nothing was sampled.</param>
/// <param name="Below">How far the lower bound lies below the value.</param>
/// <param name="Above">How far the upper bound lies above it.</param>
internal readonly record struct Uncertain(double Value, double[]? Errors = null, double Below = 0, double Above = 0)
{
    public double? StandardError => Errors is null ? null : Math.Sqrt(Errors.Sum(error => error * error));

    private double Lower => Value - Below;

    private double Upper => Value + Above;

    public static implicit operator Uncertain(double value) => new(value);

    public static Uncertain operator +(Uncertain left, Uncertain right) => new(left.Value + right.Value, Mix(1, left, 1, right), left.Below + right.Below, left.Above + right.Above);

    /// <summary>What is left of equal values but for rounding is zero.</summary>
    public static Uncertain operator -(Uncertain left, Uncertain right)
    {
        double rounding = 1e-10 * Math.Min(Math.Abs(left.Value), Math.Abs(right.Value));
        var difference = new Uncertain(left.Value - right.Value, Mix(1, left, -1, right), left.Below + right.Above, left.Above + right.Below);
        return difference with { Value = Math.Abs(difference.Value) <= rounding ? 0 : difference.Value, Errors = difference.StandardError <= rounding ? new double[difference.Errors?.Length ?? 0] : difference.Errors };
    }

    public static Uncertain operator *(Uncertain left, Uncertain right) => Within(
        left.Value * right.Value, Mix(right.Value, left, left.Value, right), [left.Lower * right.Lower, left.Lower * right.Upper, left.Upper * right.Lower, left.Upper * right.Upper]);

    /// <summary>The divisor's bounds must not hold zero.</summary>
    public static Uncertain operator /(Uncertain left, Uncertain right) => Within(
        left.Value / right.Value, Mix(1, left, -left.Value / right.Value, right)?.Select(error => error / right.Value).ToArray(),
        [left.Lower / right.Lower, left.Lower / right.Upper, left.Upper / right.Lower, left.Upper / right.Upper]);

    public static Uncertain Sum(IEnumerable<Uncertain> terms) => terms.Aggregate(default(Uncertain), (sum, term) => sum + term);

    public Estimate ToEstimate(string unit) => new(Value, unit) { StandardError = StandardError, Lower = Below + Above > 0 ? Lower : null, Upper = Below + Above > 0 ? Upper : null };

    private static Uncertain Within(double value, double[]? errors, double[] corners) => new(value, errors, value - corners.Min(), corners.Max() - value);

    private static double[]? Mix(double leftFactor, Uncertain left, double rightFactor, Uncertain right) =>
        (left.Errors ?? right.Errors)?.Select((_, group) => (leftFactor * (left.Errors?[group] ?? 0)) + (rightFactor * (right.Errors?[group] ?? 0))).ToArray();
}
