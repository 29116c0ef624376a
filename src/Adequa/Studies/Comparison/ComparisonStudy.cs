using System.Diagnostics;

namespace Adequa;

/// <summary>Runs every scenario in every year of the plan, and sets each against the first.</summary>
internal sealed class ComparisonStudy(Study study)
{
    private const int MostCases = 5000;

    private readonly long _start = Stopwatch.GetTimestamp();
    private readonly ProblemList _problems = new(study.Warnings);
    private readonly PlanSettings _plan = study.Settings.Plan;
    private readonly IReadOnlyList<Scenario> _scenarios = study.Scenarios.Count > 0 ? study.Scenarios : [new() { Name = "base" }];

    private int YearCount => _plan.Years.Count;

    public ComparisonResult Run(IProgress<RunProgress>? progress, CancellationToken cancellation)
    {
        var cases = Prepare();
        var (runs, precision) = PairedRuns.Run(cases, index => index % YearCount, progress, cancellation);
        GatherProblems([.. runs.Select(run => run.Result.Warnings)]);
        var byScenario = runs.Chunk(YearCount).ToArray();
        var weights = WeightsOf(runs);
        var appraisals = new Dictionary<string, Appraisal>();
        foreach (var (scenario, own) in _scenarios.Zip(byScenario))
        {
            appraisals[scenario.Name] = Appraisal.Of(scenario, appraisals.GetValueOrDefault(scenario.From ?? ""), PlanOf(scenario), [.. own.Select(run => run["interruption_cost"])]);
        }

        var least = appraisals.Values.MinBy(appraisal => appraisal.Total?.Value)?.Total;
        var results = new List<ScenarioResult>();
        foreach (var (position, (scenario, own)) in _scenarios.Zip(byScenario).Index())
        {
            var (plan, mustTakeMw) = (PlanOf(scenario), cases[position * YearCount].Grid is var grid ? grid.MustTake.Sum(unit => grid.Units[unit] is WindFarm farm ? farm.Turbines * farm.TurbineMw : 0) : 0);
            var before = byScenario[position > 0 && scenario.Sweep?.Name is { } sweep && _scenarios[position - 1].Sweep?.Name == sweep ? position - 1 : Math.Max(0, results.FindIndex(result => result.Name == scenario.From))];
            var (earlier, appraisal) = (appraisals.GetValueOrDefault(scenario.From ?? ""), appraisals[scenario.Name]);
            ScenarioYear[] years = [.. own.Select((run, index) => YearOf(_plan.Years[index], run, byScenario[0][index], weights) with { Dricb = Dricb(before[index], run) })];
            var (forOperator, forOwner) = plan.Wind.Benefits(mustTakeMw, Appraisal.PresentValue(plan, [.. own.Select(run => run["wind_accepted"])]), Appraisal.Annuity(plan.DiscountRate, plan.LifeYears), appraisal.Total);
            int? unacceptable = years.FirstOrDefault(year => year.Zone == ReliabilityZone.SignificantDegradation)?.Year;
            results.Add(new ScenarioResult(scenario.Name, years)
            {
                Economics = IndexSet.From(
                [
                    .. appraisal.PresentValues(least), .. results.Count > 0 ? appraisal.BenefitOver(appraisals[_scenarios[0].Name]) : [],
                    ("operator_benefit", forOperator?.ToEstimate("currency")), ("owner_benefit", forOwner?.ToEstimate("currency")),
                ]),
                MustTakeMw = mustTakeMw,
                From = scenario.From,
                Sweep = scenario.Sweep,
                Step = IndexSet.From(earlier is null ? [] : appraisal.BenefitOver(earlier)),
                UnacceptableYear = unacceptable,
                DeferralYears = (unacceptable ?? (_plan.Years[^1] + 1)) - results.FirstOrDefault()?.UnacceptableYear,
            });
        }

        WarnOfEconomics(runs[0], appraisals.Values);
        var summary = new RunSummary
        {
            Years = runs.Max(run => run.Result.Run.Years),
            StoppedBy = runs.Min(run => run.Result.Run.StoppedBy),
            IsApproximate = runs.Any(run => run.Result.Run.IsApproximate),
            Precision = precision,
            UnsolvedProbability = runs.Max(run => run.Result.Run.UnsolvedProbability),
            PeriodH = runs[0].Result.Run.PeriodH,
            Elapsed = Stopwatch.GetElapsedTime(_start),
        };
        return new ComparisonResult(cases[0].Settings, _problems, study, summary) { Scenarios = results, Hosting = [.. HostingResult.Of(results, _plan.Wind.HostingLimitMwh)] };
    }

