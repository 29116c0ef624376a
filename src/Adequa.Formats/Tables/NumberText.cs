using System.Globalization;
using System.Text.RegularExpressions;

namespace Adequa.Formats;

internal enum DecimalMark
{
    Point,
    Comma,
}

/// <summary>
/// A cell read as a number both ways: with a decimal point and with a decimal comma. Most cells have one meaning;
/// 1,234 and 1.234 have two.
/// </summary>
internal readonly partial record struct NumberText(double? WithPoint, double? WithComma)
{
    private const NumberStyles Plain = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    public bool IsAmbiguous => WithPoint is { } point && WithComma is { } comma && point != comma;

    /// <summary>The decimal mark that this cell alone proves to be in use.</summary>
    public DecimalMark? Evidence => (WithPoint, WithComma) switch
    {
        (not null, null) => DecimalMark.Point,
        (null, not null) => DecimalMark.Comma,
        _ => null,
    };

    public static NumberText Of(ReadOnlySpan<char> text)
    {
        if (double.TryParse(text, Plain, CultureInfo.InvariantCulture, out double value))
        {
            return !double.IsFinite(value) ? default
                : new NumberText(value, !text.Contains('.') ? value : text.Length >= 5 && text[^4] == '.' ? Parse(text, ',', '.') : null);
        }

        return new NumberText(Parse(text, '.', ','), Parse(text, ',', '.'));
    }

    private static double? Parse(ReadOnlySpan<char> text, char mark, char thousands)
    {
        if (text.Length > 64)
        {
            return null;
        }

        Span<char> plain = stackalloc char[text.Length];
        for (int index = 0; index < text.Length; index++)
        {
            char letter = text[index];
            plain[index] = letter == mark ? '.' : letter == thousands || letter is '\'' or '’' || char.IsWhiteSpace(letter) ? '_' : letter is '−' ? '-' : letter;
        }

        if (plain.Contains('_'))
        {
            if (!Grouped().IsMatch(plain))
            {
                return null;
            }

            int length = 0;
            foreach (char letter in plain)
            {
                plain[length] = letter;
                length += letter == '_' ? 0 : 1;
            }

            plain = plain[..length];
        }

        return double.TryParse(plain, Plain, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value) ? value : null;
    }

    [GeneratedRegex(@"^[+-]?[1-9][0-9]{0,2}(_[0-9]{3})+(\.[0-9]*)?$")]
    private static partial Regex Grouped();
}
