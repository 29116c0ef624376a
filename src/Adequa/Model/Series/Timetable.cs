namespace Adequa;

/// <summary>The planned outages of one piece of equipment that leave the same share of it.</summary>
internal sealed class Timetable(IEnumerable<Maintenance> outages)
{
    private readonly ILookup<string?, Maintenance> _byYear = outages.ToLookup(outage => outage.WeatherYear);

    /// <summary>The stretches out in one year, in order and apart.</summary>
    public List<(double FromH, double ToH)> In(DemandYear year)
    {
        var stretches = new List<(double FromH, double ToH)>();
        var wrapped = _byYear[null].Select(outage => (FromH: 0.0, ToH: outage.StartH + outage.DurationH - year.Hours));
        foreach (var (fromH, toH) in _byYear[null].Concat(year.Id is null ? [] : _byYear[year.Id]).Select(outage => (FromH: outage.StartH, ToH: outage.StartH + outage.DurationH)).Concat(wrapped).Order())
        {
            if (stretches is [.., var last] && fromH <= last.ToH)
            {
                stretches[^1] = (last.FromH, Math.Max(last.ToH, Math.Min(toH, year.Hours)));
            }
            else if (fromH < Math.Min(toH, year.Hours))
            {
                stretches.Add((fromH, Math.Min(toH, year.Hours)));
            }
        }

        return stretches;
    }
}
