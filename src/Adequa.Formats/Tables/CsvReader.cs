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
            var quotes = Quotes.Of(text, separator);
            if (quotes.UnclosedRow is { } row)
            {
                context.Problems.Error(
                    new Site(file.Location with { Row = row }), $"A quotation mark opens here and is never closed.", "Close it, or double it inside a quoted cell. The file may be cut off.");
            }
            else if (quotes is { EncloseCells: true, StrayRow: { } stray })
            {
                context.Problems.Error(
                    new Site(file.Location with { Row = stray }), $"A quotation mark stands within a cell here, and others enclose cells.", "Put that cell in quotation marks, and double the one within it.");
            }
            else
            {
                return Split(text, separator, int.MaxValue, hasQuotes: quotes.StrayRow is null);
            }
        }
        catch (Exception error) when (error is NotSupportedException or InvalidDataException)
        {
            context.Problems.Error(new Site(file.Location), $"The file cannot be split into rows: {error.Message}", "Save it again as CSV.");
        }

        return null;
    }

    private static CellGrid Split(EncodedText text, char separator, int mostRows, bool hasQuotes = true)
    {
        var options = new SepReaderOptions(new Sep(separator)) { HasHeader = false, DisableColCountCheck = true, DisableQuotesParsing = !hasQuotes, Unescape = hasQuotes, Trim = SepTrim.Outer };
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
}
