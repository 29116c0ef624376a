namespace Adequa;

/// <summary>Warns of settings that the chosen run does not use. They are no error, since a study file may serve several methods.</summary>
internal static class IdleSettings
{
    public static void Warn(PreparedStudy study, Method method)
    {
        var (given, states) = (study.Source.Settings, study.Source.Settings.Enumeration);
        bool listsStates = method is Method.Enumeration or Method.CutSets;
        bool simulates = !listsStates && method != Method.Exact;
        bool walks = listsStates && states.Contingencies is null;
        bool hasStates = study.Source.OperatingStates.Count > 0;
        (string Name, bool IsGiven, bool IsUsed)[] settings =
        [
            ("years", given.Years is not null, simulates),
            ("estimator", given.Estimator is not null, simulates),
            ("max-years", given.MaxYears is not null, simulates && given.Years is null),
            ("min-years", given.MinYears is not null, simulates && given.Years is null),
            ("precision", given.Precision is not null, simulates || (method == Method.Enumeration && !states.HasFixedStates)),
            ("depths", states.HasDepth, walks),
            ("cut-offs", (states.ProbabilityCutoff ?? states.FrequencyCutoffPerYr) is not null, walks),
            ("contingencies", states.Contingencies is not null, listsStates),
            ("termination", states.Termination || states.EarlyTermination is not null, method == Method.Enumeration),
            ("merge-similar-units", states.MergeSimilarUnits, method == Method.Enumeration),
            ("the radial network's settings", given.FlowCheck is not null || (given.SwitchingH ?? given.ReclosingMin) is not null, study.Radial is not null),
            ("tail and event limits", (given.TailLevel ?? given.EventLimitH ?? given.EventLimitMw ?? given.EventLimitMwh) is not null, method is Method.Sequential or Method.Transition),
            ("a checkpoint or a cluster", study.Source.LongRun is not null, method != Method.Exact && !(method == Method.CutSets && study.Radial is not null)),
            ("select", given.Select is not null, method == Method.CutSets),
            ("screen", given.Screen is not null, hasStates),
            ("load", given.Load != LoadModel.Hourly, !hasStates),
            ("the operator's settings", (given.CurtailmentPass ?? given.MaxRounds ?? given.SupportVoltagePu) is not null || given.MvarFailures == true, study.Settings.Strategy is not null),
        ];
        if (settings.Where(setting => setting is { IsGiven: true, IsUsed: false }).Select(setting => setting.Name).ToArray() is [_, ..] idle)
        {
            study.Problems.Warn(default, $"This run has no use for {string.Join(", ", idle)}.");
        }

        if (walks && states is { UnitDepth: { } units, BranchDepth: { } branches, MixedDepth: { } mixed } && states.Depth > Math.Max(units, Math.Max(branches, mixed)))
        {
            study.Problems.Warn(default, $"The depth of {states.Depth} is not reached, since unit-depth is {units}, branch-depth {branches} and mixed-depth {mixed}.", "Raise those too.");
        }
    }
}
