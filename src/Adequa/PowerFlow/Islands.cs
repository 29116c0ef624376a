namespace Adequa;

/// <summary>The parts into which some lines divide the buses.</summary>
internal sealed class Islands
{
    public Islands(int busCount, IEnumerable<(int From, int To)> lines)
        : this(lines.Aggregate(new DisjointSets(busCount), (sets, line) => sets.Join(line.From, line.To)))
    {
    }

    public Islands(DisjointSets sets)
    {
        OfBus = sets.Label(out int count);
        FirstBus = new int[count];
        for (int bus = OfBus.Length - 1; bus >= 0; bus--)
        {
            FirstBus[OfBus[bus]] = bus;
        }
    }

    public int Count => FirstBus.Length;

    public int[] OfBus { get; }

    /// <summary>The lowest-numbered bus of each island.</summary>
    public int[] FirstBus { get; }
}
