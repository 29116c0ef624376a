namespace Adequa.Formats;

/// <summary>What the layout of a table says of its decimal mark.</summary>
internal enum LikelyMark
{
    /// <summary>Commas separate its cells.</summary>
    Point,

    /// <summary>It has tabs, or one column.</summary>
    Either,

    /// <summary>It has semicolons, or numbers that were typed as text.</summary>
    Comma,
}

/// <summary>Decides what a cell such as 1,234 means, from the other numbers in its table.</summary>
/// <param name="marksIn">The decimal marks that a column proves to be in use.</param>
/// <param name="numberColumns">The table's columns of numbers.</param>
/// <param name="takesPoint">Whether a column's point may be taken for the decimal mark, where no number proves any.</param>
internal sealed class DecimalMarkJudge(Func<int, HashSet<DecimalMark>> marksIn, IEnumerable<int> numberColumns, Func<TableColumn, bool> takesPoint)
{
    private Dictionary<int, HashSet<DecimalMark>>? _byColumn;
    private HashSet<DecimalMark>? _inTable;

    /// <summary>The mark to read the cell with, or null if nothing decides.</summary>
    public DecimalMark? Decide(TableColumn column, DecimalMark written)
    {
        _byColumn ??= numberColumns.ToDictionary(index => index, marksIn);
        _inTable ??= [.. _byColumn.Values.SelectMany(marks => marks)];
        return _inTable.Count switch
        {
            0 => written == DecimalMark.Point && takesPoint(column) ? written : null,
            1 => _inTable.First(),

            // Where both occur, a mark is never taken for a thousands separator.
            _ => _byColumn[column.Index].Contains(written) ? written : null,
        };
    }
}