    private static IndexSet Difference(IndexSet own, Func<Estimate, Uncertain?> pairOwn, IndexSet other, Func<Estimate, Uncertain?> pairOther) =>
        IndexSet.From(own.ByKey().Join(other.ByKey(), index => index.Key, index => index.Key, (one, two) => (one.Key, (pairOwn(one.Value) - pairOther(two.Value))?.ToEstimate(one.Value.Unit))));

    private Estimate? Dricb(PairedRun before, PairedRun after)
    {
        double RespondedMwh(PairedRun run) => (run["reduced_energy"]?.Value ?? 0) + (_plan.ShiftedWeight * (run["shifted_energy"]?.Value ?? 0));
        double furtherMwh = RespondedMwh(after) - RespondedMwh(before);
        return Math.Abs(furtherMwh) > 1e-9 ? ((before["interruption_cost"] - after["interruption_cost"]) / furtherMwh)?.ToEstimate("currency/MWh") : null;
    }

    private PlanSettings PlanOf(Scenario scenario) => (scenario.Settings?.Plan ?? _plan) with { Years = _plan.Years };

    private PreparedStudy[] Prepare()
    {
        SettingsValidator.Validate(study.Settings, _problems);
        CheckScenarios();
        _problems.ThrowIfErrors();
        var cases = new List<PreparedStudy>();
        var found = new List<IReadOnlyList<Problem>>();
        foreach (var (scenario, year) in _scenarios.SelectMany(_ => _plan.Years, (scenario, year) => (scenario, year)))
        {
            var (own, common, plan) = (scenario.Settings ?? study.Settings, study.Settings, PlanOf(scenario));
            var settings = own with
            {
                LoadScale = own.LoadScale * Math.Pow(1 + plan.LoadGrowth, year - 1),
                CapacityScale = own.CapacityScale * Math.Pow(1 + plan.CapacityGrowth, year - 1),
                Seed = common.Seed,
                Estimator = common.Estimator,
                Attribution = common.Attribution ?? false,
                Threads = common.Threads,
                Precision = common.Precision,
                Years = common.Years,
                MinYears = common.MinYears,
                MaxYears = common.MaxYears,
            };
            try
            {
                cases.Add(RunStudy.Prepare(study with { System = scenario.System ?? study.System, Settings = settings, Warnings = [], CaseName = YearCount > 1 ? $"{scenario.Name}, year {year}" : scenario.Name }));
                found.Add([]);
            }
            catch (InvalidInputException refusal)
            {
                found.Add(refusal.Problems);
            }
        }

        GatherProblems(found);
        _problems.ThrowIfErrors();
        return [.. cases];
    }

    private void CheckScenarios()
    {
        SystemValidator.CheckIds(_scenarios.Select(scenario => (scenario.Name, scenario.Origin)), "scenario", _problems);
        foreach (var (index, scenario) in _scenarios.Index())
        {
            var check = new FieldCheck(_problems, scenario.Origin, $"scenario {scenario.Name}");
            check.Require("from", scenario.From, scenario.From is null || _scenarios.Take(index).Any(earlier => earlier.Name == scenario.From), "is not an earlier scenario", "List the stages in order.");
            foreach (var (key, amount) in new[] { ("investment", scenario.Investment), ("instalment", scenario.Instalment), ("upkeep", scenario.UpkeepPerYr), ("added-mw", scenario.AddedMw ?? 0) })
            {
                check.Require(key, amount, Math.Abs(amount) <= 1e15, "is not a number of a usable size", "Give a number.");
            }

            check.Require("instalments", scenario.Instalments, scenario.Instalments is >= 0 and <= 200 && (scenario.Instalments == 0) == (scenario.Instalment == 0), "does not fit its instalment", "Give both the amount and how many there are.");
            check.Require("system", null, scenario.System is null || study.OperatingStates.Count == 0, "is changed, but the operating states have systems of their own", "Compare settings only, or give one grid.");
        }

        if ((long)_scenarios.Count * YearCount > MostCases)
        {
            _problems.Error(default, $"{_scenarios.Count} scenarios in {YearCount} years are more than {MostCases} runs.", "Sweep fewer values, or study fewer years.");
        }

        if (_scenarios.Count == 1 && YearCount == 1)
        {
            _problems.Error(default, $"There is nothing to compare.", "List scenarios in the study file, as `adequa new rts-facts` shows, or set --plan-years and --load-growth.");
        }
    }

