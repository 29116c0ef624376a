using System.Runtime.Intrinsics;

namespace Adequa;

/// <summary>
/// The Newton system of an <see cref="AcProgram"/>. Each control touches one bus, or the two of one connection, and is eliminated by hand.
/// What is left has one 4 × 4 block for each bus, in θ, V and the prices of P and Q, on the network's own pattern.
/// </summary>
internal sealed class AcNewtonMatrix(AcProblem problem)
{
    // Holds a variable still.
    private const double Immovable = 1e30;

    // Keeps the matrix regular where a balance has no control of its own.
    private const double PriceRegularisation = 1e-13;

    private readonly BlockLdl _factor = new(problem.Network.Plan);
    private readonly int _busCount = problem.Network.BusCount;
    private readonly double[] _curvatures = new double[(2 * problem.Network.BusCount) + problem.MostControls];
    private readonly Vector256<double>[] _columns = new Vector256<double>[problem.MostControls];
    private readonly Vector256<double>[] _otherColumns = new Vector256<double>[problem.MostControls];
    private readonly Vector256<double>[] _values = new Vector256<double>[problem.Network.BusCount];
    private int _negativeControls;

    /// <summary>Starts a matrix, and returns its diagonal by variable, to add to.</summary>
    public Span<double> Begin(int variableCount, double shift)
    {
        _factor.Clear();
        _negativeControls = 0;
        Array.Fill(_curvatures, shift, 0, variableCount);
        return _curvatures;
    }

    /// <summary>Eliminates a control, whose diagonal must be complete, given its column in its bus's block and in that of any other bus.</summary>
    public void AddControl(int index, Vector256<double> column, Vector256<double> otherColumn)
    {
        var control = problem.Controls[index];
        double inverse = _curvatures[(2 * _busCount) + index] = 1 / _curvatures[(2 * _busCount) + index];
        _columns[index] = column;
        _factor.Diagonal[control.Bus].AddOuter(column, column * -inverse);
        if (control.JoinsBuses)
        {
            _otherColumns[index] = otherColumn;
            _negativeControls += inverse < 0 ? 1 : 0;
            var (edge, isForward) = problem.Network.Plan.EdgeBetween(control.Bus, problem.OtherBus(control));
            _factor.Diagonal[problem.OtherBus(control)].AddOuter(otherColumn, otherColumn * -inverse);
            _factor.Upper[edge].AddOuter(isForward ? column : otherColumn, (isForward ? otherColumn : column) * -inverse);
        }
    }

    /// <summary>Adds to the derivatives of a bus's balances by its own voltage.</summary>
    public void AddShunt(int bus, double pByVoltage, double qByVoltage)
    {
        ref var block = ref _factor.Diagonal[bus];
        block[1] += Vector256.Create(0, 0, pByVoltage, qByVoltage);
        block[2] += Vector256.Create(0, pByVoltage, 0, 0);
        block[3] += Vector256.Create(0, qByVoltage, 0, 0);
    }

    public void AddBranch(AcBranch branch, in BranchPoint power, in BranchCurvature second)
    {
        var (angle, from, to) = (power.ByAngle, power.ByFrom, power.ByTo);
        Add(ref _factor.Diagonal[branch.From], new(second.AngleAngle, second.AngleFrom, second.AngleFrom, second.FromFrom), angle.GetLower(), from.GetLower(), angle.GetLower(), from.GetLower());
        Add(ref _factor.Diagonal[branch.To], new(second.AngleAngle, -second.AngleTo, -second.AngleTo, second.ToTo), -angle.GetUpper(), to.GetUpper(), -angle.GetUpper(), to.GetUpper());
        ref var between = ref _factor.Upper[branch.Edge];
        if (branch.IsForward)
        {
            Add(ref between, new(-second.AngleAngle, second.AngleTo, -second.AngleFrom, second.FromTo), angle.GetUpper(), from.GetUpper(), -angle.GetLower(), to.GetLower());
        }
        else
        {
            Add(ref between, new(-second.AngleAngle, -second.AngleFrom, second.AngleTo, second.FromTo), -angle.GetLower(), to.GetLower(), angle.GetUpper(), from.GetUpper());
        }
    }

    /// <summary>True if there is one negative eigenvalue for each balance, and no more.</summary>
    public bool Factor()
    {
        for (int bus = 0; bus < _busCount; bus++)
        {
            var entries = _factor.Diagonal[bus].Entries;
            entries[0] += problem.IsReference[bus] || !problem.IsEnergised[bus] ? Immovable : _curvatures[2 * bus];
            entries[5] += problem.HasFreeVoltage(bus) ? _curvatures[(2 * bus) + 1] : Immovable;
            entries[10] -= PriceRegularisation;
            entries[15] -= PriceRegularisation;
        }

        return _factor.Factor() + _negativeControls == 2 * _busCount;
    }

    public void Solve(Span<double> primal, Span<double> dual)
    {
        for (int bus = 0; bus < _busCount; bus++)
        {
            _values[bus] = Vector256.Create(primal[2 * bus], primal[(2 * bus) + 1], dual[2 * bus], dual[(2 * bus) + 1]);
        }

        var controls = System.Runtime.InteropServices.CollectionsMarshal.AsSpan(problem.Controls);
        var steps = primal.Slice(2 * _busCount, controls.Length);
        var inverses = _curvatures.AsSpan(2 * _busCount);
        for (int index = 0; index < controls.Length; index++)
        {
            _values[controls[index].Bus] -= _columns[index] * (steps[index] * inverses[index]);
            if (controls[index].JoinsBuses)
            {
                _values[problem.OtherBus(controls[index])] -= _otherColumns[index] * (steps[index] * inverses[index]);
            }
        }

        _factor.Solve(_values);
        for (int index = 0; index < controls.Length; index++)
        {
            double elsewhere = controls[index].JoinsBuses ? VectorMath.Sum(_otherColumns[index] * _values[problem.OtherBus(controls[index])]) : 0;
            steps[index] = (steps[index] - VectorMath.Sum(_columns[index] * _values[controls[index].Bus]) - elsewhere) * inverses[index];
        }

        for (int bus = 0; bus < _busCount; bus++)
        {
            (primal[2 * bus], primal[(2 * bus) + 1], dual[2 * bus], dual[(2 * bus) + 1]) = (_values[bus][0], _values[bus][1], _values[bus][2], _values[bus][3]);
        }
    }

    /// <summary>
    /// Adds [H, Jᵀ; K, 0] to the block of one bus's rows and another's columns. J is the other's P and Q by this one's
    /// angle and voltage, and K is this one's by the other's.
    /// </summary>
    private static void Add(ref Block4 block, in Block2 h, Vector128<double> jByAngle, Vector128<double> jByVoltage, Vector128<double> kByAngle, Vector128<double> kByVoltage)
    {
        block[0] += Vector256.Create(Vector128.Create(h.A, h.B), jByAngle);
        block[1] += Vector256.Create(Vector128.Create(h.C, h.D), jByVoltage);
        block[2] += Vector256.Create(kByAngle[0], kByVoltage[0], 0, 0);
        block[3] += Vector256.Create(kByAngle[1], kByVoltage[1], 0, 0);
    }
}
