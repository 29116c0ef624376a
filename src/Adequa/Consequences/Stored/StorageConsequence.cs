namespace Adequa;

/// <summary>
/// Follows stored energy through time, on any network. While no store can change, the network's own certificates skip
/// ahead to the next loss. From there it goes hour by hour, cut where a store runs empty or full, until all rest again.
/// There is no foresight: the store that would last longest gives first, and the one that would last least is filled first.
/// </summary>
internal sealed class StorageConsequence : Consequence
{
    // Longer times to go count as equal.
    private const double LongestTimeToGoH = 10_000;

    private readonly MemorylessConsequence _network;
    private readonly RechargeRule _recharge;
    private readonly int[] _storeOfElement;
    private readonly bool[] _delaysRecharge;
    private readonly bool[] _isOut;
    private int _outCount;
    private int _hour;

    public StorageConsequence(Grid grid, MemorylessConsequence network, RechargeRule recharge)
        : base(grid, network)
    {
        (_network, _recharge) = (network, recharge);
        Reservoirs = [.. grid.Stores.Select(unit => new Reservoir((Storage)grid.Units[unit]))];
        _storeOfElement = [.. grid.Elements.Select((_, element) => Array.IndexOf(grid.Stores, element))];
        _delaysRecharge = [.. grid.Elements.Select(equipment => recharge == RechargeRule.Intact && equipment is Generator or (Connection and not Branch { NormallyOpen: true }))];
        _isOut = new bool[grid.Elements.Length];
    }

    public Reservoir[] Reservoirs { get; }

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

            fromH = fromH < toH ? Step(fromH, Math.Min(toH, Math.Floor(fromH) + 1), sink) : toH;
        }
    }

    public override StateDetail Describe(int hour)
    {
        MakeOffers(mayCharge: false);
        var detail = _network.Describe(hour);
        _network.Buses.HasOffers = false;
        return detail;
    }

    protected override void OnRestored()
    {
        (_network.Cancellation, _outCount, _hour) = (Cancellation, 0, -1);
        _network.BeginYear(Conditions);
        Array.Clear(_isOut);
        Array.ForEach(Reservoirs, reservoir => reservoir.BeginYear());
    }

    protected override void OnChanged(int element, double changeInAvailability)
    {
        Tell(_network, element, changeInAvailability);
        if (_storeOfElement[element] >= 0)
        {
            Reservoirs[_storeOfElement[element]].SetAvailability(State.Availability[element]);
        }
        else if (_delaysRecharge[element] && _isOut[element] != State.Availability[element] < 1)
        {
            _outCount += (_isOut[element] = !_isOut[element]) ? 1 : -1;
        }
    }

    private bool IsAtRest(out bool canGive)
    {
        canGive = false;
        foreach (var reservoir in Reservoirs)
        {
            if (reservoir.Drifts || (MayCharge && reservoir.MostTakenMw > 0))
            {
                return false;
            }

            canGive |= reservoir.MostGivenMw > 0;
        }

        return true;
    }

    /// <summary>Solves part of one hour, and returns how far it got.</summary>
    private double Step(double fromH, double toH, ILossSink sink)
    {
        if (_hour != (int)fromH)
        {
            _hour = (int)fromH;
            Array.ForEach(Reservoirs, reservoir => reservoir.BeginHour());
        }

        MakeOffers(MayCharge);
        var verdict = _network.SolveHour(_hour);
        _network.Buses.HasOffers = false;
        var offers = _network.Buses.Offers;
        double hours = toH - fromH;
        for (int store = 0; store < Reservoirs.Length && verdict != Verdict.Unsolved; store++)
        {
            hours = Math.Min(hours, Reservoirs[store].LastsH(offers[2 * store].Mw, offers[(2 * store) + 1].Mw));
        }

        for (int store = 0; store < Reservoirs.Length && verdict != Verdict.Unsolved; store++)
        {
            var (given, taken) = (offers[2 * store], offers[(2 * store) + 1]);
            if (given.Mw + taken.Mw > 0)
            {
                Reservoirs[store].Exchange(given.Mw, taken.Mw, hours);
                sink.AddAtBus(given.Bus, Quantity.Discharged, given.Mw * hours);
                sink.AddAtBus(taken.Bus, Quantity.Charged, taken.Mw * hours);
            }
        }

        // Rounding must not leave a sliver of time in which an empty store seems to have failed.
        toH = toH - fromH - hours < 1e-9 ? toH : fromH + hours;
        if (toH > fromH)
        {
            _network.Report(verdict, fromH, toH, sink);
        }

        return toH;
    }

    /// <summary>Giving always costs more than taking earns, however far apart two stores are, so none fills another.</summary>
    private void MakeOffers(bool mayCharge)
    {
        var offers = _network.Buses.Offers;
        double tier = LongestTimeToGoH + Grid.Buses.Length;
        for (int store = 0; store < Reservoirs.Length; store++)
        {
            var reservoir = Reservoirs[store];
            double timeToGoH = Math.Min(reservoir.TimeToGoH, LongestTimeToGoH);
            (offers[2 * store].MostMw, offers[2 * store].Cost) = (reservoir.MostGivenMw, (4 * tier) - timeToGoH);
            (offers[(2 * store) + 1].MostMw, offers[(2 * store) + 1].Cost) = (mayCharge ? reservoir.MostTakenMw : 0, timeToGoH - (2 * tier));
        }

        _network.Buses.HasOffers = true;
    }
}
