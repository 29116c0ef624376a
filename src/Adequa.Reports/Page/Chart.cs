using System.Text.Json;

namespace Adequa.Reports;

/// <summary>Figures for plotly.js. report.js adds the layout that they all share.</summary>
internal static class Chart
{
    // The colours of Okabe and Ito (2008), which readers with any common colour blindness can tell apart.
    public const string Blue = "#0072B2";
    public const string Sky = "#56B4E9";
    public const string Green = "#009E73";
    public const string Orange = "#E69F00";
    public const string Vermilion = "#D55E00";
    public const string Purple = "#CC79A7";
    public const string Grey = "#9AA3AB";

    public static readonly string[] Colours = [Blue, Vermilion, Green, Orange, Purple, Sky, "#333333"];

    /// <summary>It darkens steadily, so it also reads in grey.</summary>
    public static readonly object[][] RiskScale = [[0, "#FFF3C4"], [0.3, "#FDB55B"], [0.6, "#DD513A"], [0.82, "#8A226A"], [1, "#320A5E"]];

    private static readonly JsonSerializerOptions Options = new()
    {
        DefaultIgnoreCondition = System.Text.Json.Serialization.JsonIgnoreCondition.WhenWritingNull,
        NumberHandling = System.Text.Json.Serialization.JsonNumberHandling.AllowNamedFloatingPointLiterals,
    };

    /// <summary>plotly.js reads tags in a label as markup.</summary>
    public static string Label(string text) => text.Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;");

    public static Block Of(string title, string? note, IEnumerable<object> traces, object layout, bool isHalf = false) =>
        new("chart") { Title = title, Text = note, IsHalf = isHalf, Figure = JsonSerializer.Serialize(new { data = traces, layout }, Options) };

    public static object Axis(string title, string? type = null, bool fromZero = false) => new { title = new { text = Label(title) }, type, rangemode = fromZero ? "tozero" : null, dtick = type == "log" ? 1 : (int?)null };

    /// <summary>To a 95 % interval, or to the bounds.</summary>
    public static object ErrorBars(IEnumerable<Estimate?> estimates) => new
    {
        array = estimates.Select(one => (Say.Errors * one?.StandardError ?? 0) + (one is { Value: 0, StandardError: not null } ? 0 : one?.Upper - one?.Value ?? 0)),
        arrayminus = estimates.Select(one => (Say.Errors * one?.StandardError ?? 0) + (one?.Value - one?.Lower ?? 0)),
        symmetric = false,
        visible = estimates.Any(one => one?.StandardError > 0 || one?.Upper > one?.Lower),
        color = "#333333",
        thickness = 1.2,
        width = 3,
    };

    /// <summary>Rows from the top down, by their position, since names may repeat or look like numbers.</summary>
    public static object RowAxis(IReadOnlyList<string> names, double[]? domain = null) => new
    {
        domain,
        tickvals = Enumerable.Range(0, names.Count),
        ticktext = names.Select(name => Label(name.Length > 26 ? name[..25] + "…" : name)),
        range = new[] { names.Count - 0.4, -0.6 },
        showgrid = false,
        zeroline = false,
        ticksuffix = " ",
    };

    /// <summary>Horizontal bars with their errors. Null with none.</summary>
    public static Block? Bars(string title, string? note, string axis, IEnumerable<(string Name, Estimate Value)> bars, string colour = Blue, bool isHalf = true)
    {
        var rows = bars.ToArray();
        object trace = new
        {
            type = "bar",
            orientation = "h",
            y = Enumerable.Range(0, rows.Length),
            x = rows.Select(row => row.Value.Value),
            error_x = ErrorBars(rows.Select(row => row.Value)),
            marker = new { color = colour },
            hovertext = rows.Select(row => Label($"{row.Name}: {row.Value}")),
            hoverinfo = "text",
        };
        return rows.Length == 0 ? null : Of(title, note, [trace], new { height = 80 + (26 * Math.Max(2, rows.Length)), xaxis = Axis($"{axis} ({rows[0].Value.Unit})"), yaxis = RowAxis([.. rows.Select(row => row.Name)]) }, isHalf);
    }

    /// <summary>The shares of years, or of events, by band.</summary>
    public static Block? Spread(SpreadSummary? spread, string title, string axis, string ofWhat) => spread is null ? null : Of(
        title,
        $"Half are at most {Say.Number(spread.Percentiles[50], 2)}, and 95\u00a0% at most {Say.Number(spread.Percentiles[95], 2)} {spread.Unit}. The largest seen is {Say.Number(spread.Percentiles[100], 2)}.",
        [new { type = "bar", x = Merged(spread).Select(band => band.Name), y = Merged(spread).Select(band => 100 * band.Share), marker = new { color = Blue }, hovertemplate = "%{x}: %{y:.3r} %<extra></extra>" }],
        new { xaxis = Axis($"{axis} ({spread.Unit})", "category"), yaxis = Axis($"share of {ofWhat} (%)") },
        isHalf: true);

    private static string Short(double value) => value >= 1e6 ? Say.Number(value / 1e6) + "M" : value >= 1e3 ? Say.Number(value / 1e3) + "k" : Say.Number(value);

    /// <summary>The many bands of very small values are shown as one.</summary>
    private static IEnumerable<(string Name, double Share)> Merged(SpreadSummary spread)
    {
        var bands = spread.Bands.Where(band => band.To > 0).ToArray();
        int merged = Math.Max(0, bands.Length - 9);
        return
        [
            .. spread.Bands.Where(band => band.To == 0).Select(band => ("none", band.Share)),
            .. merged > 0 ? new[] { ($"under {Short(bands[merged].From)}", bands[..merged].Sum(band => band.Share)) } : [],
            .. bands[merged..].Select(band => ($"{Short(band.From)}–{Short(band.To)}", band.Share)),
        ];
    }
}
