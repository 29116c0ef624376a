namespace Adequa;

/// <summary>When a simulation has run for long enough.</summary>
/// <param name="MostYears">The years asked for, or the limit on them. A whole number of cycles.</param>
/// <param name="Precision">The relative standard error of energy not served to stop at, if any.</param>
/// <param name="CycleYears">How many weather years there are.</param>
internal sealed record StoppingRule(long MostYears, double? Precision, int CycleYears)
{
    /// <summary>Yearly losses are very skewed: with fewer than this, their spread is not yet known.</summary>
    public const int FewestYearsWithLoss = 100;

    // A case that loses less than this share of its reference's energy is held to a precision of that share.
    private const double NegligibleShare = 0.01;

    /// <summary>The fewest years at which a precision may stop the run.</summary>
    public long FewestYears { get; init; }

    /// <summary>The worst among the cases.</summary>
    public static double? PrecisionOf(IEnumerable<SimulatedCase> cases) => cases.Max(PrecisionOf);

    public static bool IsNegligible(SimulatedCase one) => one.Tally.HasValues && EnergyOf(one) < NegligibleShare * EnergyOf(one.Reference ?? one);

    public StopReason? Decide(IReadOnlyList<SimulatedCase> cases)
    {
        long years = cases[0].Tally.Years;
        if (Precision is not null && years % CycleYears == 0 && years >= FewestYears
            && cases.All(one => (one.Tally.YearsWithLoss >= FewestYearsWithLoss || IsNegligible(one)) && PrecisionOf(one) <= Precision))
        {
            return StopReason.Precision;
        }

        return years < MostYears ? null : Precision is null ? StopReason.Years : StopReason.MaxYears;
    }

    /// <summary>The years that the whole run will take, as the error falls with their square root.</summary>
    public double ExpectedYears(IReadOnlyList<SimulatedCase> cases) => cases.Max(one => PrecisionOf(one) / Precision is not { } ratio ? MostYears : Math.Clamp(
        Math.Max(FewestYears, one.Tally.Years * Math.Max(ratio * ratio, IsNegligible(one) ? 0 : (double)FewestYearsWithLoss / Math.Max(1, one.Tally.YearsWithLoss))), one.Tally.Years, MostYears));

    private static double EnergyOf(SimulatedCase one) => one.Tally.Mean(Places.Whole, Quantity.Energy);

    private static double? PrecisionOf(SimulatedCase one) =>
        IsNegligible(one) ? one.Tally.StandardError(Places.Whole, Quantity.Energy) / (NegligibleShare * EnergyOf(one.Reference ?? one)) : one.Tally.Precision;
}
