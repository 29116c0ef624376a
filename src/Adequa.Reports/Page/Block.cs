using System.Globalization;
using Adequa.Formats;

namespace Adequa.Reports;

/// <summary>A part of the page that answers one question. One with nothing to show is left out.</summary>
internal sealed class Section(string id, string title, IEnumerable<Block?> blocks)
{
    public string Id => id;

    public string Title => title;

    public Block[] Blocks { get; } = [.. blocks.OfType<Block>()];

    public static Section[] IfAny(string id, string title, params IEnumerable<Block?> blocks) => new Section(id, title, blocks) is { Blocks.Length: > 0 } section ? [section] : [];
}

/// <summary>A cell as it is shown, with every digit of its number for sorting.</summary>
internal sealed record Cell(string Text, string? Number = null)
{
    public static Cell Of(object? value) => value switch
    {
        Cell cell => cell,
        Estimate estimate => new(Say.Estimate(estimate), estimate.Value.ToString(CultureInfo.InvariantCulture)),
        double number => new(Say.Number(number, 4), number.ToString(CultureInfo.InvariantCulture)),
        int or long => new(CsvWriter.TextOf(value), CsvWriter.TextOf(value)),
        bool flag => new(flag ? "yes" : "no"),
        IEnumerable<string> texts => new(string.Join(", ", texts)),
        _ => new(CsvWriter.TextOf(value)),
    };

    public static Cell Share(double share) => new(Say.Percent(share), share.ToString(CultureInfo.InvariantCulture));
}

/// <summary>One headline figure.</summary>
internal sealed record Card(string Key, string Meaning, Cell Value, string Unit, string Interval);

/// <summary>A column's heading.</summary>
internal sealed record Column(string Name, string? Unit = null)
{
    public bool IsNumber { get; init; }

    public static implicit operator Column(string name) => new(name);
}

/// <summary>Text, cards, a table or a chart. All of its texts are plain, and are escaped by the template.</summary>
internal sealed record Block(string Kind)
{
    private const int MostRows = 3000;

    public string? Id { get; init; }

    public string? Title { get; init; }

    public string? Text { get; init; }

    /// <summary>A command to copy.</summary>
    public string? Code { get; init; }

    public Card[] Cards { get; init; } = [];

    public Column[] Columns { get; init; } = [];

    public Cell[][] Rows { get; init; } = [];

    /// <summary>A chart's JSON, in which no markup is left unescaped.</summary>
    public string? Figure { get; init; }

    /// <summary>True if it can stand beside another.</summary>
    public bool IsHalf { get; init; }

    public static Block? Lead(string? text) => text is null ? null : new Block("lead") { Text = text };

    /// <summary>Null with no rows. Columns that are empty throughout are dropped.</summary>
    public static Block? Table(string title, Column[] columns, IEnumerable<object?[]> rows, string? note = null)
    {
        Cell[][] cells = [.. rows.Take(MostRows + 1).Select(row => Array.ConvertAll(row, Cell.Of))];
        int[] kept = [.. Enumerable.Range(0, columns.Length).Where(column => cells.Any(row => row[column].Text.Length > 0))];
        return cells.Length == 0 ? null : new Block("table")
        {
            Title = title,
            Text = cells.Length > MostRows ? $"{note} The first {Say.Count(MostRows)} rows are shown; the CSV tables have all.".Trim() : note,
            Columns = [.. kept.Select(column => columns[column] with { IsNumber = cells.Any(row => row[column].Number is not null) })],
            Rows = [.. cells.Take(MostRows).Select(row => Array.ConvertAll(kept, column => row[column]))],
        };
    }

    public static Block? Table(string title, OutputTable table, string? note = null) => Table(title, [.. table.Columns.Select(name => new Column(name.Replace('_', ' ')))], table.Rows, note);

    /// <summary>Places by falling energy not served, with those of some indices that they have.</summary>
    public static Block? Places(string title, string kind, IEnumerable<PlaceIndices> places, string[] keys, string? note = null)
    {
        var rows = places.OrderByDescending(place => place.Indices[keys[0]]?.Value).Select(place => (place.Id, Indices: place.Indices.ByKey().ToDictionary())).ToArray();
        Column[] columns = [kind, .. keys.Select(key => new Column(key, Say.Unit(rows.Select(row => row.Indices.GetValueOrDefault(key)?.Unit).FirstOrDefault(unit => unit is not null))))];
        return Table(title, columns, rows.Select(row => (object?[])[row.Id, .. keys.Select(row.Indices.GetValueOrDefault)]), note) is { } table ? table with { Id = kind } : null;
    }
}
