using System.Numerics;

namespace Adequa;

/// <summary>What the units of one bus are asked to do in a power flow, in per unit.</summary>
internal struct BusSchedule
{
    public double P;

    /// <summary>That of the units which do not hold a voltage.</summary>
    public double Q;
    public double Capacity;

    /// <summary>The reactive range of those which do.</summary>
    public double QMin;
    public double QMax;

    /// <summary>Null if none does.</summary>
    public double? Voltage;
}

/// <summary>A power flow of the dispatch that the data gives, with any outages.</summary>
internal sealed class FlowSchedule
{
    private readonly Grid _grid;
    private readonly AcNetwork _network;
    private readonly NewtonPowerFlow _newton;
    private readonly double[] _loadScales;
    private readonly Complex[] _linkDraws;

    public FlowSchedule(Grid grid, AcNetwork network, ReadOnlySpan<double> availability, double loadScale, string? slackBus)
    {
        (_grid, _network, _loadScales) = (grid, network, [.. grid.Buses.Select(_ => loadScale)]);
        for (int feeder = 0; feeder < grid.FeederBus.Length; feeder++)
        {
            _loadScales[grid.FeederBus[feeder]] *= availability[grid.FirstFeeder + feeder];
        }

        _newton = new NewtonPowerFlow(network) { TolerancePu = 1e-9 };
        Case = new FlowCase(network);
        Units = new BusSchedule[network.BusCount];
        _linkDraws = new Complex[network.BusCount];
        for (int connection = 0; connection < Case.IsIn.Length; connection++)
        {
            Case.IsIn[connection] = availability[grid.Units.Length + connection] > 0;
        }

        Islands = network.IslandsOf(Case.IsIn);
        ScheduleUnits(availability);
        AssignRoles(slackBus);
    }

    public FlowCase Case { get; }

    public BusSchedule[] Units { get; }

    public Islands Islands { get; }

    public int Iterations { get; private set; }

    public NewtonPowerFlow Newton => _newton;

    /// <summary>What the units of a bus give at the solution.</summary>
    public (double P, double Q) Generation(int bus) => Case.Roles[bus] == BusRole.Dead ? default : (
        Case.Injections[2 * bus] + (_grid.Buses[bus].LoadMw * _loadScales[bus] / _network.BaseMva) + _linkDraws[bus].Real,
        Case.Injections[(2 * bus) + 1] + LoadQ(bus));

    /// <param name="fromFile">Whether to start from the voltages that the buses carry, or flat.</param>
    /// <param name="enforcesLimits">Whether a bus gives up its voltage at a reactive limit. The slack never does.</param>
    /// <param name="share">Scales all load and scheduled generation.</param>
    public bool Solve(bool fromFile, bool enforcesLimits, double share = 1)
    {
        Start(fromFile, share);
        Iterations = 0;
        while (true)
        {
            bool isSolved = _newton.Solve(Case);
            Iterations += _newton.Iterations;
            if (!isSolved || !enforcesLimits || !FixUnitsAtLimits(share))
            {
                return isSolved;
            }
        }
    }

    /// <summary>What multiplies a bus's own load: nothing is left of one that an event has cut off.</summary>
    public double LoadScale(int bus) => _loadScales[bus];

    private double LoadQ(int bus) => ((_grid.Buses[bus].LoadMvar ?? 0) * _loadScales[bus] / _network.BaseMva) + _linkDraws[bus].Imaginary;

    private void ScheduleUnits(ReadOnlySpan<double> availability)
    {
        // Units with no schedule share what the others leave of their island's load.
        var unscheduled = new double[_network.BusCount];
        for (int unit = 0; unit < _grid.Units.Length; unit++)
        {
            if (availability[unit] > 0)
            {
                var source = _grid.Units[unit];
                double? outputMw = (source as Generator)?.PMw ?? (source is WindFarm ? source.InstalledMw * _grid.Farms.First(farm => farm.Unit == unit).Model.Law.Mean : null);
                unscheduled[_grid.UnitBus[unit]] += outputMw is null ? source.InstalledMw / _network.BaseMva : 0;
                Schedule(source, _grid.UnitBus[unit], outputMw ?? 0);
            }
        }

        foreach (var island in Enumerable.Range(0, _network.BusCount).GroupBy(bus => Islands.OfBus[bus]))
        {
            double share = Math.Clamp(island.Sum(bus => (_grid.Buses[bus].LoadMw * _loadScales[bus] / _network.BaseMva) - Units[bus].P) / (island.Sum(bus => unscheduled[bus]) + 1e-30), 0, 1);
            island.ToList().ForEach(bus => Units[bus].P += share * unscheduled[bus]);
        }
    }

