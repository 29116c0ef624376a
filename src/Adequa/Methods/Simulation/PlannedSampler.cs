namespace Adequa;

/// <summary>Adds planned outages to another sampler's random ones.</summary>
internal sealed class PlannedSampler(Component[] components, IHistorySampler random) : IHistorySampler
{
    private readonly Dictionary<DemandYear, (int Component, double FromH, double ToH)[]> _byYear = [];

    public void Sample(in YearConditions year, double hours, OutageHistory history)
    {
        random.Sample(year, hours, history);
        var demand = year.Demand;
        if (!_byYear.TryGetValue(demand, out var stretches))
        {
            stretches = _byYear[demand] = [.. components.SelectMany((component, index) => component.Timetable?.In(demand).Select(stretch => (index, stretch.FromH, stretch.ToH)) ?? [])];
        }

        for (double offsetH = 0; offsetH < hours; offsetH += demand.Hours)
        {
            foreach (var (component, fromH, toH) in stretches)
            {
                // Of two events at one time the later one holds, so work that runs over the year's end goes on.
                history.Add(offsetH + fromH, component, 1);
                if (offsetH + toH < hours)
                {
                    history.Add(offsetH + toH, component, 0);
                }
            }
        }
    }
}
