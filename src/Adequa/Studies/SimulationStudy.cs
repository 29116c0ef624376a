using System.Diagnostics;

namespace Adequa;

/// <summary>Runs a prepared study by one of the Monte Carlo methods.</summary>
internal sealed class SimulationStudy
{
    private readonly long _start = Stopwatch.GetTimestamp();
    private readonly PreparedStudy _study;
    private readonly bool _keepsSteps;

    /// <param name="study">What to simulate.</param>
    /// <param name="cacheShare">Its share of the memory for caches, where several studies run together.</param>
    /// <param name="keepsSteps">False does without the risk in each step.</param>
    public SimulationStudy(PreparedStudy study, double cacheShare = 1, bool keepsSteps = true)
    {
        (_study, _keepsSteps) = (study, keepsSteps && study.Source.System.Load is not null);
        var (settings, places) = (study.Settings, study.CreatePlaces());
        Case = new SimulatedCase
        {
            Demand = study.Demand,
            Places = places,
            CreateSimulator = () => new YearSimulator(study.Demand, places, study.CreateSampler(), study.CreateConsequence(cacheShare), settings.Seed, _keepsSteps),
            MeanEventsPerYear = RunChoice.MeanEventsPerYear(study),
            Effort = settings.Flows == NetworkModel.Ac ? 50 : 1,
        };
    }

    public SimulatedCase Case { get; }

    /// <summary>Runs them through the same years, by the stopping rule of the first.</summary>
    public static RunResult[] Run(IReadOnlyList<SimulationStudy> studies, IProgress<RunProgress>? progress, CancellationToken cancellation)
    {
        var settings = studies[0]._study.Settings;
        var rule = new StoppingRule(settings.Years ?? settings.MaxYears ?? 0, settings.Precision, studies[0].Case.Demand.Years.Length) { FewestYears = settings.MinYears ?? 0 };
        var reason = Simulation.Run([.. studies.Select(study => study.Case)], rule, settings.Threads ?? 1, progress, cancellation);
        return [.. studies.Select(study => study.Result(reason))];
    }

    private RunResult Result(StopReason reason)
    {
        var (settings, places, tally) = (_study.Settings, Case.Places, Case.Tally);
        var summary = SpecialStates.Summarise(_study, quantity => tally.Mean(Places.Whole, quantity) / places.Hours) with
        {
            Years = tally.Years,
            YearsWithLoss = tally.YearsWithLoss,
            StoppedBy = reason,
            Precision = tally.Precision,
            PeriodH = places.Hours,
            Elapsed = Stopwatch.GetElapsedTime(_start),
        };
        WarnOfWeakEvidence(summary, tally, settings, _study.Problems);
        bool isSampling = settings.Method == Method.Sampling;
        var estimator = new SimulationEstimator(places, tally, isSampling, hasIndependentHours: isSampling && settings.LoadUncertainty == 0) { TailLevel = settings.TailLevel ?? 0 };
        var steps = HourlyRisk.Of(places.Years, _keepsSteps && tally.HasValues ? estimator.ByStep() : []);
        return new RunResult(_study, summary, estimator.IndicesOf(Places.Whole))
        {
            Areas = places.Areas(estimator.IndicesOf),
            Buses = places.Buses(estimator.IndicesOf),
            Convergence = Case.Convergence,
            Distributions = estimator.Distributions(),
            WorstEvent = tally.Strata.Select(stratum => stratum.Years.Details.Worst).MaxBy(worst => worst?.EnergyMwh),
            WeatherYears = estimator.ByWeatherYear(),
            Hours = steps,
            Calendar = _study.HasCalendar ? CalendarRisk.Of(places.Years, steps) : [],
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
