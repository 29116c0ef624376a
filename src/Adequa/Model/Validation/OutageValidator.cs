namespace Adequa;

/// <summary>Checks that outage data describes one chain.</summary>
internal static class OutageValidator
{
    private const double AllowedMismatch = 0.02;

    public static void Validate(Equipment equipment, ProblemList problems)
    {
        // A beta factor stands in for the failure rate, and is checked with its event.
        if (equipment.Outages is not { } data || equipment is OutageEvent { Beta: not null })
        {
            return;
        }

        if (data.States.Count + data.Transitions.Count > 0)
        {
            ChainValidator.Validate(equipment, data, problems);
            return;
        }

        var origin = data.Origin ?? equipment.Origin;
        var check = new FieldCheck(problems, origin, equipment.Label);
        int errorsBefore = problems.ErrorCount;
        check.NotNegative("forced_outage_rate", data.ForcedOutageRate);
        check.Require(
            "forced_outage_rate", data.ForcedOutageRate, data.ForcedOutageRate is not >= 1, "is not below 1",
            "Give a fraction, such as 0.02 or 2%.");
        check.NotNegative("failure_rate_per_yr", data.FailureRatePerYr);
        check.NotNegative("mttr_h", data.MttrH);
        check.NotNegative("momentary_rate_per_yr", data.MomentaryRatePerYr);
        check.Positive("replacement_h", data.ReplacementH);
        bool neverFails = data.ForcedOutageRate == 0 || (data.ForcedOutageRate is null && data.FailureRatePerYr == 0);
        _ = neverFails ? check.NotNegative("mttf_h", data.MttfH) : check.Positive("mttf_h", data.MttfH);
        if (problems.ErrorCount > errorsBefore)
        {
            return;
        }

        if (data is { FailureRatePerYr: { } perYear, MttfH: > 0 and var mttfH })
        {
            check.Require(
                "mttf_h", mttfH, !Differ(perYear, Conventions.HoursPerYear / mttfH), "contradicts its failure_rate_per_yr",
                "Give only one of them: failure_rate_per_yr is 8760 / mttf_h.");
        }

        double? failuresPerH = OutageChain.FailuresPerH(data);
        if (data.ForcedOutageRate is not { } outageRate)
        {
            const string Remedy = "Give two of forced_outage_rate, failure_rate_per_yr (or mttf_h) and mttr_h.";
            _ = check.Require("failure_rate_per_yr", null, failuresPerH is not null, "is missing", Remedy)
                && check.Require("mttr_h", data.MttrH, neverFails || data.MttrH > 0, "is missing or zero", Remedy);
        }
        else if (failuresPerH * data.MttrH is { } odds && Differ(odds / (1 + odds), outageRate))
        {
            problems.Warn(
                new Site(origin, "forced_outage_rate", outageRate),
                $"The failure rate and repair time of {equipment.Label} give an outage rate of {odds / (1 + odds):G4}; the forced_outage_rate governs.",
                "Correct one of the three, or leave one empty.");
        }
    }

    private static bool Differ(double value, double reference) => Math.Abs(value - reference) > AllowedMismatch * reference;
}
