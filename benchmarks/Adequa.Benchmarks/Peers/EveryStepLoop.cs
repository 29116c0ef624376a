namespace Adequa.Benchmarks;

/// <summary>The plain twin of a simulation in discrete time: the same histories and the same solver, but every step is solved.</summary>
internal sealed class EveryStepLoop : ILossSink
{
    public double LostMwh { get; private set; }

    /// <summary>Returns the energy not served in a year.</summary>
    public static double Run(Study study)
    {
        var prepared = RunStudy.Prepare(study);
        var (sink, sampler, history, years) = (new EveryStepLoop(), prepared.CreateSampler(prepared.Grid.Components), new OutageHistory(), study.Settings.Years ?? 1);
        var consequence = prepared.CreateConsequence();
        for (long year = 0; year < years; year++)
        {
            var conditions = YearSimulator.ConditionsOf(prepared.Demand, study.Settings.Seed, year);
            history.Clear();
            sampler.Sample(conditions, conditions.Demand.Hours, history);
            var changes = history.InOrder(conditions.Demand.Hours);
            consequence.BeginYear(conditions);
            for (int step = 0, next = 0; step < conditions.Demand.Steps; step++)
            {
                var (fromH, toH) = (conditions.Demand.StartH(step), conditions.Demand.StartH(step + 1));
                for (; next < changes.Length && changes[next].TimeH <= fromH; next++)
                {
                    consequence.Move(changes[next].Component, changes[next].State);
                }

                if (consequence is MemorylessConsequence network)
                {
                    network.Report(network.SolveStep(step), fromH, toH, sink);
                }
                else
                {
                    ((StorageConsequence)consequence).Step(fromH, toH, sink);
                }
            }
        }

        return sink.LostMwh / years;
    }

    public void AddLoss(double fromH, double toH, in Loss loss)
    {
        foreach (double mw in loss.ShedMw)
        {
            LostMwh += mw * (toH - fromH);
        }
    }

    public void AddUnsolved(double fromH, double toH, ReadOnlySpan<double> loadMwByBus) => LostMwh = double.NaN;
}
