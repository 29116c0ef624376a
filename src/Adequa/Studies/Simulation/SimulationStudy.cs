using System.Diagnostics;

namespace Adequa;

/// <summary>Runs a prepared study by one of the Monte Carlo methods.</summary>
internal sealed class SimulationStudy
{
    // A control or a tilt can settle eens in so few years that tails, buses, and the losses which it overlooks would hardly be seen. These cost a moment.
    private const int FewestBatches = 32;

    private readonly PreparedStudy _study;
    private readonly RareOutages _rare;

    /// <param name="study">What to simulate.</param>
    /// <param name="choice">Its estimator.</param>
    /// <param name="companions">How many are simulated together with it, itself included, or zero if it is not to be paired with any.</param>
    public SimulationStudy(PreparedStudy study, EstimatorChoice choice, int companions)
    {
        (_study, _rare) = (study, new RareOutages(study));
        study.Settings = study.Settings with { Estimator = choice.Estimator };
        Case = new SimulatedCase
        {
            Demand = study.Demand,
            Places = study.CreatePlaces(),
            Components = study.Grid.Components,
            Seed = study.Settings.Seed,
            CreateConsequence = () => study.CreateConsequence(cacheShare: Math.Min(1, 4.0 / companions)),
            CreateSampler = study.CreateSampler,
            KeepsSteps = companions == 0 && study.Source.System.Load is not null,
            IsPaired = companions > 0,
            Variate = choice.Estimator == Estimator.Control ? ControlChoice.Of(study) : null,
            TiltFactors = choice.TiltFactors,
            YearsForRareOutages = _rare.YearsFor,
            MeanEventsPerYear = RunChoice.MeanEventsPerYear(study) * (choice.TiltFactors is null ? 1 : 8),
            Effort = study.Settings.Flows == NetworkModel.Ac ? 50 : 1,
        };
    }

    public SimulatedCase Case { get; }

    /// <summary>Runs some studies through the same years, with one estimator, by the stopping rule of the first.</summary>
    /// <param name="studies">What to run.</param>
    /// <param name="referenceOf">Null for one study alone. Else they are paired, and this gives each the one beside which its loss may be negligible.</param>
    /// <param name="progress">Told of progress.</param>
    /// <param name="cancellation">Ends the run early.</param>
    public static (RunResult Result, SimulatedCase Case)[] Run(IReadOnlyList<PreparedStudy> studies, Func<int, int?>? referenceOf, IProgress<RunProgress>? progress, CancellationToken cancellation)
    {
        long start = Stopwatch.GetTimestamp();
        var (settings, weatherYears) = (studies[0].Settings, studies[0].Demand.Years.Length);
        var stage = new Stage(JobKind.Simulation, studies, arePaired: referenceOf is not null);
        var choice = stage.Saved is { } saved ? Resumed(EstimatorChoice.Transfer(saved, null), studies, cancellation) : Choose(studies, cancellation);
        SimulationStudy[] all = [.. studies.Select(study => new SimulationStudy(study, choice, referenceOf is null ? 0 : studies.Count))];
        for (int index = 0; index < all.Length && referenceOf is not null; index++)
        {
            all[index].Case.Groups = new YearGroups(all[index].Case.Places, weatherYears, YearGroups.GroupsPerWeatherYear(all.Sum(one => one.Case.Places.Count), weatherYears));
            all[index].Case.Reference = referenceOf(index) is { } reference ? all[reference].Case : null;
        }

        var rule = new StoppingRule(settings.Years ?? settings.MaxYears ?? 0, settings.Precision, weatherYears) { FewestYears = settings.MinYears ?? (choice.Estimator != Estimator.Plain ? FewestBatches * all[0].Case.YearsPerBatch : 0) };
        var reason = new SimulationRounds(all, choice, rule, progress).Run(stage, cancellation);
        if (all[0].Case.Tally.Years > rule.MostYears)
        {
            studies[0].Problems.Warn(default, $"The checkpoint holds {all[0].Case.Tally.Years} years, more than were asked for, and the result is that of them all.");
        }

        return [.. all.Select(study => (study.Result(reason, Stopwatch.GetElapsedTime(start)), study.Case))];
    }

    /// <param name="pending">Further years that are not merged yet.</param>
    public PartialResult SoFar(SimulatedBatch? pending)
    {
        var tally = pending is null ? Case.Tally : Case.CreateTally();
        if (pending is not null)
        {
            tally.Merge(Case.Tally);
            tally.Merge(pending.Tally);
        }

        var estimator = EstimatorOf(tally);
        var losing = _study.Grid.Buses.Select((bus, index) => (bus.Id, Place: Case.Places.FirstBus + index)).Where(bus => tally.PlainMean((bus.Place, Quantity.Energy)) > 0);
        return new PartialResult(_study.Source.CaseName, estimator.IndicesOf(Places.Whole), [.. losing.Select(bus => new PlaceIndices(bus.Id, estimator.IndicesOf(bus.Place)))]) { Years = tally.Years };
    }

