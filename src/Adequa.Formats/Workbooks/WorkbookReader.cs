using System.Globalization;
using System.Text;
using ExcelDataReader;

namespace Adequa.Formats;

/// <summary>Reads the sheets of an .xlsx or .xls file. A formula counts as the value that was saved with it.</summary>
internal static class WorkbookReader
{
    // The library needs the Windows code pages, even for a file that uses none.
    static WorkbookReader() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>Null after an error.</summary>
    public static Sheet[]? Read(InputFile file, ReadContext context)
    {
        if (context.ReadBytes(file) is not { } bytes)
        {
            return null;
        }

        try
        {
            using var reader = ExcelReaderFactory.CreateReader(new MemoryStream(WorkbookFaults.Screen(bytes)));
            var sheets = new List<Sheet>();
            do
            {
                sheets.Add(ReadSheet(reader));
            }
            while (reader.NextResult());
            return [.. sheets.Where(sheet => sheet.Cells.RowCount > 0)];
        }
        catch (SyntaxException fault)
        {
            context.Problems.Error(new Site(file.Location), $"{fault.Message}", fault.Remedy);
        }
        catch (ExcelDataReader.Exceptions.InvalidPasswordException)
        {
            context.Problems.Error(new Site(file.Location), $"The workbook has a password.", "Save a copy without it.");
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // The library throws plain exceptions of many types on damaged structures.
            context.Problems.Error(new Site(file.Location), $"This is not an Excel workbook, or it is damaged or cut off: {error.Message}", "Save it again as .xlsx, or copy it again.");
        }

        return null;
    }

    private static Sheet ReadSheet(IExcelDataReader reader)
    {
        if ((long)reader.RowCount * reader.FieldCount > InputLimits.SheetCells)
        {
            throw new SyntaxException(0, FormattableString.Invariant($"The sheet {reader.Name} spans more than the limit of {InputLimits.SheetCells:N0} cells."), "Delete stray cells far from its table, or save it as CSV.");
        }

        var sheet = new Sheet(reader.Name, new CellGrid(), [], []);

        // A cell that is merged down a column shows its value beside every row.
        var merges = (reader.MergeCells ?? []).Where(range => range.FromColumn == range.ToColumn).ToLookup(range => range.FromRow);
        var (texts, lastRowShown) = (new string[reader.FieldCount], new int[reader.FieldCount]);
        for (int row = 0; reader.Read(); row++)
        {
            for (int column = 0; column < texts.Length; column++)
            {
                texts[column] = row > 0 && row <= lastRowShown[column] ? texts[column] : TextOf(reader, column, sheet.TypedMarks);
                sheet.Cells.AddCell(texts[column]);
            }

            foreach (var range in merges[row].Where(range => range.FromColumn < texts.Length))
            {
                lastRowShown[range.FromColumn] = range.ToRow;
            }

            sheet.Cells.EndRow(row + 1);
            if (reader.RowHeight == 0 && Array.Exists(texts, text => text.Length > 0))
            {
                sheet.HiddenRows.Add(row + 1);
            }
        }

        return sheet;
    }

    private static string TextOf(IExcelDataReader reader, int column, HashSet<DecimalMark> typedMarks)
    {
        switch (reader.GetValue(column))
        {
            case null:
                return "";
            case string text:
                typedMarks.UnionWith(NumberText.Of(text.AsSpan().Trim().TrimEnd('%').TrimEnd()).Evidence is { } mark ? [mark] : []);
                return text;
            case bool flag:
                return flag ? "1" : "0";
            case DateTime time:
                time = new DateTime((time.Ticks + (TimeSpan.TicksPerSecond / 2)) / TimeSpan.TicksPerSecond * TimeSpan.TicksPerSecond);
                return time.ToString(time.Year < 1901 ? "HH:mm:ss" : time.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture);
            case TimeSpan span:
                return FormattableString.Invariant($"{(long)Math.Round(span.TotalMinutes) / 60:00}:{(long)Math.Round(span.TotalMinutes) % 60:00}");
            case var value:
                double number = Convert.ToDouble(value, CultureInfo.InvariantCulture);
                return IsPercentFormat(reader.GetNumberFormatString(column)) && Math.Abs(number) < 1e12 ? Unambiguous(decimal.ToDouble(100 * (decimal)number)) + "%" : Unambiguous(number);
        }
    }

    /// <summary>A sign that is quoted or escaped is mere text, and does not multiply by a hundred.</summary>
    private static bool IsPercentFormat(string? format) =>
        format?.Contains('%') == true && format.Replace("\\%", "").Split('"').Where((_, part) => part % 2 == 0).Any(part => part.Contains('%'));

    /// <summary>1.234 could be read as a thousand and more, and 1.2340 cannot.</summary>
    private static string Unambiguous(double number) => number.ToString(CultureInfo.InvariantCulture) is var text && text is [.., '.', _, _, _] && NumberText.Of(text).IsAmbiguous ? text + "0" : text;
}
