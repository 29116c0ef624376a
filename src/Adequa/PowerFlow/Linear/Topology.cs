namespace Adequa;

/// <summary>
/// The network with some connections out: its islands, and its DC factors as a low-rank update of the one
/// factored matrix. With B = B₀ + A Δ Aᵀ and Z = B₀⁻¹A, the Woodbury identity gives
/// θ = θ₀ − Z (Δ⁻¹ + AᵀZ)⁻¹ Aᵀθ₀. An update removes a line, reverses the sign of a series capacitor,
/// or grounds a new island. Not thread-safe.
/// </summary>
internal sealed class Topology
{
    private readonly LinearNetwork _network;
    private readonly UpdateColumn[] _updates;

    // (Δ⁻¹ + AᵀZ)⁻¹.
    private readonly double[][] _coupling;
    private readonly double[] _across;
    private readonly Dictionary<int, double[]> _sensitivities = [];

    /// <param name="network">The factored network.</param>
    /// <param name="connectionsOut">In rising order.</param>
    /// <param name="columns">Keeps the latest of those that the network has no room for.</param>
    public Topology(LinearNetwork network, int[] connectionsOut, BoundedCache<UpdateColumn>? columns = null)
    {
        (_network, ConnectionsOut) = (network, connectionsOut);
        Islands = network.Cuts.MaySplit(connectionsOut) && Parts(network.Lines.Length) is var islands && islands.Count > network.Islands.Count ? islands : network.Islands;

        // A grounded bus is the first of its old island, and so of its new one.
        int[] keys = [.. connectionsOut.Where(line => line < network.Lines.Length).Union(network.SeriesCapacitors), .. Islands.FirstBus.Except(network.Islands.FirstBus).Select(bus => ~bus)];
        _updates = Array.ConvertAll(keys, key => network.SharedColumn(key) ?? columns?.Get([key]) ?? new UpdateColumn(network, key));
        _across = new double[VectorMath.Padded(keys.Length)];
        var coupling = Coupling();
        (IsSingular, _coupling) = (coupling is null, coupling ?? []);
        LoopFlowsMw = network.HasPhaseShifts ? SolveLoopFlows() : network.NoFlows;
    }

    /// <summary>In rising order.</summary>
    public int[] ConnectionsOut { get; }

    /// <summary>The parts that lines hold together. Each balances by itself, but for what links carry.</summary>
    public Islands Islands { get; }

    /// <summary>True if reactances cancel around a loop, which leaves flows undefined.</summary>
    public bool IsSingular { get; }

    /// <summary>The flows that phase shifters drive with no injection anywhere.</summary>
    public double[] LoopFlowsMw { get; }

    public bool HasUpdates => _coupling.Length > 0;

    /// <summary>Roughly how many numbers it keeps alive.</summary>
    public long Size => ((long)(_updates.Length + 1) * (_network.BusCount + _network.Lines.Length)) + ((long)_sensitivities.Count * _network.BusCount);

    public bool IsOut(int connection) => ConnectionsOut.AsSpan().Contains(connection);

    /// <summary>The parts that lines and links together hold.</summary>
    public Islands ConnectedParts() => _network.Links.Length == 0 ? Islands : Parts(_network.Lines.Length + _network.Links.Length);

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

