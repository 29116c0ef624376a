namespace Adequa;

/// <summary>
/// The linear program of least curtailment: maximise Σ w·served, with a balance row for each island and a row
/// |PTDF·injections + loop flow| ≤ limit for each line, added only once the line is seen to overload.
/// Its columns are the served loads, the generation by bus and the link flows. A change of state or hour within
/// one topology moves bounds alone, so the last basis is a warm start. Offers first count as capacity; a last stage,
/// with columns of its own, then uses them at least cost.
/// </summary>
internal sealed class CurtailmentProgram
{
    private const int NoRow = -1;

    // Rounding builds up in the tableau with every pivot.
    private const int PivotsBeforeRestart = 2000;

    // Relieving the worst lines often relieves the rest, and each row slows every pivot.
    private const int RowsAddedAtOnce = 8;

    private readonly LinearNetwork _network;
    private readonly LoadBlock[] _blocks;
    private readonly double[] _blockMw;
    private readonly bool _setsCapacityAside;
    private readonly bool _servesLocallyFirst;
    private readonly int[] _supplyBuses;
    private readonly BusBalance _buses;
    private readonly NetworkFlows _flows;
    private readonly DualSimplex _simplex;
    private readonly TieBreaker _tieBreaker;
    private readonly Func<Topology, SimplexStatus> _solveWithinLimits;
    private readonly Comparison<int> _byFallingLoading;
    private readonly Predicate<int> _hasNoRow;
    private readonly int[] _variableOfLine;
    private readonly List<int> _linesWithRows = [];
    private readonly List<int> _binding = [];
    private readonly OfferStage _offers;
    private readonly double[] _sheddingCosts;
    private readonly double[] _row;
    private readonly double[] _busValues;
    private int[]? _warmConnectionsOut;
    private EnergyPrices? _prices;

    public CurtailmentProgram(LinearModel model, BusBalance buses, NetworkFlows flows)
    {
        (_network, _blocks, _supplyBuses, _buses, _flows) = (model.Network, model.Order.Blocks, model.SupplyBuses, buses, flows);
        (_blockMw, _setsCapacityAside) = (new double[_blocks.Length], model.Demand.HighestSetAsideMw > 0);
        _servesLocallyFirst = model.Order.ServesLocallyFirst;
        _offers = new OfferStage(buses, _network.Links, FirstLink);
        _row = new double[FirstLink + _network.Links.Length + _offers.ColumnCount];
        _sheddingCosts = [.. _blocks.Select(block => -block.Weight), .. new double[_row.Length - FirstSupply]];
        _simplex = new DualSimplex(_sheddingCosts);
        _tieBreaker = new TieBreaker(_simplex, _blockMw);
        _solveWithinLimits = SolveWithinLimits;
        _byFallingLoading = (first, second) => (Loading(second), first).CompareTo((Loading(first), second));
        _variableOfLine = [.. _network.Lines.Select(_ => NoRow)];
        _hasNoRow = line => _variableOfLine[line] == NoRow;
        _busValues = _network.NewBusVector();

        // Sums of flows carry rounding in proportion to the size of the system.
        _simplex.Tolerance = Math.Max(1e-9, 1e-12 * model.Demand.BusPeakMw.Sum());
        flows.ToleranceMw = _simplex.Tolerance;
    }

    /// <summary>False leaves ties to chance. The total cost is the same; it is for timing the first stage alone.</summary>
    public bool SettlesTies { get; set; } = true;

    private int FirstSupply => _blocks.Length;

    private int FirstLink => _blocks.Length + _supplyBuses.Length;

    // How far the network equations may contradict the tableau before its answer is thrown away.
    private double VerifiedToMw => 500 * _simplex.Tolerance;

    /// <summary>Makes the next solve independent of earlier ones.</summary>
    public void Forget() => _warmConnectionsOut = null;

    /// <summary>Whether a connection's limit had a price in the last solve.</summary>
    public bool IsBinding(int connection) => _binding.Contains(connection);

    /// <summary>
    /// Replaces the dispatch in the bus balance, which is also the cold start, by an optimal one.
    /// False if there is none, or if it could not be verified.
    /// </summary>
    public bool Solve(Topology topology)
    {
        bool isWarm = _warmConnectionsOut is not null
            && _warmConnectionsOut.AsSpan().SequenceEqual(topology.ConnectionsOut)
            && _simplex.PivotsSinceReset < PivotsBeforeRestart;
        if ((isWarm && Attempt(topology)) || AttemptCold(topology))
        {
            return true;
        }

        // Another start takes another path: nothing served and nothing generated.
        Array.Clear(_buses.GenerationMw);
        _buses.LoadMw.CopyTo(_buses.ShedMw, 0);
        bool isSolved = AttemptCold(topology);
        _warmConnectionsOut = isSolved ? _warmConnectionsOut : null;
        return isSolved;
    }

