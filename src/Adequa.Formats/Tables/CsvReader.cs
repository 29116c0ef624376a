using nietras.SeparatedValues;

namespace Adequa.Formats;

/// <summary>Splits a text file into cells, with whichever separator makes its header recognisable.</summary>
internal static class CsvReader
{
    // A single column has no separator to find, and may hold decimal commas: so the comma comes last.
    private static readonly char[] Separators = ['\t', ';', '|', ','];

    public static CellGrid? Read(InputFile file, TableSchema schema, ReadContext context, out char separator)
    {
        separator = ',';
        if (context.ReadText(file) is not { } text)
        {
            return null;
        }

        if (text.Count('\n') > InputLimits.Rows)
        {
            context.Problems.Error(new Site(file.Location), $"The table has more than the limit of {Conventions.MostSteps:N0} rows.", "Check that it is the right file.");
            return null;
        }

        try
        {
            // With no column recognised, the commonest separator gives the clearest message.
            string start = text.Start(1 << 16);
            separator = Separators.Where(candidate => candidate == '\t' || start.Contains(candidate)).MaxBy(candidate =>
                schema.FindHeader(Split(text, candidate, Table.MostTitleRows)).Matches is > 0 and int matches ? matches : -1.0 / (1 + start.AsSpan().Count(candidate)));
            if (UnclosedQuoteRow(text) is not { } row)
            {
                return Split(text, separator, int.MaxValue);
            }

            context.Problems.Error(
                new Site(file.Location with { Row = row }), $"A quotation mark opens here and is never closed.",
                "Close it, or double it inside a quoted cell. The file may be cut off.");
        }
        catch (Exception error) when (error is NotSupportedException or InvalidDataException)
        {
            context.Problems.Error(new Site(file.Location), $"The file cannot be split into rows: {error.Message}", "Save it again as CSV.");
        }

        return null;
    }

    private static CellGrid Split(EncodedText text, char separator, int mostRows)
    {
        var options = new SepReaderOptions(new Sep(separator)) { HasHeader = false, DisableColCountCheck = true, Unescape = true, Trim = SepTrim.Outer };
        using var reader = options.From(text.Open());
        var cells = new CellGrid();
        for (int number = 1; cells.RowCount < mostRows && reader.MoveNext(); number++)
        {
            var row = reader.Current;
            if (number > InputLimits.Rows || row.ColCount > InputLimits.Columns)
            {
                throw new InvalidDataException(FormattableString.Invariant($"It is beyond the limits of {Conventions.MostSteps:N0} rows and {InputLimits.Columns:N0} columns."));
            }

            for (int column = 0; column < row.ColCount; column++)
            {
                cells.AddCell(row[column].Span);
            }

            cells.EndRow(number);
        }

        return cells;
    }

    // An open quote would swallow every later row into one cell.
    private static int? UnclosedQuoteRow(EncodedText text)
    {
        if (text.Count('"') % 2 == 0)
        {
            return null;
        }

        using var reader = text.Open();
        int number = 1;
        while (reader.ReadLine()?.AsSpan().Count('"') % 2 == 0)
        {
            number++;
        }

        return number;
    }
}
