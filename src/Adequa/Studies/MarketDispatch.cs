using System.Numerics;

namespace Adequa;

/// <summary>One hour of a market, in MW.</summary>
/// <param name="Consumption">By area.</param>
/// <param name="Production">By area.</param>
/// <param name="NetExport">By area, over its borders within the grid. Empty if the market gives none.</param>
/// <param name="Imports">By exchange.</param>
internal sealed record MarketHour(Dictionary<string, double> Consumption, Dictionary<string, double> Production, Dictionary<string, double> NetExport, Dictionary<string, double> Imports);

/// <summary>Scales a base case to an hour of a market, and solves it with area interchange and tap control.</summary>
internal static class MarketDispatch
{
    private const int MostFlows = 40;
    private const double ToleranceMw = 0.1;

    // That of a power factor of 0.95, for an exchange that the base case has idle.
    private const double DefaultMvarPerMw = 0.3287;

    /// <summary>Each hour starts from the dispatch and the taps that the one before has left, as an operator's would.</summary>
    public static PowerSystem[] SolveDay(PowerSystem baseCase, IEnumerable<MarketHour> hours)
    {
        var before = baseCase;
        return [.. hours.Select(hour => before = Solve(baseCase with { Generators = before.Generators, Branches = before.Branches }, hour))];
    }

    /// <summary>If a flow diverges, the case is given as it then stands, and screening rejects it.</summary>
    private static PowerSystem Solve(PowerSystem system, MarketHour hour)
    {
        var areaOf = system.Buses.ToDictionary(bus => bus.Id, bus => bus.Area ?? "");
        system = Scale(system, hour, areaOf);
        for (int round = 0; round < MostFlows; round++)
        {
            var grid = new Grid(Exchanges.Lower(system) with { Events = [] }, new GridView { CanFail = _ => false });
            var network = new AcNetwork(grid, RatingSet.Normal);
            var flow = new FlowSchedule(grid, network, [.. grid.Elements.Select(_ => 1.0)], 1, null);
            if (!flow.Solve(fromFile: true, enforcesLimits: true) && !flow.Solve(fromFile: false, enforcesLimits: true))
            {
                break;
            }

            var lacking = Shortfalls(hour, grid, network, flow.Case);
            Branch[] branches = [.. system.Branches.Select(branch => StepTap(branch, grid, flow.Case))];
            bool isSettled = lacking.Values.All(mw => Math.Abs(mw) < ToleranceMw) && branches.SequenceEqual(system.Branches);
            system = system with
            {
                Buses = [.. system.Buses.Select((bus, index) => flow.Case.Vm[index] > 0 ? bus with { VmPu = flow.Case.Vm[index], VaDeg = double.RadiansToDegrees(flow.Case.Va[index]) } : bus)],
                Branches = branches,
            };
            foreach (var (index, bus) in grid.Buses.Index().Where(bus => flow.Case.Roles[bus.Index] == BusRole.Slack))
            {
                system = Raise(system, unit => unit.Bus == bus.Id, (flow.Generation(index).P - flow.Units[index].P) * grid.BaseMva);
            }

            if (isSettled)
            {
                break;
            }

            foreach (var (area, mw) in lacking)
            {
                string? slack = system.Buses.FirstOrDefault(bus => bus.IsAreaSlack && bus.Area == area)?.Id;
                system = Raise(system, unit => slack is null ? areaOf[unit.Bus] == area : unit.Bus == slack, mw);
            }
        }

        return system;
    }

    private static PowerSystem Scale(PowerSystem system, MarketHour hour, Dictionary<string, string> areaOf)
    {
        var demandMw = system.Buses.ToLookup(bus => bus.Area ?? "", bus => bus.LoadMw);
        var running = system.Generators.Where(unit => unit.InService).GroupBy(unit => areaOf[unit.Bus]).Where(area => area.Sum(unit => unit.PMw ?? 0) > ToleranceMw).Select(area => area.Key).ToHashSet();
        double Share(Generator unit) => running.Contains(areaOf[unit.Bus]) ? unit.PMw ?? 0 : unit.CapacityMw;
        var scheduledMw = system.Generators.Where(unit => unit.InService).ToLookup(unit => areaOf[unit.Bus], Share);
        static double Factor(Dictionary<string, double> wanted, ILookup<string, double> present, string area) => wanted.TryGetValue(area, out double mw) && present[area].Sum() is > 0 and double own ? mw / own : 1;
        return system with
        {
            Buses = [.. system.Buses.Select(bus => Factor(hour.Consumption, demandMw, areaOf[bus.Id]) is var factor ? bus with { LoadMw = factor * bus.LoadMw, LoadMvar = factor * bus.LoadMvar } : bus)],
            Generators = [.. system.Generators.Select(unit => unit with { PMw = Share(unit) * Factor(hour.Production, scheduledMw, areaOf[unit.Bus]) })],
            Exchanges = [.. system.Exchanges.Select(exchange => hour.Imports.TryGetValue(exchange.Id, out double mw)
                ? exchange with { ExportMw = -mw, ExportMvar = -mw * (exchange.ExportMw == 0 ? DefaultMvarPerMw : exchange.ExportMvar / exchange.ExportMw) }
                : exchange)],
        };
    }

    /// <summary>What each area exports too little, but for those with a slack, which take the rest.</summary>
    private static Dictionary<string, double> Shortfalls(MarketHour hour, Grid grid, AcNetwork network, FlowCase flow)
    {
        var lacking = new Dictionary<string, double>(hour.NetExport.Where(area => !grid.Buses.Where((bus, index) => bus.Area == area.Key && flow.Roles[index] == BusRole.Slack).Any()));
        foreach (var (branch, data) in network.Branches.Zip(grid.Connections.OfType<Branch>()))
        {
            var load = branch.Flow(Complex.FromPolarCoordinates(flow.Vm[branch.From], flow.Va[branch.From]), Complex.FromPolarCoordinates(flow.Vm[branch.To], flow.Va[branch.To]));
            double mw = grid.BaseMva * (data.IsMeteredAtTo ? -load.ToPower.Real : load.FromPower.Real);
            foreach (var (area, exportMw) in new[] { (grid.Buses[branch.From].Area ?? "", mw), (grid.Buses[branch.To].Area ?? "", -mw) }.Where(end => lacking.ContainsKey(end.Item1)))
            {
                lacking[area] -= exportMw;
            }
        }

        return lacking;
    }

    private static Branch StepTap(Branch branch, Grid grid, FlowCase flow)
    {
        if (branch is not { InService: true, TapControl: { } control } || grid.BusIndex(control.TapBus) is var bus && flow.Roles[bus] != BusRole.Load)
        {
            return branch;
        }

        double tap = (branch.Tap ?? 1) + (flow.Vm[bus] < control.TapVMinPu ? control.TapStep : flow.Vm[bus] > control.TapVMaxPu ? -control.TapStep : 0);
        return tap >= control.TapMin && tap <= control.TapMax ? branch with { Tap = tap } : branch;
    }

    /// <summary>Shares a change among some units by capacity.</summary>
    private static PowerSystem Raise(PowerSystem system, Func<Generator, bool> takesPart, double mw)
    {
        double capacityMw = system.Generators.Where(unit => unit.InService && takesPart(unit)).Sum(unit => unit.CapacityMw);
        return system with { Generators = [.. system.Generators.Select(unit => capacityMw > 0 && unit.InService && takesPart(unit) ? unit with { PMw = unit.PMw + (mw * unit.CapacityMw / capacityMw) } : unit)] };
    }
}
