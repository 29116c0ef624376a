namespace Adequa;

/// <summary>Says which series each bus follows, and by what factor.</summary>
internal static class LoadShares
{
    public const int NoSeries = -1;

    public static int[] SeriesOfEachBus(LoadProfile profile, IReadOnlyList<Bus> buses)
    {
        var index = new Dictionary<(LoadScope, string?), int>();
        int whole = NoSeries;
        foreach (var (position, series) in profile.Series.Index())
        {
            if (series.Scope is LoadScope.PerUnit or LoadScope.System)
            {
                whole = position;
            }
            else if (series.Id is not null)
            {
                index.TryAdd((series.Scope, series.Id), position);
            }
        }

        return [.. buses.Select(bus => index.GetValueOrDefault((LoadScope.Bus, bus.Id), index.GetValueOrDefault((LoadScope.Area, bus.Area), whole)))];
    }

    /// <summary>The factor that turns a value of the bus's series into its load in MW.</summary>
    public static double[] Factors(LoadProfile profile, IReadOnlyList<Bus> buses, int[] seriesOfBus)
    {
        double[] factors = [.. buses.Select(bus => bus.LoadMw)];
        foreach (var group in Enumerable.Range(0, buses.Count).GroupBy(bus => seriesOfBus[bus]))
        {
            if (group.Key != NoSeries && profile.Series[group.Key].Scope != LoadScope.PerUnit)
            {
                int[] members = [.. group];
                double totalMw = members.Sum(bus => buses[bus].LoadMw);
                foreach (int bus in members)
                {
                    factors[bus] = members.Length == 1 ? 1 : buses[bus].LoadMw / totalMw;
                }
            }
        }

        return factors;
    }
}
