namespace Adequa;

/// <summary>The constants that every method shares.</summary>
internal static class Conventions
{
    /// <summary>Load is lost when curtailment exceeds this, so capacity equal to load is no loss.</summary>
    public const double LossThresholdMw = 1e-6;

    /// <summary>Converts rates per year, whatever the length of the load profile.</summary>
    public const int HoursPerYear = 8760;

    public const int ShortestYearH = 8736;
    public const int LongestYearH = 8784;
    public const int HoursPerDay = 24;

    // The largest model, far above real use.
    public const int MostBuses = 1_000_000;
    public const int MostSteps = 20_000_000;
}
