namespace Adequa.Formats;

/// <summary>Cells under a header that has been checked against a schema. Every table is read through it.</summary>
internal sealed class Table
{
    public const int MostTitleRows = 30;

    private readonly CellGrid _cells;
    private readonly int _headerRow;
    private readonly ReadContext _context;
    private readonly Dictionary<string, TableColumn> _columns = [];
    private readonly List<TableColumn> _others = [];
    private readonly DecimalMarkJudge _judge;
    private readonly TableSchema _schema;
    private readonly LikelyMark _likelyMark;
    private readonly Dictionary<int, bool> _takesPoint = [];
    private DecimalMark? _mark;
    private Dictionary<TableColumn, double[]>? _readAhead;

    private Table(InputLocation location, CellGrid cells, TableSchema schema, LikelyMark likelyMark, ReadContext context, HashSet<DecimalMark>? typedMarks)
    {
        (Location, _cells, _context, _mark, _schema, _likelyMark) = (location, cells, context, context.DecimalMark, schema, likelyMark);
        _headerRow = schema.FindHeader(cells).Row;
        ReadHeader(schema);
        var numberColumns = _columns.Values.Where(column => schema.Numbers.Contains(column.Name)).Concat(_others.Where(column => schema.IsDataColumn(column.Header)));
        _judge = new DecimalMarkJudge(typedMarks is null ? MarksIn : _ => typedMarks, numberColumns.Select(column => column.Index), TakesPoint);
    }

    public InputLocation Location { get; }

    public InputLocation HeaderLocation => LocationOf(-1);

    public ReadContext Context => _context;

    public ProblemList Problems => _context.Problems;

    public int RowCount => _cells.RowCount - _headerRow - 1;

    public IEnumerable<TableRow> Rows => Enumerable.Range(0, RowCount).Select(row => new TableRow(this, row));

    /// <summary>The columns that the schema lists.</summary>
    public IEnumerable<TableColumn> Columns => _columns.Values;

    /// <summary>The columns that the schema does not list.</summary>
    public IReadOnlyList<TableColumn> OtherColumns => _others;

    /// <summary>Null if the file cannot be read as such a table; the reasons are then among the problems.</summary>
    public static Table? Read(InputFile file, TableSchema schema, ReadContext context) => file.IsWorkbook
        ? Sheet.Choose(file, schema, context) is { } sheet ? From((file with { Sheet = sheet.Name }).Location, sheet.Cells, schema, LikelyMark.Comma, context, sheet.TypedMarks) : null
        : CsvReader.Read(file, schema, context, out char separator) is { } cells ? From(file.Location, cells, schema, separator switch { ',' => LikelyMark.Point, ';' => LikelyMark.Comma, _ => LikelyMark.Either }, context) : null;

    /// <summary>A table of cells that have been read already. Null if it was refused.</summary>
    public static Table? From(InputLocation location, CellGrid cells, TableSchema schema, LikelyMark likelyMark, ReadContext context, HashSet<DecimalMark>? typedMarks = null)
    {
        if (cells.RowCount == 0)
        {
            context.Problems.Error(new Site(location), $"The table is empty.", "Give a header row and the rows under it.");
            return null;
        }

        var table = new Table(location, cells, schema, likelyMark, context, typedMarks);
        return schema.Required.All(table._columns.ContainsKey) && table.HasWholeRows() ? table : null;
    }

    /// <summary>A table of one row, from text with decimal points. Null if it was refused.</summary>
    public static TableRow? OneRow(InputLocation location, IReadOnlyDictionary<string, string> row, TableSchema schema, ReadContext context)
    {
        var cells = new CellGrid();
        cells.AddRow(row.Keys, location.Row ?? 0);
        cells.AddRow(row.Values, location.Row ?? 0);
        var table = From(location, cells, schema, LikelyMark.Point, context);
        table?._mark = DecimalMark.Point;
        return table?.RowCount == 1 ? new TableRow(table, 0) : null;
    }

    public TableColumn? Column(string name) => _columns.GetValueOrDefault(name);

    public InputLocation LocationOf(int row) => Location with { Row = _cells.RowNumber(_headerRow + 1 + row) };

    public ReadOnlySpan<char> Cell(int row, TableColumn column) => _cells[_headerRow + 1 + row, column.Index];

