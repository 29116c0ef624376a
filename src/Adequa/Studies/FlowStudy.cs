using System.Numerics;

namespace Adequa;

/// <summary>Solves one power flow, and says why if it cannot.</summary>
internal sealed class FlowStudy
{
    private const double CollapsedPu = 0.5;

    private readonly PreparedStudy _study;
    private readonly Grid _grid;
    private readonly AcNetwork _network;
    private readonly FlowSchedule _flow;

    public FlowStudy(PreparedStudy study, IEnumerable<int> elementsOut)
    {
        (_study, _grid) = (study, study.Grid);
        _network = new AcNetwork(_grid, study.Settings.Ratings);
        double[] availability = [.. _grid.Elements.Select(_ => 1.0)];
        elementsOut.ToList().ForEach(element => availability[element] = 0);
        _flow = new FlowSchedule(_grid, _network, availability, study.Settings.LoadScale, study.Source.Settings.SlackBus);
    }

    public FlowResult Solve(IReadOnlyList<string> outages)
    {
        WarnOfAssumptions();
        bool hasVoltages = _grid.Buses.Any(bus => (bus.VmPu ?? bus.VaDeg) is not null);
        bool Attempt(bool fromFile) => _flow.Solve(fromFile, _study.Settings.QLimits);

        // A flat start can also end on a solution with collapsed voltages, which is then only the last resort.
        bool isSolved = Attempt(fromFile: false);
        bool triesFile = hasVoltages && !(isSolved && _flow.Case.Vm[LowestBus()] >= CollapsedPu);
        bool fromFile = triesFile && Attempt(fromFile: true);
        if (!(fromFile || (isSolved && (!triesFile || Attempt(fromFile: false)))))
        {
            return new FlowResult(_study, outages) { Iterations = _flow.Iterations, StartedFromFile = triesFile, Failure = Diagnose() };
        }

        if (LowestBus() is var lowest && _flow.Case.Vm[lowest] is > 0 and < CollapsedPu)
        {
            _study.Problems.Warn(default, $"Bus {_grid.Buses[lowest].Id} is at {_flow.Case.Vm[lowest]:F2} pu: this may be a solution on the unstable side of the curve.", "Lower the load to see.");
        }

        return new FlowResult(_study, outages)
        {
            Iterations = _flow.Iterations,
            StartedFromFile = fromFile,
            Buses = [.. _grid.Buses.Select(DescribeBus)],
            Branches = [.. Enumerable.Range(0, _grid.Connections.Length).Where(index => _flow.Case.IsIn[index]).Select(DescribeConnection)],
        };
    }

    private void WarnOfAssumptions()
    {
        void Warn(IEnumerable<string> ids, string message, string remedy)
        {
            if (ids.Any())
            {
                _study.Problems.Warn(default, $"{message}: {ProblemList.Some(ids)}.", remedy);
            }
        }

        var units = _grid.Units.OfType<Generator>();
        Warn(units.Where(unit => unit is { PMw: null, CapacityMw: > 0 }).Select(unit => unit.Id), "These units have no schedule, and share the load by capacity", "Give p_mw.");
        Warn(units.Where(unit => (unit.VSetPu ?? unit.QMvar) is null).Select(unit => unit.Id), "These units have no set point, and hold their bus's v_max_pu, or 1 pu", "Give v_set_pu.");
        Warn(_grid.Buses.Where((bus, index) => _flow.Case.Roles[index] == BusRole.Dead && bus.LoadMw != 0).Select(bus => bus.Id), "These buses have load but no path to a unit, and are dead", "");
    }

