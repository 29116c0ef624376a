namespace Adequa;

/// <summary>The flows of a dispatch, from the network equations, and the lines that they overload.</summary>
internal sealed class NetworkFlows(LinearNetwork network)
{
    private readonly double[] _injectionsMw = network.NewBusVector();
    private readonly double[] _lineFlowsMw = network.NewLineVector();
    private readonly bool[] _isEnergised = new bool[network.BusCount];
    private readonly List<int> _overloaded = [];
    private PreparedTopology? _present;

    public PresentLimits Limits { get; } = new(network);

    public double[] LinkFlowsMw { get; } = new double[network.Links.Length];

    /// <summary>How far a flow may exceed its limit: rounding only.</summary>
    public double ToleranceMw { get; set; } = 1e-9;

    private PreparedTopology Present => _present ?? throw new InvalidOperationException("No state has begun.");

    /// <summary>Starts on a state whose copper-plate dispatch has been made, with links idle.</summary>
    public void Begin(PreparedTopology present, CopperPlate copperPlate)
    {
        _present = present;
        Array.Clear(LinkFlowsMw);
        Array.Clear(_isEnergised, 0, present.Parts.Count);
        var islands = present.Topology.Islands;
        for (int island = 0; island < islands.Count; island++)
        {
            _isEnergised[present.Parts.OfBus[islands.FirstBus[island]]] |= copperPlate.HasCapacity(island);
        }
    }

    public double FlowMw(int connection) =>
        connection >= network.Lines.Length ? LinkFlowsMw[connection - network.Lines.Length] : IsEnergised(connection) ? _lineFlowsMw[connection] : 0;

    /// <summary>Returns the overloaded lines. The list is reused by the next call.</summary>
    public List<int> Solve(BusBalance buses)
    {
        for (int bus = 0; bus < network.BusCount; bus++)
        {
            _injectionsMw[bus] = buses.GenerationMw[bus] - buses.LoadMw[bus] + buses.ShedMw[bus];
        }

        for (int link = 0; link < LinkFlowsMw.Length; link++)
        {
            _injectionsMw[network.Links[link].From] -= LinkFlowsMw[link];
            _injectionsMw[network.Links[link].To] += LinkFlowsMw[link];
        }

        if (network.Lines.Length > 0)
        {
            Present.Topology.SolveFlows(_injectionsMw, _lineFlowsMw);
        }

        _overloaded.Clear();
        for (int line = 0; line < network.Lines.Length; line++)
        {
            // Written so that a flow that is not a number counts as an overload.
            if (!(Math.Abs(_lineFlowsMw[line]) <= Limits.ForwardMw[line] + ToleranceMw) && IsEnergised(line))
            {
                _overloaded.Add(line);
            }
        }

        return _overloaded;
    }

    // A phase shifter drives no flow in a dead part of the grid.
    private bool IsEnergised(int line) => _isEnergised[Present.Parts.OfBus[network.Lines[line].From]];
}