    /// <summary>Years cannot be added to by another estimator than their own.</summary>
    private static EstimatorChoice Resumed(EstimatorChoice stored, IReadOnlyList<PreparedStudy> studies, CancellationToken cancellation)
    {
        var (study, name) = (studies[0], stored.Estimator.ToString().ToLowerInvariant());
        if (study.Settings.Estimator is { } asked && asked != stored.Estimator)
        {
            throw ProblemList.Refusal(default, $"The checkpoint's years were simulated for the estimator {name}, and cannot serve another.", $"Set --estimator {name}, or choose another folder.");
        }

        if ((study.Settings.Years is not null || stored.Estimator == Estimator.Plain) && study.Settings.Estimator is null && Choose(studies, cancellation).Estimator is var fresh && fresh != stored.Estimator)
        {
            study.Problems.Warn(default, $"The run goes on with the checkpoint's estimator, {name}, where a new one would be {fresh.ToString().ToLowerInvariant()}.");
        }

        return stored;
    }

    private static EstimatorChoice Choose(IReadOnlyList<PreparedStudy> studies, CancellationToken cancellation)
    {
        try
        {
            return EstimatorChoice.For(studies, cancellation);
        }
        catch (OperationCanceledException)
        {
            // No year will be run either.
            return new EstimatorChoice(Estimator.Plain);
        }
    }

    private SimulationEstimator EstimatorOf(SimulationTally tally)
    {
        bool isSampling = _study.Settings.Method == Method.Sampling;
        return new(Case.Places, tally, isSampling, hasIndependentHours: isSampling && _study.Settings.LoadUncertainty == 0) { TailLevel = _study.Settings.TailLevel ?? 0 };
    }

    private RunResult Result(StopReason reason, TimeSpan elapsed)
    {
        var (settings, places, tally) = (_study.Settings, Case.Places, Case.Tally);
        var summary = SpecialStates.Summarise(_study, quantity => tally.PlainMean((Places.Whole, quantity)) / places.Hours) with
        {
            Years = tally.Years,
            YearsWithLoss = tally.YearsWithLoss,
            StoppedBy = reason,
            Precision = tally.Precision,
            PeriodH = places.Hours,
            Elapsed = elapsed,
        };
        var estimator = EstimatorOf(tally);
        var steps = HourlyRisk.Of(places.Years, Case.KeepsSteps && tally.HasValues ? estimator.ByStep() : []);
        var system = estimator.IndicesOf(Places.Whole);
        WarnOfWeakEvidence(summary, system.Eens);
        _study.Settings = settings with { Estimator = settings.Estimator == Estimator.Control && !tally.UsesControl ? Estimator.Plain : settings.Estimator };
        return new RunResult(_study, summary, system)
        {
            Attribution = estimator.Attribution(system.Eens),
            Areas = places.Areas(estimator.IndicesOf),
            Buses = places.Buses(estimator.IndicesOf),
            Convergence = Case.Convergence,
            Distributions = estimator.Distributions(),
            WorstEvent = tally.Details.Select(weatherYear => weatherYear.Years.Worst).MaxBy(worst => worst?.EnergyMwh),
            WeatherYears = estimator.ByWeatherYear(),
            Hours = steps,
            Calendar = _study.HasCalendar ? CalendarRisk.Of(places.Years, steps) : [],
        };
    }

    private void WarnOfWeakEvidence(RunSummary run, Estimate? eens)
    {
        var (settings, problems, tally) = (_study.Settings, _study.Problems, Case.Tally);
        string runLonger = settings.Years is null ? "Raise --max-years." : "Simulate more years.";
        if (!run.Complete)
        {
            problems.Warn(default, $"The run was interrupted after {run.Years} years{(tally.HasValues ? "" : ", too few for any index")}.");
            runLonger = "";
        }

        if (eens is null || run.UnsolvedProbability > 0.999)
        {
            return;
        }

        if (eens.Value == 0)
        {
            problems.Warn(default, $"No loss was seen in {run.Years} years. That does not make the risk zero: the upper bounds hold with 95 % confidence.", runLonger);
        }
        else if (Case.TiltFactors is not null && tally.EffectiveYearsWithLoss < SimulationTally.FewestYearsWithLoss)
        {
            problems.Warn(default, $"The weighted losses count for only {tally.EffectiveYearsWithLoss:F0} equal years, too few for the standard errors to be trusted.", runLonger);
        }
        else if (Case.TiltFactors is null && run.YearsWithLoss < SimulationTally.FewestYearsWithLoss)
        {
            problems.Warn(default, $"Only {run.YearsWithLoss} years had a loss, too few for the standard errors to be trusted.", runLonger);
        }

        if (Case.TiltFactors is not null && Case.Places.MeasuresEvents && eens.Value > 0 && run.YearsWithLoss < SimulationTally.FewestYearsWithLoss)
        {
            problems.Warn(
                default, $"Days with loss, tails and the sizes of events come from unweighted years, and only {run.YearsWithLoss} of those had a loss.", "Use --estimator plain with more years for them.");
        }

        if (_study.Source.Settings.Estimator == Estimator.Control && !tally.UsesControl)
        {
            problems.Warn(default, $"The control is not used, since only {tally.YearsWithDifference} years differ from it: too few to know by how much.", runLonger);
        }

        if (run.Complete)
        {
            _rare.Warn(tally.Years, eens, runLonger);
        }

        if (run is { StoppedBy: StopReason.MaxYears, Precision: { } reached } && reached > settings.Precision)
        {
            problems.Warn(default, $"The run stopped at its limit of {run.Years} years with a precision of {100 * reached:G2} %, short of {100 * settings.Precision:G3} %.", runLonger);
        }
    }
}
