using System.Diagnostics;

namespace Adequa;

/// <summary>Runs a prepared study by minimal cut sets, once for each strategy.</summary>
internal sealed class CutSetStudy(PreparedStudy study) : IAccumulator<CutList[]>
{
    private static readonly (StateMarks Mark, string Name)[] Causes =
        [(StateMarks.BlackoutByDivergence, "divergence"), (StateMarks.BlackoutByRounds, "rounds"), (StateMarks.BlackoutForWantOfAction, "no_action")];

    private readonly long _start = Stopwatch.GetTimestamp();
    private readonly Places _places = study.CreatePlaces();

    private Outcome[] _outcomes = [];
    private OperatingCase[] _chosen = [];
    private IProgress<RunProgress>? _progress;
    private (double Weight, int Resumed) _whole;

    private int Done => _outcomes[0].States.Count;

    public RunResult Run(IProgress<RunProgress>? progress, CancellationToken cancellation)
    {
        // A request that is too large is refused before any state is read.
        _ = CutSetWork.ContingenciesOf(study, new StateSpace(study.Grid, merges: false));
        var (cases, work, stage) = (new OperatingCases(study), new CutSetWork(study), new Stage(JobKind.CutSets, [study]));
        var all = cases.List(cancellation);
        (_chosen, _progress) = (cases.Select(all), progress);
        _outcomes = [.. work.StrategyNames.Select(strategy => new Outcome(strategy, new CutSetTally(study.Grid, _places), []))];
        if (stage.Saved is { } saved)
        {
            Transfer(saved);
        }

        _whole = (_chosen.Sum(one => one.Result.Weight), Done);
        stage.Run(_chosen.Skip(Done).Select(one => new CutSetBatch(one.State?.CreateSystem, one.Load?.Conditions ?? default, one.Load?.Hour ?? 0)), work, this, null, cancellation);
        return Done > 0 ? Result(_outcomes, all, isComplete: Done == _chosen.Length) : throw new OperationCanceledException(cancellation);
    }

    /// <summary>Every strategy takes a state before the next state is begun, so that an interrupted run still compares like with like.</summary>
    public bool Accept(CutList[] result)
    {
        double weight = _chosen[Done].Result.Weight / _whole.Weight;
        foreach (var (outcome, cuts) in _outcomes.Zip(result))
        {
            outcome.States.Add(new StateOutcome(outcome.Tally.Add(cuts, weight), cuts.Contingencies, cuts.Blackouts, cuts.Overvoltages));
        }

        _progress?.Report(RunProgress.At(_start, (double)Done / _chosen.Length, (double)_whole.Resumed / _chosen.Length) with { States = (long)Done * result.Sum(cuts => cuts.Contingencies) });
        return true;
    }

    public void Transfer(Archive archive)
    {
        foreach (var outcome in _outcomes)
        {
            outcome.Tally.Transfer(archive);
            archive.List(outcome.States);
        }
    }

    public IEnumerable<PartialResult> SoFar() => _outcomes.Select(outcome =>
        new PartialResult(study.Source.CaseName ?? outcome.Strategy, outcome.Tally.Of(Places.Whole), _places.Buses(outcome.Tally.Of)) { States = Done });

    private static OperatingStateResult Describe(OperatingStateResult state, StateOutcome found, bool hasCosts) => state with
    {
        Contingencies = found.Contingencies,
        Blackouts = found.Blackouts,
        Overvoltages = found.Overvoltages,
        Frequency = found.Sums.Frequency,
        Hours = found.Sums.Hours,
        InterruptedMw = found.Sums.Mw,
        EensMwh = found.Sums.EnergyMwh,
        Cost = hasCosts ? found.Sums.Cost : null,
    };

    private RunResult Result(Outcome[] outcomes, OperatingCase[] all, bool isComplete)
    {
        var tally = outcomes[0].Tally;
        var states = _chosen.Zip(outcomes[0].States, (one, found) => Describe(one.Result, found, tally.HasCosts)).ToDictionary(state => state.Id);
        var ranked = outcomes.OrderBy(outcome => outcome.Tally.Of(Places.Whole).Eens is { } eens ? eens.Upper ?? eens.Value : 0);
        var system = tally.Of(Places.Whole);
        if (!isComplete)
        {
            study.Problems.Warn(default, $"The run was interrupted after {Done} of {_chosen.Length} operating states, and the indices are the mean of those alone.");
        }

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

    private readonly record struct StateOutcome(CutSums Sums, int Contingencies, int Blackouts, int Overvoltages);

    /// <summary>What one strategy comes to, in all and in each chosen state that is done.</summary>
    private sealed record Outcome(string? Strategy, CutSetTally Tally, List<StateOutcome> States);
}
