using System.Globalization;
using System.Text;
using nietras.SeparatedValues;

namespace Adequa.Formats;

/// <summary>A table to write. A cell is text, a list of words, a number, a truth value or null.</summary>
internal sealed record OutputTable(string Name, IReadOnlyList<string> Columns, IEnumerable<object?[]> Rows);

/// <summary>Writes tables with commas, decimal points and every digit.</summary>
internal static class CsvWriter
{
    public static OutputFile File(OutputTable table, string? name = null) => new(name ?? table.Name + ".csv", stream => Write(table, stream));

    public static string TextOf(object? cell) => cell switch
    {
        IEnumerable<string> texts => string.Join(texts.Any(text => text.Contains(' ')) ? "; " : " ", texts),
        bool flag => flag ? "1" : "0",
        Enum choice => OptionText.Name(choice),
        _ => Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "",
    };

    private static void Write(OutputTable table, Stream stream)
    {
        using var text = new StreamWriter(stream, new UTF8Encoding(false), leaveOpen: true) { NewLine = "\n" };
        using var writer = new SepWriterOptions(new Sep(',')) { WriteHeader = false, Escape = true }.To(text, leaveOpen: true);
        foreach (object?[] cells in table.Rows.Prepend([.. table.Columns]))
        {
            using var row = writer.NewRow();
            for (int column = 0; column < cells.Length; column++)
            {
                row[column].Set(Format(cells[column]));
            }
        }
    }

    // A spreadsheet would run such a name as a formula.
    private static string Format(object? cell) => TextOf(cell) is var text && cell is string or IEnumerable<string> && text is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] ? "'" + text : text;
}
