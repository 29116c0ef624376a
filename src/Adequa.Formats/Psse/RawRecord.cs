using System.Globalization;

namespace Adequa.Formats;

/// <summary>One line of a .raw file. A field that is empty or beyond its end takes its default.</summary>
internal sealed class RawRecord
{
    private readonly List<string?> _fields = [];
    private readonly string _section;

    /// <summary>Fields are separated by commas or blanks, and a slash outside quotes starts a comment.</summary>
    public RawRecord(string text, int line, string section)
    {
        (Line, _section) = (line, section);
        bool hasField = false;
        for (int index = 0; index < text.Length; index++)
        {
            char first = text[index];
            if (first == '/')
            {
                Comment = text[(index + 1)..];
                break;
            }

            if (first == ',')
            {
                _fields.AddRange(hasField ? [] : [null]);
                hasField = false;
            }
            else if (first is '\'' or '"')
            {
                int end = text.IndexOf(first, index + 1);
                _fields.Add(end < 0 ? throw Fault("A quote is not closed", "Close it; the file may be cut off.") : string.Join(' ', text[(index + 1)..end].Split(' ', StringSplitOptions.RemoveEmptyEntries)));
                (index, hasField) = (end, true);
            }
            else if (!char.IsWhiteSpace(first))
            {
                int length = text.AsSpan(index).IndexOfAny(" \t\u00a0,/") is >= 0 and int found ? found : text.Length - index;
                _fields.Add(text.Substring(index, length));
                (index, hasField) = (index + length - 1, true);
            }
        }
    }

    public int Line { get; }

    public int Count => _fields.Count;

    public string Comment { get; } = "";

    public bool EndsSection => _fields is ["0"];

    public bool EndsFile => _fields is ["Q" or "q"];

    public string Text(int field, string otherwise = "") => field < Count && _fields[field] is { Length: > 0 } text ? text : otherwise;

    public bool IsNumber(int field) => Parse(Text(field)) is not null;

    /// <param name="field">Counted from 0.</param>
    /// <param name="otherwise">Null if the field is required.</param>
    public double Number(int field, double? otherwise = null) => Text(field) is { Length: > 0 } text
        ? Parse(text) ?? throw Fault($"Field {field + 1}, \"{text}\", is not a number", "Correct it, and check that the header gives the file's revision.")
        : otherwise ?? throw Fault($"Field {field + 1} is missing", "Complete the record; the file may be cut off.");

    public int Whole(int field, int? otherwise = null, int least = -999_999_999, int most = 999_999_999) => Number(field, otherwise) is var value && double.IsInteger(value) && value >= least && value <= most
        ? (int)value
        : throw Fault($"Field {field + 1}, \"{Text(field)}\", is not a whole number{(most < 999_999_999 ? $" from {least} to {most}" : "")}", "Correct it, and check that the header gives the file's revision.");

    /// <summary>A sign on a bus number marks the metered or controlled side.</summary>
    public string Bus(int field, int? otherwise = null) => Math.Abs(Whole(field, otherwise)).ToString(CultureInfo.InvariantCulture);

    /// <summary>The format writes 0 for a value that is not given.</summary>
    public double? Stated(int field) => Number(field, 0) is not 0 and double value ? value : null;

    public SyntaxException Fault(string message, string remedy) => new(Line, $"{message}, in the {_section} data.", remedy);

    private static double? Parse(string text) =>
        double.TryParse(text.Replace('D', 'E').Replace('d', 'e'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value) ? value : null;
}
