namespace Adequa;

/// <summary>
/// The candidates of a dual ratio test, taken by rising ratio and then by falling pivot size.
/// Most tests take one or two, so the first few are found by scanning and only a long step pays for a sort.
/// </summary>
internal sealed class BreakpointQueue(int capacity)
{
    private const int ScannedBeforeSorting = 12;

    private readonly double[] _keys = new double[capacity];
    private readonly int[] _slots = new int[capacity];
    private int _count;
    private int _taken;

    public void Clear() => _count = _taken = 0;

    public void Add(int slot, double ratio, double pivotSize)
    {
        // One key orders both: ties are nearly always at ratio zero, and those sort before all others.
        _keys[_count] = ratio > 0 ? ratio : -pivotSize;
        _slots[_count++] = slot;
    }

    public bool TryTake(out int slot)
    {
        if (_taken == _count)
        {
            slot = -1;
            return false;
        }

        if (_taken < ScannedBeforeSorting)
        {
            int best = _taken;
            for (int index = _taken + 1; index < _count; index++)
            {
                best = _keys[index] < _keys[best] ? index : best;
            }

            _keys[best] = _keys[_taken];
            (_slots[_taken], _slots[best]) = (_slots[best], _slots[_taken]);
        }
        else if (_taken == ScannedBeforeSorting)
        {
            Array.Sort(_keys, _slots, _taken, _count - _taken);
        }

        slot = _slots[_taken++];
        return true;
    }
}
