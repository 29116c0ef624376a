using System.Runtime.InteropServices;

namespace Adequa;

/// <summary>
/// Least curtailment in a DC or transport network, by the cheapest of three means that proves its answer:
/// a carried dispatch, the copper-plate dispatch if its flows fit, and the linear program.
/// </summary>
internal sealed class LinearConsequence : MemorylessConsequence
{
    // Each thread keeps about this many topologies, within 32 MB of numbers.
    public const int TopologiesKept = 1000;
    private const long LargestCache = 4_000_000;

    // A large grid meets a topology again only while its latest outages are being repaired, and old ones would burden the garbage collector.
    private const int LargeGridLines = 500;
    private const int LargeGridTopologiesKept = 40;

    // On a smaller grid the linear program is quicker than mending the carried dispatch.
    private const int FewestLinesToMend = 60;

    private readonly BoundedCache<PreparedTopology> _topologies;
    private readonly PreparedTopology _intact;
    private readonly CopperPlate _copperPlate;
    private readonly MeritOrder _meritOrder;
    private readonly NetworkFlows _flows;
    private readonly RegionalMargins? _margins;
    private readonly LinkRouter? _router;
    private readonly CurtailmentProgram _program;
    private readonly List<int> _connectionsOut = [];
    private readonly double[] _unitFirmMw;
    private readonly Demand _demand;
    private readonly int[] _unitBus;
    private readonly CarriedDispatch? _carried;
    private readonly double _installedMw;
    private readonly double _highestSetAsideMw;
    private readonly bool _mends;
    private PreparedTopology? _topology;
    private double _availableMw;

    // A load that the main island is known to be served at, in the present state.
    private double _carriedMw;

    // Set while all that the last solve shed is the whole load of these buses, in that topology.
    private (PreparedTopology? Topology, int[] Buses) _dark;
    private bool _usedProgram;

    public LinearConsequence(LinearModel model, int topologiesKept = TopologiesKept, int fewestLinesToMend = FewestLinesToMend)
        : base(model.Grid, model.Demand)
    {
        _demand = model.Demand;
        _intact = new PreparedTopology(model, []);
        var columns = UpdateColumn.Cache(model.Network, LargestCache);
        long budget = model.Network.Lines.Length < LargeGridLines ? Math.Min(topologiesKept * _intact.Size, LargestCache) : Math.Min(topologiesKept, LargeGridTopologiesKept) * _intact.Size;
        _topologies = new(connectionsOut => new PreparedTopology(model, connectionsOut, columns), topology => topology.Size, budget);
        _copperPlate = new CopperPlate(model.Order, model.Network.BusCount);
        _meritOrder = new MeritOrder(Buses);
        _flows = new NetworkFlows(model.Network);
        (_margins, _router) = model.Regions is { } regions ? (new RegionalMargins(model.Grid, model.Demand, regions), new LinkRouter(model.Network, _flows.Limits)) : (null, null);
        _program = new CurtailmentProgram(model, Buses, _flows);
        _unitFirmMw = model.Grid.UnitFirmMw;
        (_unitBus, _installedMw, _highestSetAsideMw) = (model.Grid.UnitBus, _unitFirmMw.Sum(), model.Demand.HighestSetAsideMw);
        (_carried, _mends) = (model.Angles is { } angles ? new CarriedDispatch(angles, model.Network) : null, model.Network.Lines.Length >= fewestLinesToMend);
    }

    protected override bool ServesAnyShareOfServedLoad => Present.IsWithinLimitsUnloaded;

    protected override ReadOnlySpan<int> BusesBeyondHelp => Present.LostBuses;

    private PreparedTopology Present => _topology ??= _connectionsOut.Count == 0 ? _intact : _topologies.Get(CollectionsMarshal.AsSpan(_connectionsOut));

    protected override void OnRestored()
    {
        _connectionsOut.Clear();
        _topology = _intact;
        (_availableMw, _carriedMw, _dark) = (_installedMw, 0, default);
        _carried?.Restore();
        _margins?.Restore();
        _program.Forget();
    }

    protected override void OnChanged(int element, double changeInAvailability)
    {
        // A dispatch that was within limits still is when a unit returns.
        _carriedMw = element < _unitFirmMw.Length && changeInAvailability > 0 ? _carriedMw : 0;
        if (element >= _unitFirmMw.Length)
        {
            OnSwitched(element - _unitFirmMw.Length);
        }
        else if (_margins is not null)
        {
            _margins.OnChanged(element, changeInAvailability, State.Availability[element]);
        }
        else if (_carried is not null)
        {
            double changeMw = _unitFirmMw[element] * changeInAvailability;
            _availableMw += changeMw;
            _dark = _dark.Topology?.Rooms?.StrandedBuses.Contains(_unitBus[element]) == true ? default : _dark;
            _carried.OnCapacityChanged(_unitBus[element], changeMw);
        }
    }

    protected override double CertifiedLoadMw() =>
        Present is { Rooms: { LoadShare: 1 } rooms } present && _carried is not null ? double.MinNative(_mends ? _carriedMw : _carried.CertifiedLoadMw(present, rooms), _availableMw - _highestSetAsideMw) : 0;

    protected override bool IsScreened(int step)
    {
        if (_mends && Present.Rooms is { LoadShare: 1 })
        {
            return LoadMw(step) <= _availableMw - _highestSetAsideMw && Carries(step);
        }

        if (_margins is null || !_margins.Fill(State, Conditions, step, out bool isAnyShort))
        {
            return false;
        }

        if (isAnyShort)
        {
            _flows.Limits.Set(Present.Topology, Conditions.Demand.FirstRow + step);
        }

        return !isAnyShort || _router?.Covers(_margins.SpareMw) == true;
    }

