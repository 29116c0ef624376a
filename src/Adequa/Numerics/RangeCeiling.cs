using System.Numerics;
using System.Runtime.CompilerServices;

namespace Adequa;

/// <summary>
/// Bounds a series from above over any range in constant time. It is a sparse table over blocks, which stays
/// in the processor's cache, so the bound is the maximum of every block that the range touches.
/// </summary>
internal sealed class RangeCeiling
{
    private const int BlockShift = 3;

    private readonly double[] _table;
    private readonly int _blocks;

    public RangeCeiling(ReadOnlySpan<double> values)
    {
        _blocks = ((values.Length - 1) >> BlockShift) + 1;
        int levels = BitOperations.Log2((uint)_blocks) + 1;
        _table = new double[levels * _blocks];
        Array.Fill(_table, double.NegativeInfinity);
        for (int index = 0; index < values.Length; index++)
        {
            _table[index >> BlockShift] = Math.Max(_table[index >> BlockShift], values[index]);
        }

        for (int level = 1; level < levels; level++)
        {
            int below = (level - 1) * _blocks;
            for (int block = 0; block + (1 << level) <= _blocks; block++)
            {
                _table[(level * _blocks) + block] = Math.Max(_table[below + block], _table[below + block + (1 << (level - 1))]);
            }
        }
    }

    /// <summary>At least every value from <paramref name="first"/> to <paramref name="last"/> inclusive.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Over(int first, int last)
    {
        int firstBlock = first >> BlockShift;
        int endBlock = (last >> BlockShift) + 1;
        int level = BitOperations.Log2((uint)(endBlock - firstBlock));
        int row = level * _blocks;
        return double.MaxNative(_table[row + firstBlock], _table[row + endBlock - (1 << level)]);
    }
}
