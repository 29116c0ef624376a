namespace Adequa;

/// <summary>One total of one simulated year.</summary>
internal readonly record struct YearTotal(long Year, int Slot, double Value);

/// <summary>
/// Totals summed over groups of years, dealt in turn. Studies that meet the same outages then have errors that can be
/// subtracted group by group. A group holds one weather year only. Areas and buses keep the first few quantities.
/// </summary>
internal sealed class YearGroups(Places places, int weatherYears, int groupsPerWeatherYear)
{
    private const int PlaceQuantities = (int)Quantity.Entries + 1;

    // The control's energy and hours come first.
    private const int ControlSlots = 2;

    // A standard error from this many groups is good to 4 %.
    private const int UsualGroups = 300;
    private const int FewestGroups = 40;
    private const long MostNumbers = 12_000_000;

    private readonly double[]?[] _sums = new double[]?[ControlSlots + places.QuantityCount + ((places.Count - 1) * PlaceQuantities)];

    private int Count => weatherYears * groupsPerWeatherYear;

    /// <summary>Fewer where many places in many studies would take much memory.</summary>
    public static int GroupsPerWeatherYear(long placesInAll, int weatherYears) =>
        2 * Math.Max(1, (int)Math.Clamp(MostNumbers / (placesInAll * PlaceQuantities), FewestGroups, UsualGroups) / weatherYears / 2);

    public static bool Keeps(int place, Quantity quantity) => place == Places.Whole || (int)quantity < PlaceQuantities;

    /// <summary>Lists the totals of a year that groups keep.</summary>
    public static void List(Places places, long year, LossTotals totals, ControlTotals control, List<YearTotal> list)
    {
        if (control != default)
        {
            list.AddRange(new YearTotal(year, 0, control.EnergyMwh), new YearTotal(year, 1, control.Hours));
        }

        foreach (int place in totals.Touched)
        {
            for (Quantity quantity = 0; (int)quantity < places.QuantityCount && Keeps(place, quantity); quantity++)
            {
                if (totals[place, quantity] is not 0 and double value)
                {
                    list.Add(new YearTotal(year, SlotOf(places, place, quantity), value));
                }
            }
        }
    }

    public void Transfer(Archive archive)
    {
        for (int slot = 0; slot < _sums.Length; slot++)
        {
            _sums[slot] = archive.Array(_sums[slot]);
        }
    }

    public void Add(List<YearTotal> totals)
    {
        foreach (var (year, slot, value) in totals)
        {
            (_sums[slot] ??= new double[Count])[year % Count] += value;
        }
    }

    /// <summary>
    /// The error of a mean over the first years, by group. With n of a weather year's N years in a group,
    /// Σ (sum − n·mean)² / (N² − Σ n²) is an unbiased estimate of the variance of its mean. Null with too few years.
    /// </summary>
    public double[]? Errors(int place, Quantity quantity, SimulationTally tally)
    {
        if (tally.Years < 2 * weatherYears)
        {
            return null;
        }

        // Groups are an even number for each weather year, so each lies in one half of the years.
        var (own, slopes) = (Errors(SlotOf(places, place, quantity), tally.Years), tally.Slopes((place, quantity)));
        double[] control = slopes == default ? own : Errors(Quantities.IsCount(quantity) ? 1 : 0, tally.Years);
        return [.. own.Select((error, group) => error - ((group / weatherYears % 2 == 0 ? slopes.First : slopes.Second) * control[group]))];
    }

    private double[] Errors(int slot, long years)
    {
        var errors = new double[Count];
        for (int weatherYear = 0; weatherYear < weatherYears && _sums[slot] is { } sums; weatherYear++)
        {
            var groups = Enumerable.Sequence(weatherYear, Count - 1, weatherYears).Select(group => (Index: group, Years: (double)((years + Count - 1 - group) / Count))).ToArray();
            double total = groups.Sum(group => group.Years);
            double mean = groups.Sum(group => sums[group.Index]) / total;
            double scale = places.Years[weatherYear].Weight / Math.Sqrt((total * total) - groups.Sum(group => group.Years * group.Years));
            Array.ForEach(groups, group => errors[group.Index] = sums[group.Index] - (group.Years * mean) is var excess && Math.Abs(excess) > 1e-10 * Math.Abs(group.Years * mean) ? scale * excess : 0);
        }

        return errors;
    }

    private static int SlotOf(Places places, int place, Quantity quantity) => ControlSlots + (place == Places.Whole ? 0 : places.QuantityCount + ((place - 1) * PlaceQuantities)) + (int)quantity;
}
