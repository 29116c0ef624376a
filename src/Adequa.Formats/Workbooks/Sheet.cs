namespace Adequa.Formats;

/// <summary>One sheet of a workbook, as text. Numbers, dates and errors are spelt so that the table reader can take them in one way only.</summary>
/// <param name="Name">On its tab.</param>
/// <param name="Cells">All that it holds.</param>
/// <param name="TypedMarks">The decimal marks that its cells of text prove to be in use. True numbers say nothing of how those were typed.</param>
/// <param name="HiddenRows">The numbers of the hidden rows that hold anything.</param>
internal sealed record Sheet(string Name, CellGrid Cells, HashSet<DecimalMark> TypedMarks, List<int> HiddenRows)
{
    /// <summary>The sheet that a file names, or else the one that fits a schema best. Null after an error.</summary>
    public static Sheet? Choose(InputFile file, TableSchema schema, ReadContext context)
    {
        if (context.ReadWorkbook(file) is not { } sheets)
        {
            return null;
        }

        var named = sheets.Where(sheet => ColumnName.Of(sheet.Name).Name == ColumnName.Of(file.Stem).Name);
        Sheet[] chosen = file.Sheet is not null ? [.. named.OrderBy(sheet => sheet.Name != file.Sheet).Take(1)]
            : sheets.Length == 1 ? sheets
            : named.Any() ? [.. named]
            : [.. sheets.GroupBy(sheet => schema.FindHeader(sheet.Cells).Matches >= TableSchema.KnownColumnScore).MaxBy(fitting => fitting.Key)?.Where(sheet => schema.FindHeader(sheet.Cells).Matches > 0) ?? []];
        if (chosen is not [var only])
        {
            context.Problems.Error(
                new Site(file.Location), $"{(sheets.Length == 0 ? "The workbook is empty." : file.Sheet is null ? "It is not clear which sheet holds this table." : "There is no such sheet, or it is empty.")}",
                sheets.Length == 0 ? "Give a header row and the rows under it." : $"Name one of {ProblemList.Some(sheets.Select(sheet => sheet.Name))}, as in {Path.GetFileName(file.Name)}{InputFile.SheetMark}{sheets[0].Name}.");
            return null;
        }

        context.FilesRead.Add(file = file with { Sheet = only.Name });
        if (only.HiddenRows.Count > 0)
        {
            context.Problems.Warn(new Site(file.Location), $"These rows are hidden, and are read like the others: {ProblemList.Some(only.HiddenRows.Select(row => $"{row}"))}.", "Delete them if they are not to count.");
        }

        return only;
    }
}
