using System.Runtime.CompilerServices;

namespace Adequa;

/// <summary>Draws an index with probability in proportion to its weight.</summary>
internal sealed class DiscreteDistribution
{
    private readonly double[] _cumulative;

    public DiscreteDistribution(IEnumerable<double> weights)
    {
        double total = 0;
        _cumulative = [.. weights.Select(weight => total += weight)];
        for (int index = 0; index < _cumulative.Length; index++)
        {
            _cumulative[index] /= total;
        }
    }

    /// <summary>The first index whose cumulative probability exceeds <paramref name="uniform"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Pick(double uniform)
    {
        int low = 0;
        int high = _cumulative.Length - 1;
        while (low < high)
        {
            int middle = (low + high) >> 1;
            if (uniform < _cumulative[middle])
            {
                high = middle;
            }
            else
            {
                low = middle + 1;
            }
        }

        return low;
    }
}
