using System.Diagnostics;

namespace Adequa;

/// <summary>Runs a prepared study by enumeration.</summary>
internal sealed class EnumerationStudy : IAccumulator<EnumerationTally>
{
    // This share of the most states tells well enough whether the precision is in reach.
    private const double ShareBeforeJudging = 1.0 / 200;

    private readonly long _start = Stopwatch.GetTimestamp();
    private readonly PreparedStudy _study;
    private readonly Places _places;
    private readonly StateSpace _space;
    private readonly LoadSlots _slots;
    private readonly ShortageFloor? _floor;
    private readonly EnumerationPlanner _planner;
    private readonly EnumerationTally _tally;
    private readonly EnumerationIndices _indices;
    private LikeliestStates? _likeliest;
    private IProgress<RunProgress>? _progress;
    private StopReason? _reason;
    private long _resumedStates;
    private double _expectedStates;
    private long _nextJudged = 1;

    /// <param name="study">What to run.</param>
    /// <param name="merges">False keeps identical units apart, which changes nothing but the time.</param>
    public EnumerationStudy(PreparedStudy study, bool merges = true)
    {
        _study = study;
        _places = study.CreatePlaces();
        _space = new StateSpace(study.Grid, merges && study.Settings.Enumeration.Contingencies is null);
        _slots = new LoadSlots(study.Grid, study.Demand);
        _floor = ShortageFloor.For(_space, study.Demand);
        _planner = new EnumerationPlanner(study, _space, _slots.Count);
        _tally = new EnumerationTally(_places);
        bool onlyCapacityMatters = study.Settings is { Network: NetworkModel.None, LossAllowanceMw: 0 } && study.Grid.Components.All(component => component.Owner is PowerSource);
        _indices = new EnumerationIndices(_space, _places, _tally, _floor, onlyCapacityMatters);
    }

    private int BatchSize => (int)Math.Clamp((_study.Settings.Network == NetworkModel.Ac ? 500.0 : 50_000) / (20 + _slots.Count), 8, 1024);

    public RunResult Run(IProgress<RunProgress>? progress, CancellationToken cancellation)
    {
        var settings = _study.Settings.Enumeration;
        (_likeliest, _progress) = (settings.HasFixedStates ? null : new LikeliestStates(_space), progress);
        if (settings.EarlyTermination is not null && _slots.Count > 1)
        {
            throw ProblemList.Refusal(default, $"Early termination needs a constant load.", "Add --load peak, or use --termination.");
        }

        IEnumerable<Contingency> states;
        if (_likeliest is not { } likeliest)
        {
            var list = _planner.FixedStates(CreateEvaluator().LosesLoad);
            (states, _expectedStates) = (list, list.Count);
        }
        else
        {
            _planner.CheckPrecisionIsInReach(likeliest);
            (states, _expectedStates) = (likeliest.List(), _planner.MostStates);
        }

        var stage = new Stage(JobKind.Enumeration, [_study]);
        if (stage.Saved is { } saved)
        {
            Transfer(saved);
            (_resumedStates, _reason) = (_tally.Solved, _likeliest is null ? null : Decide(_likeliest));
        }

        if (_reason is null)
        {
            stage.Run(states.Skip((int)_tally.Solved).Chunk(BatchSize), CreateWork(), this, null, cancellation);
        }

        return Result(_reason ?? (cancellation.IsCancellationRequested ? StopReason.Interrupted : StopReason.Finished));
    }

    public EnumerationWork CreateWork() => new(_places, CreateEvaluator);

    public bool Accept(EnumerationTally result)
    {
        _tally.Merge(result);
        _reason = _likeliest is null ? null : Decide(_likeliest);
        double fraction = _reason is null ? Math.Min(1, _tally.Solved / _expectedStates) : 1;
        _progress?.Report(RunProgress.At(_start, fraction, _resumedStates / _expectedStates) with { States = _tally.Solved, Precision = _indices.PlainGap });
        return _reason is null;
    }

    public void Transfer(Archive archive)
    {
        _tally.Transfer(archive);
        _nextJudged = archive.Value(_nextJudged);
    }

    public IEnumerable<PartialResult> SoFar() => [new(_study.Source.CaseName, _indices.Of(Places.Whole), _places.Buses(_indices.Of)) { States = _tally.Solved }];

