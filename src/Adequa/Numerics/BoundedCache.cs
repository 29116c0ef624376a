using System.Runtime.InteropServices;

namespace Adequa;

/// <summary>
/// Remembers a pure function of a list of integers, for one thread. When the entries outgrow their budget it
/// forgets them all: the common ones are soon back, and no result depends on what is kept.
/// </summary>
internal sealed class BoundedCache<TValue>
    where TValue : class
{
    private readonly Dictionary<int[], TValue> _entries = new(new SequenceComparer());
    private readonly Dictionary<int[], TValue>.AlternateLookup<ReadOnlySpan<int>> _bySpan;
    private readonly Func<int[], TValue> _create;
    private readonly Func<TValue, long> _sizeOf;
    private readonly long _budget;
    private long _used;
    private TValue? _latest;
    private long _latestSize;

    /// <param name="create">Computes an entry, and may keep the key.</param>
    /// <param name="sizeOf">An entry's size, which may grow while it is the latest one handed out.</param>
    /// <param name="budget">In the units of <paramref name="sizeOf"/>.</param>
    public BoundedCache(Func<int[], TValue> create, Func<TValue, long> sizeOf, long budget)
    {
        _bySpan = _entries.GetAlternateLookup<ReadOnlySpan<int>>();
        (_create, _sizeOf, _budget) = (create, sizeOf, budget);
    }

    public int Count => _entries.Count;

    public TValue Get(ReadOnlySpan<int> key)
    {
        _used += _latest is null ? 0 : _sizeOf(_latest) - _latestSize;
        if (_used > _budget)
        {
            _entries.Clear();
            _used = 0;
        }

        if (!_bySpan.TryGetValue(key, out _latest))
        {
            int[] kept = key.ToArray();
            _entries[kept] = _latest = _create(kept);
            _used += _sizeOf(_latest);
        }

        _latestSize = _sizeOf(_latest);
        return _latest;
    }

    private sealed class SequenceComparer : IEqualityComparer<int[]>, IAlternateEqualityComparer<ReadOnlySpan<int>, int[]>
    {
        public bool Equals(int[]? x, int[]? y) => x.AsSpan().SequenceEqual(y);

        public bool Equals(ReadOnlySpan<int> alternate, int[] other) => alternate.SequenceEqual(other);

        public int GetHashCode(int[] obj) => GetHashCode(obj.AsSpan());

        public int GetHashCode(ReadOnlySpan<int> alternate)
        {
            var hash = default(HashCode);
            hash.AddBytes(MemoryMarshal.AsBytes(alternate));
            return hash.ToHashCode();
        }

        public int[] Create(ReadOnlySpan<int> alternate) => alternate.ToArray();
    }
}
