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

    // A standard error from this many groups is good to 4 %.
    private const int UsualGroups = 300;
    private const int FewestGroups = 40;
    private const long MostNumbers = 12_000_000;

    private readonly double[]?[] _sums = new double[]?[places.QuantityCount + ((places.Count - 1) * PlaceQuantities)];

    private int Count => weatherYears * groupsPerWeatherYear;

    /// <summary>Fewer where many places in many studies would take much memory.</summary>
    public static int GroupsPerWeatherYear(long placesInAll, int weatherYears) =>
        Math.Max(2, (int)Math.Clamp(MostNumbers / (placesInAll * PlaceQuantities), FewestGroups, UsualGroups) / weatherYears);

    public static bool Keeps(int place, Quantity quantity) => place == Places.Whole || (int)quantity < PlaceQuantities;

    /// <summary>Lists the totals of a year that groups keep.</summary>
    public static void List(Places places, long year, LossTotals totals, List<YearTotal> list)
    {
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
    public double[]? Errors(int place, Quantity quantity, long years)
    {
        if (years < 2 * weatherYears)
        {
            return null;
        }

        var errors = new double[Count];
        for (int weatherYear = 0; weatherYear < weatherYears && _sums[SlotOf(places, place, quantity)] is { } sums; weatherYear++)
        {
            var groups = Enumerable.Sequence(weatherYear, Count - 1, weatherYears).Select(group => (Index: group, Years: (double)((years + Count - 1 - group) / Count))).ToArray();
            double total = groups.Sum(group => group.Years);
            double mean = groups.Sum(group => sums[group.Index]) / total;
            double scale = places.Years[weatherYear].Weight / Math.Sqrt((total * total) - groups.Sum(group => group.Years * group.Years));
            Array.ForEach(groups, group => errors[group.Index] = sums[group.Index] - (group.Years * mean) is var excess && Math.Abs(excess) > 1e-10 * Math.Abs(group.Years * mean) ? scale * excess : 0);
        }

        return errors;
    }

    private static int SlotOf(Places places, int place, Quantity quantity) => (place == Places.Whole ? 0 : places.QuantityCount + ((place - 1) * PlaceQuantities)) + (int)quantity;
}
