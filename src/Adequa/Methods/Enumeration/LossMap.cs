namespace Adequa;

/// <summary>For one state: the slots in which each place loses load, as the rising ends of their ranges.</summary>
internal sealed class LossMap
{
    private static readonly LossMap Empty = new([0]);

    // The number of places with loss, then for each the place and where its ranges end in this array, then the ranges.
    private readonly int[] _packed;

    private LossMap(int[] packed) => _packed = packed;

    /// <summary>How many places lose load.</summary>
    public int Count => _packed[0];

    public long Size => 24 + _packed.Length;

    /// <summary>They are in rising order.</summary>
    public int PlaceAt(int index) => _packed[(2 * index) + 1];

    public ReadOnlySpan<int> RangesAt(int index) => _packed.AsSpan()[(index == 0 ? (2 * Count) + 1 : _packed[2 * index]).._packed[(2 * index) + 2]];

    /// <summary>Collects one state's losses, by rising slot.</summary>
    public sealed class Builder(int placeCount)
    {
        private readonly List<int>[] _ranges = [.. Enumerable.Range(0, placeCount).Select(_ => new List<int>())];
        private readonly List<int> _places = [];

        public void Add(int place, int from, int end)
        {
            var ranges = _ranges[place];
            if (ranges.Count == 0)
            {
                _places.Add(place);
            }

            if (ranges is [.., var last] && last == from)
            {
                ranges[^1] = end;
            }
            else
            {
                ranges.AddRange(from, end);
            }
        }

        /// <summary>Gives the map, and starts afresh.</summary>
        public LossMap Take()
        {
            if (_places.Count == 0)
            {
                return Empty;
            }

            _places.Sort();
            int end = (2 * _places.Count) + 1;
            var packed = new int[end + _places.Sum(place => _ranges[place].Count)];
            foreach (int place in _places)
            {
                _ranges[place].CopyTo(packed, end);
                end += _ranges[place].Count;
                (packed[(2 * packed[0]) + 1], packed[(2 * packed[0]) + 2]) = (place, end);
                packed[0]++;
                _ranges[place].Clear();
            }

            _places.Clear();
            return new LossMap(packed);
        }
    }
}
