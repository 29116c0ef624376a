namespace Adequa.Formats;

/// <summary>Finds a spreadsheet's row of totals, which would count everything twice.</summary>
internal static class TotalsRow
{
    private static readonly string[] Labels = ["total", "totals", "sum", "subtotal", "grand_total", "summe", "gesamt", "totalt", "totale", "totaal", "summa", "suma", "somme", "toplam", "yhteensä", "razem", "итого", "合计"];
    private static readonly string[] Summed = ["capacity_mw", "load_mw"];

    public static void Check(Table table)
    {
        foreach (var (index, row) in table.Rows.Index())
        {
            string label = row.Text("id") is [var first, ..] id && char.IsLetter(first) && id.Length <= 30 ? id.TrimEnd(':').Replace(' ', '_').ToLowerInvariant() : "";
            bool isSum = index == table.RowCount - 1 && Summed.Any(name => table.Column(name) is { } column && EndsInSum(table, column));
            if (Labels.Contains(label) || (isSum && label.Split('_').Intersect(Labels).Any()))
            {
                row.Refuse("id", $"This looks like a spreadsheet's row of totals, which would count everything twice.", "Remove the row, or give it another id.");
            }
            else if (isSum && table.Columns.Any(column => Enumerable.Range(0, table.RowCount).All(other => table.Cell(other, column).IsEmpty == (other == index))))
            {
                table.Problems.Warn(new Site(table.LocationOf(index)), $"This row is the sum of those above, and leaves empty what they fill in.", "Remove it if it is a row of totals.");
            }
        }
    }

    private static bool EndsInSum(Table table, TableColumn column)
    {
        double[] values = [.. Enumerable.Range(0, table.RowCount).Select(row => NumberText.Of(table.Cell(row, column)) is var number ? number.WithPoint ?? number.WithComma ?? 0 : 0)];
        return values.Count(value => value != 0) > 2 && Math.Abs(values.Sum() - (2 * values[^1])) <= 1e-6 * values[^1];
    }
}
