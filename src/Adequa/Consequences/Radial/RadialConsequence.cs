using System.Runtime.InteropServices;

namespace Adequa;

/// <summary>
/// A radial network through time: protection trips, faults are isolated, ties are closed, and all returns to normal with the
/// repair. It tells another consequence what is switched out, and that one says what the rest can serve.
/// </summary>
internal sealed class RadialConsequence : Consequence, ILossSink
{
    private readonly RadialModel _model;
    private readonly FeederTree _tree;
    private readonly Consequence _network;
    private readonly Restoration _restoration;
    private readonly Func<int, bool> _tieWorks;
    private readonly List<Fault> _faults = [];

    // For each fault: its cause, and how long it still lasts. That is unknown until its chain has moved on.
    private readonly List<(int Component, double LeftH)> _causes = [];
    private readonly bool[] _isSwitchedOut;
    private readonly List<(int Component, double Mw)> _blamed = [];
    private ILossSink? _sink;
    private bool _isStale;
    private bool _hasBegun;

    public RadialConsequence(RadialModel model, Consequence network)
        : base(model.Grid)
    {
        (_model, _tree, _network, _restoration) = (model, model.Tree, network, new Restoration(model.Tree));
        _tieWorks = State.IsConnected;
        _isSwitchedOut = new bool[Grid.Elements.Length];
    }

    public override double StoredMwh => _network.StoredMwh;

    public override void Advance(double fromH, double toH, ILossSink sink)
    {
        for (_hasBegun = true; fromH < toH;)
        {
            Switch();
            double hours = NextChangeH();
            double untilH = Math.Min(toH, fromH + hours);
            if (untilH > fromH)
            {
                _sink = sink;
                _network.Advance(fromH, untilH, this);
            }

            Age(Math.Min(hours, toH - fromH), isChange: hours <= toH - fromH);
            fromH = untilH;
        }
    }

    /// <summary>Each fault is blamed by the load that is dark beyond the device which cleared it.</summary>
    public void AddLoss(double fromH, double toH, in Loss loss)
    {
        _blamed.Clear();
        for (int index = 0; index < _faults.Count && loss.Why is not null; index++)
        {
            double darkMw = _faults.Count == 1 ? 1 : 1e-9;
            for (int cleared = _tree.ClearedAt(_faults[index].Node, _faults[index].IsMomentary), node = cleared; _faults.Count > 1 && node < _tree.End[cleared]; node++)
            {
                darkMw += _tree.BusOf[node] == FeederTree.None ? 0 : loss.ShedMw[_tree.BusOf[node]];
            }

            _blamed.Add((_causes[index].Component, darkMw));
        }

        _sink?.AddLoss(fromH, toH, loss with { Outages = State, Faults = CollectionsMarshal.AsSpan(_blamed) });
    }

    public void AddUnsolved(double fromH, double toH, ReadOnlySpan<double> loadMwByBus) => _sink?.AddUnsolved(fromH, toH, loadMwByBus);

    public void AddAtBus(int bus, Quantity quantity, double amount) => _sink?.AddAtBus(bus, quantity, amount);

    public override void PassEnd() => _network.PassEnd();

    public override StateDetail Describe(int step)
    {
        Switch();
        var detail = _network.Describe(step);
        return detail with { Steps = [.. SwitchingLog.Of(_model, _faults, _restoration), .. detail.Steps] };
    }

    protected override void OnRestored()
    {
        _network.Cancellation = Cancellation;
        _network.BeginYear(Conditions);
        Array.Clear(_isSwitchedOut);
        _faults.Clear();
        _causes.Clear();
        (_isStale, _hasBegun) = (false, false);
        foreach (var tie in _tree.Ties)
        {
            Set(Grid.Units.Length + tie.Branch, isOut: true);
        }
    }

    protected override void OnChanged(int element, double changeInAvailability)
    {
        int index = State.LatestComponent;
        var component = index < 0 ? null : Grid.Components[index];
        int node = _model.FaultNode(element, component is null ? element >= Grid.FirstFeeder && Grid.Buses[element - Grid.FirstFeeder].Outages is not null : component.Owner is OutageEvent { IsBusFault: true });
        _network.Set(element, _isSwitchedOut[element] ? 0 : State.Availability[element]);
        _isStale |= _faults.Count > 0 && Grid.Elements[element] is Branch;
        if (node == FeederTree.None)
        {
            return;
        }

        int known = 0;
        while (known < _faults.Count && (_faults[known].Node, _causes[known]) != (node, (index, double.PositiveInfinity)))
        {
            known++;
        }

        bool isDown = component is null || component.Chain.AvailableShares[State.StateOf(index)] == 0;
        if (isDown && known == _faults.Count)
        {
            // A fault from before the year has long been isolated, and planned work is isolated beforehand.
            _faults.Add(new Fault(node, _hasBegun && component?.Timetable is null ? 0 : _tree.StagesH[^1], component?.IsMomentary == true));
            _causes.Add((index, double.PositiveInfinity));
            _isStale = true;
        }
        else if (!isDown && known < _faults.Count && component is not null)
        {
            _causes[known] = (index, component.IsMomentary ? Math.Max(0, _tree.ResetH(_tree.ClearedAt(node, true), _model.ReclosingH) - _faults[known].AgeH) : component.HoldH);
        }
    }

    private double NextChangeH()
    {
        double hours = double.PositiveInfinity;
        for (int index = 0; index < _faults.Count; index++)
        {
            hours = Math.Min(hours, _causes[index].LeftH);
            foreach (double stageH in _faults[index].IsMomentary ? [] : _tree.StagesH)
            {
                hours = stageH - _faults[index].AgeH is > 1e-9 and double waitH ? Math.Min(hours, waitH) : hours;
            }
        }

        return hours;
    }

    private void Age(double hours, bool isChange)
    {
        _isStale |= isChange;
        for (int index = _faults.Count - 1; index >= 0; index--)
        {
            _faults[index] = _faults[index] with { AgeH = _faults[index].AgeH + hours };
            _causes[index] = (_causes[index].Component, _causes[index].LeftH - hours);
            if (_causes[index].LeftH <= 1e-9)
            {
                _faults.RemoveAt(index);
                _causes.RemoveAt(index);
                _isStale = true;
            }
        }
    }

    private void Switch()
    {
        if (!_isStale)
        {
            return;
        }

        _isStale = false;
        _restoration.Solve(CollectionsMarshal.AsSpan(_faults), _tieWorks);
        for (int node = 0; node < _tree.Count; node++)
        {
            // A branch is followed by the bus beyond it.
            bool isOut = IsDark(node) || (_tree.BranchOf[node] != FeederTree.None && (IsDark(_tree.Parent[node]) || IsDark(node + 1)));
            Set(_tree.BranchOf[node] != FeederTree.None ? Grid.Units.Length + _tree.BranchOf[node] : Grid.FirstFeeder + _tree.BusOf[node], isOut);
        }

        for (int unit = 0; unit < Grid.Units.Length; unit++)
        {
            Set(unit, _isSwitchedOut[Grid.FirstFeeder + Grid.UnitBus[unit]]);
        }

        foreach (var tie in _tree.Ties)
        {
            Set(Grid.Units.Length + tie.Branch, !_restoration.Closed.Contains(tie));
        }
    }

    private bool IsDark(int node) => _model.LosesIslands ? !_restoration.IsSupplied(node) : _restoration.IsFaulted(node);

    private void Set(int element, bool isOut)
    {
        if (_isSwitchedOut[element] != isOut)
        {
            _isSwitchedOut[element] = isOut;
            _network.Set(element, isOut ? 0 : State.Availability[element]);
        }
    }
}