    private bool AttemptCold(Topology topology)
    {
        _simplex.Reset();
        _warmConnectionsOut = topology.ConnectionsOut;
        foreach (int line in _linesWithRows)
        {
            _variableOfLine[line] = NoRow;
        }

        _linesWithRows.Clear();
        _simplex.Values.Clear();
        for (int load = 0; load < _blocks.Length; load++)
        {
            _simplex.Values[load] = _blocks[load].Share * (_buses.LoadMw[_blocks[load].Bus] - _buses.ShedMw[_blocks[load].Bus]);
        }

        for (int supply = 0; supply < _supplyBuses.Length; supply++)
        {
            _simplex.Values[FirstSupply + supply] = _buses.GenerationMw[_supplyBuses[supply]];
        }

        for (int island = 0; island < topology.Islands.Count; island++)
        {
            for (int bus = 0; bus < _network.BusCount; bus++)
            {
                _busValues[bus] = topology.Islands.OfBus[bus] == island ? 1 : 0;
            }

            AddRow(_busValues);
        }

        if (_setsCapacityAside)
        {
            Array.Clear(_row);
            Array.Fill(_row, 1, 0, FirstSupply);
            _offers.FillRow(_row, null);
            _simplex.AddRow(_row, 0, 0);
        }

        return Attempt(topology);
    }

    private bool Attempt(Topology topology)
    {
        if (_servesLocallyFirst)
        {
            _buses.ServeLocally();
        }

        bool isSolved = ShedLeast(topology);
        _buses.RestoreLocalLoad();
        return isSolved && (!_buses.HasOffers || UseOffers(topology));
    }

    private bool UseOffers(Topology topology)
    {
        _buses.AddOffersToCapacity(-1);
        SetBounds(topology);
        double ownMw = _buses.CapacityMw.Sum();
        _buses.AddOffersToCapacity();
        for (int load = 0; load < _blocks.Length; load++)
        {
            _simplex.Lower[load] = _simplex.Upper[load] = _servesLocallyFirst
                ? _blocks[load].Share * Math.Max(0, _buses.LoadMw[_blocks[load].Bus] - _buses.ShedMw[_blocks[load].Bus])
                : Math.Clamp(_simplex.Values[load], 0, _blockMw[load]);
        }

        if (_setsCapacityAside)
        {
            int row = _simplex.ColumnCount + topology.Islands.Count;
            (_simplex.Lower[row], _simplex.Upper[row]) = (-_buses.CapacityMw.Sum(), ownMw - Math.Min(_buses.SetAsideMw, _buses.CapacityMw.Sum()));
        }

        _offers.Open(_simplex);
        bool isSolved = SolveWithinLimits(topology) == SimplexStatus.Optimal;
        _simplex.SetCosts(_sheddingCosts);
        return isSolved;
    }

    private bool ShedLeast(Topology topology)
    {
        SetBounds(topology);
        _binding.Clear();
        if (SolveWithinLimits(topology) != SimplexStatus.Optimal)
        {
            return false;
        }

        if (_buses.TotalShedMw() == 0)
        {
            return true;
        }

        NoteBindingLimits();
        if (_buses.Why is { } why)
        {
            (_prices ??= new EnergyPrices(_network, _simplex, _blocks.Length, FirstLink)).Write(why, topology, _setsCapacityAside, _linesWithRows);
        }

        return _simplex.DualityGap() <= VerifiedToMw && (!SettlesTies || _tieBreaker.Settle(_solveWithinLimits, topology));
    }

    private void SetBounds(Topology topology)
    {
        var lower = _simplex.Lower;
        var upper = _simplex.Upper;
        lower[.._simplex.VariableCount].Clear();
        upper[.._simplex.VariableCount].Clear();
        double totalLoadMw = 0;
        foreach (ref readonly var offer in _buses.Offers.AsSpan())
        {
            totalLoadMw += offer.Sign < 0 ? offer.MostMw : 0;
        }

        for (int load = 0; load < _blocks.Length; load++)
        {
            totalLoadMw += upper[load] = _blockMw[load] = _blocks[load].Share * _buses.LoadMw[_blocks[load].Bus];
        }

        for (int supply = 0; supply < _supplyBuses.Length; supply++)
        {
            upper[FirstSupply + supply] = _buses.CapacityMw[_supplyBuses[supply]];
        }

        // The row after the islands' balances is the load served in all.
        if (_setsCapacityAside)
        {
            upper[_simplex.ColumnCount + topology.Islands.Count] = _buses.UsableMw();
        }

        // The simplex needs finite bounds, and a link without a limit never has to carry more than all load and charging.
        for (int link = 0; link < _network.Links.Length; link++)
        {
            if (!topology.IsOut(_network.Lines.Length + link))
            {
                var (forwardMw, backwardMw) = (_flows.Limits.ForwardMw[_network.Lines.Length + link], _flows.Limits.BackwardMw[_network.Lines.Length + link]);
                upper[FirstLink + link] = double.IsFinite(forwardMw) ? forwardMw : 2 * totalLoadMw;
                lower[FirstLink + link] = double.IsFinite(backwardMw) ? -backwardMw : -2 * totalLoadMw;
            }
        }

        foreach (int line in _linesWithRows)
        {
            SetLimit(line, topology);
        }
    }

