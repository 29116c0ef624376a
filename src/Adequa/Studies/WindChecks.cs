namespace Adequa;

/// <summary>Checks that the farms' wind fits the load, and says what it cannot give.</summary>
internal static class WindChecks
{
    public static void ForRun(PreparedStudy study)
    {
        var problems = study.Problems;
        FarmModel[] farms = [.. study.Grid.Farms.Select(farm => farm.Model)];
        int hours = study.Demand.Years.Sum(year => year.Steps);
        foreach (var farm in farms.Where(farm => farm.FollowsSeries))
        {
            var site = new Site(farm.Farm.Wind.Origin ?? farm.Farm.Origin);
            const string Remedy = "Give both the same hours, or set wind_model to distribution or markov.";
            if (!study.Demand.IsChronological)
            {
                problems.Error(site, $"The series of {farm.Farm.Label} cannot meet a load duration curve hour by hour.", "Set wind_model to distribution.");
            }
            else if (farm.GivenPu.Length < hours || (farm.GivenPu.Length > hours && study.Demand.Years.Length > 1))
            {
                problems.Error(site, $"The series of {farm.Farm.Label} has {farm.GivenPu.Length} hours, and the load has {hours}.", Remedy);
            }
            else if (Misalignment(farm.Farm.Wind, study.Source.System.Load) is { } fault)
            {
                problems.Error(site, $"The series of {farm.Farm.Label} would meet the load row by row, but {fault}.", Remedy);
            }
            else if (farm.GivenPu.Length > hours)
            {
                problems.Warn(site, $"Only the first {hours} of the {farm.GivenPu.Length} hours of {farm.Farm.Label} meet the load.", Remedy);
            }
        }

        if (!study.Grid.HasChronology && study.Settings.Method != Method.Sampling)
        {
            problems.Warn(
                default, $"Frequencies and durations are omitted, because each hour's wind is an independent draw at {ProblemList.Some(farms.Where(farm => !farm.HasChronology).Select(farm => farm.Farm.Id))}.",
                "The series and markov wind models have a chronology.");
        }

        foreach (var farm in farms.Where(farm => farm.Law.Mean < 0.01))
        {
            problems.Warn(new Site(farm.Farm.Origin), $"On this wind, {farm.Farm.Label} gives less than 1 % of its rating.", "Check the units of the wind and of the power curve.");
        }

        if (farms.Length > 1 && farms.Any(farm => !farm.FollowsSeries))
        {
            problems.Warn(default, $"The farms' winds are independent of each other, which overstates their joint value if they share weather.", "Hourly series keep the correlation.");
        }
    }

    /// <summary>Weather of another year may stand in for the load's, but not that of another hour or season.</summary>
    private static string? Misalignment(Wind wind, LoadProfile? load)
    {
        if (wind.StepH is { } stepH && Math.Abs(stepH - (load?.StepH ?? 1)) > 1e-9)
        {
            return FormattableString.Invariant($"its steps are {60 * stepH:G4} minutes long and the load's {60 * (load?.StepH ?? 1):G4}");
        }

        if (wind.Start is { } start && load?.Start is { } loadStart && start.ToOffset(loadStart.Offset) is var same
            && (same.Month, same.Day, same.Hour) != (loadStart.Month, loadStart.Day, loadStart.Hour))
        {
            return FormattableString.Invariant($"it starts at {start:yyyy-MM-dd HH:mm} and the load at {loadStart:yyyy-MM-dd HH:mm}");
        }

        return wind.WeatherYears.Count > 1 && load?.WeatherYears.Count > 1 && !wind.WeatherYears.Select(year => (year.Id, year.Steps)).SequenceEqual(load.WeatherYears.Select(year => (year.Id, year.Steps))) ? "its weather years differ from the load's in name, order or length" : null;
    }
}
