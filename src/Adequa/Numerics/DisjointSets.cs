namespace Adequa;

/// <summary>Union-find over the numbers below a count.</summary>
internal sealed class DisjointSets(int count)
{
    private readonly int[] _parent = [.. Enumerable.Range(0, count)];

    public DisjointSets Join(int first, int second)
    {
        int firstRoot = Root(first);
        int secondRoot = Root(second);
        _parent[Math.Max(firstRoot, secondRoot)] = Math.Min(firstRoot, secondRoot);
        return this;
    }

    /// <summary>The lowest member of the set.</summary>
    public int Root(int member)
    {
        while (_parent[member] != member)
        {
            member = _parent[member] = _parent[_parent[member]];
        }

        return member;
    }

    /// <summary>Numbers the sets in order of their lowest members.</summary>
    public int[] Label(out int setCount)
    {
        var labels = new int[_parent.Length];
        setCount = 0;
        for (int member = 0; member < labels.Length; member++)
        {
            int root = Root(member);
            labels[member] = root == member ? setCount++ : labels[root];
        }

        return labels;
    }
}
