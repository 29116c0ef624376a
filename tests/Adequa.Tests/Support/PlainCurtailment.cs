using Google.OrTools.LinearSolver;

namespace Adequa.Tests;

/// <summary>
/// Least curtailment the textbook way, sharing no code with the product: bus angles, every limit, and GLOP.
/// </summary>
internal sealed class PlainCurtailment : IDisposable
{
    private readonly Solver _solver = Solver.CreateSolver("GLOP");
    private readonly Dictionary<string, (Variable Shed, double LoadMw, double Weight)> _loads = [];

    public PlainCurtailment(Study study, IReadOnlyCollection<string> outages)
    {
        var (system, settings) = (study.System, study.Settings);
        bool Works(Equipment equipment) => equipment.InService && !outages.Contains(equipment.Id);
        Connection[] connections = [.. system.Connections.Where(Works)];
        var surviving = settings.Islands == IslandRule.Lost && settings.Network != NetworkModel.None
            ? Reach([settings.SlackBus], connections)
            : [.. system.Buses.Select(bus => bus.Id)];
        var supplyMw = system.Buses.ToDictionary(bus => bus.Id, bus => surviving.Contains(bus.Id) ? Math.Max(0, -bus.LoadMw * settings.LoadScale) : 0);
        system.Generators.Where(unit => Works(unit) && surviving.Contains(unit.Bus)).ToList().ForEach(unit => supplyMw[unit.Bus] += unit.CapacityMw);
        var energised = Reach(supplyMw.Where(bus => bus.Value > 0).Select(bus => bus.Key), connections);

        var net = system.Buses.ToDictionary(bus => bus.Id, bus => 1.0 * _solver.MakeNumVar(0, supplyMw[bus.Id], ""));
        double highestCost = system.Buses.Max(bus => bus.LoadMw > 0 ? bus.CostPerMwh : null) ?? 1;
        foreach (var bus in system.Buses.Where(bus => bus.LoadMw > 0))
        {
            double loadMw = bus.LoadMw * settings.LoadScale;
            _loads[bus.Id] = (_solver.MakeNumVar(0, loadMw, ""), loadMw, settings.Shed == ShedRule.Cost ? bus.CostPerMwh.Value / highestCost : 1);
            net[bus.Id] += _loads[bus.Id].Shed - loadMw;
        }

        if (settings.Network == NetworkModel.None)
        {
            _solver.Add(net.Values.Aggregate((sum, term) => sum + term) == 0);
            return;
        }

        var angles = system.Buses.ToDictionary(bus => bus.Id, _ => _solver.MakeNumVar(double.NegativeInfinity, double.PositiveInfinity, ""));
        foreach (var connection in connections.Where(connection => energised.Contains(connection.FromBus)))
        {
            var branch = connection as Branch;
            double limit = (settings.Ratings == RatingSet.Emergency ? branch?.EmergencyRatingMva : null) ?? branch?.RatingMva ?? double.PositiveInfinity;
            var flow = connection is DcLine line ? _solver.MakeNumVar(-line.BackwardMw, line.ForwardMw, "") : _solver.MakeNumVar(-limit, limit, "");
            if (branch is not null && settings.Network != NetworkModel.Transport)
            {
                _solver.Add(flow * (branch.XPu.Value * (branch.Tap ?? 1)) == angles[branch.FromBus] - angles[branch.ToBus] - (branch.ShiftDeg * Math.PI / 180 * system.BaseMva));
            }

            net[connection.FromBus] -= flow;
            net[connection.ToBus] += flow;
        }

        net.Values.ToList().ForEach(balance => _solver.Add(balance == 0));
    }

    private LinearExpr Cost => _loads.Values.Select(load => load.Weight * load.Shed).Aggregate(new LinearExpr(), (sum, term) => sum + term);

    /// <summary>The least weighted curtailment, or null if no dispatch exists.</summary>
    public double? LeastCost() => Minimise(Cost);

    public double CostOf(StateResult state) => state.Buses.Where(bus => _loads.ContainsKey(bus.Id)).Sum(bus => bus.CurtailmentMw.Value * _loads[bus.Id].Weight);

    /// <summary>The tie rule from its definition: lower a common cap, then find which loads cannot go below it.</summary>
    public Dictionary<string, double> FairestShedMw()
    {
        // Room for GLOP's own rounding.
        const double Slack = 1e-8;
        _solver.Add(Cost <= LeastCost().Value + Slack);
        var cap = _solver.MakeNumVar(0, 2, "");
        var undecided = _loads.ToDictionary(load => load.Key, load => _solver.Add(load.Value.Shed <= cap * load.Value.LoadMw));
        var shedMw = new Dictionary<string, double>();
        while (undecided.Count > 0)
        {
            cap.SetUb(2);
            double least = Minimise(1.0 * cap).Value;
            cap.SetUb(least + Slack);
            var room = undecided.Keys.ToDictionary(id => id, id => least - (Minimise(1.0 * _loads[id].Shed).Value / _loads[id].LoadMw));
            foreach (string id in room.Keys.Where(id => room[id] <= room.Values.Min() + 1e-7))
            {
                shedMw[id] = least * _loads[id].LoadMw;
                _loads[id].Shed.SetUb(Math.Min(_loads[id].LoadMw, (least + Slack) * _loads[id].LoadMw));
                undecided[id].SetBounds(double.NegativeInfinity, double.PositiveInfinity);
                undecided.Remove(id);
            }
        }

        return shedMw;
    }

    public void Dispose() => _solver.Dispose();

    private static HashSet<string> Reach(IEnumerable<string> starts, Connection[] connections)
    {
        var reached = starts.ToHashSet();
        for (int before = -1; before < reached.Count;)
        {
            before = reached.Count;
            foreach (var connection in connections.Where(connection => reached.Contains(connection.FromBus) || reached.Contains(connection.ToBus)))
            {
                reached.UnionWith([connection.FromBus, connection.ToBus]);
            }
        }

        return reached;
    }

    private double? Minimise(LinearExpr objective)
    {
        using var parameters = new MPSolverParameters();
        parameters.SetDoubleParam(MPSolverParameters.DoubleParam.PRIMAL_TOLERANCE, 1e-10);
        parameters.SetDoubleParam(MPSolverParameters.DoubleParam.DUAL_TOLERANCE, 1e-10);
        parameters.SetIntegerParam(MPSolverParameters.IntegerParam.PRESOLVE, (int)MPSolverParameters.PresolveValues.PRESOLVE_OFF);
        _solver.Minimize(objective);
        var status = _solver.Solve(parameters);
        if (status != Solver.ResultStatus.OPTIMAL)
        {
            // GLOP cannot always meet the tight tolerances; its verdict at the usual ones stands.
            using var usual = new MPSolverParameters();
            usual.SetIntegerParam(MPSolverParameters.IntegerParam.INCREMENTALITY, (int)MPSolverParameters.IncrementalityValues.INCREMENTALITY_OFF);
            status = _solver.Solve(usual);
        }

        Assert.Contains(status, new[] { Solver.ResultStatus.OPTIMAL, Solver.ResultStatus.INFEASIBLE });
        return status == Solver.ResultStatus.OPTIMAL ? _solver.Objective().Value() : null;
    }
}
