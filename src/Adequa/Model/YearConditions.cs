namespace Adequa;

/// <summary>What one simulated year meets apart from its outages.</summary>
/// <param name="Demand">The year of the profile.</param>
/// <param name="LoadFactor">Multiplies every load.</param>
/// <param name="Key">Keys the year's random streams.</param>
internal readonly record struct YearConditions(DemandYear Demand, double LoadFactor = 1, ulong Key = 0)
{
    /// <summary>For a single state, which has no weather: every farm gives its mean output.</summary>
    public bool HasMeanWind { get; init; }
}