        ClearLinesOut(flowsMw);
    }

    public void ClearLinesOut(double[] byLine)
    {
        foreach (int connection in ConnectionsOut)
        {
            if (connection < _network.Lines.Length)
            {
                byLine[connection] = 0;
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

    /// <summary>Turns the angles across lines in the factored network into those in this one.</summary>
    /// <param name="factored">By line.</param>
    /// <param name="injections">What causes them, by bus. B is symmetric, so a bus's angle is their product with its own column.</param>
    /// <param name="target">Gets them.</param>
    public double[] Update(double[] factored, double[] injections, double[] target)
    {
        for (int update = 0; update < _coupling.Length; update++)
        {
            _across[update] = _updates[update].Key >= 0 ? factored[_updates[update].Key] : VectorMath.Dot(_updates[update].Angles, injections);
        }

        factored.CopyTo(target, 0);
        Subtract(target, acrossLines: true);
        return target;
    }

    /// <summary>Widens a bound on angles across lines in the factored network to one in this, which has no new island.</summary>
    public double[] UpdateRadius(double[] factored)
    {
        double[] radius = [.. factored], response = _network.NewLineVector();
        for (int update = 0; update < _coupling.Length; update++)
        {
            Array.Clear(_across);
            Array.Clear(response);
            _across[update] = factored[_updates[update].Key];
            Subtract(response, acrossLines: true);
            for (int line = 0; line < radius.Length; line++)
            {
                radius[line] += Math.Abs(response[line]);
            }
        }

        return radius;
    }

    private void SolveAngles(double[] values)
    {
        _network.SolveFactored(values);
        for (int update = 0; update < _coupling.Length; update++)
        {
            _across[update] = _updates[update].Across(values);
        }

        Subtract(values, acrossLines: false);
    }

    /// <summary>Four updates at a time, since a large grid's vectors do not fit the nearest cache.</summary>
    private void Subtract(double[] target, bool acrossLines)
    {
        double[] Column(int update) => acrossLines ? _updates[update].AcrossLines : _updates[update].Angles;
        double Factor(int update) => -VectorMath.Dot(_coupling[update], _across);
        int next = 0;
        for (; next + 4 <= _coupling.Length; next += 4)
        {
            VectorMath.AddScaled(target, (Factor(next), Column(next)), (Factor(next + 1), Column(next + 1)), (Factor(next + 2), Column(next + 2)), (Factor(next + 3), Column(next + 3)));
        }

        for (; next < _coupling.Length; next++)
        {
            VectorMath.AddScaled(target, Factor(next), Column(next));
        }
    }

    /// <summary>What the first so many connections hold together.</summary>
    private Islands Parts(int count)
    {
        var sets = new DisjointSets(_network.BusCount);
        for (int connection = 0, next = 0; connection < count; connection++)
        {
            if (next < ConnectionsOut.Length && ConnectionsOut[next] == connection)
            {
                next++;
            }
            else
            {
                sets.Join(_network.Ends[connection].From, _network.Ends[connection].To);
            }
        }

        return new Islands(sets);
    }

    /// <summary>The small matrix is scaled by √|Δ| on both sides while it is inverted.</summary>
    private double[][]? Coupling()
    {
        double[] changes = Array.ConvertAll(_updates, update =>
            update.Key < 0 ? LinearNetwork.GroundSusceptance : (IsOut(update.Key) ? 0 : _network.Lines[update.Key].Susceptance) - Math.Abs(_network.Lines[update.Key].Susceptance));
        double[] scales = Array.ConvertAll(changes, change => Math.Sqrt(Math.Abs(change)));
        var matrix = new double[_updates.Length][];
        for (int first = 0; first < matrix.Length; first++)
        {
            matrix[first] = new double[_across.Length];
            for (int second = 0; second < matrix.Length; second++)
            {
                matrix[first][second] = (scales[first] * scales[second] * _updates[second].Across(_updates[first].Angles)) + (first == second ? Math.Sign(changes[first]) : 0);
            }
        }

        var inverse = DenseInverse.Of(matrix);
        for (int first = 0; first < inverse?.Length; first++)
        {
            for (int second = 0; second < inverse.Length; second++)
            {
                inverse[first][second] *= scales[first] * scales[second];
            }
        }

        return inverse;
    }

    /// <summary>A shifter that is out drives nothing, and taking its injections away is a multiple of its own column.</summary>
    private double[] SolveLoopFlows()
    {
        var lines = _network.Lines;
        double[] flowsMw = [.. _network.ShiftAngles], injections = [.. _network.ShiftInjectionsMw];
        foreach (var update in _updates.Where(update => update.Key >= 0 && lines[update.Key].ShiftFlowMw != 0 && IsOut(update.Key)))
        {
            var (from, to, _, shiftMw, _) = lines[update.Key];
            VectorMath.AddScaled(flowsMw, -shiftMw, update.AcrossLines);
            (injections[from], injections[to]) = (injections[from] - shiftMw, injections[to] + shiftMw);
        }

        Update(flowsMw, injections, flowsMw);
        for (int line = 0; line < lines.Length; line++)
        {
            flowsMw[line] = (lines[line].Susceptance * flowsMw[line]) - lines[line].ShiftFlowMw;
        }

        ClearLinesOut(flowsMw);
        return flowsMw;
    }
}
