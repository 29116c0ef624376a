using System.Runtime.InteropServices;

namespace Adequa;

/// <summary>
/// Least curtailment in a DC or transport network, by the cheapest of three means that proves its answer:
/// the proportional certificate, the copper-plate dispatch if its flows fit, and the linear program.
/// </summary>
internal sealed class LinearConsequence : MemorylessConsequence
{
    // Each thread keeps about this many topologies, within 32 MB of numbers.
    public const int TopologiesKept = 1000;
    private const long LargestCache = 4_000_000;

    private readonly LinearModel _model;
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
    private readonly double[][]? _unitAngles;
    private readonly double _installedMw;
    private readonly double _highestSetAsideMw;
    private readonly double[] _capacityAngles;
    private readonly double[] _scratch;
    private PreparedTopology? _topology;
    private double _availableMw;
    private bool _usedProgram;

    public LinearConsequence(LinearModel model, int topologiesKept = TopologiesKept)
        : base(model.Grid, model.Demand)
    {
        _model = model;
        _intact = new PreparedTopology(model, []);
        _topologies = new(connectionsOut => new PreparedTopology(model, connectionsOut), topology => topology.Size, Math.Min(topologiesKept * _intact.Size, LargestCache));
        _copperPlate = new CopperPlate(model.Order, model.Network.BusCount);
        _meritOrder = new MeritOrder(Buses);
        _flows = new NetworkFlows(model.Network);
        (_margins, _router) = model.Regions is { } regions ? (new RegionalMargins(model.Grid, model.Demand, regions), new LinkRouter(model.Network, _flows.Limits)) : (null, null);
        _program = new CurtailmentProgram(model, Buses, _flows);
        _unitFirmMw = model.Grid.UnitFirmMw;
        _unitAngles = model.Angles?.OfUnit;
        _installedMw = _unitFirmMw.Sum();
        _highestSetAsideMw = model.Demand.HighestSetAsideMw;
        _capacityAngles = model.Network.NewLineVector();
        _scratch = model.Network.NewLineVector();
    }

    protected override bool ServesAnyShareOfServedLoad => Present.IsWithinLimitsUnloaded;

    protected override ReadOnlySpan<int> BusesBeyondHelp => Present.LostBuses;

    private PreparedTopology Present => _topology ??= _connectionsOut.Count == 0 ? _intact : _topologies.Get(CollectionsMarshal.AsSpan(_connectionsOut));

    protected override void OnRestored()
    {
        _connectionsOut.Clear();
        _topology = _intact;
        _availableMw = _installedMw;
        _model.Angles?.OfInstalledCapacity.CopyTo(_capacityAngles, 0);
        _margins?.Restore();
        _program.Forget();
    }

    protected override void OnChanged(int element, double changeInAvailability)
    {
        if (element >= _unitFirmMw.Length)
        {
            OnSwitched(element - _unitFirmMw.Length);
        }
        else if (_margins is not null)
        {
            _margins.OnChanged(element, changeInAvailability, State.Availability[element]);
        }
        else if (_unitAngles is not null)
        {
            double changeMw = _unitFirmMw[element] * changeInAvailability;
            _availableMw += changeMw;
            VectorMath.AddScaled(_capacityAngles, changeMw, _unitAngles[element]);
        }
    }

    protected override double CertifiedLoadMw() =>
        double.MinNative(Present.Certificate?.CertifiedLoadMw(_capacityAngles, _availableMw, _scratch) ?? 0, _availableMw - _highestSetAsideMw);

    protected override bool IsScreened(int step)
    {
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

    protected override bool Solve(int step)
    {
        var present = Present;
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
            || (Buses.SetAsideMw > 0 && Buses.GenerationMw.Sum() > Buses.UsableMw() + 1e-9) || _flows.Solve(Buses).Count > 0;
        bool isSolved = !_usedProgram || _program.Solve(present.Topology);
        if (Causes is not null && isSolved && (_usedProgram ? Buses.TotalShedMw() > 0 : isShort))
        {
            Causes.Split(present.Parts.OfBus, present.Parts.Count, LossCause.Congestion, strandedMw, setsPrices: !_usedProgram);
        }

        return isSolved;
    }

    protected override StateDetail DescribeFilled(int step)
    {
        bool isSolved = Solve(step);
        return new StateDetail(isSolved, Buses.Describe(Present.Parts.OfBus, isSolved), isSolved ? DescribeBranches() : []);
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