    private void SetLimit(int line, Topology topology)
    {
        _simplex.Lower[_variableOfLine[line]] = -_flows.Limits.ForwardMw[line] - topology.LoopFlowsMw[line];
        _simplex.Upper[_variableOfLine[line]] = _flows.Limits.ForwardMw[line] - topology.LoopFlowsMw[line];
    }

    /// <summary>Solves and adds rows until the network equations confirm the dispatch.</summary>
    private SimplexStatus SolveWithinLimits(Topology topology)
    {
        while (true)
        {
            var status = _simplex.Solve();
            if (status != SimplexStatus.Optimal)
            {
                return status;
            }

            ReadDispatch();
            var overloaded = _flows.Solve(_buses);
            if (!overloaded.Exists(_hasNoRow))
            {
                return IsConfirmed(topology, overloaded) ? SimplexStatus.Optimal : SimplexStatus.Failed;
            }

            overloaded.Sort(_byFallingLoading);
            int added = 0;
            foreach (int line in overloaded)
            {
                if (_hasNoRow(line) && added++ < RowsAddedAtOnce)
                {
                    _variableOfLine[line] = AddRow(topology.Sensitivities(line));
                    _linesWithRows.Add(line);
                    SetLimit(line, topology);
                }
            }
        }
    }

    private double Loading(int line) => Math.Abs(_flows.FlowMw(line)) / _flows.Limits.ForwardMw[line];

    private bool IsConfirmed(Topology topology, List<int> overloaded)
    {
        foreach (int line in overloaded)
        {
            if (!(Math.Abs(_flows.FlowMw(line)) <= _flows.Limits.ForwardMw[line] + VerifiedToMw))
            {
                return false;
            }
        }

        // The first rows are the islands' balances.
        for (int island = 0; island < topology.Islands.Count; island++)
        {
            if (!(Math.Abs(_simplex.RowValue(island)) <= VerifiedToMw))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Adds the row Σ factor × net injection over the buses, fixed at zero until its bounds are set.</summary>
    private int AddRow(double[] factorOfBus)
    {
        for (int load = 0; load < _blocks.Length; load++)
        {
            _row[load] = -factorOfBus[_blocks[load].Bus];
        }

        for (int supply = 0; supply < _supplyBuses.Length; supply++)
        {
            _row[FirstSupply + supply] = factorOfBus[_supplyBuses[supply]];
        }

        for (int link = 0; link < _network.Links.Length; link++)
        {
            _row[FirstLink + link] = factorOfBus[_network.Links[link].To] - factorOfBus[_network.Links[link].From];
        }

        _offers.FillRow(_row, factorOfBus);
        return _simplex.AddRow(_row, 0, 0);
    }

    private void ReadDispatch()
    {
        var values = _simplex.Values;
        Array.Clear(_buses.ShedMw);
        for (int load = 0; load < _blocks.Length; load++)
        {
            double shedMw = _blockMw[load] - values[load];
            _buses.ShedMw[_blocks[load].Bus] += shedMw <= 2 * _simplex.Tolerance ? 0 : double.MinNative(shedMw, _blockMw[load]);
        }

        for (int supply = 0; supply < _supplyBuses.Length; supply++)
        {
            _buses.GenerationMw[_supplyBuses[supply]] = values[FirstSupply + supply];
        }

        values.Slice(FirstLink, _network.Links.Length).CopyTo(_flows.LinkFlowsMw);
        _offers.Read(values, _flows.LinkFlowsMw);
    }

    private void NoteBindingLimits()
    {
        foreach (int line in _linesWithRows)
        {
            if (_simplex.ReducedCost(_variableOfLine[line]) != 0)
            {
                _binding.Add(line);
            }
        }

        for (int link = 0; link < _network.Links.Length; link++)
        {
            if (_simplex.ReducedCost(FirstLink + link) != 0)
            {
                _binding.Add(_network.Lines.Length + link);
            }
        }
    }
}
