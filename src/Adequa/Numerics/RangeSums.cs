namespace Adequa;

/// <summary>Adds to ranges in logarithmic time. Nothing is subtracted, so a place that gets nothing holds exactly zero.</summary>
internal sealed class RangeSums(int count)
{
    private readonly double[] _tree = new double[2 * count];

    public void Add(int from, int end, double amount)
    {
        for (int low = from + count, high = end + count; low < high && amount != 0; low >>= 1, high >>= 1)
        {
            _tree[low] += (low & 1) * amount;
            _tree[high - 1] += (high & 1) * amount;
            low += low & 1;
        }
    }

    public double this[int position]
    {
        get
        {
            double sum = 0;
            for (int node = position + count; node > 0; node >>= 1)
            {
                sum += _tree[node];
            }

            return sum;
        }
    }
}