    /// <summary>Null for an empty cell, and NaN after an error.</summary>
    public double? Number(int row, TableColumn column)
    {
        var text = Cell(row, column);
        if (text.IsEmpty)
        {
            return null;
        }

        if (!column.IsPercent && NumberText.IsPlain(text, out double plain))
        {
            return plain;
        }

        bool isPercent = column.IsPercent || text[^1] == '%';
        if (isPercent && !column.IsFraction)
        {
            return Refuse(row, column, $"This column does not take percentages.", "Give the number in the column's unit.");
        }

        var number = NumberText.Of(text.TrimEnd('%').TrimEnd());
        var mark = !number.IsAmbiguous
            ? number.Evidence ?? DecimalMark.Point
            : _mark ?? _judge.Decide(column, text.Contains(',') ? DecimalMark.Comma : DecimalMark.Point);
        if (mark is null)
        {
            return Refuse(
                row, column, $"This may be {number.WithPoint} or {number.WithComma}, and no other number in the table decides.",
                "Set --decimal-mark to point or comma, or drop the thousands separators.");
        }

        return (mark == DecimalMark.Point ? number.WithPoint : number.WithComma) is { } value
            ? isPercent ? value / 100 : value
            : Refuse(row, column, $"This is not a number.", "Give a plain number with no unit, or leave the cell empty if it is unknown.");
    }

    /// <summary>A whole column with no gaps. It gives up after a few errors, which would otherwise run to thousands.</summary>
    public double[] Numbers(TableColumn column)
    {
        double[] values = (_readAhead ??= ReadAhead()).Remove(column, out var ahead) ? ahead : [.. Enumerable.Repeat(double.NaN, RowCount)];
        for (int row = 0, errors = 0; row < values.Length; row++)
        {
            double value = !double.IsNaN(values[row]) ? values[row] : errors >= 5 ? 0 : Number(row, column) ?? Refuse(row, column, $"The series has a gap.", "Give a value in every row.");
            errors += double.IsNaN(value) ? 1 : 0;
            values[row] = double.IsNaN(value) ? 0 : value;
        }

        // In a table of one column, a missing value is an empty row, and skipping it would shift every later hour.
        int RowsAfter(int row) => _cells.RowNumber(_headerRow + 2 + row) - _cells.RowNumber(_headerRow + 1 + row);
        int[] beforeGaps = FilledWidth(_headerRow) == 1 ? [.. Enumerable.Range(0, Math.Max(0, RowCount - 1)).Where(row => RowsAfter(row) > 1)] : [];
        bool isDoubleSpaced = RowCount > 2 && beforeGaps.Length == RowCount - 1 && beforeGaps.All(row => RowsAfter(row) == 2);
        if (beforeGaps.Length > 0 && !isDoubleSpaced)
        {
            var last = LocationOf(beforeGaps[0]);
            Problems.Error(new Site(last with { Row = last.Row + 1 }, column.Label), $"The series has a gap.", "Give a value, or remove the empty row.");
        }

        return values;
    }

    /// <summary>A whole column of ids that change seldom.</summary>
    public string[] Labels(TableColumn column)
    {
        var labels = new string[RowCount];
        for (int row = 0; row < labels.Length; row++)
        {
            labels[row] = row > 0 && Cell(row, column).SequenceEqual(Cell(row - 1, column)) ? labels[row - 1] : new TableRow(this, row).RequiredText(column.Name);
        }

        return labels;
    }

    public double Refuse(int row, TableColumn column, FormattableString message, string remedy)
    {
        var text = Cell(row, column);
        Problems.Error(new Site(LocationOf(row), column.Label, text.IsEmpty ? null : text.ToString()), message, remedy);
        return double.NaN;
    }

    /// <summary>Warns of a column that is not used, or refuses it as a slip for one that is missing.</summary>
    public void RejectColumn(TableColumn column, IEnumerable<string> missing)
    {
        var site = new Site(HeaderLocation, column.Header);
        if (new ColumnName(column.Name, false).NearMiss(missing) is { } meant)
        {
            Problems.Error(site, $"This column is unknown, and {meant} is missing.", $"Rename it to \"{meant}\", in that unit, or start its name with # to leave it out.");
        }
        else
        {
            Problems.Warn(site, $"This column is unknown and is not used.", "Start its name with # to say that this is meant.");
        }
    }

