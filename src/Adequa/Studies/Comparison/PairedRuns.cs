namespace Adequa;

/// <summary>One of several runs, whose indices can be combined with those of the others.</summary>
internal sealed class PairedRun(RunResult result, SimulatedCase? simulated)
{
    public RunResult Result => result;

    /// <summary>A system index. Null if the run lacks it.</summary>
    public Uncertain? this[string key] => result.System[key] is { } estimate ? Paired(estimate, Places.Whole) : null;

    /// <summary>Null for a simulated index whose years were not kept.</summary>
    public Uncertain? AtBus(int bus, Estimate estimate) => Paired(estimate, (simulated?.Places.FirstBus ?? 0) + bus);

    public Uncertain? OfSystem(Estimate estimate) => Paired(estimate, Places.Whole);

    private Uncertain? Paired(Estimate estimate, int place)
    {
        // The bound on a loss that was never seen is no part of a difference; that on unsolved states is.
        bool isBounded = simulated is null || result.Run.UnsolvedProbability > 0;
        var value = new Uncertain(estimate.Value, null, isBounded ? (estimate.Value - estimate.Lower) ?? 0 : 0, isBounded ? (estimate.Upper - estimate.Value) ?? 0 : 0);
        if (simulated is null || estimate.IsFixed)
        {
            return value;
        }

        if (estimate.Source is not { } quantity || !YearGroups.Keeps(place, quantity))
        {
            return null;
        }

        double scale = estimate.Value == 0 ? 0 : estimate.Value / simulated.Tally.Mean((place, quantity));
        return value with { Errors = simulated.Groups?.Errors(place, quantity, simulated.Tally)?.Select(error => scale * error).ToArray() };
    }
}

/// <summary>Runs several studies so that their differences have errors of their own: those that simulate meet the same outages in the same years.</summary>
internal static class PairedRuns
{
    /// <param name="studies">Prepared with one seed and one stopping rule.</param>
    /// <param name="referenceOf">For each, the one beside which its loss may be negligible.</param>
    /// <param name="progress">Told of progress.</param>
    /// <param name="cancellation">Ends simulations early, and abandons other methods.</param>
    public static (PairedRun[] Runs, double? Precision) Run(IReadOnlyList<PreparedStudy> studies, Func<int, int> referenceOf, IProgress<RunProgress>? progress, CancellationToken cancellation)
    {
        List<int> simulated = [.. Enumerable.Range(0, studies.Count).Where(index => studies[index].Settings.Method is Method.Sequential or Method.Sampling)];
        if (studies.Any(study => study.Settings.Method == Method.Transition))
        {
            throw ProblemList.Refusal(default, $"The transition method draws one history for the whole system, so two systems cannot share it.", "Use --method sequential.");
        }

        if (simulated.DistinctBy(index => studies[index].Demand.Years.Length).Count() > 1)
        {
            throw ProblemList.Refusal(default, $"The scenarios have different numbers of weather years, so their years cannot be paired.", "Give all the same weather years.");
        }

        var others = studies.Select((study, index) => simulated.Contains(index) ? null : RunStudy.Run(study, progress, cancellation)).ToArray();
        var results = simulated.Count == 0 ? []
            : SimulationStudy.Run([.. simulated.Select(index => studies[index])], own => simulated.IndexOf(referenceOf(simulated[own])) is >= 0 and int reference ? reference : null, progress, cancellation);
        PairedRun[] runs = [.. others.Select((result, index) => result is not null ? new PairedRun(result, null) : new PairedRun(results[simulated.IndexOf(index)].Result, results[simulated.IndexOf(index)].Case))];
        return runs.Any(run => run.Result.System.Eens is null) || others.Any(result => result?.Run.Complete == false)
            ? throw new OperationCanceledException(cancellation)
            : (runs, others.Select(result => result?.Run.Precision).Append(StoppingRule.PrecisionOf(results.Select(one => one.Case))).Max());
    }
}
