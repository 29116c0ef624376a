namespace Adequa;

internal enum SimplexStatus
{
    Optimal,
    Infeasible,
    Failed,
}

/// <summary>
/// Minimises c·x with finite bounds on every column and row, by the dual simplex method with long steps
/// (Koberstein 2005). Finite bounds make any basis dual feasible once each nonbasic variable is put at the bound
/// that its reduced cost favours, so the last basis is a warm start after bounds change or rows are added.
/// A nonbasic variable of zero reduced cost stays where it is, even between its bounds: the solver then moves
/// a given point no more than it must. Costs should be of order one.
/// </summary>
internal sealed class DualSimplex
{
    /// <summary>Smaller reduced costs and tableau entries count as zero.</summary>
    public const double Zero = 1e-9;

    private readonly Tableau _tableau;
    private readonly double[] _costs;
    private readonly List<double[]> _originalRows = [];
    private readonly BreakpointQueue _breakpoints;
    private readonly double[] _slotValues;
    private readonly double[] _scratch;
    private double[] _lower;
    private double[] _upper;
    private double[] _values;
    private int _infeasibleRow;
    private double _infeasibleSign;

    public DualSimplex(ReadOnlySpan<double> costs)
    {
        _costs = costs.ToArray();
        _tableau = new Tableau(costs.Length);
        _breakpoints = new BreakpointQueue(costs.Length);
        _slotValues = new double[VectorMath.Padded(costs.Length)];
        _scratch = new double[_slotValues.Length];
        _lower = new double[_slotValues.Length + 8];
        _upper = new double[_lower.Length];
        _values = new double[_lower.Length];
        Reset();
    }

    /// <summary>How far a variable may lie outside its bounds.</summary>
    public double Tolerance { get; set; } = 1e-9;

    public int ColumnCount => _costs.Length;

    /// <summary>Columns first, then one variable for each row.</summary>
    public int VariableCount => ColumnCount + _tableau.RowCount;

    public int PivotsSinceReset { get; private set; }

    /// <summary>After an infeasible solve: by how much the proof's row misses its bound at best.</summary>
    public double Infeasibility { get; private set; }

    public Span<double> Lower => _lower;

    public Span<double> Upper => _upper;

    /// <summary>The starting point before a solve, and the solution after it.</summary>
    public Span<double> Values => _values;

    /// <summary>Drops all rows and the basis.</summary>
    public void Reset()
    {
        _tableau.Reset();
        _tableau.SetCosts(_costs);
        PivotsSinceReset = 0;
    }

    /// <summary>Changes the costs, and keeps the basis.</summary>
    public void SetCosts(ReadOnlySpan<double> costs)
    {
        costs.CopyTo(_costs);
        _tableau.SetCosts(_costs);
    }

    /// <summary>Adds lower ≤ coefficients·x ≤ upper, and returns the variable that holds its value.</summary>
    public int AddRow(ReadOnlySpan<double> coefficients, double lower, double upper)
    {
        int variable = VariableCount;
        if (variable == _values.Length)
        {
            Array.Resize(ref _lower, 2 * variable);
            Array.Resize(ref _upper, 2 * variable);
            Array.Resize(ref _values, 2 * variable);
        }

        if (_originalRows.Count == _tableau.RowCount)
        {
            _originalRows.Add(new double[_slotValues.Length]);
        }

        coefficients.CopyTo(_originalRows[_tableau.RowCount]);
        _tableau.AddRow(coefficients);
        _lower[variable] = lower;
        _upper[variable] = upper;
        return variable;
    }

    /// <summary>A row's value at the solution, from its coefficients as they were given.</summary>
    public double RowValue(int row) => VectorMath.Dot(_originalRows[row], _values);

    /// <summary>The change in cost per unit rise of a variable that rests on a bound; zero for any other.</summary>
    public double ReducedCost(int variable)
    {
        int slot = _tableau.PositionOf(variable);
        return slot >= 0 && Math.Abs(_tableau.ReducedCosts[slot]) > Zero ? _tableau.ReducedCosts[slot] : 0;
    }

