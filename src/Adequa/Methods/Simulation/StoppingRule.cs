namespace Adequa;

/// <summary>When a simulation has run for long enough.</summary>
/// <param name="MostYears">The years asked for, or the limit on them. A whole number of cycles.</param>
/// <param name="Precision">The relative standard error of energy not served to stop at, if any.</param>
/// <param name="CycleYears">How many weather years there are.</param>
internal sealed record StoppingRule(long MostYears, double? Precision, int CycleYears)
{
    // A case that loses less than this share of its reference's energy is held to a precision of that share.
    private const double NegligibleShare = 0.01;

    /// <summary>The fewest years at which a precision may stop the run.</summary>
    public long FewestYears { get; init; }

    /// <summary>The worst among the cases.</summary>
    public static double? PrecisionOf(IEnumerable<SimulatedCase> cases) => cases.Max(PrecisionOf);

    /// <summary>The years from which the spread of a case's loss is judged. Weighted years count for as many as equal ones would.</summary>
    public static double EvidenceOf(SimulatedCase one) => one.TiltFactors is null ? one.Tally.YearsWithLoss : one.Tally.EffectiveYearsWithLoss;

    public StopReason? Decide(IReadOnlyList<SimulatedCase> cases)
    {
        long years = cases[0].Tally.Years;
        if (Precision is { } precision && years % CycleYears == 0 && years >= FewestYears
            && cases.All(one => PrecisionOf(one) <= precision && (EvidenceOf(one) >= SimulationTally.FewestYearsWithLoss || IsNegligible(one)))
            && cases.All(one => years >= one.YearsForRareOutages(precision * ScaleOf(one))))
        {
            return StopReason.Precision;
        }

        return years < MostYears ? null : Precision is null ? StopReason.Years : StopReason.MaxYears;
    }

    /// <summary>The years that the whole run will take, as the error falls with their square root.</summary>
    public double ExpectedYears(IReadOnlyList<SimulatedCase> cases) => cases.Max(one => PrecisionOf(one) / Precision is not { } ratio ? MostYears : Math.Clamp(
        Math.Max(FewestYears, one.Tally.Years * Math.Max(ratio * ratio, IsNegligible(one) ? 0 : SimulationTally.FewestYearsWithLoss / Math.Max(1, EvidenceOf(one)))), one.Tally.Years, MostYears));

    private static bool IsNegligible(SimulatedCase one) => one.Tally.HasValues && EnergyOf(one) < ScaleOf(one);

    private static double EnergyOf(SimulatedCase one) => one.Tally.Mean((Places.Whole, Quantity.Energy));

    /// <summary>What a precision is a share of.</summary>
    private static double ScaleOf(SimulatedCase one) => Math.Max(EnergyOf(one), NegligibleShare * EnergyOf(one.Reference ?? one));

    private static double? PrecisionOf(SimulatedCase one) => one.Tally.HasErrors && ScaleOf(one) is > 0 and double scale ? one.Tally.StandardError((Places.Whole, Quantity.Energy)) / scale : null;
}
