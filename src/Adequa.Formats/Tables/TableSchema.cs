namespace Adequa.Formats;

/// <summary>The columns that a table may have.</summary>
internal sealed record TableSchema
{
    /// <summary>What a listed column counts for in the search for the header. A data column counts one, since a number may be a bus's id too.</summary>
    public const int KnownColumnScore = 1000;

    /// <summary>Columns for the user's own remarks, which every table may have.</summary>
    public static readonly string[] Remarks = ["name", "note", "notes", "comment", "comments", "remark", "remarks", "description", "source"];

    public string[] Texts { get; init; } = [];

    public string[] Numbers { get; init; } = [];

    public string[] Required { get; init; } = [];

    /// <summary>Accepts further columns of numbers by their header as written, such as one for each bus.</summary>
    public Func<string, bool> IsDataColumn { get; init; } = _ => false;

    /// <summary>True where the reader of the table judges the columns that are not listed.</summary>
    public bool JudgesOtherColumns { get; init; }

    public IEnumerable<string> Known => Texts.Concat(Numbers);

    /// <summary>The row among the first few that names most columns, and how many. Rows above it are titles.</summary>
    public (int Row, int Matches) FindHeader(CellGrid cells)
    {
        (int Row, int Matches) best = default;
        for (int row = 0; row < Math.Min(cells.RowCount, Table.MostTitleRows); row++)
        {
            int matches = Enumerable.Range(0, cells.Width(row))
                .Select(column => cells[row, column].ToString())
                .Sum(header => Known.Contains(ColumnName.Of(header).Name) ? KnownColumnScore : IsDataColumn(header) ? 1 : 0);
            best = matches > best.Matches ? (row, matches) : best;
        }

        return best;
    }
}
