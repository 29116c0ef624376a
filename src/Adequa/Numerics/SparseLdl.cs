namespace Adequa;

/// <summary>
/// A = L D Lᵀ of a sparse positive definite matrix, in minimum-degree order (Tinney and Walker 1967).
/// The factor is immutable, so threads share it, and a solve allocates nothing.
/// </summary>
internal sealed class SparseLdl
{
    // The entries of L in order of elimination, as one flat list: a solve has no inner loops to mispredict.
    private readonly Entry[] _entries;
    private readonly double[] _inversePivots;

    public SparseLdl(ReadOnlySpan<double> diagonal, IEnumerable<(int Row, int Column, double Value)> offDiagonal)
    {
        double[] pivots = diagonal.ToArray();
        var rows = new Dictionary<int, double>?[pivots.Length];
        foreach (var (row, column, value) in offDiagonal)
        {
            AddSymmetric(rows, row, column, value);
        }

        var queue = new PriorityQueue<int, (int Degree, int Node)>();
        for (int node = 0; node < rows.Length; node++)
        {
            queue.Enqueue(node, ((rows[node] ??= []).Count, node));
        }

        var entries = new List<Entry>();
        while (queue.TryDequeue(out int node, out var priority))
        {
            if (rows[node] is not { } neighbours || neighbours.Count != priority.Degree)
            {
                continue;
            }

            rows[node] = null;
            var column = neighbours.OrderBy(pair => pair.Key).ToArray();
            for (int first = 0; first < column.Length; first++)
            {
                var (row, value) = column[first];
                double multiplier = value / pivots[node];
                entries.Add(new Entry(row, node, multiplier));
                pivots[row] -= multiplier * value;
                for (int second = first + 1; second < column.Length; second++)
                {
                    AddSymmetric(rows, row, column[second].Key, -multiplier * column[second].Value);
                }

                var remaining = rows[row] ??= [];
                remaining.Remove(node);
                queue.Enqueue(row, (remaining.Count, row));
            }
        }

        _entries = [.. entries];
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

    private static void AddSymmetric(Dictionary<int, double>?[] rows, int row, int column, double value)
    {
        var first = rows[row] ??= [];
        var second = rows[column] ??= [];
        second[row] = first[column] = first.GetValueOrDefault(column) + value;
    }

    private readonly record struct Entry(int Row, int Column, double Value);
}
