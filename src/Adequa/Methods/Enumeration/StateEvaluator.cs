namespace Adequa;

/// <summary>One thread's workspace: takes states through every load, and adds what they lose to a tally.</summary>
internal sealed class StateEvaluator : ILossSink
{
    private const long CacheBudget = 8_000_000;

    private static readonly (StateMarks Mark, StateKind Kind)[] MarkedKinds =
    [
        (StateMarks.LowVoltage, StateKind.VoltageViolation), (StateMarks.MvarViolation, StateKind.MvarViolation), (StateMarks.NonConvergent, StateKind.NonConvergent),
        (StateMarks.DcFallback, StateKind.DcFallback), (StateMarks.CurtailedEverywhere, StateKind.CurtailedEverywhere),
    ];

    private readonly StateSpace _space;
    private readonly Places _places;
    private readonly LoadSlots _slots;
    private readonly Consequence _consequence;
    private readonly ShortageFloor? _floor;
    private readonly BoundedCache<LossMap> _maps;
    private readonly Action<int, int> _move;
    private readonly LossTotals _observer;
    private readonly LossMap.Builder _map;
    private readonly BoundedCache<int[]> _pieces;
    private EnumerationTally? _tally;
    private Contingency _state;
    private double _ratePerH;
    private double _stepH;
    private int _firstSlot;
    private int _kinds;

    public StateEvaluator(StateSpace space, Places places, LoadSlots slots, Consequence consequence, ShortageFloor? floor)
    {
        (_space, _places, _slots, _consequence, _floor) = (space, places, slots, consequence, floor);
        _maps = new(key => Solve(new Contingency(key, 0, 0, 0), null), map => map.Size, CacheBudget);
        _map = new LossMap.Builder(places.Count);

        // By the branches and events in a key. It is asked while the consequence holds that state.
        _pieces = new(_ => consequence.PiecesBeyondIntact() is var (lone, larger) ? [lone, larger] : [], _ => 32, CacheBudget / 8);
        _move = consequence.Move;
        _observer = new LossTotals(places);
    }

    public bool LosesLoad(int[] key) => _maps.Get(key).Count > 0;

    public EnumerationTally Evaluate(IEnumerable<Contingency> states, CancellationToken cancellation)
    {
        var tally = new EnumerationTally(_places);
        _consequence.Cancellation = cancellation;
        foreach (var state in states)
        {
            cancellation.ThrowIfCancellationRequested();
            var map = Solve(state, tally);
            var (hours, energyMwh) = _floor?.Of(state.Key) ?? default;
            tally.Shortage = (tally.Shortage.Hours + (state.Probability * hours), tally.Shortage.EnergyMwh + (state.Probability * energyMwh));
            tally.Solved++;
            tally.Probability += state.Probability;
            tally.TerminatedProbability += map.Count == 0 ? state.Probability : state.Weight;
            tally.StateFrequencyPerYr += state.Weight * _ratePerH * Conventions.HoursPerYear;
            CountKinds(state, tally);
            if (_places.HasRates)
            {
                AddEntries(state, map, tally);
            }
        }

        return tally;
    }

    public void AddLoss(double fromH, double toH, in Loss loss)
    {
        var (from, end) = SlotsOf(fromH, toH);
        var totals = _tally?.Totals ?? _observer;
        totals.Observe(loss);
        double hours = _slots.Hours(from, end);
        for (int place = 0; place < _places.Count; place++)
        {
            if (totals.Latest[place].IsLoss)
            {
                _map.Add(place, from, end);
            }

            if (_tally is not null && totals.Latest[place].Mw > 0)
            {
                AddPlace(_tally, place, totals.Latest[place], hours);
            }
        }

        if (_tally is null)
        {
            return;
        }

        totals.Add(loss, _state.Weight * hours, _state.Weight * _slots.DailyPeaks(from, end), _state.Weight * hours * _ratePerH);
        Note(StateKind.Curtailment, totals.Latest[Places.Whole].IsLoss);
        Note(StateKind.FirmCurtailment, totals.Latest[Places.Whole].IsFirm);
        foreach (var (mark, kind) in MarkedKinds)
        {
            Note(kind, (loss.Marks & mark) != 0);
        }

        for (int bus = 0; _places.Channels == ChannelSet.Operator && bus < _places.AreaOfBus.Length; bus++)
        {
            Offer(_tally, _places.FirstBus + bus, Extreme.Support, loss.Channels[((int)OperatorChannel.Support * _places.AreaOfBus.Length) + bus]);
        }
    }

    public void AddUnsolved(double fromH, double toH, ReadOnlySpan<double> loadMwByBus)
    {
        var (from, end) = SlotsOf(fromH, toH);
        _tally?.Totals.AddUnsolved(loadMwByBus, _state.Probability * _slots.Hours(from, end), _state.Probability * _slots.DailyPeaks(from, end));
        Note(StateKind.Unsolved, true);
    }

