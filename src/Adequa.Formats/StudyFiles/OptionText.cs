using System.Globalization;
using System.Text.Json;

namespace Adequa.Formats;

/// <summary>Reads the value of a setting. A <see cref="FormatException"/> carries the remedy.</summary>
internal static class OptionText
{
    public static string Name(Enum choice) => JsonNamingPolicy.KebabCaseLower.ConvertName(choice.ToString());

    public static string Choices<T>()
        where T : struct, Enum => string.Join('|', Enum.GetValues<T>().Select(choice => Name(choice)));

    public static T Choice<T>(string text)
        where T : struct, Enum
    {
        T[] choices = Enum.GetValues<T>();
        string[] names = [.. choices.Select(choice => Name(choice))];
        int index = Array.FindIndex(names, name => name.Equals(text.Replace('_', '-'), StringComparison.OrdinalIgnoreCase));
        return index >= 0 ? choices[index] : throw new FormatException(Spelling.Suggest(text, names, $"Use one of {string.Join(", ", names)}."));
    }

    public static double Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? value
            : throw new FormatException("Give a number, with a point for decimals.");

    public static double Share(string text) => text.EndsWith('%') ? Number(text[..^1]) / 100 : Number(text);

    public static System.Text.Encoding CodePage(string text) =>
        (Count(text) is > 0 and < 65536 and var number ? System.Text.CodePagesEncodingProvider.Instance.GetEncoding(number) : null) ?? throw new FormatException("Give the number of a Windows code page, such as 1250.");

    public static bool Flag(string text) => text.ToUpperInvariant() switch
    {
        "1" or "TRUE" or "YES" or "Y" or "WAHR" or "VRAI" or "SANN" or "DOĞRU" => true,
        "0" or "FALSE" or "NO" or "N" or "FALSCH" or "FAUX" or "USANN" or "YANLIŞ" => false,
        _ => throw new FormatException("Give 1 or 0, true or false, or yes or no."),
    };

    public static StateFilter Filter(string text) => text.Split(',') is [var factor, var count]
        ? new StateFilter { LeastCapacityToLoad = Number(factor), MostUnitsOut = Count(count) }
        : throw new FormatException("Give a factor and a count, as in 1.1,5.");

    public static string? Of(StateFilter? filter) => filter is null ? null : FormattableString.Invariant($"{filter.LeastCapacityToLoad},{filter.MostUnitsOut}");

    public static string[] List(string text) => text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    /// <summary>A number of years, or the years themselves.</summary>
    public static int[] Years(string text) => text.Contains(',') ? [.. List(text).Select(Count)] : [.. Enumerable.Range(1, Math.Clamp(Count(text), 0, 1000))];

    public static string Of(IReadOnlyList<int> years) => string.Join(',', years[^1] == years.Count ? [years.Count] : years);

    public static Dictionary<string, double> Weights(string text) => List(text).Select(term => term.Split('=', StringSplitOptions.TrimEntries)).ToArray() is var terms && terms.DistinctBy(term => term[0]).Count() == terms.Length
        ? terms.ToDictionary(term => term[0].ToLowerInvariant(), term => term is [_, var weight] ? Share(weight) : term.Length == 1 ? 1.0 / terms.Length : Number(text))
        : throw new FormatException("Name each index once.");

    public static string Of(IReadOnlyDictionary<string, double> weights) => string.Join(',', weights.Select(weight => FormattableString.Invariant($"{weight.Key}={weight.Value}")));

    public static int Count(string text) => int.CreateSaturating(Whole(text));

    public static long Whole(string text)
    {
        string digits = text.Replace("_", "");
        if (long.TryParse(digits, NumberStyles.Integer, CultureInfo.InvariantCulture, out long whole))
        {
            return whole;
        }

        // 1e6 is a million, but 10.000 may be ten or ten thousand.
        return digits.Contains('e', StringComparison.OrdinalIgnoreCase) && Number(digits) is > -1e15 and < 1e15 and double value && double.IsInteger(value)
            ? (long)value
            : throw new FormatException("Give a whole number, with no separators.");
    }
}
