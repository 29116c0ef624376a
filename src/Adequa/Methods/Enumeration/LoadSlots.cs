namespace Adequa;

/// <summary>
/// The loads at which an enumeration solves each state, in one numbering. Where loads move together and no capacity
/// depends on the hour, each distinct load is one slot, highest first; otherwise each hour is.
/// </summary>
internal sealed class LoadSlots
{
    private readonly double[] _hoursBefore;
    private readonly double[] _peaksBefore;

    // For each slot: the other slots that precede it in time, and how often in a mean year.
    private readonly (int Slot, double Times)[][] _arrivals;

    public LoadSlots(Grid grid, Demand demand)
    {
        bool merges = demand.HasOneLevel && !grid.VariesByHour;
        var levels = merges ? demand.Years.SelectMany(year => year.Rows.Zip(year.GrossMw)).DistinctBy(hour => hour.Second).OrderByDescending(hour => hour.Second).ToArray() : [];
        var slotOfLoad = levels.Index().ToDictionary(level => level.Item.Second, level => level.Index);
        DemandYear[] tables = merges ? [demand.YearOf([.. levels.Select(level => level.First)])] : demand.Years;
        int perFactor = tables.Sum(table => table.Steps);
        var (hours, peaks) = (new double[perFactor * demand.Uncertainty.Steps.Length], new double[perFactor * demand.Uncertainty.Steps.Length]);
        var arrivals = new Dictionary<(int From, int To), double>();
        foreach (var (step, (factor, probability)) in demand.Uncertainty.Steps.Index())
        {
            Passes.AddRange(tables.Select(table => (new YearConditions(table, factor), (step * perFactor) + table.FirstRow)));
            foreach (var year in demand.Years)
            {
                int SlotOf(int hour) => (step * perFactor) + (merges ? slotOfLoad[year.GrossMw[hour]] : year.FirstRow + hour);
                double weight = probability * year.Weight;
                for (int hour = 0; hour < year.Steps; hour++)
                {
                    var move = (SlotOf((hour + year.Steps - 1) % year.Steps), SlotOf(hour));
                    hours[SlotOf(hour)] += weight * year.StepH;
                    peaks[SlotOf(hour)] += weight * year.DailyPeaksWithin(year.StartH(hour), year.StartH(hour + 1));
                    arrivals[move] = arrivals.GetValueOrDefault(move) + weight;
                }
            }
        }

        (_hoursBefore, _peaksBefore) = (Accumulate(hours), Accumulate(peaks));
        var bySlot = arrivals.Where(move => move.Key.From != move.Key.To).ToLookup(move => move.Key.To, move => (move.Key.From, move.Value));
        _arrivals = [.. hours.Select((_, slot) => bySlot[slot].ToArray())];
    }

    /// <summary>What to advance a consequence through, and the slot of each one's first hour.</summary>
    public List<(YearConditions Conditions, int FirstSlot)> Passes { get; } = [];

    public int Count => _arrivals.Length;

    public double Hours(int from, int end) => _hoursBefore[end] - _hoursBefore[from];

    public double DailyPeaks(int from, int end) => _peaksBefore[end] - _peaksBefore[from];

    /// <summary>The hours in one set of slots that are not in another. A set is the rising ends of its ranges.</summary>
    public double HoursOnlyIn(ReadOnlySpan<int> ranges, ReadOnlySpan<int> others)
    {
        double hours = 0;
        for (int index = 0, other = 0; index < ranges.Length; index += 2)
        {
            for (int from = ranges[index], end = ranges[index + 1]; from < end;)
            {
                while (other < others.Length && others[other + 1] <= from)
                {
                    other += 2;
                }

                hours += Hours(from, other < others.Length ? Math.Clamp(others[other], from, end) : end);
                from = other < others.Length ? others[other + 1] : end;
            }
        }

        return hours;
    }

    /// <summary>How often in a mean year the load steps into a set of slots from outside it.</summary>
    public double Entries(ReadOnlySpan<int> ranges)
    {
        double entries = 0;
        for (int index = 0; index < ranges.Length; index += 2)
        {
            for (int slot = ranges[index]; slot < ranges[index + 1]; slot++)
            {
                foreach (var (from, times) in _arrivals[slot])
                {
                    int found = ranges.BinarySearch(from);
                    entries += (found < 0 ? ~found : found + 1) % 2 == 0 ? times : 0;
                }
            }
        }

        return entries;
    }

    private static double[] Accumulate(double[] values)
    {
        double sum = 0;
        return [0, .. values.Select(value => sum += value)];
    }
}
