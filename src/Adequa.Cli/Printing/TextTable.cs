namespace Adequa.Cli;

/// <summary>Aligned columns that never wrap, so that they can be pasted and searched.</summary>
internal static class TextTable
{
    /// <param name="output">Where to print.</param>
    /// <param name="headers">A leading &lt; aligns the column left, and a line feed starts a second line.</param>
    /// <param name="rows">The cells. Estimates in a column line up on their ± sign.</param>
    /// <param name="spacedAbove">False where an empty line has just been printed.</param>
    public static void Print(TextWriter output, string[] headers, IEnumerable<string[]> rows, bool spacedAbove = true)
    {
        string[][] body = [.. rows];
        for (int column = 0; column < headers.Length; column++)
        {
            int widest = body.Select(row => ErrorWidth(row[column])).DefaultIfEmpty().Max();
            foreach (string[] row in body)
            {
                row[column] += new string(' ', widest - ErrorWidth(row[column]));
            }
        }

        string[][] titles = [.. headers.Select(header => header.TrimStart('<').Split('\n'))];
        string[][] lines = [.. Enumerable.Range(0, titles.Max(title => title.Length)).Select(line => titles.Select(title => title.ElementAtOrDefault(line) ?? "").ToArray()), .. body];
        int[] widths = [.. headers.Select((_, column) => lines.Max(line => line[column].Length))];
        output.Write(spacedAbove ? output.NewLine : "");
        foreach (string[] line in lines)
        {
            var cells = line.Select((cell, column) => headers[column].StartsWith('<') ? cell.PadRight(widths[column]) : cell.PadLeft(widths[column]));
            output.WriteLine(("  " + string.Join("   ", cells)).TrimEnd());
        }

        output.WriteLine();
    }

    private static int ErrorWidth(string cell) => cell.IndexOf(" ± ", StringComparison.Ordinal) is >= 0 and int sign ? cell.Length - sign : 0;
}
