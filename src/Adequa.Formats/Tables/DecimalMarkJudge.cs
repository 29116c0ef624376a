namespace Adequa.Formats;

/// <summary>Decides what a cell such as 1,234 means, from the other numbers in its table.</summary>
/// <param name="marksIn">The decimal marks that a column proves to be in use.</param>
/// <param name="numberColumns">The table's columns of numbers.</param>
/// <param name="mayUseComma">Whether the file's layout leaves room for decimal commas, as semicolons do.</param>
internal sealed class DecimalMarkJudge(Func<int, HashSet<DecimalMark>> marksIn, IEnumerable<int> numberColumns, bool mayUseComma)
{
    private Dictionary<int, HashSet<DecimalMark>>? _byColumn;
    private HashSet<DecimalMark>? _inTable;

    /// <summary>The mark to read the cell with, or null if nothing decides.</summary>
    public DecimalMark? Decide(int column, DecimalMark written)
    {
        _byColumn ??= numberColumns.ToDictionary(index => index, marksIn);
        _inTable ??= [.. _byColumn.Values.SelectMany(marks => marks)];
        return _inTable.Count switch
        {
            0 => written == DecimalMark.Point && !mayUseComma ? written : null,
            1 => _inTable.First(),

            // Where both occur, a mark is never taken for a thousands separator.
            _ => _byColumn[column].Contains(written) ? written : null,
        };
    }
}
