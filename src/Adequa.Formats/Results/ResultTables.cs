namespace Adequa.Formats;

/// <summary>The tables of each result.</summary>
internal static class ResultTables
{
    public static readonly string[] IndexColumns = ["index", "value", "standard_error", "lower", "upper", "unit", "standard_deviation"];

    public static OutputTable[] Of(StudyResult result) => result switch
    {
        RunResult run =>
        [
            new("system_indices", IndexColumns, IndexRows(run.System)), Places("area", run.Areas), Places("bus", run.Buses), Convergence(run), OutageTable(run), Maxima(run), Depths(run),
            .. AttributionTables.Of(run.Attribution), .. TimeTables.Of(run), Places("weather_year", run.WeatherYears), Cuts(run), OperatingStates(run), Places("strategy", run.CutSets?.Ranking ?? []), Hours("load_curve", run.Hours), Hours("load_duration_curve", run.Hours.OrderByDescending(hour => hour.LoadMw)),
        ],
        ComparisonResult comparison => ComparisonJson.Tables(comparison),
        ReplayResult replay => TimeTables.Of(replay),
        CreditResult credit => [new("credit", IndexColumns, IndexRows(IndexSet.From([.. Credits(credit).ByKey().Select(one => (one.Key, (Estimate?)one.Value)), .. credit.Needs.DistinctBy(need => need.Index).Select(need => ($"firm_for_{need.Index}", (Estimate?)need.Firm))])))],
        WindResult wind => [.. WindJson.Tables(wind)],
        StateResult state => [Buses(state), Branches(state), Steps(state)],
        FlowResult flow => [Buses(flow), Branches(flow)],
        CheckResult check => Of(check.Intact),
        _ => [],
    };

    public static OutputTable Inputs(StudyResult result) => new("inputs", ["file", "sha256"], result.Provenance.Inputs.Select(input => new object?[] { input.File, input.Sha256 }));

    public static IndexSet Credits(CreditResult credit) => IndexSet.From([("without", credit.Without), ("with", credit.With), ("elcc", credit.Elcc), ("efc", credit.Efc)]);

    public static OutputTable Buses(StateResult state) => new(
        "bus_states",
        ["id", "island", "load_mw", "export_mw", "available_mw", "generation_mw", "curtailment_mw", "vm_pu", "va_deg", "generation_mvar", "curtailment_q_mw", "var_shortage_mvar", "binding"],
        state.Buses.Select(bus => new object?[]
        {
            bus.Id, bus.Island, bus.LoadMw, bus.ExportMw, bus.AvailableMw, bus.GenerationMw, bus.CurtailmentMw, bus.VmPu, bus.VaDeg, bus.GenerationMvar, bus.ReactiveCurtailmentMw, bus.VarShortageMvar,
            bus.VmPu is null ? null : bus.BindingLimits,
        }));

    public static OutputTable Branches(StateResult state) => new(
        "branch_states",
        ["id", "from_bus", "to_bus", "flow_mw", "flow_mvar", "limit_mw", "loading_pu", "added_x_pu", "binding"],
        state.Branches.Select(branch => new object?[] { branch.Id, branch.FromBus, branch.ToBus, branch.FlowMw, branch.FlowMvar, branch.LimitMw, branch.LoadingPu, branch.AddedXPu, branch.IsBinding }));

    public static OutputTable Steps(StateResult state) => new("steps", ["violation", "action", "effect"], state.Steps.Select(step => new object?[] { step.Violation, step.Action, step.Effect }));

    public static OutputTable Buses(FlowResult flow) => new(
        "bus_flows",
        ["id", "type", "island", "vm_pu", "va_deg", "generation_mw", "generation_mvar", "load_mw", "load_mvar", "violations"],
        flow.Buses.Select(bus => new object?[] { bus.Id, bus.Type, bus.Island, bus.VmPu, bus.VaDeg, bus.GenerationMw, bus.GenerationMvar, bus.LoadMw, bus.LoadMvar, bus.Violations }));

