using System.Collections.Concurrent;

namespace Adequa;

/// <summary>A batch is a list of states.</summary>
internal sealed class EnumerationWork(Places places, Func<StateEvaluator> createEvaluator) : BatchWork<Contingency[], EnumerationTally>
{
    private readonly ConcurrentBag<StateEvaluator> _idle = [];

    public override EnumerationTally Run(Contingency[] batch, CancellationToken cancellation)
    {
        var evaluator = _idle.TryTake(out var idle) ? idle : createEvaluator();
        var tally = evaluator.Evaluate(batch, cancellation);
        _idle.Add(evaluator);
        return tally;
    }

    public override Contingency[] TransferBatch(Archive archive, Contingency[]? batch)
    {
        List<Contingency> states = [.. batch ?? []];
        archive.List(states, state => new Contingency(archive.Array(state.Key) ?? [], archive.Value(state.Probability), archive.Value(state.Weight), archive.Value(state.Count)));
        return [.. states];
    }

    public override EnumerationTally TransferResult(Archive archive, Contingency[] batch, EnumerationTally? result)
    {
        (result ??= new EnumerationTally(places)).Transfer(archive);
        return result;
    }
}
