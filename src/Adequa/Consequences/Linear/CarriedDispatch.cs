using System.Runtime.CompilerServices;

namespace Adequa;

/// <summary>
/// A certificate that is carried from one event to the next. Each bus runs some share of its available capacity, and all are scaled together to meet the load,
/// so an event costs a few passes over the lines. The shares start at one. Where that dispatch breaks, they are mended at the few buses that relieve the worst line.
/// </summary>
internal sealed class CarriedDispatch
{
    // A mended dispatch aims for this much more load than is asked, with lines this far below their limits, so that it outlives the next events.
    private const double LoadMargin = 1.04;
    private const double AimedLoading = 0.93;
    private const int MostRounds = 25;

    private readonly ProportionalAngles _angles;
    private readonly LinearNetwork _network;
    private readonly double[] _shares;
    private readonly double[] _capacityMw;
    private readonly double[] _dispatchMw;
    private readonly double[] _dispatchAngles;
    private readonly double[] _scratch;
    private readonly double[] _busScratch;
    private readonly double[] _keys;
    private readonly int[] _order;
    private readonly double _installedMw;
    private double _totalMw;

    // The load at which mending last failed, until something changes for the better.
    private (PreparedTopology? Topology, double LoadMw) _failed;

    public CarriedDispatch(ProportionalAngles angles, LinearNetwork network)
    {
        (_angles, _network, _installedMw) = (angles, network, angles.InstalledMw.Sum());
        (_shares, _capacityMw, _dispatchMw, _busScratch) = (network.NewBusVector(), network.NewBusVector(), network.NewBusVector(), network.NewBusVector());
        (_dispatchAngles, _scratch, _keys, _order) = (network.NewLineVector(), network.NewLineVector(), new double[angles.SupplyBuses.Length], new int[angles.SupplyBuses.Length]);
    }

