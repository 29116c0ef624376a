namespace Adequa;

/// <summary>A minimal cut of one place at one load, as if that load lasted a year.</summary>
/// <param name="Place">The system, an area or a bus.</param>
/// <param name="Outages">The ids, separated by commas. There are none if the intact grid loses load.</param>
/// <param name="PerYr">λ.</param>
/// <param name="HoursPerYr">U = λ·r.</param>
/// <param name="Mw">The power interrupted.</param>
/// <param name="Marks">How the state was settled.</param>
internal readonly record struct Cut(int Place, string Outages, double PerYr, double HoursPerYr, double Mw, StateMarks Marks)
{
    /// <summary>The share of each cause in the state's loss, if the study asks why.</summary>
    public double[] Causes { get; init; } = [];
}

/// <summary>What the contingencies of one operating state come to.</summary>
internal sealed class CutList
{
    public List<Cut> Cuts { get; } = [];

    /// <summary>For each bus of each contingency that could not be solved, the cut that it would be if it lost everything.</summary>
    public List<Cut> Unsolved { get; } = [];

    public int Contingencies { get; set; }

    public int Blackouts { get; set; }

    public int Overvoltages { get; set; }

    public void Transfer(Archive archive)
    {
        (Contingencies, Blackouts, Overvoltages) = (archive.Value(Contingencies), archive.Value(Blackouts), archive.Value(Overvoltages));
        Array.ForEach([Cuts, Unsolved], cuts => archive.List(cuts, cut =>
            new Cut(archive.Value(cut.Place), archive.Text(cut.Outages), archive.Value(cut.PerYr), archive.Value(cut.HoursPerYr), archive.Value(cut.Mw), archive.Value(cut.Marks)) { Causes = archive.Array(cut.Causes) ?? [] }));
    }
}

/// <summary>One thread's workspace: takes contingencies by rising order, and keeps for each place those of which no part interrupts it.</summary>
internal sealed class CutFinder : ILossSink
{
    public const StateMarks Blackout = StateMarks.BlackoutByDivergence | StateMarks.BlackoutByRounds | StateMarks.BlackoutForWantOfAction;

    private readonly StateSpace _space;
    private readonly Places _places;
    private readonly Consequence _consequence;
    private readonly Action<int, int> _move;
    private readonly LossTotals _observer;
    private readonly List<(int[] Key, int[] Parts)> _contingencies = [];

    // By contingency: the places that it or some part of it interrupts, or null if none.
    private readonly bool[]?[] _interrupted;
    private CutList _found = new();
    private int _present;

    public CutFinder(StateSpace space, Places places, Consequence consequence, IEnumerable<int[]> keys)
    {
        (_space, _places, _consequence, _move, _observer) = (space, places, consequence, consequence.Move, new LossTotals(places));
        var indices = new Dictionary<string, int>();
        foreach (int[] key in keys)
        {
            IndexOf(key);
        }

        _interrupted = new bool[_contingencies.Count][];

        // Every part of a contingency is listed before it, whether or not it was asked for.
        int IndexOf(int[] key)
        {
            string name = string.Join(' ', key);
            if (!indices.TryGetValue(name, out int index))
            {
                int[] parts = [.. Enumerable.Range(0, key.Length / 2).Select(member => IndexOf([.. key[..(2 * member)], .. key[((2 * member) + 2)..]]))];
                indices[name] = index = _contingencies.Count;
                _contingencies.Add((key, parts));
            }

            return index;
        }
    }

    public CutList Find(YearConditions conditions, int hour, CancellationToken cancellation)
    {
        _found = new CutList { Contingencies = _contingencies.Count - 1 };
        _consequence.Cancellation = cancellation;
        for (_present = 0; _present < _contingencies.Count; _present++)
        {
            cancellation.ThrowIfCancellationRequested();
            _interrupted[_present] = null;
            foreach (int part in _contingencies[_present].Parts)
            {
                _interrupted[_present] = _interrupted[part] is { } places && _interrupted[_present] is { } others ? [.. places.Zip(others, (one, other) => one | other)] : _interrupted[part] ?? _interrupted[_present];
            }

            _consequence.BeginYear(conditions);
            _space.Apply(_contingencies[_present].Key, _move);
            _consequence.Advance(conditions.Demand.StartH(hour), conditions.Demand.StartH(hour + 1), this);
        }

        return _found;
    }

    public void AddLoss(double fromH, double toH, in Loss loss)
    {
        _found.Blackouts += (loss.Marks & Blackout) != 0 ? 1 : 0;
        _found.Overvoltages += loss.Marks.HasFlag(StateMarks.HighVoltage) ? 1 : 0;
        _observer.Observe(loss);
        if (!_observer.Latest[Places.Whole].IsLoss)
        {
            return;
        }

        double[] causesMw = [.. loss.Why is { } why ? why.CauseMw : []];
        var cut = PresentCut() with { Marks = loss.Marks, Causes = Array.ConvertAll(causesMw, mw => mw / causesMw.Sum()) };
        bool[] interrupted = _interrupted[_present] = [.. _interrupted[_present] ?? new bool[_places.Count]];
        for (int place = 0; place < _places.Count; place++)
        {
            if (_observer.Latest[place].IsLoss && !interrupted[place])
            {
                interrupted[place] = true;
                _found.Cuts.Add(cut with { Place = place, Mw = _observer.Latest[place].Mw });
            }
        }
    }

    public void AddUnsolved(double fromH, double toH, ReadOnlySpan<double> loadMwByBus)
    {
        var cut = PresentCut();
        for (int bus = 0; bus < loadMwByBus.Length; bus++)
        {
            if (loadMwByBus[bus] * _places.DemandShare[bus] is > 0 and double mw && _interrupted[_present]?[_places.FirstBus + bus] != true)
            {
                _found.Unsolved.Add(cut with { Place = _places.FirstBus + bus, Mw = mw });
            }
        }
    }

    /// <summary>1/r = Σ 1/rᵢ and U = 8760 Π λᵢrᵢ, where λᵢrᵢ is the odds of the outage.</summary>
    private Cut PresentCut()
    {
        int[] key = _contingencies[_present].Key;
        double repairsPerH = key.Chunk(2).Sum(pair => _space.Groups[pair[0]].Chain.ExitRatesPerH[pair[1]]);
        double hours = Conventions.HoursPerYear * _space.ProbabilityOf(key) / _space.ProbabilityOf([]);
        return new Cut(0, string.Join(',', _space.NamesOf(key)), hours * repairsPerH, hours, 0, StateMarks.None);
    }
}
