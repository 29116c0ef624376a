using System.Text.RegularExpressions;

namespace Adequa.Formats;

/// <summary>A header in its plain form: "Capacity (MW)" is <c>capacity_mw</c>.</summary>
/// <param name="Name">Lower case, with underscores.</param>
/// <param name="IsPercent">The header says that its numbers are percentages.</param>
internal readonly partial record struct ColumnName(string Name, bool IsPercent)
{
    public static ColumnName Of(string header)
    {
        // Turkish capitals turn i into İ, and its small letters turn I into ı.
        string text = header.Trim().Replace('İ', 'i').Replace('ı', 'i').ToLowerInvariant().Replace("p.u.", "pu").Replace("p.u", "pu");
        var bracketed = BracketedUnit().Match(text);
        string stem = Words(bracketed.Success ? bracketed.Groups[1].Value : text);
        string unit = Words(bracketed.Groups[2].Value.Replace("1/", "/").Replace("/", " per ")) switch
        {
            "hours" or "hour" or "hr" or "hrs" => "h",
            "per_year" or "per_y" or "per_a" => "per_yr",
            "m_per_s" => "m_s",
            "km_per_h" => "km_h",
            var other => other,
        };
        bool isPercent = unit is "%" or "percent";
        return new ColumnName(unit.Length == 0 || isPercent || stem.EndsWith('_' + unit, StringComparison.Ordinal) ? stem : $"{stem}_{unit}", isPercent);
    }

    /// <summary>The missing column that this name was probably meant to be: a slip, or the same word with another unit.</summary>
    public string? NearMiss(IEnumerable<string> missing)
    {
        string name = Name;
        string[] candidates = [.. missing];
        return Spelling.Nearest(name, candidates) ?? candidates.FirstOrDefault(known =>
            Stem(known) == Stem(name) || name.StartsWith(known + '_', StringComparison.Ordinal) || known.Replace("_", "") == name.Replace("_", ""));
    }

    private static string Stem(string name) => UnitSuffix().Replace(name, "");

    private static string Words(string text) => Separators().Replace(text, "_").Trim('_');

    [GeneratedRegex(@"^(.+?)[\s_]*[(\[](.*)[)\]]$", RegexOptions.Singleline)]
    private static partial Regex BracketedUnit();

    [GeneratedRegex(@"[\s_-]+")]
    private static partial Regex Separators();

    [GeneratedRegex("_([kmg]?(w|va|var|wh|v)|pu|h|hours?|days?|min|deg|rad|ohms?|pct|percent|per_[a-z]+|m_s|km_h)$")]
    private static partial Regex UnitSuffix();
}
