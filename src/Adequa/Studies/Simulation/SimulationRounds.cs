using System.Diagnostics;

namespace Adequa;

/// <summary>
/// Simulates the same years of one or more cases until the stopping rule is met. A round is one batch of each case, and is merged as a whole:
/// no case gets ahead of another, so that an interrupted run still pairs them.
/// </summary>
internal sealed class SimulationRounds(IReadOnlyList<SimulationStudy> studies, EstimatorChoice choice, StoppingRule rule, IProgress<RunProgress>? progress) : IAccumulator<SimulatedBatch>
{
    private readonly SimulatedCase[] _cases = [.. studies.Select(study => study.Case)];
    private readonly int _batchYears = studies[0].Case.YearsPerBatch;
    private readonly List<SimulatedBatch> _round = [];
    private (long Timestamp, long Years) _start;
    private StopReason? _reason;

    private long Years => _cases[0].Tally.Years;

    /// <summary>Only a run's last round can be shorter than a batch.</summary>
    private long RoundYears => Math.Min(_batchYears, rule.MostYears - Years);

    public StopReason Run(Stage stage, CancellationToken cancellation)
    {
        if (stage.Saved is { } saved)
        {
            TransferYears(saved);
            _round.RemoveAll(batch => batch.Tally.Years != RoundYears);
            _reason = Years > 0 ? rule.Decide(_cases) : null;
        }

        _start = (Stopwatch.GetTimestamp(), Years);
        if (_reason is null && _round.Count < _cases.Length)
        {
            var batches = Enumerable.Sequence(Years, rule.MostYears - 1, _batchYears)
                .SelectMany(_ => Enumerable.Range(0, _cases.Length), (firstYear, index) => new YearRange(index, firstYear, Math.Min(firstYear + _batchYears, rule.MostYears)));
            stage.Run(batches.Skip(_round.Count), new SimulationWork(index => _cases[index]), this, choice, cancellation);
        }

        // A short round is merged after the last save, since a longer run would cut those years differently.
        if (_reason is null && _round.Count == _cases.Length)
        {
            MergeRound();
        }

        Array.ForEach(_cases, one => one.NoteConvergence(isLast: _reason is not null));
        return _reason ?? StopReason.Interrupted;
    }

    public bool Accept(SimulatedBatch result)
    {
        _round.Add(result);
        if (_round.Count == _cases.Length && RoundYears == _batchYears)
        {
            MergeRound();
        }

        return _reason is null;
    }

    /// <summary>The estimator comes first: it is read before the cases can be made.</summary>
    public void Transfer(Archive archive)
    {
        EstimatorChoice.Transfer(archive, choice);
        TransferYears(archive);
    }

    public IEnumerable<PartialResult> SoFar() => studies.Select((study, index) => study.SoFar(RoundYears < _batchYears ? _round.ElementAtOrDefault(index) : null));

    private void TransferYears(Archive archive)
    {
        int next = 0;
        Array.ForEach(_cases, one => one.Transfer(archive));
        archive.List(_round, batch => _cases[next++].Transfer(archive, batch));
    }

    private void MergeRound()
    {
        foreach (var (one, batch) in _cases.Zip(_round))
        {
            one.Merge(batch);
            one.NoteConvergence(isLast: false);
        }

        _round.Clear();
        _reason = rule.Decide(_cases);
        double expected = _reason is null ? rule.ExpectedYears(_cases) : Years;
        progress?.Report(RunProgress.At(_start.Timestamp, Years / expected, _start.Years / expected) with { Years = Years, Precision = StoppingRule.PrecisionOf(_cases) });
    }
}
