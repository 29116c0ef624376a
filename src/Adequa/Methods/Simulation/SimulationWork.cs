namespace Adequa;

/// <summary>Some consecutive years of one of the cases that are simulated together.</summary>
internal readonly record struct YearRange(long Case, long FirstYear, long EndYear);

/// <param name="caseAt">Gives a case by its position.</param>
internal sealed class SimulationWork(Func<int, SimulatedCase> caseAt) : BatchWork<YearRange, SimulatedBatch>
{
    public override SimulatedBatch Run(YearRange batch, CancellationToken cancellation) => caseAt((int)batch.Case).RunBatch(batch.FirstYear, batch.EndYear, cancellation);

    public override YearRange TransferBatch(Archive archive, YearRange batch) => archive.Value(batch);

    public override SimulatedBatch TransferResult(Archive archive, YearRange batch, SimulatedBatch? result) => caseAt((int)batch.Case).Transfer(archive, result);
}
