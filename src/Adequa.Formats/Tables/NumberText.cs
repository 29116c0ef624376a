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

    private static readonly double[] PowersOfTen = [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13];

    public bool IsAmbiguous => WithPoint is { } point && WithComma is { } comma && point != comma;

    /// <summary>The decimal mark that this cell alone proves to be in use.</summary>
    public DecimalMark? Evidence => (WithPoint, WithComma) switch
    {
        (not null, null) => DecimalMark.Point,
        (null, not null) => DecimalMark.Comma,
        _ => null,
    };

    /// <summary>Reads the commonest cells, such as 12.5, at a few nanoseconds each. False for any that needs more thought, such as 1.234.</summary>
    public static bool IsPlain(ReadOnlySpan<char> text, out double value)
    {
        var (digits, mark, first) = (0L, -1, text is ['-', ..] ? 1 : 0);
        value = double.NaN;
        for (int index = first; index < text.Length; index++)
        {
            if (char.IsAsciiDigit(text[index]) && text.Length <= 15)
            {
                digits = (10 * digits) + (text[index] - '0');
            }
            else if (text[index] is '.' or ',' && mark < 0 && index > first && index < text.Length - 1)
            {
                mark = index;
            }
            else
            {
                return false;
            }
        }

        // Both numbers are exact, so their quotient is rounded as a parser would.
        int decimals = mark < 0 ? 0 : text.Length - 1 - mark;
        bool isPlain = text.Length > first && (decimals != 3 || mark - first > 3 || text[first] == '0');
        value = isPlain ? (first == 1 ? -1 : 1) * (digits / PowersOfTen[decimals]) : value;
        return isPlain;
    }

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
