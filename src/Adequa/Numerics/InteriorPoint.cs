namespace Adequa;

/// <summary>Minimise f(x) subject to g(x) = 0 and h(x) ≤ 0. The program owns its derivatives and its linear algebra.</summary>
internal interface INonlinearProgram
{
    int VariableCount { get; }

    int EqualityCount { get; }

    int InequalityCount { get; }

    /// <summary>Returns f, and keeps the first derivatives for the calls that follow.</summary>
    double Evaluate(ReadOnlySpan<double> x, Span<double> g, Span<double> h);

    /// <summary>∇f + Jgᵀλ + Jhᵀz.</summary>
    void Gradient(ReadOnlySpan<double> lambda, ReadOnlySpan<double> z, Span<double> gradient);

    /// <summary>Jh times a step.</summary>
    void InequalityChange(ReadOnlySpan<double> step, Span<double> change);

    /// <summary>
    /// Factors [W + Jhᵀ diag(weights) Jh + shift·I, Jgᵀ; Jg, 0], with W the Hessian of the Lagrangian.
    /// False unless its inertia is that of a minimum.
    /// </summary>
    bool Factor(ReadOnlySpan<double> lambda, ReadOnlySpan<double> z, ReadOnlySpan<double> weights, double shift);

    /// <summary>Replaces the two parts of a right side by those of the solution.</summary>
    void Solve(Span<double> primal, Span<double> dual);

    /// <summary>The largest share of a step, at most 1, over which derivatives can be trusted.</summary>
    double TrustedShare(ReadOnlySpan<double> step);
}

/// <summary>How an <see cref="InteriorPoint"/> solve proceeds.</summary>
/// <param name="FirstBarrier">The starting product of each slack and its multiplier.</param>
/// <param name="MostIterations">When to give up.</param>
/// <param name="IsCautious">Lowers the barrier only once each barrier problem is nearly solved, with no predictor.</param>
/// <param name="GoodEnough">A feasible point with an objective this low ends the solve.</param>
internal readonly record struct InteriorPointPlan(double FirstBarrier, int MostIterations, bool IsCautious = false, double GoodEnough = double.NegativeInfinity);

/// <summary>
/// A primal-dual interior-point method with Mehrotra's predictor and corrector, and with the Hessian shifted until
/// the Newton matrix has the inertia of a minimum (Wächter and Biegler 2006). With slacks s = −h, it follows
/// s·z = μ to zero. It finds a local optimum, and allocates nothing.
/// </summary>
internal sealed class InteriorPoint(INonlinearProgram program, int mostVariables, int mostEqualities, int mostInequalities)
{
    private const double FeasibilityTolerance = 2e-8;
    private const double DualTolerance = 1e-5;
    private const double LastBarrier = 1e-10;

    // Redispatch is free, so the optimum is flat in many directions. A shift keeps rounding from moving the point
    // along them, and a larger one at the end stops its drift towards their centre, which would keep it infeasible.
    private const double LeastShift = 1e-5;
    private const double FinalShift = 0.1;

    // Caps the weight z / s of an active limit, which would otherwise swamp the digits of the Newton matrix.
    // Like the shift, it alters steps and not the solution.
    private const double MultiplierDamping = 1e-8;

    private readonly double[] _x = new double[mostVariables];
    private readonly double[] _dx = new double[mostVariables];
    private readonly double[] _g = new double[mostEqualities];
    private readonly double[] _lambda = new double[mostEqualities];
    private readonly double[] _dLambda = new double[mostEqualities];
    private readonly double[] _h = new double[mostInequalities];
    private readonly double[] _s = new double[mostInequalities];
    private readonly double[] _z = new double[mostInequalities];
    private readonly double[] _ds = new double[mostInequalities];
    private readonly double[] _dz = new double[mostInequalities];
    private readonly double[] _weights = new double[mostInequalities];
    private readonly double[] _targets = new double[mostInequalities];
    private int _count;
    private double _lastShift;
    private double _keptObjective;

    /// <summary>The starting point before a solve, and the solution after it.</summary>
    public Span<double> X => _x;

