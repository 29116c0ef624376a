using System.Globalization;

namespace Adequa;

/// <summary>The value of an index, with its unit and with what is known of its error.</summary>
public sealed record Estimate
{
    private const int ExactDigits = 6;

    internal Estimate(double value, string unit) => (Value, Unit) = (value, unit);

    /// <summary>The best estimate.</summary>
    public double Value { get; internal init; }

    /// <summary>Such as <c>h/yr</c>, or <c>1</c> for a probability.</summary>
    public string Unit { get; internal init; }

    /// <summary>The standard error, if the value was sampled over enough years to have one.</summary>
    public double? StandardError { get; internal init; }

    /// <summary>From a chronological simulation: how much single years differ from the mean.</summary>
    public double? StandardDeviation { get; internal init; }

    /// <summary>A lower bound, if the index is bounded.</summary>
    public double? Lower { get; internal init; }

    /// <summary>An upper bound, if the index is bounded. Where a simulation saw no loss, it holds with 95 % confidence.</summary>
    public double? Upper { get; internal init; }

    /// <summary>The simulated total that it is a multiple of, by which it can be paired with another.</summary>
    internal Quantity? Source { get; init; }

    /// <summary>True if it follows from the data alone, whatever the method.</summary>
    internal bool IsFixed { get; init; }

    /// <summary>The value and its error to the digits that mean something, as in <c>1293 ± 13</c>.</summary>
    public string ToStringWithoutUnit()
    {
        if (Value == 0 && Upper > 0 && Lower is not < 0)
        {
            return $"≤ {RoundedUp(Upper.Value, 2)}";
        }

        // The error is given to two digits, and the value to the same place. Bounds are rounded outwards, and however wide
        // they are, a value that was computed keeps three digits.
        double gap = (Upper - Lower) ?? 0;
        int errorPlace = StandardError > 0 ? Place(StandardError.Value, 2) : gap > 0 ? Math.Min(Place(gap, 2), Place(Value, 3)) : int.MinValue;
        int place = Value == 0 && errorPlace != int.MinValue ? errorPlace : Math.Max(errorPlace, Place(Value, ExactDigits));
        string text = StandardError > 0
            ? $"{Write(Math.Round, Value)} ± {Write(Math.Round, Math.Max(StandardError.Value, Math.Pow(10, place)))}"
            : Trimmed(Write(Math.Round, Value));
        return gap > Math.Pow(10, place) && Lower is { } lower && Upper is { } upper
            ? $"{text} [{Write(Math.Floor, lower)}, {Format(Math.Ceiling, upper, Math.Max(place, Place(gap, 3)), upper)}]"
            : text;

        string Write(Func<double, double> round, double number) => Format(round, number, place, Value);
    }

    /// <summary>As <see cref="ToStringWithoutUnit"/>, then the unit.</summary>
    public override string ToString() => Unit == "1" ? ToStringWithoutUnit() : $"{ToStringWithoutUnit()} {Unit}";

    internal Estimate Scaled(double factor, string unit) =>
        new(Value * factor, unit) { StandardError = StandardError * factor, StandardDeviation = StandardDeviation * factor, Lower = Lower * factor, Upper = Upper * factor, Source = Source };

    private static string RoundedUp(double value, int digits) => Format(Math.Ceiling, value * (1 - 1e-12), Place(value, digits), value);

    private static int Place(double value, int digits) => value == 0 ? 0 : (int)Math.Floor(Math.Log10(Math.Abs(value))) - digits + 1;

    private static string Trimmed(string text) => text.Contains('.') && !text.Contains('e') ? text.TrimEnd('0').TrimEnd('.') : text;

    private static string Format(Func<double, double> round, double value, int place, double size)
    {
        double steps = round(value / Math.Pow(10, place));
        double rounded = steps * Math.Pow(10, place);
        string format = rounded != 0 && Math.Abs(size) is > 0 and < 1e-5
            ? "0." + new string('0', (int)Math.Log10(Math.Abs(steps))) + "e0"
            : "F" + Math.Max(0, -place).ToString(CultureInfo.InvariantCulture);
        return (rounded + 0.0).ToString(format, CultureInfo.InvariantCulture);
    }
}
