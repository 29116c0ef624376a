namespace Adequa.Formats;

/// <summary>The tables of each result.</summary>
internal static class ResultTables
{
    private static readonly string[] IndexColumns = ["index", "value", "standard_error", "lower", "upper", "unit"];

    public static OutputTable[] Of(StudyResult result) => result switch
    {
        RunResult run => [new("system_indices", IndexColumns, IndexRows(run.System)), Places("area", run.Areas), Places("bus", run.Buses)],
        StateResult state => [Buses(state), Branches(state)],
        CheckResult check => Of(check.Intact),
        _ => [],
    };

    public static OutputTable Buses(StateResult state) => new(
        "bus_states",
        ["id", "island", "load_mw", "available_mw", "generation_mw", "curtailment_mw"],
        state.Buses.Select(bus => new object?[] { bus.Id, bus.Island, bus.LoadMw, bus.AvailableMw, bus.GenerationMw, bus.CurtailmentMw }));

    public static OutputTable Branches(StateResult state) => new(
        "branch_states",
        ["id", "from_bus", "to_bus", "flow_mw", "limit_mw", "binding"],
        state.Branches.Select(branch => new object?[] { branch.Id, branch.FromBus, branch.ToBus, branch.FlowMw, branch.LimitMw, branch.IsBinding }));

    private static OutputTable Places(string kind, IEnumerable<PlaceIndices> places) =>
        new($"{kind}_indices", [kind, .. IndexColumns], places.SelectMany(place => IndexRows(place.Indices), (place, row) => (object?[])[place.Id, .. row]));

    private static IEnumerable<object?[]> IndexRows(IndexSet indices) => indices.ByKey().Select(index =>
        new object?[] { index.Key, index.Value.Value, index.Value.StandardError, index.Value.Lower, index.Value.Upper, index.Value.Unit });
}
