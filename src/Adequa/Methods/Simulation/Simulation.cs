using System.Diagnostics;

namespace Adequa;

/// <summary>Simulates the same years of one or more cases, in batches, until the stopping rule is met.</summary>
internal static class Simulation
{
    public static StopReason Run(IReadOnlyList<SimulatedCase> cases, StoppingRule rule, int threads, IProgress<RunProgress>? progress, CancellationToken cancellation)
    {
        StopReason? reason = null;
        int batchYears = cases[0].YearsPerBatch;
        long start = Stopwatch.GetTimestamp();
        var round = new List<SimulatedBatch>();
        using var batches = Enumerable.Sequence(0, rule.MostYears - 1, batchYears).SelectMany(_ => cases, (firstYear, one) => (one, firstYear)).GetEnumerator();
        new BatchRunner<(SimulatedCase Case, long FirstYear), SimulatedBatch>(batches, threads, Accept)
            .Run(() => (batch, token) => batch.Case.RunBatch(batch.FirstYear, Math.Min(batch.FirstYear + batchYears, rule.MostYears), token), cancellation);
        return reason ?? StopReason.Interrupted;

        // No case gets ahead of another, so that an interrupted run still pairs them.
        bool Accept(SimulatedBatch batch)
        {
            round.Add(batch);
            if (round.Count < cases.Count)
            {
                return true;
            }

            for (int index = 0; index < cases.Count; index++)
            {
                cases[index].Merge(round[index]);
            }

            round.Clear();
            reason = rule.Decide(cases);
            foreach (var one in cases)
            {
                one.NoteConvergence(isLast: reason is not null);
            }

            long years = cases[0].Tally.Years;
            progress?.Report(RunProgress.At(start, reason is null ? years / rule.ExpectedYears(cases) : 1) with { Years = years, Precision = StoppingRule.PrecisionOf(cases) });
            return reason is null;
        }
    }
}
