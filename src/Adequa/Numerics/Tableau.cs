namespace Adequa;

/// <summary>
/// The condensed simplex tableau of a problem with few rows: each basic variable, and the cost, as a dense
/// combination of the nonbasic ones. Variables below <see cref="ColumnCount"/> are the problem's columns;
/// variable <c>ColumnCount + i</c> is the value of row i. A nonbasic variable occupies a slot.
/// </summary>
internal sealed class Tableau
{
    private readonly List<double[]> _rows = [];
    private readonly List<int> _basic = [];
    private readonly int[] _nonbasic;

    // A slot, or the complement of a row.
    private readonly List<int> _position = [];

    public Tableau(int columnCount)
    {
        ColumnCount = columnCount;
        _nonbasic = new int[columnCount];
        ReducedCosts = new double[VectorMath.Padded(columnCount)];
        Reset();
    }

    public int ColumnCount { get; }

    public int RowCount => _basic.Count;

    /// <summary>By slot.</summary>
    public double[] ReducedCosts { get; }

    public double[] Row(int row) => _rows[row];

    public int BasicAt(int row) => _basic[row];

    public int NonbasicAt(int slot) => _nonbasic[slot];

    /// <summary>The variable's slot, or the bitwise complement of its row if it is basic.</summary>
    public int PositionOf(int variable) => _position[variable];

    /// <summary>Drops every row, keeping their storage.</summary>
    public void Reset()
    {
        _basic.Clear();
        _position.Clear();
        for (int column = 0; column < ColumnCount; column++)
        {
            _nonbasic[column] = column;
            _position.Add(column);
        }
    }

    /// <summary>Adds a row, whose own variable is basic.</summary>
    public void AddRow(ReadOnlySpan<double> coefficients)
    {
        if (_rows.Count == RowCount)
        {
            _rows.Add(new double[ReducedCosts.Length]);
        }

        Express(coefficients, _rows[RowCount]);
        _position.Add(~RowCount);
        _basic.Add(ColumnCount + RowCount);
    }

    public void SetCosts(ReadOnlySpan<double> costs) => Express(costs, ReducedCosts);

    /// <summary>Exchanges the basic variable of a row with the nonbasic variable of a slot.</summary>
    public void Pivot(int row, int slot)
    {
        double[] pivotRow = _rows[row];
        double inverse = 1 / pivotRow[slot];
        VectorMath.Scale(pivotRow, -inverse);
        pivotRow[slot] = inverse;
        for (int other = 0; other < RowCount; other++)
        {
            if (other != row)
            {
                Substitute(_rows[other], slot, pivotRow);
            }
        }

        Substitute(ReducedCosts, slot, pivotRow);
        (_basic[row], _nonbasic[slot]) = (_nonbasic[slot], _basic[row]);
        _position[_basic[row]] = ~row;
        _position[_nonbasic[slot]] = slot;
    }

    private static void Substitute(double[] target, int slot, double[] pivotRow)
    {
        double factor = target[slot];
        if (factor != 0)
        {
            VectorMath.AddScaled(target, factor, pivotRow);
            target[slot] = factor * pivotRow[slot];
        }
    }

    /// <summary>Writes a sum over the columns as one over the slots.</summary>
    public void Express(ReadOnlySpan<double> coefficients, double[] target)
    {
        for (int slot = 0; slot < _nonbasic.Length; slot++)
        {
            target[slot] = _nonbasic[slot] < ColumnCount ? coefficients[_nonbasic[slot]] : 0;
        }

        for (int row = 0; row < RowCount; row++)
        {
            if (_basic[row] < ColumnCount && coefficients[_basic[row]] != 0)
            {
                VectorMath.AddScaled(target, coefficients[_basic[row]], _rows[row]);
            }
        }
    }
}
