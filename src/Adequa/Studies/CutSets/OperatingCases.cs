namespace Adequa;

/// <summary>An operating state as a study by cut sets takes it: a system of its own, or one load of the study's profile.</summary>
/// <param name="Result">What is known of it so far.</param>
/// <param name="State">Null for a load of the profile.</param>
/// <param name="Load">That load.</param>
/// <param name="ImportMw">What the chosen areas lack.</param>
internal sealed record OperatingCase(OperatingStateResult Result, OperatingState? State, (YearConditions Conditions, int Hour)? Load, double ImportMw);

/// <summary>Lists, screens and selects the operating states of a study.</summary>
internal sealed class OperatingCases(PreparedStudy study)
{
    private const int LeastHoursOfDay = 21;

    private readonly StudySettings _settings = study.Settings;
    private readonly HashSet<string>? _areas = study.Settings.ImportAreas?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries).ToHashSet();

    public OperatingCase[] List(CancellationToken cancellation)
    {
        foreach (string area in _areas?.Except(study.Grid.Areas) ?? [])
        {
            study.Problems.Error(new Site(null, Value: area), $"This is not an area.", study.Grid.Areas.Length > 0 ? $"Use some of {ProblemList.Some(study.Grid.Areas)}." : "Give the buses their area.");
        }

        var states = study.Source.OperatingStates;
        SystemValidator.CheckIds(states.Select(state => (state.Id, (InputLocation?)null)), "operating state", study.Problems);
        states.ToList().ForEach(state => new FieldCheck(study.Problems, null, $"operating state {state.Id}").Positive("weight", state.Weight, "Give more than zero."));
        study.Problems.ThrowIfErrors();
        var cases = new List<OperatingCase>(states.Count == 0 ? LoadsOfProfile() : []);
        using var each = states.GetEnumerator();
        new BatchRunner<OperatingState, OperatingCase>(each, _settings.Threads ?? 1, screened =>
        {
            cases.Add(screened);
            return true;
        }).Run(() => (state, _) => Screen(state), cancellation);
        cancellation.ThrowIfCancellationRequested();
        double total = cases.Sum(one => one.Result.Weight);
        return [.. cases.Select(one => one with { Result = one.Result with { Weight = one.Result.Weight / total } })];
    }

    public OperatingCase[] Select(OperatingCase[] cases)
    {
        OperatingCase[] accepted = [.. cases.Where(one => one.Result.RejectedFor is null)];
        var rejected = cases.Select(one => one.Result).Where(state => state.RejectedFor is not null).ToArray();
        string reasons = string.Join(", ", rejected.CountBy(state => state.RejectedFor ?? "").Select(reason => $"{reason.Value} for {reason.Key}"));
        if (accepted.Length == 0)
        {
            throw ProblemList.Refusal(default, $"Every operating state breaks a limit with nothing out: {reasons}, the first at {rejected[0].RejectedAt}.", "See `adequa flow`, or keep them with --screen false.");
        }

        if (rejected.Length > 0)
        {
            study.Problems.Warn(
                default, $"{rejected.Length} of {cases.Length} operating states, {100 * rejected.Sum(state => state.Weight):0.#} % by weight, break a limit with nothing out and are rejected: {reasons}.",
                "They tend to be the most stressed, so the risk is understated; --screen false keeps them.");
        }

        double meanMw = MeanLoadMw(accepted);
        return _settings.Select switch
        {
            StateSelection.High => [accepted.OrderByDescending(one => one.Result.LoadMw).First()],
            StateSelection.Low => [accepted.OrderBy(one => one.Result.LoadMw).First()],
            StateSelection.LargestImport => [accepted.OrderByDescending(one => one.ImportMw).First()],
            StateSelection.Average => accepted.Where(one => one.State?.Day is not null).GroupBy(one => one.State?.Day).Select(day => day.ToArray()).Where(day => day.Length >= LeastHoursOfDay)
                .MinBy(day => Math.Abs(MeanLoadMw(day) - meanMw)) ?? [accepted.OrderBy(one => Math.Abs(one.Result.LoadMw - meanMw)).First()],
            _ => accepted,
        };
    }

    /// <summary>The study of one state, with its own system.</summary>
    public static PreparedStudy Prepare(PowerSystem system, StudySettings settings) =>
        new(new Study { System = system with { Load = null }, Settings = settings }, StudyPurpose.Run);

    private static double MeanLoadMw(OperatingCase[] cases) => cases.Sum(one => one.Result.Weight * one.Result.LoadMw) / cases.Sum(one => one.Result.Weight);

    /// <summary>The first kind of violation in a flow of the given dispatch, and where it is.</summary>
    private static (string? Kind, string? Place) FaultOf(FlowResult flow)
    {
        var overloaded = flow.Branches.MaxBy(branch => branch.LoadingPu);
        (string Kind, string? Place) AtBus(string kind, params string[] limits) => (kind, flow.Buses.FirstOrDefault(bus => bus.Violations.Intersect(limits).Any())?.Id);
        (string Kind, string? Place)[] faults =
        [
            ("divergence", flow.Converged ? null : flow.Failure?.Bus), ("overload", overloaded?.LoadingPu > 1 + 1e-6 ? overloaded.Id : null),
            AtBus("active_limit", "capacity"), AtBus("reactive_limit", "q_min", "q_max"), AtBus("voltage", "v_min", "v_max"),
        ];
        return faults.FirstOrDefault(fault => fault.Place is not null);
    }

    /// <summary>A power flow leaves scaled load to the slack, whereas a study's base case scales the schedule with it.</summary>
    private static PreparedStudy WithScheduleScaled(PreparedStudy own) => own.Settings.LoadScale == 1 ? own : new(
        own.Source with { System = own.Source.System.Map(equipment => equipment is Generator unit ? unit with { PMw = unit.PMw * own.Settings.LoadScale } : equipment) }, StudyPurpose.Run);

    private OperatingCase Screen(OperatingState state)
    {
        var own = Prepare(state.CreateSystem(), _settings);
        if (!own.Grid.Buses.Select(bus => (bus.Id, bus.Area)).SequenceEqual(study.Grid.Buses.Select(bus => (bus.Id, bus.Area))))
        {
            throw ProblemList.Refusal(new Site(own.Grid.Buses[0].Origin), $"Operating state {state.Id} has other buses or areas than the study.", "Give every state the same buses, in the same order.");
        }

        var (kind, place) = _settings.Screen == false ? default
            : _settings.Network == NetworkModel.Ac ? FaultOf(new FlowStudy(WithScheduleScaled(own), []).Solve([]))
            : ("load_lost", own.IntactAtPeak().Buses.FirstOrDefault(bus => !(bus.CurtailmentMw <= Conventions.LossThresholdMw))?.Id);
        double loadMw = _settings.LoadScale * own.Grid.Buses.Sum(bus => bus.LoadMw);
        var result = new OperatingStateResult(state.Id) { Weight = state.Weight, LoadMw = loadMw, RejectedFor = place is null ? null : kind, RejectedAt = place };
        return new OperatingCase(result, state, null, ImportMw(own.Grid, [.. own.Grid.Buses.Select(bus => _settings.LoadScale * bus.LoadMw)]));
    }

    private double ImportMw(Grid grid, double[] loadMw) => grid.Buses.Zip(loadMw).Where(bus => Counts(bus.First)).Sum(bus => bus.Second * bus.First.DemandShare)
        - grid.Units.OfType<Generator>().Where(unit => Counts(grid.Buses[grid.BusIndex(unit.Bus)])).Sum(unit => unit.PMw ?? 0);

    private bool Counts(Bus bus) => _areas?.Contains(bus.Area ?? "") != false;

    /// <summary>Hours of equal loads are one state.</summary>
    private IEnumerable<OperatingCase> LoadsOfProfile()
    {
        var demand = study.Demand;
        var hours = demand.Uncertainty.Steps.SelectMany(_ => demand.Years, (step, year) => (Probability: step.Probability * year.Weight, Conditions: new YearConditions(year, step.Factor)))
            .SelectMany(year => Enumerable.Range(0, year.Conditions.Demand.Steps), (year, hour) => (year.Probability, year.Conditions, Hour: hour));
        return hours.GroupBy(hour => string.Join(' ', Loads(hour.Conditions, hour.Hour))).Select((alike, index) =>
        {
            var (_, conditions, hour) = alike.First();
            double[] loadMw = Loads(conditions, hour);
            var result = new OperatingStateResult($"load {index + 1}") { Weight = alike.Sum(one => one.Probability), LoadMw = loadMw.Sum() };
            return new OperatingCase(result, null, (conditions, hour), ImportMw(study.Grid, loadMw));
        });

        double[] Loads(YearConditions conditions, int hour)
        {
            var loadMw = new double[study.Grid.Buses.Length];
            demand.BusLoads(conditions.Demand.Rows[hour], conditions.LoadFactor, loadMw);
            return loadMw;
        }
    }
}
