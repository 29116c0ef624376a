namespace Adequa;

/// <summary>When a simulation has run for long enough.</summary>
/// <param name="MostYears">The years asked for, or the limit on them. A whole number of cycles.</param>
/// <param name="Precision">The relative standard error of energy not served to stop at, if any.</param>
/// <param name="CycleYears">How many weather years there are.</param>
internal sealed record StoppingRule(long MostYears, double? Precision, int CycleYears)
{
    /// <summary>Yearly losses are very skewed: with fewer than this, their spread is not yet known.</summary>
    public const int FewestYearsWithLoss = 100;

    public StopReason? Decide(SimulationTally tally)
    {
        long years = tally.Years;
        if (years % CycleYears == 0 && tally.YearsWithLoss >= FewestYearsWithLoss && tally.Precision <= Precision)
        {
            return StopReason.Precision;
        }

        return years < MostYears ? null : Precision is null ? StopReason.Years : StopReason.MaxYears;
    }

    /// <summary>The years that the whole run will take, as the error falls with their square root.</summary>
    public double ExpectedYears(SimulationTally tally)
    {
        if (tally.Precision / Precision is not { } ratio)
        {
            return MostYears;
        }

        double factor = Math.Max(ratio * ratio, (double)FewestYearsWithLoss / Math.Max(1, tally.YearsWithLoss));
        return Math.Clamp(tally.Years * factor, tally.Years, MostYears);
    }
}