    public ReadOnlySpan<double> Lambda => _lambda;

    public ReadOnlySpan<double> Z => _z;

    public double Objective { get; private set; }

    public int Iterations { get; private set; }

    private (double[] Present, double[] Kept)[] KeptArrays => field ??= [.. new[] { _x, _lambda, _s, _z }.Select(values => (values, new double[values.Length]))];

    /// <summary>Whether an inequality holds at its limit and has a price.</summary>
    public bool IsActive(int inequality) => _z[inequality] > 1e-5 && _z[inequality] > 10 * _s[inequality];

    /// <summary>Sets the present solution aside, for <see cref="Recall"/>.</summary>
    public void Keep()
    {
        _keptObjective = Objective;
        foreach (var (present, kept) in KeptArrays)
        {
            present.CopyTo(kept, 0);
        }
    }

    public void Recall()
    {
        Objective = _keptObjective;
        foreach (var (present, kept) in KeptArrays)
        {
            kept.CopyTo(present, 0);
        }
    }

    public bool Solve(InteriorPointPlan plan)
    {
        Start(plan.FirstBarrier);
        double barrier = plan.FirstBarrier;
        for (Iterations = 0; Iterations < plan.MostIterations; Iterations++)
        {
            var (infeasibility, dualError, gap) = Errors();
            if (!double.IsFinite(infeasibility + dualError + gap))
            {
                return false;
            }

            if (infeasibility <= FeasibilityTolerance && (Objective <= plan.GoodEnough || (gap <= 10 * LastBarrier && dualError <= DualTolerance)))
            {
                return true;
            }

            if (!FactorForMinimum(gap <= 10 * LastBarrier && dualError <= DualTolerance ? FinalShift : LeastShift))
            {
                return false;
            }

            if (plan.IsCautious)
            {
                barrier = Math.Max(infeasibility, dualError) <= Math.Max(10 * barrier, FeasibilityTolerance) || gap < 1e-7 ? Math.Max(LastBarrier, 0.2 * barrier) : barrier;
                Array.Fill(_targets, barrier, 0, _count);
            }
            else
            {
                AimByPrediction(gap, Math.Max(LastBarrier, Math.Min(0.5 * gap, 1e-3 * infeasibility)));
            }

            FindStep();
            TakeStep(plan.IsCautious ? 0.99 : Math.Clamp(1 - gap, 0.99, 0.9999));
        }

        return false;
    }

    /// <summary>
    /// At a solution: how its prices would change with a change of the costs. By the symmetry of the Newton matrix, that is also how
    /// the sum so costed changes with each constraint. False if the matrix cannot be factored.
    /// </summary>
    /// <param name="costs">By variable. It is overwritten.</param>
    /// <param name="equalityPrices">Gets those of the equalities.</param>
    /// <param name="inequalityPrices">Gets those of the inequalities.</param>
    public bool Reprice(Span<double> costs, Span<double> equalityPrices, Span<double> inequalityPrices)
    {
        _count = program.InequalityCount;
        program.Evaluate(_x, _g, _h);
        Errors();
        if (!FactorForMinimum(LeastShift))
        {
            return false;
        }

        foreach (ref double cost in costs)
        {
            cost = -cost;
        }

        equalityPrices.Clear();
        program.Solve(costs, equalityPrices);
        program.InequalityChange(costs, inequalityPrices);
        for (int index = 0; index < _count; index++)
        {
            inequalityPrices[index] *= IsActive(index) ? _weights[index] : 0;
        }

        return true;
    }

    private void Start(double barrier)
    {
        (_count, _lastShift) = (program.InequalityCount, 0);
        Objective = program.Evaluate(_x, _g, _h);
        Array.Clear(_lambda);
        for (int index = 0; index < _count; index++)
        {
            _s[index] = _h[index] < 0 ? -_h[index] : 1;
            _z[index] = barrier / _s[index];
        }
    }

