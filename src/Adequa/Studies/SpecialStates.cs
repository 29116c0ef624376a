namespace Adequa;

/// <summary>Tells of the states that were not settled by shedding load alone.</summary>
internal static class SpecialStates
{
    public static void WarnOf(RunSummary run, ProblemList problems)
    {
        Warn(
            run.UnsolvedProbability, "could not be solved. Values leave them out; upper bounds count all their load as lost",
            "Look for phase shifts that overload a line with no load, and for reactances that cancel.");
        Warn(run.ShuntsSwitchedOffProbability, "were within limits only after fixed shunts were switched off", "List such shunts in compensators.csv if they can be switched.");
        Warn(run.DeEnergisedProbability, "could not be brought within limits by any curtailment, so buses were de-energised; their load counts as lost", "");
        Warn(run.SplitIncompleteProbability, "could not be split as asked; the order-free split stands in, and failing that their loss counts as active", "");

        void Warn(double? probability, string what, string remedy)
        {
            if (probability > 0)
            {
                problems.Warn(default, $"States of probability {probability:G2} {what}.", remedy);
            }
        }
    }
}
