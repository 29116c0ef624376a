using ClosedXML.Excel;

namespace Adequa.Formats;

/// <summary>Writes tables as the sheets of an .xlsx workbook. Text is stored as text, so none of it is ever a formula.</summary>
internal static class WorkbookWriter
{
    private const int MostRows = 1_048_575;
    private const int MostColumns = 16_384;

    /// <param name="name">The file's.</param>
    /// <param name="tables">One for each sheet.</param>
    /// <param name="keepsEveryDigit">Writes as text the numbers that the 15 digits of a cell would change.</param>
    public static OutputFile File(string name, IEnumerable<OutputTable> tables, bool keepsEveryDigit = false) => new(name, stream =>
    {
        using var workbook = new XLWorkbook();
        foreach (var table in tables)
        {
            object?[][] rows = [.. table.Rows.Take(MostRows + 1)];
            if (rows.Length > MostRows || table.Columns.Count > MostColumns)
            {
                throw new IOException($"The table {table.Name} is larger than a sheet can be. Use CSV tables.");
            }

            var sheet = workbook.AddWorksheet(table.Name);
            foreach (var (row, cells) in rows.Prepend([.. table.Columns]).Index())
            {
                foreach (var (column, cell) in cells.Index().Where(cell => cell.Item is not null))
                {
                    sheet.Cell(row + 1, column + 1).Value = ValueOf(cell, keepsEveryDigit);
                }
            }

            sheet.Row(1).Style.Font.Bold = true;
            sheet.SheetView.FreezeRows(1);
            foreach (var (column, header) in table.Columns.Index())
            {
                sheet.Column(column + 1).Width = Math.Clamp(header.Length + 3, 12, 40);
            }
        }

        workbook.SaveAs(stream);
    });

    private static XLCellValue ValueOf(object? cell, bool keepsEveryDigit) => cell switch
    {
        double number when !keepsEveryDigit || number == double.Parse(number.ToString("G15", System.Globalization.CultureInfo.InvariantCulture), System.Globalization.CultureInfo.InvariantCulture) => number,
        int or long or bool => Convert.ToDouble(cell, System.Globalization.CultureInfo.InvariantCulture),

        // The library takes a leading apostrophe for a mark that what follows is text.
        _ => CsvWriter.TextOf(cell) is var text && text.StartsWith('\'') ? "'" + text : text,
    };
}
