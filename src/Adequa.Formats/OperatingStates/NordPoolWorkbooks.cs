using System.Globalization;
using System.Text.RegularExpressions;

namespace Adequa.Formats;

/// <summary>
/// Makes one market table of Nord Pool's daily workbooks, such as <c>Consumption_NO.xlsx</c>, <c>Production_FI.xlsx</c> and <c>Exchange_SE.xlsx</c>.
/// Under "A - B" stands A's import from B. Sums over zones are left out, and a border that two countries list is taken once.
/// </summary>
internal sealed partial class NordPoolWorkbooks(PowerSystem system, ReadContext context)
{
    private readonly string[] _areas = [.. system.Buses.Select(bus => bus.Area).OfType<string>().Distinct()];
    private readonly HashSet<string> _exchanges = [.. system.Exchanges.Select(exchange => ColumnName.Of(exchange.MarketColumn ?? "").Name)];
    private readonly List<string> _columns = [];
    private readonly SortedDictionary<(DateOnly Day, int Hour, int Repeat), Dictionary<string, string>> _hours = [];

    /// <summary>The workbooks are in the folder, or in a folder for each day within it. Null after an error.</summary>
    public static Table? Read(InputFolder folder, PowerSystem system, TableSchema schema, ReadContext context)
    {
        var books = new NordPoolWorkbooks(system, context);
        foreach (var file in Directory.EnumerateDirectories(folder.Location.File).Order(StringComparer.Ordinal).Select(InputFolder.OnDisk).Prepend(folder).SelectMany(one => one.Files))
        {
            if (file.IsWorkbook && FileName().Match(file.Stem) is { Success: true } name && context.ReadWorkbook(file) is [var sheet, ..])
            {
                books.Add(file, sheet.Cells, name.Groups[1].Value.ToLowerInvariant(), name.Groups[2].Value);
            }
        }

        return context.Problems.ErrorCount == 0 && books.Cells(folder) is { } cells ? Table.From(folder.Location, cells, schema, LikelyMark.Comma, context, []) : null;
    }

    private static DateOnly? DayOf(ReadOnlySpan<char> text) => DateOnly.TryParseExact(text, ["dd-MM-yyyy", "yyyy-MM-dd"], CultureInfo.InvariantCulture, DateTimeStyles.None, out var day) ? day : null;

    [GeneratedRegex("^(consumption|production|exchange)_([a-z]+)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex FileName();

    [GeneratedRegex(@"^([0-9]{2})\s*-\s*[0-9]{2}$")]
    private static partial Regex HourLabel();

    private void Add(InputFile file, CellGrid cells, string kind, string country)
    {
        int header = Enumerable.Range(0, cells.RowCount).FirstOrDefault(row => (DayOf(cells[row, 0]) ?? DayOf(cells[row, 1])) is not null, -1);
        if (header < 0 || (DayOf(cells[header, 0]) ?? DayOf(cells[header, 1])) is not { } day)
        {
            context.Problems.Error(new Site(file.Location), $"No row begins with a date, as the header of Nord Pool's workbooks does.", "Give the file as it was downloaded, or a market table.");
            return;
        }

        // A country of one zone has its day in the first column, and the week before in the others.
        string[] headers = DayOf(cells[header, 0]) is null ? [country] : [.. Enumerable.Range(1, cells.Width(header) - 1).Select(column => cells[header, column].ToString())];
        string?[] columns = [.. headers.Select(text => ColumnOf(kind, text))];
        var seen = new List<int>();
        for (int row = header + 1; row < cells.RowCount; row++)
        {
            // When the clocks change, an hour is empty or comes twice.
            if (HourLabel().Match(cells[row, 0].ToString()) is not { Success: true } label || Enumerable.Range(1, columns.Length).All(column => cells[row, column] is "" or "-"))
            {
                continue;
            }

            int hour = int.Parse(label.Groups[1].Value, CultureInfo.InvariantCulture);
            var key = (day, hour, seen.Count(earlier => earlier == hour));
            var values = _hours[key] = _hours.GetValueOrDefault(key) ?? [];
            seen.Add(hour);
            foreach (var (index, column) in columns.Index())
            {
                string text = cells[row, index + 1].ToString();
                if (column is not null && (NumberText.Of(text) == default || (!values.TryAdd(column, text) && values[column] != text)))
                {
                    context.Problems.Error(new Site(file.Location with { Row = cells.RowNumber(row) }, headers[index], text), $"This is not a number, or another workbook of this day gives another.", "Keep one workbook of each kind for each day, with every hour filled.");
                }
            }
        }
    }

    /// <summary>Null for a column that is not needed.</summary>
    private string? ColumnOf(string kind, string header)
    {
        string[] zones = [.. header.Split('-').Select(zone => ColumnName.Of(zone).Name)];
        string name = kind == "exchange" ? $"import_{zones[0]}_from_{zones[^1]}" : $"{kind}_{zones[0]}", reverse = $"import_{zones[^1]}_from_{zones[0]}";
        bool isNeeded = _exchanges.Contains(name)
            || (zones.Length == (kind == "exchange" ? 2 : 1) && zones.All(zone => MarketTable.AreaOf(zone, _areas) is not null) && !_exchanges.Contains(reverse) && !_columns.Contains(reverse));
        _columns.AddRange(isNeeded && !_columns.Contains(name) ? [name] : []);
        return isNeeded ? name : null;
    }

    private CellGrid? Cells(InputFolder folder)
    {
        var (key, values) = _hours.FirstOrDefault(hour => hour.Value.Count < _columns.Count);
        if (_hours.Count == 0 || values is not null)
        {
            context.Problems.Error(
                new Site(folder.Location), $"{(values is null ? "The folder holds none of Nord Pool's workbooks" : FormattableString.Invariant($"For hour {key.Hour} of {key.Day:yyyy-MM-dd}, no workbook gives {ProblemList.Some(_columns.Except(values.Keys))}"))}.",
                "Give each day its Consumption, Production and Exchange workbook of every country, named as in Consumption_NO.xlsx.");
            return null;
        }

        var cells = new CellGrid();
        cells.AddRow(["date", "hour", .. _columns], 1);
        foreach (var ((day, hour, repeat), given) in _hours)
        {
            cells.AddRow([day.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture), $"{hour}{(repeat > 0 ? "b" : "")}", .. _columns.Select(column => given[column])], cells.RowCount + 1);
        }

        return cells;
    }
}
