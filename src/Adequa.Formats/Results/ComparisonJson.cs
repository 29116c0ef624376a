using System.Text.Json;

namespace Adequa.Formats;

/// <summary>The JSON and the tables of a comparison.</summary>
internal static class ComparisonJson
{
    public static void Write(ComparisonResult result, Utf8JsonWriter json)
    {
        ResultJson.WriteSummary(result.Run, json);
        if (result.IsRanked)
        {
            json.Texts("ranking", result.Scenarios.Skip(1).Select(scenario => scenario.Name));
        }

        if (result.Hosting.Count > 0)
        {
            json.Objects("hosting", result.Hosting, hosting =>
            {
                json.Member("sweep", hosting.Sweep);
                json.Member("hosting_capacity_mw", hosting.HostingCapacityMw);
                json.Member("both_gain_from_mw", hosting.BothGainFromMw);
                json.Member("both_gain_to_mw", hosting.BothGainToMw);
            });
        }

        json.Objects("scenarios", result.Scenarios, scenario =>
        {
            json.Member("name", scenario.Name);
            json.Member("from", scenario.From);
            if (scenario.Sweep is { } point)
            {
                json.Object("sweep", () =>
                {
                    json.Member("name", point.Name);
                    json.Object("values", () => point.Values.ToList().ForEach(value => json.Member(value.Key, value.Value)));
                });
            }

            WriteYear(scenario.Years[0], json);
            json.Object("economics", () => ResultJson.WriteIndices(scenario.Economics, json));
            if (scenario.From is not null)
            {
                json.Object("step", () => ResultJson.WriteIndices(scenario.Step, json));
            }

            json.Member("unacceptable_year", scenario.UnacceptableYear);
            json.Member(scenario.UnacceptableYear is null ? "deferral_years_at_least" : "deferral_years", scenario.DeferralYears);
            json.Objects("later_years", scenario.Years.Skip(1), year => WriteYear(year, json));
        });
    }

    public static OutputTable[] Tables(ComparisonResult result)
    {
        var years = result.Scenarios.SelectMany(scenario => scenario.Years, (scenario, year) => (scenario.Name, Year: year)).ToArray();
        return
        [
            ByYear("scenario_indices", year => [(null, year.Result.System), (null, IndexSet.From([("linwri", year.Linwri), ("dricb", year.Dricb)])), .. year.Result.Buses.Select(bus => ((string?)bus.Id, bus.Indices))]),
            ByYear("scenario_differences", year => [(null, year.Difference), .. year.BusDifferences.Select(bus => ((string?)bus.Id, bus.Indices))]),
            new("scenario_economics", ["scenario", "against", .. ResultTables.IndexColumns], result.Scenarios.SelectMany(scenario =>
                ResultTables.IndexRows(scenario.Economics).Select(row => (object?[])[scenario.Name, result.Scenarios[0].Name, .. row])
                    .Concat(ResultTables.IndexRows(scenario.Step).Select(row => (object?[])[scenario.Name, scenario.From, .. row])))),
        ];

        OutputTable ByYear(string name, Func<ScenarioYear, (string? Bus, IndexSet Indices)[]> setsOf) => new(
            name,
            ["scenario", "year", "bus", .. ResultTables.IndexColumns],
            years.SelectMany(one => setsOf(one.Year).SelectMany(set => ResultTables.IndexRows(set.Indices), (set, row) => (object?[])[one.Name, one.Year.Year, set.Bus, .. row])));
    }

    private static void WriteYear(ScenarioYear year, Utf8JsonWriter json)
    {
        json.Member("year", year.Year);
        json.Member("load_scale", year.Result.Settings.LoadScale);
        json.Object("system", () => ResultJson.WriteIndices(year.Result.System, json));
        ResultJson.WritePlaces("areas", year.Result.Areas, json);
        ResultJson.WritePlaces("buses", year.Result.Buses, json);
        if (year.Difference.Eens is not null)
        {
            json.Object("difference", () =>
            {
                json.Object("system", () => ResultJson.WriteIndices(year.Difference, json));
                ResultJson.WritePlaces("buses", year.BusDifferences, json);
            });
        }

        if (year.Dricb is { } dricb)
        {
            ResultJson.WriteEstimate("dricb", dricb, json);
        }

        if (year.Linwri is { } linwri)
        {
            ResultJson.WriteEstimate("linwri", linwri, json);
            json.Member("zone", year.Zone);
        }
    }
}
