using System.Text.Json;

namespace Adequa.Formats;

/// <summary>The JSON and the tables of a wind study.</summary>
internal static class WindJson
{
    private static readonly Func<FarmReport, OutputTable>[] FarmTables = [Output, TurbinesOut, Energy, Bands];

    public static void Write(WindResult result, Utf8JsonWriter json)
    {
        json.Member("demand_mwh", result.DemandMwh);
        json.Objects("farms", result.Farms, report =>
        {
            json.Member("id", report.Farm.Id);
            json.Member("turbines", report.Farm.Turbines);
            json.Member("turbine_mw", report.Farm.TurbineMw);
            json.Member("wind_model", report.Farm.Wind.Model);
            json.Member("forced_outage_rate", report.ForcedOutageRate);
            json.Member("capacity_factor", report.CapacityFactor);
            json.Member("energy_mwh", report.EnergyMwh);
            if (report.Fit is { } fit)
            {
                json.Object("fit", () =>
                {
                    json.Member("hours", fit.Hours);
                    json.Member("scale_m_s", fit.Law.ScaleMS);
                    json.Member("shape", fit.Law.Shape);
                    json.Member("calm_probability", fit.Law.CalmProbability);
                    json.Member("observed_mean_speed_m_s", fit.ObservedMeanSpeedMS);
                    json.Member("fitted_mean_speed_m_s", fit.Law.MeanSpeedMS);
                    json.Member("observed_turbine_energy_mwh", fit.ObservedEnergyMwh);
                    json.Member("fitted_turbine_energy_mwh", fit.FittedEnergyMwh);
                    json.Rows("bands", Bands(report));
                });
            }

            json.Member("output_is_apportioned", report.IsApportioned);
            json.Rows("output", Output(report));
            json.Rows("turbines_out", TurbinesOut(report));
            json.Rows("by_outage_rate", Energy(report));
        });
    }

    /// <summary>Each table holds all farms.</summary>
    public static IEnumerable<OutputTable> Tables(WindResult result) => FarmTables.Select(table =>
    {
        var first = table(result.Farms[0]);
        return new OutputTable(first.Name, ["farm", .. first.Columns], result.Farms.SelectMany(report => table(report).Rows, (report, row) => (object?[])[report.Farm.Id, .. row]));
    });

    private static OutputTable Output(FarmReport report) => new(
        "farm_output", ["output_mw", "probability", "cumulative_probability"], report.Output.Select(level => new object?[] { level.OutputMw, level.Probability, level.CumulativeProbability }));

    private static OutputTable TurbinesOut(FarmReport report) =>
        new("farm_turbines_out", ["turbines_out", "probability"], report.TurbinesOut.Select((probability, count) => new object?[] { count, probability }));

    private static OutputTable Energy(FarmReport report) => new(
        "farm_energy",
        ["forced_outage_rate", "energy_mwh", "turbines_unrounded", "turbines_needed"],
        report.ByOutageRate.Select(row => new object?[] { row.ForcedOutageRate, row.EnergyMwh, row.TurbinesUnrounded, row.Turbines }));

    private static OutputTable Bands(FarmReport report) =>
        new("wind_fit", ["from_m_s", "observed", "fitted"], (report.Fit?.Bands ?? []).Select(band => new object?[] { band.FromMS, band.Observed, band.Fitted }));
}