    /// <summary>A problem of some cases only is told once, with their names. Problems that differ only in their figures are told by the first.</summary>
    private void GatherProblems(List<IReadOnlyList<Problem>> byCase)
    {
        var all = byCase.SelectMany((problems, index) => problems.Select(problem => (Problem: problem, Case: index)));
        foreach (var same in all.GroupBy(one => (one.Problem.Location, one.Problem.Column, one.Problem.IsError ? one.Problem.Message : string.Concat(one.Problem.Message.Where(char.IsLower)))))
        {
            var (problem, first) = same.First();
            int[] cases = [.. same.Select(one => one.Case).Distinct()];
            bool isCommon = cases.Length == byCase.Count && same.All(one => one.Problem == problem);
            string year = YearCount > 1 && !problem.IsError ? FormattableString.Invariant($", year {_plan.Years[first % YearCount]}") : "";
            string more = cases.Length > 1 && !problem.IsError ? FormattableString.Invariant($" (and likewise in {cases.Length - 1} more)") : "";
            _problems.Add([isCommon ? problem : problem with { Message = $"In scenario {_scenarios[first / YearCount].Name}{year}{more}: {problem.Message}" }]);
        }
    }

    /// <summary>For each index of LINWRI, its weight over the reference's value in the first year. Empty if that cannot be had.</summary>
    private (string Key, Uncertain Weight, Uncertain Reference)[] WeightsOf(PairedRun[] runs)
    {
        // AAOD, the average annual outage duration, is the hours with any shedding.
        var weights = _plan.Weights.Where(weight => weight.Value > 0).Select(weight => (Key: weight.Key == "aaod" ? "lole" : weight.Key, weight.Value)).ToArray();
        if (weights.FirstOrDefault(weight => runs.Any(run => run[weight.Key] is null) || runs[0][weight.Key] is { Value: 0 }).Key is { } missing)
        {
            _problems.Warn(default, $"LINWRI is omitted, because {missing} is {(runs[0][missing] is { Value: 0 } ? "zero in the reference" : "not an index of every scenario")}.", "Weigh other indices.");
            return [];
        }

        return [.. weights.Select(weight => (weight.Key, (Uncertain)(weight.Value / weights.Sum(one => one.Value)), runs[0][weight.Key].GetValueOrDefault()))];
    }

    private ScenarioYear YearOf(int year, PairedRun run, PairedRun reference, (string Key, Uncertain Weight, Uncertain Reference)[] weights)
    {
        // As Σ ρ (ref − I) / ref, so that the reference scores exactly zero.
        var linwri = weights.Length == 0 ? null : Uncertain.Sum(weights.Select(index => index.Weight * (index.Reference - run[index.Key].GetValueOrDefault()) / index.Reference)).ToEstimate("1");
        bool isReference = run == reference;
        return new ScenarioYear(year, run.Result)
        {
            Difference = isReference ? new() : Difference(run.Result.System, run.OfSystem, reference.Result.System, reference.OfSystem),
            BusDifferences = isReference ? [] : [.. run.Result.Buses.Index().Join(reference.Result.Buses.Index(), bus => bus.Item.Id, bus => bus.Item.Id, (own, other) => new PlaceIndices(
                own.Item.Id, Difference(own.Item.Indices, estimate => run.AtBus(own.Index, estimate), other.Item.Indices, estimate => reference.AtBus(other.Index, estimate))))],
            Linwri = linwri,
            Zone = linwri?.Value switch
            {
                null => null,
                > 0 => ReliabilityZone.Improvement,
                0 => ReliabilityZone.Unchanged,
                var level => level <= _plan.UnacceptableLinwri ? ReliabilityZone.SignificantDegradation : ReliabilityZone.ModerateDegradation,
            },
        };
    }

    private void WarnOfEconomics(PairedRun first, IEnumerable<Appraisal> appraisals)
    {
        if (appraisals.Any(appraisal => appraisal is { Risk: null } && appraisal.Investment + appraisal.Upkeep != 0))
        {
            _problems.Warn(default, $"Lost load has no price, so no benefit is set against the costs.", "Give the buses a cost, or set --cost-per-mwh.");
        }
        else if (first.Result.Run.PeriodH < Conventions.ShortestYearH && appraisals.Any(appraisal => appraisal.Risk is not null))
        {
            _problems.Warn(default, $"Present values take the profile's {first.Result.Run.PeriodH} hours to hold all of a year's risk.");
        }

        if (YearCount > 1 && _scenarios.All(scenario => PlanOf(scenario) is { LoadGrowth: 0, CapacityGrowth: 0 }))
        {
            _problems.Warn(default, $"Nothing grows, so all years of the plan are alike.", "Set --load-growth.");
        }
    }
}
