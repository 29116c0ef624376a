namespace Adequa.Formats;

/// <summary>How a text table uses quotation marks. One that is wrongly taken to open a cell swallows the rows up to the next.</summary>
/// <param name="EncloseCells">Some cell starts with one.</param>
/// <param name="StrayRow">The first row with one within a plain cell, as in 12" pipe.</param>
/// <param name="UnclosedRow">The row in which one opens a cell that does not end, or stands alone as a ditto mark does.</param>
internal readonly record struct Quotes(bool EncloseCells, int? StrayRow, int? UnclosedRow)
{
    public static Quotes Of(EncodedText text, char separator)
    {
        Quotes found = default;
        if (text.Count('"') == 0)
        {
            return found;
        }

        using var reader = text.Open();
        int? openRow = null;
        for (int row = 1; reader.ReadLine() is { } line; row++)
        {
            bool isAlone = false;
            for (int index = line.IndexOf('"'), closed = -2; index >= 0; index = line.IndexOf('"', index + 1))
            {
                if (openRow is not null)
                {
                    (openRow, closed) = (null, index);
                }
                else if (index == closed + 1 || line.AsSpan(0, index).TrimEnd(' ') is var before && (before.IsEmpty || before[^1] == separator))
                {
                    (openRow, found) = (row, found with { EncloseCells = true });
                    isAlone = index != closed + 1 && (index == line.Length - 1 || line[index + 1] == separator);
                }
                else
                {
                    found = found with { StrayRow = found.StrayRow ?? row };
                }
            }

            if (openRow is not null && isAlone)
            {
                break;
            }
        }

        return found with { UnclosedRow = openRow };
    }
}