    /// <summary>Finds by bisection the largest share of the schedule that has a solution, and the weakest bus there.</summary>
    private FlowFailure Diagnose()
    {
        bool enforcesLimits = _study.Settings.QLimits;
        string worst = _grid.Buses[_flow.Newton.WorstBus].Id;
        bool limitsAreToBlame = enforcesLimits && _flow.Solve(fromFile: false, enforcesLimits: false);
        var (solvable, unsolvable, weakest, voltagePu) = (0.0, 1.0, "", 0.0);
        for (int step = 0; step < 8; step++)
        {
            double share = (solvable + unsolvable) / 2;
            if (_flow.Solve(fromFile: false, enforcesLimits, share))
            {
                (solvable, weakest, voltagePu) = (share, _grid.Buses[LowestBus()].Id, _flow.Case.Vm[LowestBus()]);
            }
            else
            {
                unsolvable = share;
            }
        }

        string cause = limitsAreToBlame ? "Reactive power runs out (it solves without the limits)" : "The network cannot carry the load";
        return solvable > 0
            ? new FlowFailure(weakest, FormattableString.Invariant($"{cause}: a solution exists up to about {Math.Floor(100 * solvable)} % of load and generation, where bus {weakest} is lowest, at {voltagePu:F2} pu."))
            : new FlowFailure(worst, $"There is no solution even at light load, and the mismatch is largest at bus {worst}. Check the impedances, taps, shifts, shunts and set points near it, and the units of the load.");
    }

    private int LowestBus() => Enumerable.Range(0, _grid.Buses.Length).MinBy(bus => _flow.Case.Roles[bus] == BusRole.Dead ? double.MaxValue : _flow.Case.Vm[bus]);

    private BusFlow DescribeBus(Bus bus, int index)
    {
        const double Margin = 1e-6;
        var (role, voltage, units) = (_flow.Case.Roles[index], _flow.Case.Vm[index], _flow.Units[index]);
        var (p, q) = _flow.Generation(index);
        bool hasReactiveLimits = units.Voltage is not null && units.QMin < units.QMax;
        (string Name, bool IsBroken)[] limits =
        [
            ("v_min", voltage < bus.VMinPu - Margin), ("v_max", voltage > bus.VMaxPu + Margin), ("capacity", role == BusRole.Slack && p > units.Capacity + Margin),
            ("q_min", hasReactiveLimits && q - units.Q < units.QMin - Margin), ("q_max", hasReactiveLimits && q - units.Q > units.QMax + Margin),
        ];
        return new BusFlow(bus.Id, role switch { BusRole.Slack => "slack", BusRole.Regulated => "pv", BusRole.Load => "pq", _ => "dead" })
        {
            Island = _flow.Islands.OfBus[index] + 1,
            VmPu = voltage,
            VaDeg = double.RadiansToDegrees(_flow.Case.Va[index]),
            GenerationMw = Math.Round(p * _grid.BaseMva, 6),
            GenerationMvar = Math.Round(q * _grid.BaseMva, 6),
            LoadMw = bus.LoadMw * _flow.LoadScale(index),
            LoadMvar = (bus.LoadMvar ?? 0) * _flow.LoadScale(index),
            Violations = [.. limits.Where(limit => limit.IsBroken && role != BusRole.Dead).Select(limit => limit.Name)],
        };
    }

    private BranchFlow DescribeConnection(int index)
    {
        var result = new BranchFlow(_grid.Connections[index]);
        if (index >= _network.Branches.Length)
        {
            var link = _network.Links[index - _network.Branches.Length];
            return result with { FromMw = link.PMw, ToMw = link.LossMw - link.PMw, FromMvar = link.FromMvar, ToMvar = link.ToMvar };
        }

        var branch = _network.Branches[index];
        Complex Voltage(int bus) => Complex.FromPolarCoordinates(_flow.Case.Vm[bus], _flow.Case.Va[bus]);
        var flow = branch.Flow(Voltage(branch.From), Voltage(branch.To));
        var (from, to) = (flow.FromPower * _grid.BaseMva, flow.ToPower * _grid.BaseMva);
        return result with
        {
            FromMw = from.Real,
            FromMvar = from.Imaginary,
            ToMw = to.Real,
            ToMvar = to.Imaginary,
            LoadingPu = double.IsFinite(branch.LimitPu) ? flow.Size(_study.Settings.BranchLimit ?? BranchLimit.Mva) / branch.LimitPu : null,
        };
    }
}
