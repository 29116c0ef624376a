namespace Adequa;

/// <summary>Counts and tells of the states that were not settled by shedding load alone.</summary>
internal static class SpecialStates
{
    /// <param name="study">Gets the warnings.</param>
    /// <param name="shareOfTime">The system's hours of a kind, over all hours.</param>
    public static RunSummary Summarise(PreparedStudy study, Func<Quantity, double> shareOfTime)
    {
        bool isAc = study.Settings.Flows == NetworkModel.Ac;
        return new RunSummary
        {
            UnsolvedProbability = Share(
                true, Quantity.UnsolvedHours, "could not be solved. Values leave them out; upper bounds count all their load as lost",
                study.Settings.Strategy is null ? "Look for phase shifts that overload a line with no load, and for reactances that cancel." : "Add an action to the strategy that settles them.") ?? 0,
            ShuntsSwitchedOffProbability = Share(
                isAc, Quantity.ShuntsSwitchedOffHours, "were within limits only after fixed shunts were switched off", "List such shunts in compensators.csv if they can be switched."),
            DeEnergisedProbability = Share(
                isAc, Quantity.DeEnergisedHours,
                $"could not be brought within limits by {(study.Settings.Strategy is null ? "any curtailment" : "the strategy")}, so buses were de-energised; their load counts as lost"),
            SplitIncompleteProbability = Share(
                study.Channels == ChannelSet.ReactiveSplit, Quantity.SplitIncompleteHours, "could not be split as asked; the order-free split stands in, and failing that their loss counts as active"),
            DcFallbackProbability = Share(study.Channels == ChannelSet.Operator, Quantity.DcFallbackHours, "had no AC solution, and were judged by a DC flow"),
        };

        double? Share(bool applies, Quantity hours, string what, string remedy = "")
        {
            if (applies && shareOfTime(hours) > 0)
            {
                study.Problems.Warn(default, $"States of probability {shareOfTime(hours):G2} {what}.", remedy);
            }

            return applies ? shareOfTime(hours) : null;
        }
    }
}
