using System.Diagnostics;

namespace Adequa;

/// <summary>Runs a prepared study by one of the Monte Carlo methods.</summary>
internal static class SimulationStudy
{
    public static RunResult Run(PreparedStudy study, IProgress<RunProgress>? progress, CancellationToken cancellation)
    {
        long start = Stopwatch.GetTimestamp();
        var settings = study.Settings;
        var components = study.Grid.Components;
        var places = study.CreatePlaces();
        var simulation = new Simulation
        {
            Demand = study.Demand,
            Places = places,
            CreateConsequence = study.CreateConsequence,
            CreateSampler = settings.Method switch
            {
                Method.Sampling => () => new HourlyStateSampler(components),
                Method.Transition => () => new SystemTransitionSampler(components),
                _ => () => new StateDurationSampler(components),
            },
            MeanEventsPerYear = RunChoice.MeanEventsPerYear(study),
            Effort = settings.Network == NetworkModel.Ac ? 50 : 1,
            Seed = settings.Seed,
        };
        var rule = new StoppingRule(settings.Years ?? settings.MaxYears ?? 0, settings.Precision, study.Demand.Years.Length);
        var (tally, reason, convergence) = simulation.Run(rule, settings.Threads ?? 1, progress, cancellation);
        var summary = SpecialStates.Summarise(study, quantity => tally.Mean(Places.Whole, quantity) / places.Hours) with
        {
            Years = tally.Years,
            YearsWithLoss = tally.YearsWithLoss,
            StoppedBy = reason,
            Precision = tally.Precision,
            PeriodH = places.Hours,
            Elapsed = Stopwatch.GetElapsedTime(start),
        };
        WarnOfWeakEvidence(summary, tally, settings, study.Problems);
        bool isSampling = settings.Method == Method.Sampling;
        var estimator = new SimulationEstimator(places, tally, isSampling, hasIndependentHours: isSampling && settings.LoadUncertainty == 0);
        return new RunResult(study, summary, estimator.IndicesOf(Places.Whole))
        {
            Areas = places.Areas(estimator.IndicesOf),
            Buses = places.Buses(estimator.IndicesOf),
            Convergence = convergence,
        };
    }

    private static void WarnOfWeakEvidence(RunSummary run, SimulationTally tally, StudySettings settings, ProblemList problems)
    {
        string runLonger = settings.Years is null ? "Raise --max-years." : "Simulate more years.";
        if (!run.Complete)
        {
            problems.Warn(default, $"The run was interrupted after {run.Years} years{(tally.HasValues ? "" : ", too few for any index")}.");
            runLonger = "";
        }

        if (!tally.HasValues || run.UnsolvedProbability > 0.999)
        {
            return;
        }

        if (run.YearsWithLoss == 0)
        {
            problems.Warn(default, $"No loss was seen in {run.Years} years. That does not make the risk zero: the upper bounds hold with 95 % confidence.", runLonger);
        }
        else if (run.YearsWithLoss < StoppingRule.FewestYearsWithLoss)
        {
            problems.Warn(default, $"Only {run.YearsWithLoss} of {run.Years} years had a loss, too few for the standard errors to be trusted.", runLonger);
        }

        if (run is { StoppedBy: StopReason.MaxYears, Precision: { } reached } && reached > settings.Precision)
        {
            problems.Warn(default, $"The run stopped at its limit of {run.Years} years with a precision of {100 * reached:G2} %, short of {100 * settings.Precision:G3} %.", runLonger);
        }
    }
}
