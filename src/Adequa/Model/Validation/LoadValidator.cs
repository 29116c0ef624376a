namespace Adequa;

/// <summary>Checks that a profile gives every bus one load in every hour.</summary>
internal static class LoadValidator
{
    public static void Validate(LoadProfile profile, IReadOnlyList<Bus> buses, ProblemList problems)
    {
        var file = new Site(profile.Origin);
        if (profile.Series.Count == 0 || profile.Series[0].Values.Count == 0)
        {
            problems.Error(file, $"The load profile has no values.", "Give a row for each hour.");
            return;
        }

        int hours = profile.Series[0].Values.Count;
        CheckYears(profile, hours, problems);
        new FieldCheck(problems, profile.Origin, "the load profile").Require("price_per_mwh", null, profile.PricesPerMwh.Count == 0 || profile.PricesPerMwh.Count == hours, "is not as long as the load", "Give a price for each hour.");
        if (profile.Start is { Hour: not 0 } start)
        {
            problems.Warn(file, $"The profile starts at {start:HH:mm}, and days are counted as 24 hours from there.", "Start it at midnight for calendar days.");
        }

        if (profile.Series.Count > 1 && profile.Series.Any(series => series.Scope is LoadScope.PerUnit or LoadScope.System))
        {
            problems.Error(
                file, $"The load is given in more than one way: {ProblemList.Some(profile.Series.Select(series => series.ColumnName))}.",
                "Keep load_pu, or load_mw, or the columns for buses and areas.");
            return;
        }

        int[] seriesOfBus = LoadShares.SeriesOfEachBus(profile, buses);
        var busesOfSeries = Enumerable.Range(0, buses.Count).ToLookup(bus => seriesOfBus[bus], bus => buses[bus]);
        for (int index = 0; index < profile.Series.Count; index++)
        {
            CheckSeries(profile.Series[index], hours, [.. busesOfSeries[index]], file with { Column = profile.Series[index].ColumnName }, problems);
        }

        var constant = busesOfSeries[LoadShares.NoSeries].Where(bus => bus.LoadMw != 0).Select(bus => bus.Id).ToList();
        if (constant.Count > 0)
        {
            problems.Warn(file, $"These buses have no series, and keep their load_mw in every hour: {ProblemList.Some(constant)}.", "Add a column for each, or for its area.");
        }
    }

    private static void CheckYears(LoadProfile profile, int steps, ProblemList problems)
    {
        var (file, check) = (new Site(profile.Origin), new FieldCheck(problems, profile.Origin, "the load profile"));
        check.Require("step", profile.StepH, profile.StepH is >= 1.0 / 3600 and <= Conventions.LongestYearH, "is not from a second to a year", "Give its length in hours.");
        check.Require("reserve_mw", null, profile.ReserveMw.Count == 0 || (profile.ReserveMw.Count == steps && profile.ReserveMw.All(mw => mw is >= 0 and <= 1e9)), "is negative, or not as long as the load", "Give a reserve for each step.");
        bool IsYear(int count) => count * profile.StepH is >= Conventions.ShortestYearH - 1e-6 and <= Conventions.LongestYearH + 1e-6;
        if (profile is { WeatherYears.Count: <= 1, IsOnePeriod: false } && steps * profile.StepH > Conventions.LongestYearH + 1e-6)
        {
            problems.Error(
                file, $"The load profile has {steps * profile.StepH} hours, which is more than a year.",
                "Give a weather_year or timestamp column if there are several years, and timestamps or --step-min if a row is not an hour.");
        }

        if (profile.WeatherYears.Count > 0 && profile.WeatherYears.Sum(year => (long)year.Steps) != steps)
        {
            problems.Error(file, $"The weather years do not add up to the profile's {steps} steps.", "Correct their lengths.");
        }

        // Whole years may differ by a leap day. Shorter periods, such as winters, must be alike to be averaged.
        bool equalPeriods = profile.WeatherYears.All(year => year.Steps == profile.WeatherYears[0].Steps && year.Steps > 0 && year.Steps * profile.StepH <= Conventions.LongestYearH + 1e-6);
        foreach (var year in profile.WeatherYears)
        {
            new FieldCheck(problems, profile.Origin, $"weather year {year.Id}").Positive("weight", year.Weight, "Give more than zero, or leave that year out.");
            if (profile.WeatherYears.Count > 1 && !equalPeriods && !IsYear(year.Steps))
            {
                problems.Error(file, $"Weather year {year.Id} has {year.Steps * profile.StepH} hours.", "Give each year 8736 to 8784 hours, or give all the same shorter length.");
            }
        }
    }

    private static void CheckSeries(LoadSeries series, int hours, List<Bus> buses, Site column, ProblemList problems)
    {
        if (series.Values.Count != hours)
        {
            problems.Error(column, $"The series has {series.Values.Count} values where the first has {hours}.", "Give all series the same hours.");
        }

        for (int hour = 0; hour < series.Values.Count; hour++)
        {
            double value = series.Values[hour];
            if (!(Math.Abs(value) <= 1e9) || (value < 0 && series.Scope == LoadScope.PerUnit))
            {
                problems.Error(column with { Value = value }, $"Hour {hour + 1} has no usable load.", "Give a finite number, and no negative load_pu.");
                break;
            }
        }

        if (buses.Count == 0 && series.Scope is LoadScope.Area or LoadScope.Bus)
        {
            problems.Error(column, $"The series for {series.Id} applies to no bus.", "Name a known bus or area, once.");
        }
        else if (series.Scope != LoadScope.PerUnit && buses.Count > 1 && buses.Sum(bus => bus.LoadMw) <= 0)
        {
            problems.Error(column, $"The buses have no load_mw by which to share this load.", "Give each bus its load_mw, or its own column.");
        }
        else if (series.Scope != LoadScope.PerUnit && buses.Count > 1 && buses.Sum(bus => Math.Max(0, bus.LoadMw)) / buses.Sum(bus => bus.LoadMw) is > 1.1 and double ratio)
        {
            problems.Warn(column, $"This load is taken as net of the negative loads, so the positive ones sum to {ratio:G3} times it.", "Use load_pu if that is not meant.");
        }
    }
}