    private (double Infeasibility, double DualError, double Gap) Errors()
    {
        double infeasibility = 0, dualError = 0, gap = 0, largestPrice = 1;
        for (int index = 0; index < program.EqualityCount; index++)
        {
            infeasibility = Math.Max(infeasibility, Math.Abs(_g[index]));
            largestPrice = double.MaxNative(largestPrice, Math.Abs(_lambda[index]));
        }

        for (int index = 0; index < _count; index++)
        {
            infeasibility = double.MaxNative(infeasibility, _h[index]);
            gap += _s[index] * _z[index];
            _weights[index] = _z[index] / (_s[index] + (MultiplierDamping * _z[index]));
        }

        program.Gradient(_lambda, _z, _dx);
        foreach (double slope in _dx.AsSpan(0, program.VariableCount))
        {
            dualError = double.MaxNative(dualError, Math.Abs(slope));
        }

        return (infeasibility, dualError / largestPrice, gap / Math.Max(1, _count));
    }

    private bool FactorForMinimum(double leastShift)
    {
        for (double shift = leastShift; shift < 1e10; shift = Math.Max(8 * shift, _lastShift / 4))
        {
            if (program.Factor(_lambda, _z, _weights, shift))
            {
                _lastShift = shift > leastShift ? shift : _lastShift;
                return true;
            }
        }

        return false;
    }

    /// <summary>Tries a step to μ = 0, lowers μ by how well that goes, and allows for the step's second-order term.</summary>
    private void AimByPrediction(double gap, double leastBarrier)
    {
        Array.Clear(_targets, 0, _count);
        FindStep();
        double primal = LongestShare(_s, _ds, 1), dual = LongestShare(_z, _dz, 1), predicted = 0;
        for (int index = 0; index < _count; index++)
        {
            predicted += (_s[index] + (primal * _ds[index])) * (_z[index] + (dual * _dz[index]));
        }

        double ratio = Math.Min(1, predicted / (_count * gap));
        double barrier = Math.Max(leastBarrier, gap * ratio * ratio * ratio);

        // A prediction that was cut short says little about the second order.
        double trust = Math.Min(primal, dual) < 0.3 ? primal * dual : 1;
        for (int index = 0; index < _count; index++)
        {
            _targets[index] = barrier - (trust * _ds[index] * _dz[index]);
        }
    }

    /// <summary>The Newton step towards s·z = target, with slacks and their multipliers eliminated.</summary>
    private void FindStep()
    {
        for (int index = 0; index < _count; index++)
        {
            _dz[index] = _z[index] + (_weights[index] * ((_targets[index] / _z[index]) + _h[index]));
        }

        program.Gradient(_lambda, _dz, _dx);
        for (int index = 0; index < program.VariableCount; index++)
        {
            _dx[index] = -_dx[index];
        }

        for (int index = 0; index < program.EqualityCount; index++)
        {
            _dLambda[index] = -_g[index];
        }

        program.Solve(_dx, _dLambda);
        program.InequalityChange(_dx, _ds);
        for (int index = 0; index < _count; index++)
        {
            _dz[index] += (_weights[index] * _ds[index]) - _z[index];
            _ds[index] = (MultiplierDamping * _dz[index]) - (_ds[index] + _h[index] + _s[index]);
        }
    }

    private void TakeStep(double towardsBoundary)
    {
        double primal = Math.Min(LongestShare(_s, _ds, towardsBoundary), program.TrustedShare(_dx));
        double dual = LongestShare(_z, _dz, towardsBoundary);
        Add(_x, primal, _dx, program.VariableCount);
        Add(_s, primal, _ds, _count);
        Add(_lambda, dual, _dLambda, program.EqualityCount);
        Add(_z, dual, _dz, _count);
        Objective = program.Evaluate(_x, _g, _h);
    }

    private double LongestShare(double[] values, double[] changes, double towardsBoundary)
    {
        double fastestFall = towardsBoundary;
        for (int index = 0; index < _count; index++)
        {
            fastestFall = double.MaxNative(fastestFall, -changes[index] / values[index]);
        }

        return towardsBoundary / fastestFall;
    }

    private static void Add(double[] values, double share, double[] changes, int count)
    {
        for (int index = 0; index < count; index++)
        {
            values[index] += share * changes[index];
        }
    }
}
