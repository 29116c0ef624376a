using System.Collections.Concurrent;

namespace Adequa;

/// <summary>One operating state: a system of its own, or one load of the study's profile.</summary>
internal readonly record struct CutSetBatch(Func<PowerSystem>? CreateSystem, YearConditions Conditions, int Hour);

/// <summary>Finds the cuts of one operating state under each strategy.</summary>
internal sealed class CutSetWork(PreparedStudy study) : BatchWork<CutSetBatch, CutList[]>
{
    private readonly ConcurrentBag<CutFinder?[]> _idle = [];

    public string?[] StrategyNames { get; } = study.Settings.Strategies is { } list ? [.. Strategies.Listed(list)] : [study.Settings.Strategy];

    public static List<Contingency> ContingenciesOf(PreparedStudy own, StateSpace space) => new EnumerationPlanner(own, space, 1).FixedStates(_ => false);

    public override CutList[] Run(CutSetBatch batch, CancellationToken cancellation)
    {
        var (system, shared) = (batch.CreateSystem?.Invoke(), _idle.TryTake(out var idle) ? idle : new CutFinder?[StrategyNames.Length]);
        CutList[] found = [.. StrategyNames.Select((strategy, index) =>
        {
            var settings = study.Settings with { Strategy = strategy };
            if (system is not null)
            {
                var own = OperatingCases.Prepare(system, settings);
                return CreateFinder(own).Find(new YearConditions(own.Demand.Years[0]), 0, cancellation);
            }

            return (shared[index] ??= CreateFinder(new PreparedStudy(study.Source with { Settings = settings }, StudyPurpose.Run))).Find(batch.Conditions, batch.Hour, cancellation);
        })];
        _idle.Add(shared);
        return found;
    }

    public override CutSetBatch TransferBatch(Archive archive, CutSetBatch batch)
    {
        if (archive.Value(batch.CreateSystem is not null))
        {
            var system = new ModelPacker().Transfer(archive, batch.CreateSystem?.Invoke());
            return batch with { CreateSystem = () => system };
        }

        var year = study.Demand.Years[archive.Value(Array.IndexOf(study.Demand.Years, batch.Conditions.Demand))];
        return new CutSetBatch(null, new YearConditions(year, archive.Value(batch.Conditions.LoadFactor)), archive.Value(batch.Hour));
    }

    public override CutList[] TransferResult(Archive archive, CutSetBatch batch, CutList[]? result)
    {
        result ??= [.. StrategyNames.Select(_ => new CutList())];
        Array.ForEach(result, cuts => cuts.Transfer(archive));
        return result;
    }

    private static CutFinder CreateFinder(PreparedStudy own)
    {
        var space = new StateSpace(own.Grid, merges: false);
        return new CutFinder(space, own.CreatePlaces(), own.CreateConsequence(), ContingenciesOf(own, space).Select(state => state.Key));
    }
}
