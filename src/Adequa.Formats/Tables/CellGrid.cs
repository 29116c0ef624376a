namespace Adequa.Formats;

/// <summary>Rows of text cells in one buffer, so that a large table costs no object per cell.</summary>
internal sealed class CellGrid
{
    private readonly List<int> _cellEnds = [0];
    private readonly List<int> _rowEnds = [0];
    private readonly List<int> _rowNumbers = [];
    private char[] _text = new char[1024];

    public int RowCount => _rowNumbers.Count;

    public ReadOnlySpan<char> this[int row, int column]
    {
        get
        {
            int cell = _rowEnds[row] + column;
            return cell < _rowEnds[row + 1] ? _text.AsSpan(_cellEnds[cell], _cellEnds[cell + 1] - _cellEnds[cell]) : [];
        }
    }

    public int Width(int row) => _rowEnds[row + 1] - _rowEnds[row];

    /// <summary>The row's number in the file, counting empty rows.</summary>
    public int RowNumber(int row) => _rowNumbers[row];

    public void AddCell(ReadOnlySpan<char> text)
    {
        text = text.Trim().Trim("\u200B\uFEFF");
        int start = _cellEnds[^1];
        if (start + text.Length > _text.Length)
        {
            Array.Resize(ref _text, (int)Math.Min(Array.MaxLength, 2L * (start + text.Length)));
        }

        text.CopyTo(_text.AsSpan(start));
        _cellEnds.Add(start + text.Length);
    }

    /// <summary>Keeps the cells added since the last row, unless all are empty.</summary>
    public void EndRow(int number)
    {
        int firstCell = _rowEnds[^1];
        if (_cellEnds[^1] == _cellEnds[firstCell])
        {
            _cellEnds.RemoveRange(firstCell + 1, _cellEnds.Count - firstCell - 1);
            return;
        }

        _rowEnds.Add(_cellEnds.Count - 1);
        _rowNumbers.Add(number);
    }
}
