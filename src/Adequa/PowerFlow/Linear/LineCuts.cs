namespace Adequa;

/// <summary>
/// Tells at once that some outages split no island. Each line outside a spanning forest has a random label, and each line of the forest the
/// exclusive or of those whose loops run through it. The labels of a cut then cancel, so lines with independent labels hold none (Pritchard and Thurimella 2011).
/// </summary>
internal sealed class LineCuts
{
    private readonly ulong[] _labels;

    public LineCuts(int busCount, Line[] lines)
    {
        _labels = new ulong[lines.Length];
        var (sets, random, atBus) = (new DisjointSets(busCount), new RandomStream(1, 2), new ulong[busCount]);

        // For each bus: how many lines of the forest it has, and the exclusive or of their numbers, which names the last one left.
        var forest = new (int Count, int Lines)[busCount];
        foreach (var (index, line) in lines.Index())
        {
            bool closesLoop = sets.Root(line.From) == sets.Root(line.To);
            sets.Join(line.From, line.To);
            _labels[index] = closesLoop ? random.NextBits() : 0;
            foreach (int bus in (ReadOnlySpan<int>)[line.From, line.To])
            {
                (atBus[bus], forest[bus]) = (atBus[bus] ^ _labels[index], closesLoop ? forest[bus] : (forest[bus].Count + 1, forest[bus].Lines ^ index));
            }
        }

        for (int first = 0; first < busCount; first++)
        {
            for (int leaf = first; forest[leaf] is (1, int line);)
            {
                int next = lines[line].From + lines[line].To - leaf;
                (_labels[line], atBus[next]) = (atBus[leaf], atBus[next] ^ atBus[leaf]);
                (forest[leaf], forest[next]) = (default, (forest[next].Count - 1, forest[next].Lines ^ line));
                leaf = next;
            }
        }
    }

    /// <summary>False is certain. Connections beyond the lines are ignored.</summary>
    public bool MaySplit(ReadOnlySpan<int> connectionsOut)
    {
        // Gaussian elimination over two elements, by each label's highest bit.
        Span<ulong> basis = stackalloc ulong[64];
        foreach (int line in connectionsOut)
        {
            if (line >= _labels.Length)
            {
                continue;
            }

            ulong label = _labels[line];
            while (label != 0 && basis[(int)ulong.Log2(label)] is not 0 and var other)
            {
                label ^= other;
            }

            if (label == 0)
            {
                return true;
            }

            basis[(int)ulong.Log2(label)] = label;
        }

        return false;
    }
}