    protected override bool Solve(int step) => Solve(step, needsFlows: false);

    protected override bool CarriesLossOver(int step)
    {
        if (_dark.Topology != Present || Buses.HasOffers || LoadMw(step) > _availableMw || !Carries(step))
        {
            return false;
        }

        double darkMw = 0;
        foreach (int bus in _dark.Buses)
        {
            darkMw += Buses.ShedMw[bus] = Buses.LoadMw[bus] = _demand.BusLoadMw(bus, Conditions.Demand.Rows[step], Conditions.LoadFactor);
        }

        Buses.Why?[LossCause.Isolation] = darkMw;
        return true;
    }

    protected override StateDetail DescribeFilled(int step)
    {
        bool isSolved = Solve(step, needsFlows: true);
        return new StateDetail(isSolved, Buses.Describe(Present.Parts.OfBus, isSolved), isSolved ? DescribeBranches() : []);
    }

    private double LoadMw(int step) => Conditions.Demand.GrossMw[step] * Conditions.LoadFactor;

    /// <summary>Whether the carried dispatch serves the main island in a step, as it is or once mended.</summary>
    private bool Carries(int step)
    {
        if (_carried is null || Present is not { Rooms: { } rooms } present)
        {
            return false;
        }

        _carriedMw = LoadMw(step) <= _carriedMw ? _carriedMw : _carried.CertifiedLoadMw(present, rooms);
        if (LoadMw(step) > _carriedMw && _mends && _carried.Mend(present, rooms, LoadMw(step)))
        {
            _carriedMw = LoadMw(step);
        }

        return LoadMw(step) <= _carriedMw;
    }

    /// <summary>Whether the copper plate's answer stands, because the main island is known to be served and no flow in the others can matter.</summary>
    private bool OnlySmallIslandsLose(int step)
    {
        if (Present is not { HasTies: false, Rooms: { LoadShare: < 1 } rooms } || Buses.HasOffers || _highestSetAsideMw > 0
            || Array.Exists(rooms.LoadedIslandsWithLines, _copperPlate.HasCapacity) || !Carries(step))
        {
            return false;
        }

        // Where they have no supply at all, later steps differ by their loads alone.
        bool areDark = !Grid.VariesByHour && LoadMw(step) <= _availableMw && Buses.TotalShedMw() > 0 && !Array.Exists(rooms.OtherLoadBuses, bus => _copperPlate.HasCapacity(Present.Topology.Islands.OfBus[bus]));
        _dark = areDark ? (Present, rooms.OtherLoadBuses) : default;
        return true;
    }

    private bool Solve(int step, bool needsFlows)
    {
        var present = Present;
        _dark = default;
        if (present.Topology.IsSingular)
        {
            return false;
        }

        double strandedMw = 0;
        foreach (int bus in present.LostBuses)
        {
            (strandedMw, Buses.CapacityMw[bus]) = (strandedMw + Buses.CapacityMw[bus], 0);
        }

        foreach (ref var offer in Buses.Offers.AsSpan())
        {
            offer.MostMw = present.LostBuses.Contains(offer.Bus) ? 0 : offer.MostMw;
        }

        _flows.Limits.Set(present.Topology, Conditions.Demand.FirstRow + step);
        Buses.AddOffersToCapacity();
        bool isShort = _copperPlate.Dispatch(Buses, present.Topology.Islands.OfBus, present.Topology.Islands.Count);
        _flows.Begin(present, _copperPlate);
        if (Buses.HasOffers)
        {
            _meritOrder.Settle(present.Topology.Islands.OfBus, present.Topology.Islands.Count);
        }

        // Ties and a loss allowance both couple islands.
        _usedProgram = ((isShort || Buses.HasOffers) && present.HasTies) || (Buses.HasOffers && Buses.SetAsideMw > 0 && present.Topology.Islands.Count > 1)
            || (Buses.SetAsideMw > 0 && Buses.GenerationMw.Sum() > Buses.UsableMw() + 1e-9) || ((needsFlows || !OnlySmallIslandsLose(step)) && _flows.Solve(Buses).Count > 0);
        bool isSolved = !_usedProgram || _program.Solve(present.Topology);
        if (Causes is not null && isSolved && (_usedProgram ? Buses.TotalShedMw() > 0 : isShort))
        {
            Causes.Split(present.Parts.OfBus, present.Parts.Count, LossCause.Congestion, strandedMw, setsPrices: !_usedProgram);
        }

        return isSolved;
    }

    private BranchState[] DescribeBranches()
    {
        var states = new List<BranchState>();
        foreach (var (index, connection) in Grid.Connections.Index().Where(connection => State.IsConnected(connection.Index)))
        {
            double flowMw = _flows.FlowMw(index);
            double limitMw = (flowMw < 0 ? _flows.Limits.BackwardMw : _flows.Limits.ForwardMw)[index];
            states.Add(new BranchState(connection)
            {
                FlowMw = flowMw,
                LimitMw = double.IsFinite(limitMw) ? limitMw : null,
                LoadingPu = double.IsFinite(limitMw) && limitMw > 0 ? Math.Abs(flowMw) / limitMw : null,
                IsBinding = _usedProgram && double.IsFinite(limitMw) && _program.IsBinding(index),
            });
        }

        return [.. states];
    }

    private void OnSwitched(int connection)
    {
        if (connection >= Grid.Connections.Length)
        {
            return;
        }

        int position = _connectionsOut.BinarySearch(connection);
        if (position >= 0 && State.IsConnected(connection))
        {
            _connectionsOut.RemoveAt(position);
        }
        else if (position < 0 && !State.IsConnected(connection))
        {
            _connectionsOut.Insert(~position, connection);
        }

        _topology = null;
    }
}