    /// <summary>The reduced costs that other costs have in the present basis, by variable.</summary>
    public void Reprice(ReadOnlySpan<double> costs, Span<double> reducedCosts)
    {
        _tableau.Express(costs, _scratch);
        for (int variable = 0; variable < VariableCount; variable++)
        {
            reducedCosts[variable] = ReducedCost(variable) != 0 ? _scratch[_tableau.PositionOf(variable)] : 0;
        }
    }

    /// <summary>False if the variable is certain to have one value in all optimal solutions.</summary>
    public bool MayVaryAtOptimum(int variable)
    {
        int position = _tableau.PositionOf(variable);
        if (position >= 0)
        {
            return IsFreeAtNoCost(position);
        }

        double[] row = _tableau.Row(~position);
        for (int slot = 0; slot < ColumnCount; slot++)
        {
            if (IsFreeAtNoCost(slot) && Math.Abs(row[slot]) > Zero)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// After an infeasible solve: the variable's coefficient in a sum that the rows force to zero, but that
    /// the bounds keep at or below minus <see cref="Infeasibility"/>.
    /// </summary>
    public double ProofCoefficient(int variable)
    {
        int position = _tableau.PositionOf(variable);
        if (position < 0)
        {
            return ~position == _infeasibleRow ? -_infeasibleSign : 0;
        }

        double coefficient = _infeasibleSign * _tableau.Row(_infeasibleRow)[position];
        return Math.Abs(coefficient) > Zero ? coefficient : 0;
    }

    public SimplexStatus Solve()
    {
        // Redispatch is free, so many steps gain nothing and could cycle. A stall is broken by perturbing the
        // costs; the true costs then finish from that basis.
        var status = Iterate(stallLimit: 20 + _tableau.RowCount);
        for (double size = 1e-5; status == SimplexStatus.Failed && size > Zero; size /= 10)
        {
            Perturb(size);
            status = Iterate(stallLimit: 1000 + VariableCount);
            _tableau.SetCosts(_costs);
            if (status != SimplexStatus.Infeasible)
            {
                status = Iterate(stallLimit: 20 + _tableau.RowCount);
            }
        }

        return status;
    }

    /// <summary>
    /// The most that any feasible point could cost less than the solution. It is worked out from the rows as they
    /// were given, so rounding in the tableau cannot hide a wrong answer.
    /// </summary>
    public double DualityGap()
    {
        double gap = 0;
        _costs.CopyTo(_scratch, 0);
        for (int row = 0; row < _tableau.RowCount; row++)
        {
            int slot = _tableau.PositionOf(ColumnCount + row);
            if (slot >= 0)
            {
                double price = _tableau.ReducedCosts[slot];
                VectorMath.AddScaled(_scratch, -price, _originalRows[row]);
                gap += Regret(ColumnCount + row, price, RowValue(row));
            }
        }

        for (int column = 0; column < ColumnCount; column++)
        {
            gap += Regret(column, _scratch[column], _values[column]);
        }

        return gap;
    }

    private double Regret(int variable, double price, double value) =>
        price * (value - (price > 0 ? _lower[variable] : _upper[variable]));

    private bool IsFreeAtNoCost(int slot) =>
        Math.Abs(_tableau.ReducedCosts[slot]) <= Zero && _lower[_tableau.NonbasicAt(slot)] < _upper[_tableau.NonbasicAt(slot)];

    private SimplexStatus Iterate(int stallLimit)
    {
        PlaceNonbasicVariables();
        int stalled = 0;
        for (int remaining = 1000 + (50 * VariableCount); remaining > 0 && stalled <= stallLimit; remaining--)
        {
            int row = ChooseLeavingRow();
            if (row < 0)
            {
                return SimplexStatus.Optimal;
            }

            int slot = ChooseEnteringSlot(row);
            if (slot < 0)
            {
                return SimplexStatus.Infeasible;
            }

            stalled = Math.Abs(_tableau.ReducedCosts[slot]) > Zero ? 0 : stalled + 1;
            _slotValues[slot] = _values[_tableau.BasicAt(row)];
            _tableau.Pivot(row, slot);
            PivotsSinceReset++;
        }

        return SimplexStatus.Failed;
    }

    private void PlaceNonbasicVariables()
    {
        for (int slot = 0; slot < ColumnCount; slot++)
        {
            int variable = _tableau.NonbasicAt(slot);
            double cost = _tableau.ReducedCosts[slot];
            _slotValues[slot] = _values[variable] =
                cost > Zero ? _lower[variable]
                : cost < -Zero ? _upper[variable]
                : double.MinNative(double.MaxNative(_values[variable], _lower[variable]), _upper[variable]);
        }
    }

    /// <summary>Recomputes the basic variables and picks the one furthest out of bounds for its row's length.</summary>
    private int ChooseLeavingRow()
    {
        int best = -1;
        double bestScore = 0;
        for (int row = 0; row < _tableau.RowCount; row++)
        {
            int variable = _tableau.BasicAt(row);
            double[] entries = _tableau.Row(row);
            double value = _values[variable] = VectorMath.Dot(entries, _slotValues);
            double violation = double.MaxNative(_lower[variable] - value, value - _upper[variable]);
            if (violation > Tolerance)
            {
                double score = violation * violation / (1 + VectorMath.Dot(entries, entries));
                (best, bestScore) = score > bestScore ? (row, score) : (best, bestScore);
            }
        }

        return best;
    }

    /// <summary>
    /// Moves variables to their far bounds, cheapest first, until one can bring the row's variable to its bound.
    /// </summary>
    private int ChooseEnteringSlot(int row)
    {
        int leaving = _tableau.BasicAt(row);
        bool rising = _values[leaving] < _lower[leaving];
        ref double bound = ref (rising ? ref _lower[leaving] : ref _upper[leaving]);
        double sign = rising ? 1 : -1;
        double shortfall = sign * (bound - _values[leaving]);
        double[] entries = _tableau.Row(row);

        _breakpoints.Clear();
        for (int slot = 0; slot < ColumnCount; slot++)
        {
            double effect = sign * entries[slot];
            if (Math.Abs(effect) > Zero && FarBound(slot, effect) != _slotValues[slot])
            {
                double cost = _tableau.ReducedCosts[slot];
                _breakpoints.Add(slot, Math.Abs(cost) > Zero ? cost / effect : 0, Math.Abs(effect));
            }
        }

        while (_breakpoints.TryTake(out int slot))
        {
            double effect = sign * entries[slot];
            double farBound = FarBound(slot, effect);
            shortfall -= effect * (farBound - _slotValues[slot]);
            if (shortfall <= Tolerance)
            {
                // A miss within tolerance widens the bound; passed to the entering variable, it would be magnified.
                bound -= sign * Math.Max(shortfall, 0);
                _values[leaving] = bound;
                return slot;
            }

            _slotValues[slot] = _values[_tableau.NonbasicAt(slot)] = farBound;
        }

        (_infeasibleRow, _infeasibleSign, Infeasibility) = (row, sign, shortfall);
        return -1;
    }

    private double FarBound(int slot, double effect) => (effect > 0 ? _upper : _lower)[_tableau.NonbasicAt(slot)];

    private void Perturb(double size)
    {
        var stream = new RandomStream((ulong)PivotsSinceReset, 0);
        for (int slot = 0; slot < ColumnCount; slot++)
        {
            int variable = _tableau.NonbasicAt(slot);
            bool nearLower = _values[variable] - _lower[variable] <= _upper[variable] - _values[variable];
            _tableau.ReducedCosts[slot] += (nearLower ? size : -size) * (1 + stream.NextUniform());
        }
    }
}