    private void ReadHeader(TableSchema schema)
    {
        for (int index = 0; index < _cells.Width(_headerRow); index++)
        {
            string header = _cells[_headerRow, index].ToString();
            var (name, isPercent) = ColumnName.Of(header);
            bool isKnown = schema.Known.Contains(name);
            var column = new TableColumn(index, header, name, isKnown ? name : header, isPercent);
            if (isKnown && !_columns.TryAdd(name, column))
            {
                Problems.Error(new Site(HeaderLocation, name), $"The column appears twice.", "Keep one.");
            }
            else if (!isKnown && (schema.IsDataColumn(header) || !(header is "" or ['#', ..] || TableSchema.Remarks.Contains(name))))
            {
                _others.Add(column);
            }
        }

        string[] missing = [.. schema.Known.Except(_columns.Keys)];
        foreach (var column in _others.Where(_ => !schema.JudgesOtherColumns))
        {
            RejectColumn(column, missing);
        }

        // A near miss has been reported as such, unless the other columns are left to the reader.
        foreach (string name in schema.Required.Intersect(missing).Except(_others.Where(_ => !schema.JudgesOtherColumns).Select(column => new ColumnName(column.Name, false).NearMiss(missing) ?? "")))
        {
            Problems.Error(new Site(HeaderLocation, name), $"The table has no such column.", $"Add it. The columns it can have are {string.Join(", ", schema.Known)}.");
        }
    }

    private bool HasWholeRows()
    {
        int width = FilledWidth(_headerRow);
        int errors = 0;
        for (int row = 0; row < RowCount && errors < 5; row++)
        {
            int cells = _cells.Width(_headerRow + 1 + row);
            if (cells < width || FilledWidth(_headerRow + 1 + row) > width)
            {
                errors++;
                Problems.Error(
                    new Site(LocationOf(row)), $"The row has {(cells > width ? FilledWidth(_headerRow + 1 + row) : cells)} cells where the header has {width}.",
                    cells > width ? "Give every column a header, and quote any cell that holds the separator, such as a decimal comma."
                    : row == RowCount - 1 ? "The file looks cut off: save or copy it again, or complete the row."
                    : "Give every cell, even an empty one.");
            }
        }

        return errors == 0;
    }

    /// <summary>The plain numbers of all data columns, and NaN for the rest. Going along the rows keeps a wide table in the cache.</summary>
    private Dictionary<TableColumn, double[]> ReadAhead()
    {
        var columns = _others.Where(column => _schema.IsDataColumn(column.Header) && !column.IsPercent).Select(column => (Column: column, Values: new double[RowCount])).ToArray();
        for (int row = 0; row < RowCount; row++)
        {
            foreach (var (column, values) in columns)
            {
                _ = NumberText.IsPlain(Cell(row, column), out values[row]);
            }
        }

        return columns.ToDictionary();
    }

    private int FilledWidth(int row)
    {
        int width = _cells.Width(row);
        while (_cells[row, width - 1].IsEmpty)
        {
            width--;
        }

        return width;
    }

    /// <summary>Where the layout does not tell, 950 beside 1.050 may be thousands. A column with three decimals throughout is likelier a program's.</summary>
    private bool TakesPoint(TableColumn column)
    {
        if (_likelyMark != LikelyMark.Either || column.IsFraction)
        {
            return _likelyMark != LikelyMark.Comma;
        }

        if (!_takesPoint.TryGetValue(column.Index, out bool takes) && (takes = _takesPoint[column.Index] = RowCount >= Conventions.HoursPerDay && Enumerable.Range(0, RowCount).All(row => Cell(row, column).Contains('.'))))
        {
            Problems.Warn(new Site(LocationOf(0), column.Label, Cell(0, column).ToString()), $"The point is read as a decimal mark, though it could separate thousands throughout.", "Set --decimal-mark to say which.");
        }

        return takes;
    }

    private HashSet<DecimalMark> MarksIn(int column)
    {
        var marks = new HashSet<DecimalMark>();
        for (int row = _headerRow + 1; row < _cells.RowCount && marks.Count < 2; row++)
        {
            // A mark already seen need not be parsed for again.
            var text = _cells[row, column].TrimEnd('%').TrimEnd();
            bool isNew = (text.Contains('.') && !marks.Contains(DecimalMark.Point)) || (text.Contains(',') && !marks.Contains(DecimalMark.Comma));
            if (isNew && NumberText.Of(text).Evidence is { } mark)
            {
                marks.Add(mark);
            }
        }

        return marks;
    }
}

/// <summary>A column of a table.</summary>
/// <param name="Index">Its position.</param>
/// <param name="Header">As written.</param>
/// <param name="Name">In plain form.</param>
/// <param name="Label">As messages name it.</param>
/// <param name="IsPercent">Its header says that its numbers are percentages.</param>
internal sealed record TableColumn(int Index, string Header, string Name, string Label, bool IsPercent)
{
    public bool IsFraction { get; } = Name is "forced_outage_rate" or "beta" || Name.Split('_')[^1] is "pu" or "probability" or "share" or "efficiency" or "weight";
}
