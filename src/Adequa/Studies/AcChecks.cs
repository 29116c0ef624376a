namespace Adequa;

/// <summary>Checks that a system has what AC equations need.</summary>
internal static class AcChecks
{
    /// <param name="system">What to check.</param>
    /// <param name="problems">Gets one error for each missing column.</param>
    /// <param name="needsVoltageLimits">False for a power flow.</param>
    /// <param name="needsReactiveLimits">False for a power flow that does not enforce them.</param>
    public static void Check(PowerSystem system, ProblemList problems, bool needsVoltageLimits, bool needsReactiveLimits)
    {
        var buses = system.Buses.Select(bus => (bus.Id, bus.Origin, Row: bus)).ToArray();
        var units = system.Sources.Where(source => source is { InService: true } and (Generator or Compensator) && needsReactiveLimits).Select(source => (source.Id, source.Origin, Row: source)).ToArray();
        var branches = system.Branches.Where(branch => branch.InService).Select(branch => (branch.Id, branch.Origin, Row: branch)).ToArray();
        bool followsOwnSeries = system.Load?.Series.Any(series => series.Scope != LoadScope.PerUnit) == true && system.Buses.All(bus => bus.LoadMvar is null);
        Require(buses, "bus", "load_mvar", bus => bus.LoadMvar is null && (bus.LoadMw != 0 || followsOwnSeries));
        Require(buses, "bus", "v_min_pu", bus => needsVoltageLimits && bus.VMinPu is null);
        Require(buses, "bus", "v_max_pu", bus => needsVoltageLimits && bus.VMaxPu is null);
        Require(units, "unit", "q_min_mvar", unit => unit.QMinMvar is null);
        Require(units, "unit", "q_max_mvar", unit => unit.QMaxMvar is null);
        Require(branches, "branch", "r_pu", branch => branch.RPu is null);
        Require(branches, "branch", "x_pu", branch => branch.XPu is null);
        if (branches.Length > 0 && branches.All(branch => branch.Row.BPu is null))
        {
            problems.Warn(default, $"No branch has a b_pu, so line charging is taken as zero.", "Give it, or 0 if that is meant.");
        }

        void Require<T>((string Id, InputLocation? Origin, T Row)[] rows, string kind, string column, Func<T, bool> lacks)
        {
            if (rows.Where(row => lacks(row.Row)).ToArray() is [var first, ..] lacking)
            {
                problems.Error(
                    new Site(first.Origin, column), $"An AC network needs {column}, which is missing for {kind} {ProblemList.Some(lacking.Select(row => row.Id))}.",
                    "Give it, or use a DC network.");
            }
        }
    }
}
