using System.Globalization;
using System.Text.Json;

namespace Adequa.Formats;

/// <summary>The JSON and the tables of what lies beyond the mean: standards, tails, when the risk falls, and a replayed year.</summary>
internal static class TimeTables
{
    public static void Write(RunResult run, Utf8JsonWriter json)
    {
        if (run.Verdicts.Count > 0)
        {
            json.Rows("standards", Standards(run));
        }

        if (run.Distributions.Count > 0)
        {
            json.Object("distributions", () => run.Distributions.ToList().ForEach(spread => json.Object(spread.Key, () =>
            {
                json.Member("unit", spread.Unit);
                json.Member("mean", spread.Mean);
                json.Object("percentiles", () => spread.Percentiles.ToList().ForEach(level => json.Member(level.Key.ToString(CultureInfo.InvariantCulture), level.Value)));
                json.Rows("bands", new OutputTable("bands", ["from", "to", "share"], spread.Bands.Select(band => new object?[] { band.From, band.To, band.Share })));
            })));
        }

        if (run.WorstEvent is { } worst && Events([worst]) is var table)
        {
            json.Object("worst_event", () => table.Columns.Zip(table.Rows.First()).ToList().ForEach(cell => json.Member(cell.First, cell.Second)));
        }

        if (run.WeatherYears.Count > 0)
        {
            ResultJson.WritePlaces("weather_years", run.WeatherYears, json);
        }

        if (run.Calendar.Count > 0)
        {
            json.Rows("month_hour", Calendar(run));
        }
    }

    public static OutputTable[] Of(RunResult run) =>
    [
        Standards(run), Calendar(run),
        new("distributions", ["quantity", "unit", "from", "to", "share"], run.Distributions.SelectMany(spread => spread.Bands, (spread, band) => new object?[] { spread.Key, spread.Unit, band.From, band.To, band.Share })),
        new("percentiles", ["quantity", "unit", "percent", "value"], run.Distributions.SelectMany(spread => spread.Percentiles, (spread, level) => new object?[] { spread.Key, spread.Unit, level.Key, level.Value })),
    ];

    public static OutputTable[] Of(ReplayResult replay) =>
    [
        Events(replay.Events),
        new("replay_outages", ["id", "from_h", "to_h", "available_pu", "planned"], replay.Outages.Select(outage => new object?[] { outage.Id, outage.FromH, outage.ToH, outage.AvailablePu, outage.IsPlanned })),
        new(
            "replay_steps",
            ["start_h", "time", "load_mw", "available_mw", "from_stores_mw", "stored_mwh", "lost_mw", "losing_buses", "solved"],
            replay.Steps.Select(step => new object?[]
            {
                step.StartH, step.Time?.ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture), step.LoadMw, step.AvailableMw, step.FromStoresMw, step.StoredMwh, step.LostMw, step.LosingBuses, step.IsSolved,
            })),
    ];

    private static OutputTable Events(IEnumerable<LossEvent> events) =>
        new("replay_events", ["year", "start_h", "duration_h", "depth_mw", "energy_mwh"], events.Select(one => new object?[] { one.Year, one.StartH, one.DurationH, one.DepthMw, one.EnergyMwh }));

    private static OutputTable Standards(RunResult run) => new(
        "standards",
        ["index", "at_most", "at_least", "value", "verdict", "confidence"],
        run.Verdicts.Select(verdict => new object?[]
        {
            verdict.Index, verdict.IsUpperLimit ? verdict.Limit : null, verdict.IsUpperLimit ? null : verdict.Limit, run.System[verdict.Index]?.Value,
            verdict.Passes switch { true => "pass", false => "fail", null => "undecided" }, verdict.Confidence,
        }));

    private static OutputTable Calendar(RunResult run) => new("month_hour", ["month", "hour", "lole_h", "eens_mwh"], run.Calendar.Select(cell => new object?[] { cell.Month, cell.Hour, cell.LoleH, cell.EensMwh }));
}
