using System.Runtime.InteropServices;

namespace Adequa;

/// <summary>Positive values in classes 0.3 % wide, each with its count and sums, so that tails of any number of years take little memory.</summary>
internal sealed class Histogram
{
    // What is left of a double is its exponent and eight bits.
    private const int DroppedBits = 44;

    public Dictionary<int, (double Count, double Sum, double SumOfSquares)> Classes { get; } = [];

    public void Add(double value)
    {
        if (value > 0)
        {
            // A round value lies on the edge of a class, and rounding must not split it between two.
            Add((int)(BitConverter.DoubleToInt64Bits(value * (1 + 1e-9)) >> DroppedBits), (1, value, value * value), 1);
        }
    }

    public void Merge(Histogram other, double weight = 1)
    {
        foreach (var (key, sums) in other.Classes)
        {
            Add(key, sums, weight);
        }
    }

    private void Add(int key, (double Count, double Sum, double SumOfSquares) more, double weight)
    {
        ref var sums = ref CollectionsMarshal.GetValueRefOrAddDefault(Classes, key, out _);
        sums = (sums.Count + (weight * more.Count), sums.Sum + (weight * more.Sum), sums.SumOfSquares + (weight * more.SumOfSquares));
    }
}
