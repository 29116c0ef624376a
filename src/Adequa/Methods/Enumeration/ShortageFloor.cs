namespace Adequa;

/// <summary>
/// What the want of capacity alone loses, which no passive network can lessen. It is known for all states together by
/// convolution, so what the visited states leave of it is a lower bound on what the others lose.
/// </summary>
internal sealed class ShortageFloor
{
    private readonly StateSpace _space;
    private readonly double _usualMw;

    // The loads, falling, and the hours and energy of all before each.
    private readonly double[] _negatedLoadsMw;
    private readonly (double Hours, double EnergyMwh)[] _before;

    private ShortageFloor(StateSpace space, Demand demand, CapacityTable table, double usualMw)
    {
        (_space, _usualMw) = (space, usualMw);
        var loads = demand.Years.SelectMany(year => year.NetMw, (year, netMw) => (NetMw: netMw, Hours: year.Weight * year.StepH))
            .SelectMany(_ => demand.Uncertainty.Steps, (load, step) => (Mw: load.NetMw * step.Factor, Hours: step.Probability * load.Hours))
            .OrderByDescending(load => load.Mw).ToArray();
        _negatedLoadsMw = [.. loads.Select(load => -load.Mw)];
        (double Hours, double EnergyMwh) sum = default;
        _before = [sum, .. loads.Select(load => sum = (sum.Hours + load.Hours, sum.EnergyMwh + (load.Hours * load.Mw)))];
        Whole = (table.Levels.Sum(level => level.Probability * At(level.Mw).Hours), table.Levels.Sum(level => level.Probability * At(level.Mw).EnergyMwh));
    }

    /// <summary>The expectation over all states.</summary>
    public (double Hours, double EnergyMwh) Whole { get; }

    /// <summary>Null where capacities depend on the hour or would have to be rounded. Events are left out, which only lowers it.</summary>
    public static ShortageFloor? For(StateSpace space, Demand demand)
    {
        var grid = space.Grid;
        bool isPassive = grid.Connections.All(connection => connection is not (Branch { RPu: < 0 } or Branch { GFromPu: < 0 } or Branch { GToPu: < 0 } or DcLine { LossMw: < 0 })) && grid.Buses.All(bus => bus is { ShuntMw: >= 0, DemandShare: 1, Contract.Share: 0 });
        if (!isPassive || grid.Farms.Length > 0 || grid.VariesByHour)
        {
            return null;
        }

        var chains = grid.Components.Where(component => component.Owner is PowerSource).ToLookup(component => component.Elements[0], component => component.Chain);
        var fleet = new Fleet(grid.UnitCapacityMw.Select((capacityMw, unit) => (capacityMw, CapacityLevel.Of(capacityMw, chains[unit]))), []);
        double usualMw = grid.UnitCapacityMw.Sum() - space.Groups.Sum(group => LostMw(grid, group, group.Usual));
        return fleet.IsRounded ? null : new ShortageFloor(space, demand, fleet.Table(Rounding.Apportion), usualMw);
    }

    public (double Hours, double EnergyMwh) Of(ReadOnlySpan<int> key)
    {
        double capacityMw = _usualMw;
        for (int index = 0; index < key.Length; index += 2)
        {
            var group = _space.Groups[key[index]];
            capacityMw -= LostMw(_space.Grid, group, key[index + 1]) - LostMw(_space.Grid, group, group.Usual);
        }

        return At(capacityMw);
    }

    private static double LostMw(Grid grid, ComponentGroup group, int state) =>
        group.IsUnit ? grid.UnitCapacityMw[grid.Components[group.Members[0]].Elements[0]] * group.Members.Length * (1 - group.Chain.AvailableShares[state]) : 0;

    private (double Hours, double EnergyMwh) At(double capacityMw)
    {
        int found = _negatedLoadsMw.AsSpan().BinarySearch(-(capacityMw + Conventions.LossThresholdMw));
        var (hours, energyMwh) = _before[found < 0 ? ~found : found];
        return (hours, energyMwh - (hours * capacityMw));
    }
}
