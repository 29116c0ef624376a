using System.Runtime.CompilerServices;

namespace Adequa;

/// <summary>A component entering a state.</summary>
internal readonly record struct StateChange(double TimeH, int Component, int State);

/// <summary>Draws the outages of one year. Each thread has its own.</summary>
internal interface IHistorySampler
{
    /// <summary>Adds the year's events, starting from a system with nothing out. Beyond its end, the year's weather comes again.</summary>
    void Sample(in YearConditions year, double hours, OutageHistory history);
}

/// <summary>The events of one year. They are added in any order and read in order of time.</summary>
internal sealed class OutageHistory
{
    private StateChange[] _added = new StateChange[1024];
    private StateChange[] _sorted = [];
    private int[] _bucketStarts = [];
    private int _count;

    public void Clear() => _count = 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double timeH, int component, int state)
    {
        if (_count == _added.Length)
        {
            Array.Resize(ref _added, 2 * _count);
        }

        _added[_count++] = new StateChange(timeH, component, state);
    }

    /// <summary>Replaces it by a new one, and returns that in order.</summary>
    public ReadOnlySpan<StateChange> Draw(IHistorySampler sampler, in YearConditions conditions, double hours)
    {
        Clear();
        sampler.Sample(conditions, hours, this);
        return InOrder(hours);
    }

    /// <summary>
    /// Events are spread evenly over the year, so a bucket sort takes linear time and seldom mispredicts a branch,
    /// unlike a priority queue. Simultaneous events keep the order in which they were added.
    /// </summary>
    public ReadOnlySpan<StateChange> InOrder(double hours)
    {
        int bucketCount = Math.Min(4 * _count, Math.Max(_count, (int)hours)) + 2;
        if (_sorted.Length < _count || _bucketStarts.Length < bucketCount)
        {
            _sorted = new StateChange[_added.Length];
            _bucketStarts = new int[(4 * _added.Length) + 2];
        }

        var added = _added.AsSpan(0, _count);
        var sorted = _sorted.AsSpan(0, _count);
        var starts = _bucketStarts.AsSpan(0, bucketCount);
        double bucketsPerH = (bucketCount - 2.0) / hours;
        starts.Clear();
        foreach (ref readonly var item in added)
        {
            starts[Bucket(item.TimeH, bucketsPerH) + 1]++;
        }

        int total = 0;
        foreach (ref int start in starts)
        {
            start = total += start;
        }

        foreach (ref readonly var item in added)
        {
            sorted[starts[Bucket(item.TimeH, bucketsPerH)]++] = item;
        }

        for (int next = 1; next < sorted.Length; next++)
        {
            for (int index = next; index > 0 && sorted[index].TimeH < sorted[index - 1].TimeH; index--)
            {
                (sorted[index], sorted[index - 1]) = (sorted[index - 1], sorted[index]);
            }
        }

        return sorted;
    }

    private static int Bucket(double timeH, double bucketsPerH) => double.ConvertToIntegerNative<int>(timeH * bucketsPerH);
}
