using System.Text;
using System.Text.RegularExpressions;

namespace Adequa.Formats;

/// <summary>One row, read by column name. An absent column reads as an empty cell.</summary>
internal readonly partial struct TableRow(Table table, int row)
{
    public InputLocation Location => table.LocationOf(row);

    /// <summary>An id in the one form in which ids are compared. Excel turns the id 1 into 1.0, and an apostrophe guards a leading sign.</summary>
    public static string PlainId(string text) => text is ['\'', '=' or '+' or '-' or '@', ..]
        ? text[1..]
        : WholeNumberWithZeros().Replace(Ascii.IsValid(text) ? text : text.Normalize(), "$1");

    public string? Text(string column) => table.Column(column) is { } found && table.Cell(row, found) is { IsEmpty: false } text ? PlainId(text.ToString()) : null;

    /// <summary>A list of ids: separated by commas, semicolons or plus signs if it has any, else by spaces.</summary>
    public string[] Ids(string column) => Text(column) is { } text
        ? [.. text.Split(text.AsSpan().ContainsAny(",;+") ? [',', ';', '+'] : [' '], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries).Select(PlainId)]
        : [];

    public string RequiredText(string column) => Text(column) ?? Missing(column, "");

    public double? Number(string column) => table.Column(column) is { } found ? table.Number(row, found) : null;

    public double RequiredNumber(string column) => Number(column) ?? Missing(column, double.NaN);

    public int? Whole(string column)
    {
        double? value = Number(column);
        if (value is { } number && !double.IsInteger(number))
        {
            Refuse(column, $"This is not a whole number.", "Give one.");
        }

        return (int?)value;
    }

    public T? Choice<T>(string column)
        where T : struct, Enum => Parse(column, OptionText.Choice<T>);

    public T RequiredChoice<T>(string column)
        where T : struct, Enum => RequiredText(column).Length > 0 ? Choice<T>(column) ?? default : default;

    public bool? Flag(string column) => Parse(column, OptionText.Flag);

    public void Refuse(string column, FormattableString message, string remedy) => table.Problems.Error(new Site(Location, column, Text(column)), message, remedy);

    [GeneratedRegex("^([0-9]+)[.,]0{1,2}$")]
    private static partial Regex WholeNumberWithZeros();

    private T? Parse<T>(string column, Func<string, T> parse)
        where T : struct
    {
        try
        {
            return Text(column) is { } text ? parse(text) : null;
        }
        catch (FormatException remedy)
        {
            Refuse(column, $"This is not a valid {column}.", remedy.Message);
            return null;
        }
    }

    private T Missing<T>(string column, T standIn)
    {
        Refuse(column, $"The cell is empty.", "Give a value.");
        return standIn;
    }
}
