namespace Adequa.Formats;

/// <summary>Rows of text cells in a few large blocks, so that a large table costs no object per cell and is never copied as it grows.</summary>
internal sealed class CellGrid
{
    private const int LargestBlock = 1 << 20;

    private readonly List<Block> _blocks = [new(256, 64)];
    private readonly List<(int Block, int FirstCell, int Width, int Number)> _rows = [];

    // In the last block: the first cell of the row that is being added.
    private int _firstCell;

    public int RowCount => _rows.Count;

    public long CellCount { get; private set; }

    public ReadOnlySpan<char> this[int row, int column]
    {
        get
        {
            var (block, firstCell, width, _) = _rows[row];
            return (uint)column < width ? _blocks[block].Cells(firstCell + column, 1) : [];
        }
    }

    public int Width(int row) => _rows[row].Width;

    /// <summary>The row's number in the file, counting empty rows.</summary>
    public int RowNumber(int row) => _rows[row].Number;

    public void AddCell(ReadOnlySpan<char> text)
    {
        text = text is [> ' ' and < '\u0080', ..] and [.., > ' ' and < '\u0080'] ? text : text.Trim().Trim("\u200B\uFEFF");
        if (!_blocks[^1].TryAdd(text))
        {
            // A row lies in one block.
            var (full, begun) = (_blocks[^1], _blocks[^1].Count - _firstCell);
            _blocks.Add(new Block(Math.Max(Math.Min(4 * full.Text.Length, LargestBlock), 2 * (full.Cells(_firstCell, begun).Length + text.Length)), Math.Max(Math.Min((4 * full.Count) + 64, LargestBlock / 4), (2 * begun) + 2)));
            for (int cell = 0; cell <= begun; cell++)
            {
                _blocks[^1].TryAdd(cell < begun ? full.Cells(_firstCell + cell, 1) : text);
            }

            _firstCell = 0;
        }
    }

    public void AddRow(IEnumerable<string> texts, int number)
    {
        texts.ToList().ForEach(text => AddCell(text));
        EndRow(number);
    }

    /// <summary>Keeps the cells added since the last row, unless all are empty.</summary>
    public void EndRow(int number)
    {
        var (block, width) = (_blocks[^1], _blocks[^1].Count - _firstCell);
        if (block.Cells(_firstCell, width).IsEmpty)
        {
            block.Count = _firstCell;
            return;
        }

        _rows.Add((_blocks.Count - 1, _firstCell, width, number));
        (_firstCell, CellCount) = (block.Count, CellCount + width);
    }

    private sealed class Block(int letters, int cells)
    {
        private readonly int[] _starts = new int[cells + 1];

        public char[] Text { get; } = GC.AllocateUninitializedArray<char>(letters);

        public int Count { get; set; }

        public ReadOnlySpan<char> Cells(int first, int count) => Text.AsSpan(_starts[first], _starts[first + count] - _starts[first]);

        public bool TryAdd(ReadOnlySpan<char> text)
        {
            if (Count == cells || !text.TryCopyTo(Text.AsSpan(_starts[Count])))
            {
                return false;
            }

            _starts[Count + 1] = _starts[Count] + text.Length;
            Count++;
            return true;
        }
    }
}
