namespace Adequa;

/// <summary>
/// The network with some connections out: its islands, and its DC factors as a low-rank update of the one
/// factored matrix. With B = B₀ + A Δ Aᵀ and Z = B₀⁻¹A, the Woodbury identity gives
/// θ = θ₀ − Z (Δ⁻¹ + AᵀZ)⁻¹ Aᵀθ₀. An update removes a line, reverses the sign of a series capacitor,
/// or grounds a new island. Not thread-safe.
/// </summary>
internal sealed class Topology
{
    private const int Ground = -1;

    private readonly LinearNetwork _network;
    private readonly bool[] _isOut;
    private readonly Update[] _updates;
    private readonly double[][] _responses;
    private readonly double[] _across;
    private readonly Dictionary<int, double[]> _sensitivities = [];

    public Topology(LinearNetwork network, int[] connectionsOut)
    {
        _network = network;
        ConnectionsOut = connectionsOut;
        _isOut = new bool[network.Lines.Length + network.Links.Length];
        foreach (int connection in connectionsOut)
        {
            _isOut[connection] = true;
        }

        var islands = new Islands(network.BusCount, network.Lines.Where((_, line) => !_isOut[line]).Select(line => (line.From, line.To)));
        Islands = islands.Count == network.Islands.Count ? network.Islands : islands;
        _updates = [.. FindUpdates()];
        _across = new double[_updates.Length];
        var responses = SolveResponses();
        IsSingular = responses is null;
        _responses = responses ?? [];
        LoopFlowsMw = SolveLoopFlows();
    }

    /// <summary>In rising order.</summary>
    public int[] ConnectionsOut { get; }

    /// <summary>The parts that lines hold together. Each balances by itself, but for what links carry.</summary>
    public Islands Islands { get; }

    /// <summary>True if reactances cancel around a loop, which leaves flows undefined.</summary>
    public bool IsSingular { get; }

    /// <summary>The flows that phase shifters drive with no injection anywhere.</summary>
    public double[] LoopFlowsMw { get; }

    /// <summary>Roughly how many numbers it holds.</summary>
    public long Size => ((long)(_responses.Length + _sensitivities.Count + 1) * _network.BusCount) + (2 * _network.Lines.Length);

    /// <summary>
    /// Each updated line, with the angles to subtract per unit of angle across it in the factored network.
    /// They are the whole update while no new island has formed.
    /// </summary>
    public IEnumerable<(int Line, double[] Response)> LineUpdates => _updates.Zip(_responses, (update, response) => (update.Line, response));

    public bool IsOut(int connection) => _isOut[connection];

    /// <summary>The parts that lines and links together hold.</summary>
    public Islands ConnectedParts() => _network.Links.Length == 0 ? Islands : new Islands(
        _network.BusCount,
        _network.Lines.Select(line => (line.From, line.To)).Concat(_network.Links.Select(link => (link.From, link.To))).Where((_, connection) => !_isOut[connection]));

    /// <summary>The flows for injections that balance in each island. The injections are overwritten.</summary>
    public void SolveFlows(double[] injectionsMw, double[] flowsMw)
    {
        SolveAngles(injectionsMw);
        var lines = _network.Lines;
        for (int index = 0; index < lines.Length; index++)
        {
            ref readonly var line = ref lines[index];
            flowsMw[index] = (line.Susceptance * (injectionsMw[line.From] - injectionsMw[line.To])) + LoopFlowsMw[index];
        }

        foreach (int connection in ConnectionsOut)
        {
            if (connection < lines.Length)
            {
                flowsMw[connection] = 0;
            }
        }
    }

    /// <summary>The flow on a line per MW injected at each bus: its power transfer distribution factors.</summary>
    public double[] Sensitivities(int line)
    {
        if (!_sensitivities.TryGetValue(line, out var factors))
        {
            // B is symmetric, so a row of its inverse is one solve.
            factors = _sensitivities[line] = _network.NewBusVector();
            factors[_network.Lines[line].From] = _network.Lines[line].Susceptance;
            factors[_network.Lines[line].To] = -_network.Lines[line].Susceptance;
            SolveAngles(factors);
        }

        return factors;
    }

    private void SolveAngles(double[] values)
    {
        _network.SolveFactored(values);
        for (int update = 0; update < _responses.Length; update++)
        {
            _across[update] = _updates[update].Across(values);
        }

        for (int update = 0; update < _responses.Length; update++)
        {
            VectorMath.AddScaled(values, -_across[update], _responses[update]);
        }
    }

    private IEnumerable<Update> FindUpdates()
    {
        foreach (var (index, line) in _network.Lines.Index())
        {
            if (_isOut[index] || line.Susceptance < 0)
            {
                yield return new Update(index, line.From, line.To, (_isOut[index] ? 0 : line.Susceptance) - Math.Abs(line.Susceptance));
            }
        }

        // A grounded bus is the first of its old island, and so of its new one.
        foreach (int bus in Islands.FirstBus.Where(bus => _network.Islands.FirstBus[_network.Islands.OfBus[bus]] != bus))
        {
            yield return new Update(Ground, bus, Ground, LinearNetwork.GroundSusceptance);
        }
    }

    /// <summary>The columns of Z (Δ⁻¹ + AᵀZ)⁻¹. The small matrix is scaled by √|Δ| on both sides.</summary>
    private double[][]? SolveResponses()
    {
        int rank = _updates.Length;
        double[] scales = [.. _updates.Select(update => Math.Sqrt(Math.Abs(update.Change)))];
        var columns = new double[rank][];
        var coupling = new double[rank][];
        for (int first = 0; first < rank; first++)
        {
            columns[first] = _network.NewBusVector();
            columns[first][_updates[first].From] = scales[first];
            if (_updates[first].To != Ground)
            {
                columns[first][_updates[first].To] = -scales[first];
            }

            _network.SolveFactored(columns[first]);
            coupling[first] = new double[VectorMath.Padded(rank)];
            for (int second = 0; second < rank; second++)
            {
                coupling[first][second] = scales[second] * _updates[second].Across(columns[first]);
            }

            coupling[first][first] += Math.Sign(_updates[first].Change);
        }

        if (DenseInverse.Of(coupling) is not { } inverse)
        {
            return null;
        }

        var responses = new double[rank][];
        for (int first = 0; first < rank; first++)
        {
            responses[first] = _network.NewBusVector();
            for (int second = 0; second < rank; second++)
            {
                VectorMath.AddScaled(responses[first], inverse[first][second] * scales[first], columns[second]);
            }
        }

        return responses;
    }

    private double[] SolveLoopFlows()
    {
        var lines = _network.Lines;
        double[] angles = _network.NewBusVector();
        for (int line = 0; line < lines.Length; line++)
        {
            angles[lines[line].From] += _isOut[line] ? 0 : lines[line].ShiftFlowMw;
            angles[lines[line].To] -= _isOut[line] ? 0 : lines[line].ShiftFlowMw;
        }

        SolveAngles(angles);
        double[] flowsMw = _network.Across(angles);
        for (int line = 0; line < lines.Length; line++)
        {
            flowsMw[line] = _isOut[line] ? 0 : (lines[line].Susceptance * flowsMw[line]) - lines[line].ShiftFlowMw;
        }

        return flowsMw;
    }

    /// <summary>A change of susceptance between two buses, or between a bus and ground.</summary>
    private readonly record struct Update(int Line, int From, int To, double Change)
    {
        public double Across(double[] angles) => angles[From] - (To == Ground ? 0 : angles[To]);
    }
}
