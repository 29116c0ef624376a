namespace Adequa;

/// <summary>The load of one step of the profile, and the risk in it.</summary>
public sealed record HourlyRisk
{
    internal HourlyRisk()
    {
    }

    /// <summary>The row of the load profile, counted from 1.</summary>
    public int Hour { get; internal init; }

    /// <summary>The weather year, if there are several.</summary>
    public string? WeatherYear { get; internal init; }

    /// <summary>The system's load.</summary>
    public double LoadMw { get; internal init; }

    /// <summary>The probability that some of it is lost.</summary>
    public double Lolp { get; internal init; }

    /// <summary>The expected demand not served.</summary>
    public double EdnsMw { get; internal init; }

    internal static IEnumerable<HourlyRisk> Of(DemandYear[] years, IEnumerable<(double Lolp, double EdnsMw)> byRow) =>
        years.SelectMany(year => year.NetMw, (year, loadMw) => (Year: years.Length > 1 ? year.Id : null, LoadMw: loadMw)).Zip(byRow).Select((step, row) =>
            new HourlyRisk { Hour = row + 1, WeatherYear = step.First.Year, LoadMw = step.First.LoadMw, Lolp = step.Second.Lolp, EdnsMw = step.Second.EdnsMw });
}

/// <summary>The part of the system's yearly risk that falls in one month, at one hour of the day.</summary>
public sealed record CalendarRisk
{
    internal CalendarRisk()
    {
    }

    /// <summary>From 1 to 12.</summary>
    public int Month { get; internal init; }

    /// <summary>The hour that begins at this time, from 0 to 23.</summary>
    public int Hour { get; internal init; }

    /// <summary>The hours with loss.</summary>
    public double LoleH { get; internal init; }

    /// <summary>The energy not served.</summary>
    public double EensMwh { get; internal init; }

    /// <summary>Those that have any.</summary>
    internal static CalendarRisk[] Of(DemandYear[] years, IEnumerable<HourlyRisk> steps)
    {
        var cells = new (double Hours, double EnergyMwh)[12 * Conventions.HoursPerDay];
        foreach (var ((year, step), risk) in years.SelectMany(year => Enumerable.Range(0, year.Steps), (year, step) => (year, step)).Zip(steps).Where(step => step.Second.Lolp > 0))
        {
            // A long step is spread over its hours.
            int parts = (int)Math.Ceiling(year.StepH - 1e-9);
            for (int part = 0; part < parts; part++)
            {
                var time = year.TimeOf(year.StartH(step) + (part * year.StepH / parts));
                ref var cell = ref cells[((time.Month - 1) * Conventions.HoursPerDay) + time.Hour];
                cell = (cell.Hours + (year.Weight * risk.Lolp * year.StepH / parts), cell.EnergyMwh + (year.Weight * risk.EdnsMw * year.StepH / parts));
            }
        }

        return [.. cells.Index().Where(cell => cell.Item.Hours > 0).Select(cell =>
            new CalendarRisk { Month = 1 + (cell.Index / Conventions.HoursPerDay), Hour = cell.Index % Conventions.HoursPerDay, LoleH = cell.Item.Hours, EensMwh = cell.Item.EnergyMwh })];
    }
}
