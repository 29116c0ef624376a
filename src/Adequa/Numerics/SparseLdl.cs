namespace Adequa;

/// <summary>
/// A = L D Lᵀ of a sparse positive definite matrix.
/// The factor is immutable, so threads share it, and a solve allocates nothing.
/// </summary>
internal sealed class SparseLdl
{
    // The entries of L as one flat list, so that a solve has no inner loops to mispredict. Columns that do not depend
    // on each other take turns, so that few entries wait for the one before.
    private readonly Entry[] _entries;
    private readonly double[] _inversePivots;

    public SparseLdl(ReadOnlySpan<double> diagonal, IEnumerable<(int Row, int Column, double Value)> offDiagonal)
    {
        var plan = new EliminationPlan(diagonal.Length, offDiagonal.Select(entry => (entry.Row, entry.Column)));
        double[] pivots = diagonal.ToArray();
        var values = new double[plan.LaterNode.Length];
        foreach (var (row, column, value) in offDiagonal)
        {
            values[plan.EdgeBetween(row, column).Edge] += value;
        }

        var entries = new List<(int Level, int Turn, Entry Entry)>();
        var levels = new int[diagonal.Length];
        int update = 0;
        foreach (var (step, node) in plan.Order.Index())
        {
            for (int first = plan.EdgeStarts[step]; first < plan.EdgeStarts[step + 1]; first++)
            {
                double multiplier = values[first] / pivots[node];
                entries.Add((levels[node], first - plan.EdgeStarts[step], new Entry(plan.LaterNode[first], node, multiplier)));
                levels[plan.LaterNode[first]] = Math.Max(levels[plan.LaterNode[first]], levels[node] + 1);
                pivots[plan.LaterNode[first]] -= multiplier * values[first];
                for (int second = first + 1; second < plan.EdgeStarts[step + 1]; second++)
                {
                    values[plan.UpdatedEdges[update++]] -= multiplier * values[second];
                }
            }
        }

        _entries = [.. entries.OrderBy(entry => (entry.Level, entry.Turn)).Select(entry => entry.Entry)];
        _inversePivots = [.. pivots.Select(pivot => 1 / pivot)];
    }

    /// <summary>Replaces b by the solution of A x = b.</summary>
    public void Solve(Span<double> values)
    {
        foreach (ref readonly var entry in _entries.AsSpan())
        {
            values[entry.Row] -= entry.Value * values[entry.Column];
        }

        for (int node = 0; node < _inversePivots.Length; node++)
        {
            values[node] *= _inversePivots[node];
        }

        for (int index = _entries.Length - 1; index >= 0; index--)
        {
            ref readonly var entry = ref _entries[index];
            values[entry.Column] -= entry.Value * values[entry.Row];
        }
    }

    private readonly record struct Entry(int Row, int Column, double Value);
}
