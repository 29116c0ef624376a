using System.Diagnostics;
using MathNet.Numerics.Statistics;

namespace Adequa.Benchmarks;

/// <summary>What the estimators that the product does not have could gain, from plain yearly totals on shared histories.</summary>
internal static class OtherEstimators
{
    public static void Run()
    {
        Scoreboard.Heading("Estimators that are not kept");
        var rts = StudyReader.Read("rts79");
        var (withLines, noNetwork) = (Years(rts, NetworkModel.Dc, 20_000), Years(rts, NetworkModel.None, 20_000));
        double[] perfectLines = Years(rts with { Settings = rts.Settings with { Perfect = PerfectEquipment.Branches } }, NetworkModel.Dc, 20_000).Totals;
        Scoreboard.Figure("rts79: the most that strata by branch outage could add to the control", Residual(withLines.Totals, noNetwork.Totals) / Residual(perfectLines, noNetwork.Totals), "times");
        var integrated = Years(rts, NetworkModel.Dc, 300, overAllHours: true);
        Scoreboard.Figure("  efficiency of integration over load, over plain", withLines.Totals.Variance() * withLines.Seconds / (integrated.Totals.Variance() * integrated.Seconds), "times");
    }

    private static double Residual(double[] totals, double[] control) => totals.Variance() * (1 - Math.Pow(Correlation.Pearson(totals, control), 2));

    /// <summary>Each year's energy, and the time that one takes. Over all hours, a stretch counts the mean loss of its state, which is kept.</summary>
    private static (double[] Totals, double Seconds) Years(Study study, NetworkModel network, int years, bool overAllHours = false)
    {
        var prepared = RunStudy.Prepare(study with { Settings = study.Settings with { Network = network, Attribution = false } });
        var (consequence, sampler, history, means) = (prepared.CreateConsequence(), prepared.CreateSampler(prepared.Grid.Components), new OutageHistory(), new Dictionary<UInt128, double>());
        long start = Stopwatch.GetTimestamp();
        return ([.. Enumerable.Range(0, years).Select(Year)], Stopwatch.GetElapsedTime(start).TotalSeconds / years);

        double Year(int year)
        {
            var (conditions, sink) = (YearSimulator.ConditionsOf(prepared.Demand, 1, year), new EveryStepLoop());
            history.Clear();
            sampler.Sample(conditions, conditions.Demand.Hours, history);
            var changes = history.InOrder(conditions.Demand.Hours);
            if (!overAllHours)
            {
                YearSimulator.Walk(consequence, conditions, changes, sink);
                return sink.LostMwh;
            }

            var (state, energyMwh) = (UInt128.Zero, 0.0);
            consequence.BeginYear(conditions);
            for (int index = 0; index < changes.Length; index++)
            {
                consequence.Move(changes[index].Component, changes[index].State);
                if (!means.TryGetValue(state ^= UInt128.One << changes[index].Component, out double meanMw))
                {
                    consequence.Advance(0, conditions.Demand.Hours, sink = new EveryStepLoop());
                    means[state] = meanMw = sink.LostMwh / conditions.Demand.Hours;
                }

                energyMwh += meanMw * ((index + 1 < changes.Length ? changes[index + 1].TimeH : conditions.Demand.Hours) - changes[index].TimeH);
            }

            return energyMwh;
        }
    }
}
