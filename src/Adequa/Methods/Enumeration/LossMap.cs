using System.Runtime.InteropServices;

namespace Adequa;

/// <summary>For one state: the slots in which each place loses load, as the rising ends of their ranges.</summary>
internal sealed class LossMap
{
    private Dictionary<int, List<int>>? _ranges;

    public IEnumerable<int> Places => _ranges?.Keys.AsEnumerable() ?? [];

    public bool IsEmpty => _ranges is null;

    public long Size { get; private set; } = 16;

    public ReadOnlySpan<int> this[int place] => CollectionsMarshal.AsSpan(_ranges?.GetValueOrDefault(place));

    public void Add(int place, int from, int end)
    {
        var ranges = CollectionsMarshal.GetValueRefOrAddDefault(_ranges ??= [], place, out bool exists) ??= [];
        Size += exists ? 0 : 16;
        if (ranges is [.., var last] && last == from)
        {
            ranges[^1] = end;
        }
        else
        {
            ranges.AddRange(from, end);
            Size += 2;
        }
    }
}