    public static OutputTable Branches(FlowResult flow) => new(
        "branch_flows",
        ["id", "from_bus", "to_bus", "from_mw", "from_mvar", "to_mw", "to_mvar", "loading_pu"],
        flow.Branches.Select(branch => new object?[] { branch.Id, branch.FromBus, branch.ToBus, branch.FromMw, branch.FromMvar, branch.ToMw, branch.ToMvar, branch.LoadingPu }));

    public static OutputTable Convergence(RunResult run) => new(
        "convergence",
        ["years", "lole", "lole_standard_error", "eens", "eens_standard_error"],
        run.Convergence.Select(point => new object?[] { point.Years, point.Lole.Value, point.Lole.StandardError, point.Eens.Value, point.Eens.StandardError }));

    public static OutputTable Maxima(RunResult run) => new(
        "maxima",
        ["bus", "quantity", "value", "unit", "outages", "probability", "frequency_per_yr"],
        (run.Enumeration?.Maxima ?? []).Select(worst => new object?[] { worst.Bus, worst.Quantity, worst.Value, worst.Unit, worst.Outages, worst.Probability, worst.FrequencyPerYr }));

    public static OutputTable Depths(RunResult run) => new(
        "curtailment_depth",
        ["bus", "at_least_pu", "probability", "state_frequency"],
        (run.Enumeration?.Depths ?? []).Select(depth => new object?[] { depth.Bus, depth.AtLeastPu, depth.Probability, depth.StateFrequency }));

    public static OutputTable Cuts(RunResult run) => new(
        "cuts",
        ["bus", "outages", "frequency", "duration_h", "interrupted_mw", "eens_mwh", "cost", "blackout"],
        (run.CutSets?.Cuts ?? []).Select(cut => new object?[] { cut.Bus, cut.Outages, cut.Frequency, cut.DurationH, cut.InterruptedMw, cut.EensMwh, cut.Cost, cut.Blackout }));

    public static OutputTable OperatingStates(RunResult run) => new(
        "operating_states",
        ["id", "weight", "load_mw", "rejected_for", "rejected_at", "contingencies", "blackouts", "overvoltages", "frequency", "hours", "interrupted_mw", "eens_mwh", "cost"],
        (run.CutSets?.States ?? []).Select(state => new object?[]
        {
            state.Id, state.Weight, state.LoadMw, state.RejectedFor, state.RejectedAt, state.Contingencies, state.Blackouts, state.Overvoltages, state.Frequency, state.Hours, state.InterruptedMw, state.EensMwh, state.Cost,
        }));

    private static OutputTable OutageTable(RunResult run) => new(
        "capacity_outage_table",
        ["outage_mw", "available_mw", "probability", "cumulative_probability", "cumulative_frequency_per_yr"],
        run.CapacityOutageTable.Select(row => new object?[] { row.OutageMw, row.AvailableMw, row.Probability, row.CumulativeProbability, row.CumulativeFrequencyPerYr }));

    private static OutputTable Hours(string name, IEnumerable<HourlyRisk> hours) =>
        new(name, ["hour", "load_mw", "lolp", "edns_mw"], hours.Select((hour, index) => new object?[] { index + 1, hour.LoadMw, hour.Lolp, hour.EdnsMw }));

    private static OutputTable Places(string kind, IEnumerable<PlaceIndices> places) =>
        new($"{kind}_indices", [kind, .. IndexColumns], places.SelectMany(place => IndexRows(place.Indices), (place, row) => (object?[])[place.Id, .. row]));

    public static IEnumerable<object?[]> IndexRows(IndexSet indices) => indices.ByKey().Select(index =>
        new object?[] { index.Key, index.Value.Value, index.Value.StandardError, index.Value.Lower, index.Value.Upper, index.Value.Unit, index.Value.StandardDeviation });
}