    private StateEvaluator CreateEvaluator() => new(_space, _places, _slots, _study.CreateConsequence(), _floor);

    /// <summary>
    /// The rule rests on the visited states alone, although the reported bounds may be tighter, since the indices without
    /// bounds rest on those states too.
    /// </summary>
    private StopReason? Decide(LikeliestStates likeliest)
    {
        if (_indices.PlainGap <= _study.Settings.Precision)
        {
            return StopReason.Precision;
        }

        if (_tally.Solved >= _nextJudged && _indices.Of(Places.Whole).Eens?.Lower is > 0 and double provenMwh)
        {
            double needed = (_study.Settings.Precision ?? 0) * provenMwh / _places.EnergyMwh[Places.Whole];
            _expectedStates = Math.Clamp(likeliest.CountToLeave(needed), _tally.Solved, Math.Max(_tally.Solved, _planner.MostStates));

            // What is proven can still grow. The allowance for that is generous at first, and shrinks as states are added.
            double progress = _tally.Solved / (ShareBeforeJudging * _planner.MostStates);
            if (progress >= 1 && likeliest.CountToLeave(Math.Max(1.5, 10 / progress) * needed / _tally.Probability) > _planner.MostStates)
            {
                _study.Problems.Warn(
                    default,
                    $"The precision would take about {EnumerationPlanner.Rounded(likeliest.CountToLeave(needed))} states, where {EnumerationPlanner.Rounded(_planner.MostStates)} are allowed, so the run stopped early.",
                    EnumerationPlanner.Instead);
                return StopReason.MaxStates;
            }

            _nextJudged = 2 * _tally.Solved;
        }

        return _tally.Solved >= _planner.MostStates ? StopReason.MaxStates : null;
    }

    private RunResult Result(StopReason reason)
    {
        var settings = _study.Settings;
        var system = _indices.Of(Places.Whole);
        var summary = SpecialStates.Summarise(_study, quantity => _tally.Totals[Places.Whole, quantity] / _places.Hours) with
        {
            StoppedBy = reason,
            Precision = system.Eens is { Lower: > 0 } eens ? (eens.Upper - eens.Lower) / eens.Lower : null,
            PeriodH = _places.Hours,
            Elapsed = Stopwatch.GetElapsedTime(_start),
        };
        double missed = 1 - (_tally.Totals[Places.Whole, Quantity.Energy] / system.Eens?.Lower) ?? 0;
        if (reason is StopReason.Interrupted or StopReason.MaxStates || !(_indices.PlainGap <= (settings.Precision ?? 0.01)))
        {
            string proof = missed > 0.005 ? FormattableString.Invariant($" Capacity alone proves that they miss at least {100 * missed:F0} % of the energy.") : "";
            _study.Problems.Warn(
                default, $"{(reason == StopReason.Interrupted ? "The run was interrupted. " : "")}The visited states leave out a probability of {_indices.Uncovered:G2}.{proof}",
                "The bounds allow for that; indices without bounds cover the visited states only.");
        }

        bool terminates = settings.Enumeration.Termination || settings.Enumeration.EarlyTermination is not null;
        return new RunResult(_study, summary, system)
        {
            Attribution = _space.ShareAmongTwins(_tally.Totals.Shares, _places.Shares)?.Describe(system.Eens),
            Areas = _places.Areas(_indices.Of),
            Buses = _places.Buses(_indices.Of),
            Enumeration = new EnumerationSummary
            {
                StatesSolved = _tally.Solved,
                Probability = _tally.Probability,
                TerminatedProbability = terminates ? _tally.TerminatedProbability : null,
                StateFrequencyPerYr = _places.HasRates ? _tally.StateFrequencyPerYr : null,
                StateCounts = Enum.GetValues<StateKind>()
                    .Where(kind => settings.Strategy is not null || kind is < StateKind.VoltageViolation or StateKind.Unsolved)
                    .ToDictionary(kind => System.Text.Json.JsonNamingPolicy.SnakeCaseLower.ConvertName(kind.ToString()), kind => Math.Round(_tally.Counts[(int)kind])),
                Maxima = [.. _indices.Maxima()],
                Depths = [.. _indices.Depths()],
            },
        };
    }
}
