using System.Globalization;
using Adequa.Formats;

namespace Adequa.Reports;

/// <summary>Where and when a run loses load.</summary>
internal static class PlaceSection
{
    public static Section[] Of(RunResult run)
    {
        string[] keys = run.System["saifi"] is null ? ["eens", "lole", "lolf", "mean_duration", "interruption_cost"] : ["eens", "saifi", "saidi", "caidi", "maifi", "interruption_cost"];
        bool isRadial = run.Settings.Network == NetworkModel.Radial;
        var loaded = run.Buses.Where(bus => bus.Indices.Eens is { Value: > 0 } or { Upper: > 0 }).ToArray();
        SpreadSummary? Spread(string key) => run.Distributions.FirstOrDefault(spread => spread.Key == key);
        return run.System.Eens is not { Value: > 0 } ? [] : Section.IfAny(
            "where",
            "Where and when does it fail?",
            [
                Block.Lead(Summary(run)), NetworkDrawing.Of(run),
                run.Areas.Count < 2 ? null : Block.Places(isRadial ? "Feeders" : "Areas", isRadial ? "feeder" : "area", run.Areas, keys),
                run.Buses.Count < 2 ? null : Block.Places("Buses", "bus", loaded, keys, $"Select a heading to sort.{(run.Run.Years is null ? "" : " ± is one standard error.")}"),
                HeatMap(run),
                Chart.Bars("By weather year", null, "eens", run.WeatherYears.SelectMany(year => year.Indices.Eens is { } eens ? new[] { (year.Id, eens) } : []), isHalf: false),
                Chart.Spread(Spread("event_duration"), "How long events last", "duration", "events"), Chart.Spread(Spread("event_depth"), "How deep they are", "most load lost at once", "events"),
                WorstEvent(run),
            ]);
    }

    private static string? Summary(RunResult run)
    {
        string[] sentences =
        [
            .. run.Buses.Count > 1 && run.Buses.MaxBy(bus => bus.Indices.Eens?.Value) is { } bus ? new[] { $"Bus {bus.Id} loses most: {Say.Percent(bus.Indices.Eens?.Value / run.System.Eens?.Value ?? 0)} of the energy." } : [],
            .. run.Calendar.GroupBy(cell => cell.Month).MaxBy(month => month.Sum(cell => cell.EensMwh)) is { } worst
                ? new[] { $"The worst month is {CultureInfo.InvariantCulture.DateTimeFormat.GetMonthName(worst.Key)}, with {Say.Percent(worst.Sum(cell => cell.EensMwh) / run.Calendar.Sum(cell => cell.EensMwh))}." }
                : [],
        ];
        return sentences.Length == 0 ? null : string.Join(' ', sentences);
    }

    private static Block? HeatMap(RunResult run)
    {
        var cells = run.Calendar.ToDictionary(cell => (cell.Month, cell.Hour), cell => cell.EensMwh);
        string unit = run.System.Eens?.Unit ?? "";
        object map = new
        {
            type = "heatmap",
            x = Enumerable.Range(0, Conventions.HoursPerDay),
            y = CultureInfo.InvariantCulture.DateTimeFormat.AbbreviatedMonthNames.Take(12),
            z = Enumerable.Range(1, 12).Select(month => Enumerable.Range(0, Conventions.HoursPerDay).Select(hour => cells.GetValueOrDefault((month, hour)))),
            zmin = 0,
            zmax = cells.Values.DefaultIfEmpty().Max(),
            colorscale = (object[][])[[0, "#F5F7F8"], [0.01, "#FFF3C4"], .. Chart.RiskScale.Skip(1)],
            xgap = 1,
            ygap = 1,
            colorbar = new { title = new { text = $"eens ({unit})", side = "right" }, thickness = 12, outlinewidth = 0 },
            hovertemplate = $"%{{y}}, %{{x}}:00: %{{z:.3r}} {unit}<extra></extra>",
        };
        return cells.Count == 0 ? null : Chart.Of(
            "By month and hour", "The energy not served in each.", [map],
            new { height = 340, xaxis = new { title = new { text = "hour of the day" }, dtick = 3, showgrid = false, zeroline = false }, yaxis = new { autorange = "reversed", showgrid = false, dtick = 1 } });
    }

    private static Block? WorstEvent(RunResult run)
    {
        if (run.WorstEvent is not { } worst)
        {
            return null;
        }

        // What only sets the length of the run, or how years are added up, changes no year.
        string[] idle = ["years", "precision", "min-years", "max-years", "threads", "estimator", "attribution"];
        var options = run.Provenance.Options.Where(option => !idle.Contains(option.Key)).SelectMany(option => new[] { "--" + option.Key, option.Value });
        string[] words = ["adequa", "replay", run.Provenance.Source ?? "SOURCE", .. options, "--year", CsvWriter.TextOf(worst.Year)];
        return Timeline.Of(Adequacy.Replay(run.Study, worst.Year), worst) is { } chart
            ? chart with { Id = "worst-event", Title = $"The worst event in {Say.Count(run.Run.Years ?? 0)} years", Code = string.Join(' ', words.Select(Quoted)) }
            : null;

        static string Quoted(string word) => word.All(letter => char.IsLetterOrDigit(letter) || "-_./\\:%=,+".Contains(letter)) ? word : word.AsSpan().ContainsAny("\"$`!") ? $"'{word.Replace("'", "'\\''")}'" : $"\"{word}\"";
    }
}
