using System.Diagnostics;

namespace Adequa;

/// <summary>Runs a prepared study by minimal cut sets, once for each strategy.</summary>
internal sealed class CutSetStudy(PreparedStudy study)
{
    private static readonly (StateMarks Mark, string Name)[] Causes =
        [(StateMarks.BlackoutByDivergence, "divergence"), (StateMarks.BlackoutByRounds, "rounds"), (StateMarks.BlackoutForWantOfAction, "no_action")];

    private readonly long _start = Stopwatch.GetTimestamp();
    private readonly Places _places = study.CreatePlaces();

    private sealed record Outcome(string? Strategy, CutSetTally Tally, Dictionary<string, OperatingStateResult> States);

    public RunResult Run(IProgress<RunProgress>? progress, CancellationToken cancellation)
    {
        // A request that is too large is refused before any state is read.
        _ = ContingenciesOf(study, new StateSpace(study.Grid, merges: false));
        var cases = new OperatingCases(study);
        var all = cases.List(cancellation);
        var chosen = cases.Select(all);
        string?[] strategies = study.Settings.Strategies is { } list ? [.. Strategies.Listed(list)] : [study.Settings.Strategy];
        Outcome[] outcomes = [.. strategies.Select(strategy => new Outcome(strategy, new CutSetTally(study.Grid, _places), []))];
        double total = chosen.Sum(one => one.Result.Weight);
        int done = 0;

        // Every strategy takes a state before the next state is begun, so that an interrupted run still compares like with like.
        using var each = chosen.AsEnumerable().GetEnumerator();
        new BatchRunner<OperatingCase, CutList[]>(each, study.Settings.Threads ?? 1, found =>
        {
            var state = chosen[done++].Result;
            foreach (var (outcome, cuts) in outcomes.Zip(found))
            {
                outcome.States[state.Id] = Describe(state, cuts, outcome.Tally.Add(cuts, state.Weight / total), outcome.Tally.HasCosts);
            }

            progress?.Report(RunProgress.At(_start, (double)done / chosen.Length) with { States = (long)done * found.Sum(cuts => cuts.Contingencies) });
            return true;
        }).Run(() => CreateWorker(strategies), cancellation);
        return done > 0
            ? Result(outcomes, all, isComplete: done == chosen.Length)
            : throw new OperationCanceledException(cancellation);
    }

    private static List<Contingency> ContingenciesOf(PreparedStudy own, StateSpace space) => new EnumerationPlanner(own, space, 1).FixedStates(_ => false);

    private static CutFinder CreateFinder(PreparedStudy own)
    {
        var space = new StateSpace(own.Grid, merges: false);
        return new CutFinder(space, own.CreatePlaces(), own.CreateConsequence(), ContingenciesOf(own, space).Select(state => state.Key));
    }

    private static OperatingStateResult Describe(OperatingStateResult state, CutList cuts, CutSums sums, bool hasCosts) => state with
    {
        Contingencies = cuts.Contingencies,
        Blackouts = cuts.Blackouts,
        Overvoltages = cuts.Overvoltages,
        Frequency = sums.Frequency,
        Hours = sums.Hours,
        InterruptedMw = sums.Mw,
        EensMwh = sums.EnergyMwh,
        Cost = hasCosts ? sums.Cost : null,
    };

    private Func<OperatingCase, CancellationToken, CutList[]> CreateWorker(string?[] strategies)
    {
        var shared = new CutFinder?[strategies.Length];
        return (one, cancellation) =>
        {
            var system = one.State?.CreateSystem();
            return [.. strategies.Select((strategy, index) =>
            {
                var settings = study.Settings with { Strategy = strategy };
                if (system is not null)
                {
                    var own = OperatingCases.Prepare(system, settings);
                    return CreateFinder(own).Find(new YearConditions(own.Demand.Years[0]), 0, cancellation);
                }

                var (conditions, hour) = one.Load ?? default;
                return (shared[index] ??= CreateFinder(new PreparedStudy(study.Source with { Settings = settings }, StudyPurpose.Run))).Find(conditions, hour, cancellation);
            })];
        };
    }

    private RunResult Result(Outcome[] outcomes, OperatingCase[] all, bool isComplete)
    {
        var (_, tally, states) = outcomes[0];
        var ranked = outcomes.OrderBy(outcome => outcome.Tally.Of(Places.Whole).Eens is { } eens ? eens.Upper ?? eens.Value : 0);
        var system = tally.Of(Places.Whole);
        Warn(outcomes, system);
        var summary = new RunSummary
        {
            StoppedBy = isComplete ? StopReason.Finished : StopReason.Interrupted,
            IsApproximate = true,
            UnsolvedProbability = Unsolved(tally),
            PeriodH = _places.Hours,
            Elapsed = Stopwatch.GetElapsedTime(_start),
        };
        return new RunResult(study, summary, system)
        {
            Attribution = tally.Attribution(system.Eens),
            Areas = _places.Areas(tally.Of),
            Buses = _places.Buses(tally.Of),
            CutSets = new CutSetSummary
            {
                States = [.. all.Select(one => states.GetValueOrDefault(one.Result.Id, one.Result))],
                Ranking = study.Settings.Strategies is null ? [] : [.. ranked.Select(outcome => new PlaceIndices(Strategies.LabelOf(outcome.Strategy ?? ""), outcome.Tally.Of(Places.Whole)))],
                Cuts = [.. tally.ByCut.Select(cut => new MinimalCut(
                    study.Grid.Buses[cut.Key.Bus].Id, cut.Key.Outages.Split(',', StringSplitOptions.RemoveEmptyEntries), 1 / tally.Weight * cut.Value.Sums, tally.HasCosts)
                {
                    Blackout = [.. Causes.Where(cause => cut.Value.Marks.HasFlag(cause.Mark)).Select(cause => cause.Name)],
                }).OrderByDescending(cut => cut.EensMwh)],
            },
        };
    }

    private void Warn(Outcome[] outcomes, IndexSet system)
    {
        study.Problems.Warn(default, $"Cut sets are approximate: they take outages as rare, and leave out deeper ones and those that only deepen a loss.", "Enumeration gives bounds.");
        if (system.Lolp?.Value > 0.05)
        {
            study.Problems.Warn(default, $"Load is lost {100 * system.Lolp.Value:F0} % of the time, which is not rare, so overlapping cuts overstate the indices.");
        }

        var shares = new List<string>();
        foreach (var outcome in outcomes)
        {
            var cuts = outcome.Tally.ByCut.Values;
            if (cuts.Where(cut => cut.Marks.HasFlag(StateMarks.BlackoutByDivergence)).Sum(cut => cut.Sums.EnergyMwh) / cuts.Sum(cut => cut.Sums.EnergyMwh) is > 0 and double share)
            {
                shares.Add(FormattableString.Invariant($"{100 * share:0.##} % of the energy with {Strategies.LabelOf(outcome.Strategy ?? "")}"));
            }
        }

        if (shares.Count > 0)
        {
            study.Problems.Warn(default, $"A flow that diverges counts as a blackout. Cuts where one does give {string.Join(", ", shares)}.");
        }

        foreach (var outcome in outcomes.Where(outcome => outcome.Tally.UnsolvedHours > 0))
        {
            study.Problems.Warn(
                default, $"Contingencies of probability {Unsolved(outcome.Tally):G2} could not be solved{(outcome.Strategy is null ? "" : $" by {outcome.Strategy}")}. Values leave them out; upper bounds count all their load as lost.");
        }
    }

    private double Unsolved(CutSetTally tally) => tally.UnsolvedHours / tally.Weight / _places.Hours;
}
