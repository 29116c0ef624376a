namespace Adequa;

/// <summary>
/// The order in which to eliminate the nodes of a graph (minimum degree; Tinney and Walker 1967), and every entry and
/// update that this takes. It serves any matrix of that pattern, whatever its entries are, and threads share it.
/// An edge joins a node to one eliminated later; the edges of each node are consecutive.
/// </summary>
internal sealed class EliminationPlan
{
    private readonly Dictionary<(int Earlier, int Later), int> _edges = [];

    public EliminationPlan(int nodeCount, IEnumerable<(int First, int Second)> pairs)
    {
        HashSet<int>[] neighbours = [.. Enumerable.Range(0, nodeCount).Select(_ => new HashSet<int>())];
        foreach (var (first, second) in pairs)
        {
            neighbours[first].Add(second);
            neighbours[second].Add(first);
        }

        int[] position = Eliminate(neighbours);
        Order = [.. Enumerable.Range(0, nodeCount).OrderBy(node => position[node])];
        EdgeStarts = new int[nodeCount + 1];
        var later = new List<int>();
        for (int step = 0; step < nodeCount; step++)
        {
            foreach (int other in neighbours[Order[step]].OrderBy(node => position[node]))
            {
                _edges[(Order[step], other)] = later.Count;
                later.Add(other);
            }

            EdgeStarts[step + 1] = later.Count;
        }

        LaterNode = [.. later];
        var updates = new List<int>();
        for (int step = 0; step < nodeCount; step++)
        {
            for (int first = EdgeStarts[step]; first < EdgeStarts[step + 1]; first++)
            {
                for (int second = first + 1; second < EdgeStarts[step + 1]; second++)
                {
                    updates.Add(_edges[(later[first], later[second])]);
                }
            }
        }

        UpdatedEdges = [.. updates];
    }

    /// <summary>The node eliminated at each step.</summary>
    public int[] Order { get; }

    /// <summary>The first edge of each step's node, and then the number of edges.</summary>
    public int[] EdgeStarts { get; }

    /// <summary>The other end of each edge.</summary>
    public int[] LaterNode { get; }

    /// <summary>For each step, and each pair of its edges in order, the edge that joins their later nodes.</summary>
    public int[] UpdatedEdges { get; }

    /// <summary>The edge between two joined nodes, and whether the first is eliminated first.</summary>
    public (int Edge, bool IsForward) EdgeBetween(int first, int second) => _edges.TryGetValue((first, second), out int edge) ? (edge, true) : (_edges[(second, first)], false);

    /// <summary>Returns each node's step, and leaves each with the neighbours that it had then.</summary>
    private static int[] Eliminate(HashSet<int>[] neighbours)
    {
        int[] position = [.. neighbours.Select(_ => -1)];
        var queue = new PriorityQueue<int, (int Degree, int Node)>(neighbours.Select((set, node) => (node, (set.Count, node))));
        for (int step = 0; queue.TryDequeue(out int node, out var priority);)
        {
            if (position[node] < 0 && neighbours[node].Count == priority.Degree)
            {
                position[node] = step++;
                foreach (int other in neighbours[node])
                {
                    neighbours[other].UnionWith(neighbours[node]);
                    neighbours[other].ExceptWith([node, other]);
                    queue.Enqueue(other, (neighbours[other].Count, other));
                }
            }
        }

        return position;
    }
}
