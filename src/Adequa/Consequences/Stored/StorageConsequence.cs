namespace Adequa;

/// <summary>
/// Follows stored energy through time, on any network. While no store can change, the network's own certificates skip
/// ahead to the next loss. From there it goes step by step, cut where a store runs empty or full, until all rest again.
/// There is no foresight. Load is served by generation, then by storage, then by borrowing.
/// </summary>
internal sealed class StorageConsequence : Consequence
{
    private readonly MemorylessConsequence _network;
    private readonly RechargeRule _recharge;
    private readonly bool _isDiscrete;
    private readonly int[] _storeOfElement;
    private readonly bool[] _delaysRecharge;
    private readonly bool[] _isOut;
    private int _outCount;
    private int _step;

    public StorageConsequence(Grid grid, MemorylessConsequence network, RechargeRule recharge, double stepH, bool isDiscrete)
        : base(grid, network)
    {
        (_network, _recharge, _isDiscrete) = (network, recharge, isDiscrete);
        Stores = [.. grid.Stores.Select(unit => grid.Units[unit] is Storage storage
            ? new Reservoir(storage, grid.Series, stepH, isDiscrete)
            : (Store)new LoadDebt((DeferrableLoad)grid.Units[unit], grid.Series, stepH, isDiscrete))];
        _storeOfElement = [.. grid.Elements.Select((_, element) => Array.IndexOf(grid.Stores, element))];
        _delaysRecharge = [.. grid.Elements.Select(equipment => recharge == RechargeRule.Intact && equipment is Generator or (Connection and not Branch { NormallyOpen: true }))];
        _isOut = new bool[grid.Elements.Length];
    }

    public Store[] Stores { get; }

    public override double StoredMwh => Stores.Sum(store => store.StoredMwh);

    private bool MayCharge => _recharge == RechargeRule.Spare || _outCount == 0;

    public override void Advance(double fromH, double toH, ILossSink sink)
    {
        while (fromH < toH)
        {
            if (IsAtRest(out bool canGive))
            {
                if (!canGive)
                {
                    _network.Advance(fromH, toH, sink);
                    return;
                }

                fromH = _network.AdvanceToFirstLoss(fromH, toH, sink);
            }

            fromH = fromH < toH ? Step(fromH, toH, sink) : toH;
        }
    }

    public override void PassEnd()
    {
        _step = -1;
        foreach (var (store, unit) in Stores.Zip(Grid.Stores))
        {
            store.BeginYear(Conditions.Demand.FirstRow);
            store.SetAvailability(State.Availability[unit]);
        }
    }

    public override StateDetail Describe(int step)
    {
        MakeOffers(mayCharge: false);
        var detail = _network.Describe(step);
        _network.Buses.HasOffers = false;
        return detail;
    }

    protected override void OnRestored()
    {
        (_network.Cancellation, _outCount, _step) = (Cancellation, 0, -1);
        _network.BeginYear(Conditions);
        Array.Clear(_isOut);
        foreach (var store in Stores)
        {
            store.BeginYear(Conditions.Demand.FirstRow);
        }
    }

    protected override void OnChanged(int element, double changeInAvailability)
    {
        Tell(_network, element, changeInAvailability);
        if (_storeOfElement[element] >= 0)
        {
            Stores[_storeOfElement[element]].SetAvailability(State.Availability[element]);
        }
        else if (_delaysRecharge[element] && _isOut[element] != State.Availability[element] < 1)
        {
            _outCount += (_isOut[element] = !_isOut[element]) ? 1 : -1;
        }
    }

    private bool IsAtRest(out bool canGive)
    {
        canGive = false;
        foreach (var store in Stores)
        {
            if (!store.IsAtRest(MayCharge))
            {
                return false;
            }

            canGive |= store.CanGive;
        }

        return true;
    }

    /// <summary>Solves part of one step, and returns how far it got.</summary>
    public double Step(double fromH, double toH, ILossSink sink)
    {
        var (first, last) = Conditions.Demand.StepsOf(fromH, toH);
        toH = first == last ? toH : Conditions.Demand.StartH(first + 1);
        for (int store = 0; store < Stores.Length && _step != first; store++)
        {
            Stores[store].BeginStep(Conditions.Demand.FirstRow + first);
        }

        MakeOffers(MayCharge);
        var verdict = _network.SolveStep(_step = first);
        var (buses, hours) = (_network.Buses, toH - fromH);
        buses.HasOffers = false;
        for (int store = 0; store < Stores.Length && verdict != Verdict.Unsolved && !_isDiscrete; store++)
        {
            hours = Math.Min(hours, Stores[store].LastsH(buses.Offers[2 * store].Mw, buses.Offers[(2 * store) + 1].Mw));
        }

        for (int store = 0; store < Stores.Length && verdict != Verdict.Unsolved; store++)
        {
            verdict = Settle(store, hours, endsYear: fromH + hours > Conditions.Demand.Hours - 1e-9, sink) ? Verdict.Loss : verdict;
        }

        // Rounding must not leave a sliver of time in which an empty store seems to have failed.
        toH = toH - fromH - hours < 1e-9 ? toH : fromH + hours;
        if (toH > fromH)
        {
            _network.Report(verdict, fromH, toH, sink);
        }

        return toH;
    }

    /// <summary>Moves one store's energy. True if load is lost that it did not get back.</summary>
    private bool Settle(int index, double hours, bool endsYear, ILossSink sink)
    {
        var (store, buses) = (Stores[index], _network.Buses);
        var (bus, givenMw, takenMw) = (buses.Offers[2 * index].Bus, buses.Offers[2 * index].Mw, buses.Offers[(2 * index) + 1].Mw);
        store.Exchange(givenMw, takenMw, hours);
        if (_isDiscrete || endsYear)
        {
            store.EndStep(endsYear, hours);
        }

        sink.AddAtBus(bus, store.Totals.Given, givenMw * hours);
        sink.AddAtBus(bus, store.Totals.Taken, takenMw * hours);
        sink.AddAtBus(bus, Quantity.Unpaid, store.UnpaidMw * hours);
        buses.AddLoss(bus, store.UnpaidMw, LossCause.Capacity);
        return store.UnpaidMw > Conventions.LossThresholdMw;
    }

    private void MakeOffers(bool mayCharge)
    {
        var offers = _network.Buses.Offers;
        for (int store = 0; store < Stores.Length; store++)
        {
            Stores[store].MakeOffers(ref offers[2 * store], ref offers[(2 * store) + 1], mayCharge, Store.Tier(Grid.Buses.Length));
        }

        _network.Buses.HasOffers = true;
    }
}