    private void Schedule(PowerSource source, int bus, double outputMw)
    {
        ref var units = ref Units[bus];
        double baseMva = _network.BaseMva;
        units.P += outputMw / baseMva;
        units.Capacity += source is Generator ? source.InstalledMw / baseMva : 0;
        if (source.HoldsVoltage)
        {
            units.Voltage = source.VSetPu ?? units.Voltage ?? _grid.Buses[bus].VMaxPu ?? 1;
            (units.QMin, units.QMax) = (units.QMin + ((source.QMinMvar ?? 0) / baseMva), units.QMax + ((source.QMaxMvar ?? 0) / baseMva));
        }
        else if (source is Compensator { Type: CompensatorKind.Shunt })
        {
            Case.Susceptance[bus] += (source.QMvar ?? 0) / baseMva;
        }
        else
        {
            units.Q += (source.QMvar ?? 0) / baseMva;
        }
    }

    /// <summary>An island's slack is its marked bus if a unit holds the voltage there, else its bus of most capacity.</summary>
    private void AssignRoles(string? slackBus)
    {
        Array.Fill(Case.Roles, BusRole.Dead);
        foreach (var island in Enumerable.Range(0, _network.BusCount).GroupBy(bus => Islands.OfBus[bus]).Where(island => island.Any(bus => Units[bus].Capacity > 0)))
        {
            int slack = island.MaxBy(bus => (Units[bus].Voltage is not null && (slackBus is null ? _grid.Buses[bus].IsSlack : _grid.Buses[bus].Id == slackBus), Units[bus].Capacity));
            island.ToList().ForEach(bus => Case.Roles[bus] = bus == slack ? BusRole.Slack : BusRole.Load);
        }

        foreach (var (connection, (from, to)) in _network.Ends.Index())
        {
            Case.IsIn[connection] &= Case.Roles[from] != BusRole.Dead && Case.Roles[to] != BusRole.Dead;
            if (connection - _network.Branches.Length is >= 0 and int link && Case.IsIn[connection])
            {
                var draw = _network.DrawOf(link, _network.Links[link].PMw);
                (_linkDraws[from], _linkDraws[to]) = (_linkDraws[from] + draw.From, _linkDraws[to] + draw.To);
            }
        }
    }

    private void Start(bool fromFile, double share)
    {
        var slackAngles = new double[Islands.Count];
        foreach (int bus in Enumerable.Range(0, _network.BusCount).Where(bus => Case.Roles[bus] == BusRole.Slack))
        {
            slackAngles[Islands.OfBus[bus]] = _grid.Buses[bus].VaDeg ?? 0;
        }

        foreach (var (bus, data) in _grid.Buses.Index())
        {
            ref var role = ref Case.Roles[bus];
            role = role >= BusRole.Slack ? role : Units[bus].Voltage is null ? BusRole.Load : BusRole.Regulated;
            Case.Vm[bus] = role == BusRole.Dead ? 0 : Units[bus].Voltage ?? (fromFile ? data.VmPu : null) ?? 1;
            Case.Va[bus] = role == BusRole.Dead ? 0 : double.DegreesToRadians((fromFile ? data.VaDeg : null) ?? slackAngles[Islands.OfBus[bus]]);
            Case.P[bus] = share * (Units[bus].P - _linkDraws[bus].Real - (data.LoadMw * _loadScales[bus] / _network.BaseMva));
            Case.Q[bus] = share * (Units[bus].Q - LoadQ(bus));
        }
    }

    /// <summary>Every bus beyond a limit is fixed at it at once, and none is released again.</summary>
    private bool FixUnitsAtLimits(double share)
    {
        bool hasChanged = false;
        for (int bus = 0; bus < _network.BusCount; bus++)
        {
            double others = share * (Units[bus].Q - LoadQ(bus));
            double output = Case.Injections[(2 * bus) + 1] - others;
            if (Case.Roles[bus] == BusRole.Regulated && (output > Units[bus].QMax + 5e-8 || output < Units[bus].QMin - 5e-8))
            {
                (Case.Roles[bus], Case.Q[bus], hasChanged) = (BusRole.Load, others + Math.Clamp(output, Units[bus].QMin, Units[bus].QMax), true);
            }
        }

        return hasChanged;
    }
}
