using System.Globalization;

namespace Adequa.Tests;

/// <summary>
/// The tests that compare Adequa with other work also write the tables of docs/validation.md, when ADEQUA_WRITE_DOCS
/// is set. A table there follows a line <c>&lt;!-- figures: name --&gt;</c>, and its rows are known by their first cell.
/// </summary>
internal static class Figures
{
    private static readonly string Page = Path.Join(Locations.Repository, "docs", "validation.md");
    private static readonly Lock Gate = new();

    private static bool AreWritten => Environment.GetEnvironmentVariable("ADEQUA_WRITE_DOCS") is not null;

    /// <summary>The years or cases behind a table. Other runs take a quarter, which suits a check whose tolerance is its own standard error.</summary>
    public static int Size(int full) => AreWritten ? full : full / 4;

    public static void Record(string table, string key, params object[] cells)
    {
        if (!AreWritten)
        {
            return;
        }

        lock (Gate)
        {
            var lines = File.ReadAllLines(Page).ToList();
            int marker = lines.IndexOf($"<!-- figures: {table} -->");
            Assert.True(marker >= 0, $"docs/validation.md has no table {table}.");
            var old = lines.Skip(marker + 3).TakeWhile(line => line.StartsWith('|')).ToList();
            var rows = old.Where(line => !line.StartsWith($"| {key} |", StringComparison.Ordinal)).Append($"| {key} | {string.Join(" | ", cells.Select(Text))} |");
            lines.RemoveRange(marker + 3, old.Count);
            lines.InsertRange(marker + 3, rows.OrderBy(row => row.Split('|')[1], StringComparer.Create(CultureInfo.InvariantCulture, CompareOptions.NumericOrdering)));
            File.WriteAllText(Page, string.Join('\n', lines) + "\n");
        }
    }

    private static string Text(object cell) => cell switch
    {
        Estimate { StandardError: null, Upper: null } exact => Text(exact.Value),
        Estimate estimate => estimate.ToStringWithoutUnit(),
        double number => number.ToString("G9", CultureInfo.InvariantCulture).Replace("E-0", "e-").Replace("E-", "e-"),
        _ => Convert.ToString(cell, CultureInfo.InvariantCulture),
    };
}