    public void Restore()
    {
        Array.Fill(_shares, 1);
        _angles.InstalledMw.CopyTo(_capacityMw, 0);
        _angles.InstalledMw.CopyTo(_dispatchMw, 0);
        _angles.OfInstalledCapacity.CopyTo(_dispatchAngles, 0);
        (_totalMw, _failed) = (_installedMw, default);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void OnCapacityChanged(int bus, double changeMw)
    {
        double usedMw = _shares[bus] * changeMw;
        (_capacityMw[bus], _dispatchMw[bus], _totalMw) = (_capacityMw[bus] + changeMw, _dispatchMw[bus] + usedMw, _totalMw + usedMw);
        _failed.LoadMw = changeMw > 0 ? double.MaxValue : _failed.LoadMw;
        if (usedMw != 0)
        {
            VectorMath.AddScaled(_dispatchAngles, usedMw, _angles.OfBus(bus, _scratch));
        }
    }

    /// <summary>The system load up to which it serves all of the main island.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double CertifiedLoadMw(PreparedTopology present, LineRooms rooms) => FullLoadMw(rooms) is > 1e-6 and double loadMw ? loadMw / rooms.HighestLoading(AnglesIn(present), loadMw) : 0;

    /// <summary>Tries to make it serve some load. False proves nothing.</summary>
    public bool Mend(PreparedTopology present, LineRooms rooms, double loadMw)
    {
        double capacityMw = 0;
        foreach (int bus in _angles.SupplyBuses)
        {
            capacityMw += IsMain(bus, present, rooms) ? _capacityMw[bus] : 0;
        }

        if (capacityMw < loadMw * rooms.LoadShare || (_failed.Topology == present && loadMw >= 0.99 * _failed.LoadMw))
        {
            return false;
        }

        double aimedMw = Math.Min(LoadMargin * loadMw, capacityMw / rooms.LoadShare);
        Refill(present, rooms, aimedMw * rooms.LoadShare, capacityMw);
        for (int round = 0; ; round++)
        {
            Adopt(present, rooms);
            var (line, loading, roomAngle) = rooms.Worst(AnglesIn(present), aimedMw);
            if (aimedMw / Math.Max(1, loading) >= loadMw)
            {
                return CertifiedLoadMw(present, rooms) >= loadMw;
            }

            if (round == MostRounds || !Relieve(present, rooms, line, (loading - AimedLoading) * roomAngle * _network.Lines[line].Susceptance))
            {
                _failed = (present, loadMw);
                Adopt(present, rooms);
                return false;
            }
        }
    }

    private static bool IsMain(int bus, PreparedTopology present, LineRooms rooms) => present.Topology.Islands.OfBus[bus] == rooms.MainIsland;

    /// <summary>The system load at which the main island takes all of its dispatch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double FullLoadMw(LineRooms rooms)
    {
        double mw = _totalMw;
        foreach (int bus in rooms.StrandedBuses)
        {
            mw -= _dispatchMw[bus];
        }

        return rooms.LoadShare == 1 ? mw : mw / rooms.LoadShare;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double[] AnglesIn(PreparedTopology present) => present.Topology.HasUpdates ? present.Topology.Update(_dispatchAngles, _dispatchMw, _scratch) : _dispatchAngles;

    /// <summary>Scales the main island's dispatch down to a total, or raises it by each bus's headroom.</summary>
    private void Refill(PreparedTopology present, LineRooms rooms, double totalMw, double capacityMw)
    {
        double presentMw = FullLoadMw(rooms) * rooms.LoadShare;
        foreach (int bus in _angles.SupplyBuses)
        {
            _dispatchMw[bus] = !IsMain(bus, present, rooms) ? _dispatchMw[bus]
                : presentMw >= totalMw ? _dispatchMw[bus] * totalMw / presentMw
                : double.Lerp(_dispatchMw[bus], _capacityMw[bus], (totalMw - presentMw) / (capacityMw - presentMw));
        }
    }

    /// <summary>Makes the shares, the total and the angles those of the dispatch.</summary>
    private void Adopt(PreparedTopology present, LineRooms rooms)
    {
        _totalMw = 0;
        foreach (int bus in _angles.SupplyBuses)
        {
            _shares[bus] = _capacityMw[bus] > 1e-6 && IsMain(bus, present, rooms) ? Math.Clamp(_dispatchMw[bus] / _capacityMw[bus], 0, 1) : _shares[bus];
            _totalMw += _dispatchMw[bus] = _shares[bus] * _capacityMw[bus];
        }

        _dispatchMw.CopyTo(_busScratch, 0);
        _network.AnglesAcross(_busScratch, _dispatchAngles);
    }

    /// <summary>Takes some flow off a line, from the buses that load it most to those that load it least. False if nothing can move.</summary>
    private bool Relieve(PreparedTopology present, LineRooms rooms, int line, double flowMw)
    {
        double[] sensitivities = present.Topology.Sensitivities(line);
        int count = 0;
        foreach (int bus in _angles.SupplyBuses)
        {
            (_keys[count], _order[count]) = (Math.Sign(flowMw) * sensitivities[bus], bus);
            count += IsMain(bus, present, rooms) ? 1 : 0;
        }

        Array.Sort(_keys, _order, 0, count);
        double leftMw = Math.Abs(flowMw);
        for (int raised = 0, lowered = count - 1; raised < lowered && leftMw > 1e-9 && _keys[lowered] - _keys[raised] is > 1e-3 and double relief;)
        {
            double headroomMw = _capacityMw[_order[raised]] - _dispatchMw[_order[raised]];
            double mw = Math.Min(leftMw / relief, Math.Min(headroomMw, _dispatchMw[_order[lowered]]));
            (_dispatchMw[_order[raised]], _dispatchMw[_order[lowered]], leftMw) = (_dispatchMw[_order[raised]] + mw, _dispatchMw[_order[lowered]] - mw, leftMw - (mw * relief));
            (raised, lowered) = mw == headroomMw ? (raised + 1, lowered) : (raised, lowered - 1);
        }

        return leftMw < 0.99 * Math.Abs(flowMw);
    }
}