    private LossMap Solve(Contingency state, EnumerationTally? tally)
    {
        (_state, _tally, _kinds) = (state, tally, 0);
        _ratePerH = _space.DepartureRatePerH(state.Key);
        foreach (var (conditions, firstSlot) in _slots.Passes)
        {
            (_firstSlot, _stepH) = (firstSlot, conditions.Demand.StepH);
            _consequence.BeginYear(conditions);
            _space.Apply(state.Key, _move);
            _consequence.Advance(0, conditions.Demand.Hours, this);
        }

        return _map.Take();
    }

    private (int From, int End) SlotsOf(double fromH, double toH) => (_firstSlot + (int)Math.Round(fromH / _stepH), _firstSlot + (int)Math.Round(toH / _stepH));

    private void Note(StateKind kind, bool holds) => _kinds |= holds ? 1 << (int)kind : 0;

    private void Offer(EnumerationTally tally, int place, Extreme kind, double value)
    {
        ref var largest = ref tally.Largest(place, kind);
        largest = value > largest.Value ? (value, _state.Key) : largest;
    }

    private void AddPlace(EnumerationTally tally, int place, in PlaceLoss loss, double hours)
    {
        tally.Sums[place].ProvenEnergyMwh += _state.Probability * hours * loss.Mw;
        if (!loss.IsLoss)
        {
            return;
        }

        tally.Sums[place].ProvenHours += _state.Probability * hours;
        double durationH = _places.HasRates && _ratePerH > 0 ? 1 / _ratePerH : 0;
        Offer(tally, place, Extreme.Load, loss.Mw);
        Offer(tally, place, Extreme.Energy, loss.Mw * durationH);
        Offer(tally, place, Extreme.Duration, durationH);
        if (place >= _places.FirstBus && (int)Math.Min(EnumerationTally.Depths, (EnumerationTally.Depths * loss.Mw / loss.LoadMw) + 1e-9) is > 0 and int tenths)
        {
            ref var depth = ref tally.ByDepth[(place * EnumerationTally.Depths) + tenths - 1];
            depth = (depth.Hours + (_state.Weight * hours), depth.States + (_state.Weight * hours * _ratePerH));
        }
    }

    private void CountKinds(Contingency state, EnumerationTally tally)
    {
        // Keys list branches and events before units.
        int firstUnit = 0;
        while (firstUnit < state.Key.Length && !_space.Groups[state.Key[firstUnit]].IsUnit)
        {
            firstUnit += 2;
        }

        var (hasBranches, hasUnits) = (firstUnit > 0, firstUnit < state.Key.Length);
        Note(hasBranches && hasUnits ? StateKind.Mixed : hasUnits ? StateKind.Unit : StateKind.Branch, hasBranches || hasUnits);
        if (hasBranches)
        {
            int[] pieces = _pieces.Get(state.Key.AsSpan(0, firstUnit));
            Note(StateKind.BusIsolation, pieces[0] > 0);
            Note(StateKind.Split, pieces[1] > 0);
        }

        for (int kind = 0; kind < tally.Counts.Length; kind++)
        {
            tally.Counts[kind] += ((_kinds >> kind) & 1) * state.Count;
        }
    }

    /// <summary>
    /// The true frequency: a loss begins when a move leads from a state without it to a state with it. Each pair of neighbouring
    /// states is taken once, from the side that is further from the usual, and in both directions, since an outage can help.
    /// </summary>
    private void AddEntries(Contingency state, LossMap map, EnumerationTally tally)
    {
        for (int index = 0; index < map.Count; index++)
        {
            tally.Sums[map.PlaceAt(index)].EntriesByLoad += state.Probability * _slots.Entries(map.RangesAt(index));
        }

        Span<int> neighbour = stackalloc int[state.Key.Length];
        for (int index = 0; index < state.Key.Length; index += 2)
        {
            var group = _space.Groups[state.Key[index]];
            foreach (var (other, inPerH, outPerH) in group.Nearer[state.Key[index + 1]])
            {
                int length = other == group.Usual ? neighbour.Length - 2 : neighbour.Length;
                state.Key.CopyTo(neighbour);
                neighbour[index + 1] = other;
                state.Key.AsSpan(index + 2).CopyTo(neighbour[(other == group.Usual ? index : index + 2)..]);
                var otherMap = _maps.Get(neighbour[..length]);
                AddCrossings(map, otherMap, state.Probability * inPerH, tally);
                AddCrossings(otherMap, map, state.Probability * outPerH, tally);
            }
        }
    }

    private void AddCrossings(LossMap entered, LossMap left, double flowPerH, EnumerationTally tally)
    {
        for (int index = 0, other = 0; index < entered.Count; index++)
        {
            int place = entered.PlaceAt(index);
            while (other < left.Count && left.PlaceAt(other) < place)
            {
                other++;
            }

            var before = other < left.Count && left.PlaceAt(other) == place ? left.RangesAt(other) : [];
            tally.Sums[place].EntriesByOutages += flowPerH * _slots.HoursOnlyIn(entered.RangesAt(index), before);
        }
    }
}
