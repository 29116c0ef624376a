namespace Adequa;

/// <summary>Checks that the farms' wind fits the load, and says what it cannot give.</summary>
internal static class WindChecks
{
    public static void ForRun(PreparedStudy study)
    {
        var problems = study.Problems;
        FarmModel[] farms = [.. study.Grid.Farms.Select(farm => farm.Model)];
        int hours = study.Demand.Years.Sum(year => year.Hours);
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

        if (farms.Length > 1 && farms.Any(farm => !farm.FollowsSeries))
        {
            problems.Warn(default, $"The farms' winds are independent of each other, which overstates their joint value if they share weather.", "Hourly series keep the correlation.");
        }
    }
}
