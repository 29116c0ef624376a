using System.Globalization;

namespace Adequa.Reports;

/// <summary>Numbers in words, alike in every locale.</summary>
internal static class Say
{
    /// <summary>Standard errors to either side of a 95 % interval.</summary>
    public const double Errors = 1.96;

    public static string Number(double value, int digits = 3)
    {
        int decimals = value == 0 ? 0 : digits - 1 - (int)Math.Floor(Math.Log10(Math.Abs(value)));
        return decimals > 7 ? value.ToString("0.##e0", CultureInfo.InvariantCulture) : (Math.Round(value * Math.Pow(10, decimals)) / Math.Pow(10, decimals)).ToString("#,0.#######", CultureInfo.InvariantCulture);
    }

    public static string Count(double count) => count.ToString("#,0", CultureInfo.InvariantCulture);

    public static string Percent(double share) => (share is > 0 and < 0.001 ? "< 0.1" : Number(100 * share, share >= 0.1 && share is < 0.99 or 1 ? 2 : share > 0.5 ? 4 : share >= 0.01 ? 2 : 1)) + "\u00a0%";

    public static string Estimate(Estimate estimate) => estimate is { Value: 0, StandardError: not null, Upper: > 0 } ? "none seen" : estimate.ToStringWithoutUnit();

    public static string Unit(string? unit) => unit is null or "1" ? "" : unit;

    /// <summary>An amount with its unit, to three digits.</summary>
    public static string Amount(Estimate estimate) => $"{Number(estimate.Value)} {Unit(estimate.Unit)}".TrimEnd();

    public static string Interval(Estimate estimate) => estimate switch
    {
        { Value: 0, StandardError: not null, Upper: { } upper } => $"at most {Number(upper, 2)}, with 95\u00a0% confidence",
        { StandardError: > 0 and var error } => $"95\u00a0%: {Range(Math.Max(0, estimate.Value - (Errors * error)), (estimate.Upper ?? estimate.Value) + (Errors * error))}",
        { Lower: { } lower, Upper: { } upper } when upper - lower > 1e-6 * upper => $"bounds: {Range(lower, upper)}",
        _ => "",
    };

    public static string Heading(string name) => char.ToUpperInvariant(name[0]) + name[1..].Replace('_', ' ');

    private static string Range(double from, double to)
    {
        int digits = (int)Math.Clamp(Math.Ceiling(Math.Log10(to / (to - from))) + 1, 3, 8);
        return $"{Number(from, digits)} to {Number(to, digits)}";
    }
}
