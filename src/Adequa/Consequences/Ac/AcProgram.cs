using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Adequa;

/// <summary>
/// An <see cref="AcProblem"/> as a nonlinear program with exact first derivatives.
/// Variables: θ and V of each bus in turn, then the controls. Equalities: power into the network + demand − controls,
/// P and Q of each bus in turn. Inequalities: the bounds, then (flow / limit)² − 1 for each limited branch.
/// </summary>
internal sealed class AcProgram : INonlinearProgram
{
    // Sines and cosines are poorly predicted beyond this, in radians.
    private const double LongestAngleStep = 0.5;

    private static readonly Vector256<double> FromEnd = BranchTerms.End(0);
    private static readonly Vector256<double> ToEnd = BranchTerms.End(1);

    private readonly AcProblem _problem;
    private readonly AcNetwork _network;
    private readonly AcNewtonMatrix _matrix;
    private readonly List<Bound> _bounds = [];
    private readonly (double Sin, double Cos)[] _phases;
    private readonly double[] _x;
    private readonly BranchTerms[] _branches;
    private readonly List<ReactanceTerms> _reactances = [];
    private int _branchCount;

    public AcProgram(AcProblem problem)
    {
        (_problem, _network) = (problem, problem.Network);
        _matrix = new AcNewtonMatrix(problem);
        _phases = new (double, double)[_network.BusCount];
        _x = new double[FirstControl + problem.MostControls];
        _branches = new BranchTerms[_network.Branches.Length];
        Solver = new InteriorPoint(this, _x.Length, EqualityCount, 2 * (_x.Length + _branches.Length));
    }

    public InteriorPoint Solver { get; }

    public int FirstControl => 2 * _network.BusCount;

    public int VariableCount => FirstControl + _problem.Controls.Count;

    public int EqualityCount => 2 * _network.BusCount;

    public int InequalityCount { get; private set; }

    /// <summary>The bounds that have a price at the solution.</summary>
    public IEnumerable<(int Variable, bool IsUpper)> ActiveBounds => _bounds.Where((_, index) => Solver.IsActive(index)).Select(bound => (bound.Variable, bound.Sign > 0));

    /// <summary>The branches whose limit has a price at the solution.</summary>
    public IEnumerable<int> ActiveBranches => _problem.Branches.Where((_, index) => Enumerable.Range(_branches[index].FirstLimit, _branches[index].LimitCount).Any(Solver.IsActive));

    private Span<BranchTerms> Terms => _branches.AsSpan(0, _branchCount);

    /// <summary>Adds what one per unit more of each limit of a connection is worth, from the prices of the inequalities.</summary>
    public void AddLimitPrices(ReadOnlySpan<double> inequalityPrices, Span<double> byConnection)
    {
        for (int index = 0; index < _branchCount; index++)
        {
            foreach (double price in inequalityPrices.Slice(_branches[index].FirstLimit, _branches[index].LimitCount))
            {
                byConnection[_problem.Branches[index]] += 2 * price / _branches[index].Branch.LimitPu;
            }
        }

        foreach (var (index, bound) in _bounds.Index())
        {
            if (bound.Variable >= FirstControl && _problem.Controls[bound.Variable - FirstControl] is { Kind: ControlKind.Link } link)
            {
                byConnection[_network.Branches.Length + link.Owner] += inequalityPrices[index];
            }
        }
    }

    /// <summary>Takes in the problem as it now stands.</summary>
    public void Load()
    {
        _bounds.Clear();
        for (int bus = 0; bus < _network.BusCount; bus++)
        {
            if (_problem.HasFreeVoltage(bus))
            {
                AddBounds((2 * bus) + 1, _problem.VMin[bus], _problem.VMax[bus]);
            }
        }

        for (int control = 0; control < _problem.Controls.Count; control++)
        {
            AddBounds(FirstControl + control, _problem.Controls[control].Lower, _problem.Controls[control].Upper);
        }

        (InequalityCount, _branchCount) = (_bounds.Count, 0);
        foreach (int index in _problem.Branches)
        {
            var branch = _problem.BranchModels[index];
            int limitCount = !double.IsFinite(branch.LimitPu) ? 0 : _problem.Limit == BranchLimit.Current ? 1 : 2;
            _branches[_branchCount++] = new BranchTerms { Branch = branch, FirstLimit = InequalityCount, LimitCount = limitCount, PerLimitSquared = 1 / (branch.LimitPu * branch.LimitPu) };
            InequalityCount += limitCount;
        }

        _reactances.Clear();
        foreach (int control in _problem.SeriesControls)
        {
            _reactances.Add(new ReactanceTerms { Control = control, Position = _problem.Branches.IndexOf(_problem.Controls[control].Owner) });
        }
    }

    public double Evaluate(ReadOnlySpan<double> x, Span<double> g, Span<double> h)
    {
        x[..VariableCount].CopyTo(_x);
        _problem.Tune(x);
        for (int bus = 0; bus < _phases.Length; bus++)
        {
            _phases[bus] = Math.SinCos(x[2 * bus]);
            double squared = _problem.IsEnergised[bus] ? Voltage(bus) * Voltage(bus) : 0;
            g[2 * bus] = _problem.Demand[2 * bus] + (_network.Shunts[bus].Real * squared);
            g[(2 * bus) + 1] = _problem.Demand[(2 * bus) + 1] - (_problem.Susceptance[bus] * squared);
        }

        double cost = 0;
        int variable = FirstControl;
        foreach (ref readonly var control in CollectionsMarshal.AsSpan(_problem.Controls))
        {
            double value = x[variable++];
            cost += control.Cost * value;
            g[2 * control.Bus] -= control.P * value;
            g[(2 * control.Bus) + 1] -= ReactiveFactor(control) * value;
            if (control.Kind == ControlKind.Link)
            {
                g[2 * _problem.OtherBus(control)] += value;
            }
        }

        int row = 0;
        foreach (ref readonly var bound in CollectionsMarshal.AsSpan(_bounds))
        {
            h[row++] = bound.Sign * (x[bound.Variable] - bound.Limit);
        }

        foreach (ref var terms in Terms)
        {
            EvaluateBranch(ref terms, g, h);
        }

        foreach (ref var reactance in CollectionsMarshal.AsSpan(_reactances))
        {
            var branch = _branches[reactance.Position].Branch;
            reactance.Evaluate(branch, Voltage(branch.From), Voltage(branch.To), branch.Phase(_phases));
        }

        return cost;
    }

    public void Gradient(ReadOnlySpan<double> lambda, ReadOnlySpan<double> z, Span<double> gradient)
    {
        for (int bus = 0; bus < _phases.Length; bus++)
        {
            gradient[2 * bus] = 0;
            gradient[(2 * bus) + 1] = Voltage(bus) * ShuntCurvature(bus, lambda);
        }

        int variable = FirstControl;
        foreach (ref readonly var control in CollectionsMarshal.AsSpan(_problem.Controls))
        {
            gradient[variable] = control.Cost - (control.P * lambda[2 * control.Bus]) - (ReactiveFactor(control) * lambda[(2 * control.Bus) + 1]);
            if (control.Kind == ControlKind.Link)
            {
                gradient[variable] += lambda[2 * _problem.OtherBus(control)];
            }
            else if (control.Kind == ControlKind.Susceptance)
            {
                gradient[(2 * control.Bus) + 1] -= 2 * Voltage(control.Bus) * _x[variable] * lambda[(2 * control.Bus) + 1];
            }

            variable++;
        }

        int row = 0;
        foreach (ref readonly var bound in CollectionsMarshal.AsSpan(_bounds))
        {
            gradient[bound.Variable] += bound.Sign * z[row++];
        }

        foreach (ref var terms in Terms)
        {
            var (angle, from, to) = terms.Power.Slope(Prices(terms.Branch, lambda));
            for (int limit = 0; limit < terms.LimitCount; limit++)
            {
                var slope = limit == 0 ? terms.FirstSlope : terms.SecondSlope;
                double price = z[terms.FirstLimit + limit];
                (angle, from, to) = (angle + (price * slope.Angle), from + (price * slope.From), to + (price * slope.To));
            }

            gradient[2 * terms.Branch.From] += angle;
            gradient[(2 * terms.Branch.From) + 1] += from;
            gradient[2 * terms.Branch.To] -= angle;
            gradient[(2 * terms.Branch.To) + 1] += to;
        }

        foreach (ref readonly var reactance in CollectionsMarshal.AsSpan(_reactances))
        {
            gradient[FirstControl + reactance.Control] += reactance.Slope(_branches[reactance.Position], Prices(_branches[reactance.Position].Branch, lambda), z);
        }

        for (int bus = 0; bus < _phases.Length; bus++)
        {
            gradient[2 * bus] = _problem.IsReference[bus] ? 0 : gradient[2 * bus];
            gradient[(2 * bus) + 1] = _problem.HasFreeVoltage(bus) ? gradient[(2 * bus) + 1] : 0;
        }
    }

    public void InequalityChange(ReadOnlySpan<double> step, Span<double> change)
    {
        int row = 0;
        foreach (ref readonly var bound in CollectionsMarshal.AsSpan(_bounds))
        {
            change[row++] = bound.Sign * step[bound.Variable];
        }

        foreach (ref var terms in Terms)
        {
            var (from, to) = (2 * terms.Branch.From, 2 * terms.Branch.To);
            for (int limit = 0; limit < terms.LimitCount; limit++)
            {
                var slope = limit == 0 ? terms.FirstSlope : terms.SecondSlope;
                change[row++] = (slope.Angle * (step[from] - step[to])) + (slope.From * step[from + 1]) + (slope.To * step[to + 1]);
            }
        }

        foreach (ref readonly var reactance in CollectionsMarshal.AsSpan(_reactances))
        {
            for (int limit = 0; limit < _branches[reactance.Position].LimitCount; limit++)
            {
                change[_branches[reactance.Position].FirstLimit + limit] += reactance.LimitSlope(_branches[reactance.Position], limit) * step[FirstControl + reactance.Control];
            }
        }
    }

    public bool Factor(ReadOnlySpan<double> lambda, ReadOnlySpan<double> z, ReadOnlySpan<double> weights, double shift)
    {
        var curvatures = _matrix.Begin(VariableCount, shift);
        int row = 0;
        foreach (ref readonly var bound in CollectionsMarshal.AsSpan(_bounds))
        {
            curvatures[bound.Variable] += weights[row++];
        }

        for (int index = 0; index < _problem.Controls.Count; index++)
        {
            var control = _problem.Controls[index];
            double byVoltage = control.Kind == ControlKind.Susceptance ? -2 * Voltage(control.Bus) : 0;
            double price = lambda[(2 * control.Bus) + 1];
            if (byVoltage != 0)
            {
                curvatures[(2 * control.Bus) + 1] -= 2 * _x[FirstControl + index] * price;
                _matrix.AddShunt(control.Bus, 0, byVoltage * _x[FirstControl + index]);
            }

            if (control.Kind != ControlKind.SeriesReactance)
            {
                // A link's power leaves its other bus.
                _matrix.AddControl(index, Vector256.Create(0, byVoltage * price, -control.P, -ReactiveFactor(control)), Vector256.Create(0.0, 0, 1, 0));
            }
        }

        foreach (ref readonly var reactance in CollectionsMarshal.AsSpan(_reactances))
        {
            var (diagonal, atFrom, atTo) = reactance.Column(_branches[reactance.Position], Prices(_branches[reactance.Position].Branch, lambda), z, weights);
            curvatures[FirstControl + reactance.Control] += diagonal;
            _matrix.AddControl(reactance.Control, atTo, atFrom);
        }

        for (int bus = 0; bus < _phases.Length; bus++)
        {
            curvatures[(2 * bus) + 1] += ShuntCurvature(bus, lambda);
            _matrix.AddShunt(bus, 2 * Voltage(bus) * _network.Shunts[bus].Real, -2 * Voltage(bus) * _problem.Susceptance[bus]);
        }

        foreach (ref var terms in Terms)
        {
            _matrix.AddBranch(terms.Branch, terms.Power, CurvatureOf(terms, lambda, z, weights));
        }

        return _matrix.Factor();
    }

    public void Solve(Span<double> primal, Span<double> dual) => _matrix.Solve(primal, dual);

    public double TrustedShare(ReadOnlySpan<double> step)
    {
        double largest = LongestAngleStep;
        foreach (ref var terms in Terms)
        {
            largest = double.MaxNative(largest, Math.Abs(step[2 * terms.Branch.From] - step[2 * terms.Branch.To]));
        }

        return LongestAngleStep / largest;
    }

    private static Vector256<double> Prices(AcBranch branch, ReadOnlySpan<double> lambda) =>
        Vector256.Create(Vector128.Create(lambda.Slice(2 * branch.From, 2)), Vector128.Create(lambda.Slice(2 * branch.To, 2)));

    private double Voltage(int bus) => _x[(2 * bus) + 1];

    private double ReactiveFactor(in Control control) => control.Kind == ControlKind.Susceptance ? Voltage(control.Bus) * Voltage(control.Bus) : control.Q;

    private double ShuntCurvature(int bus, ReadOnlySpan<double> lambda) => 2 * ((_network.Shunts[bus].Real * lambda[2 * bus]) - (_problem.Susceptance[bus] * lambda[(2 * bus) + 1]));

    private void AddBounds(int variable, double lower, double upper)
    {
        _bounds.Add(new Bound(variable, -1, lower));
        if (double.IsFinite(upper))
        {
            _bounds.Add(new Bound(variable, 1, upper));
        }
    }

    private void EvaluateBranch(ref BranchTerms terms, Span<double> g, Span<double> h)
    {
        var (from, to) = (terms.Branch.From, terms.Branch.To);
        var (cos, sin) = terms.Branch.Phase(_phases);
        terms.Power = terms.Branch.Power.At(Voltage(from), Voltage(to), cos, sin);
        var power = terms.Power.Value;
        terms.Branch.AddTo(g, power);
        if (terms.LimitCount == 1)
        {
            terms.Current = terms.Branch.SeriesCurrentSquared.At(Voltage(from), Voltage(to), cos, sin);
            h[terms.FirstLimit] = (terms.Current.Value[0] * terms.PerLimitSquared) - 1;
            terms.FirstSlope = terms.Current.Slope(Vector256.CreateScalar(terms.PerLimitSquared));
        }
        else if (terms.LimitCount == 2)
        {
            var scaled = power * terms.PerLimitSquared;
            h[terms.FirstLimit] = VectorMath.Sum(scaled * power * FromEnd) - 1;
            h[terms.FirstLimit + 1] = VectorMath.Sum(scaled * power * ToEnd) - 1;
            (terms.FirstSlope, terms.SecondSlope) = (terms.Power.Slope(scaled * FromEnd * 2), terms.Power.Slope(scaled * ToEnd * 2));
        }
    }

    private BranchCurvature CurvatureOf(in BranchTerms terms, ReadOnlySpan<double> lambda, ReadOnlySpan<double> z, ReadOnlySpan<double> weights)
    {
        var branch = terms.Branch;
        var (fromPu, toPu, row) = (Voltage(branch.From), Voltage(branch.To), terms.FirstLimit);

        // The Hessian of P² + Q² is 2 (P ∇²P + Q ∇²Q + ∇P ∇Pᵀ + ∇Q ∇Qᵀ).
        var limitPrices = terms.LimitCount == 2 ? ((FromEnd * z[row]) + (ToEnd * z[row + 1])) * (2 * terms.PerLimitSquared) : default;
        var curvature = branch.Power.Curvature(terms.Power, fromPu, toPu, Prices(branch, lambda) + (limitPrices * terms.Power.Value));
        if (terms.LimitCount == 1)
        {
            curvature.Add(branch.SeriesCurrentSquared.Curvature(terms.Current, fromPu, toPu, Vector256.CreateScalar(z[row] * terms.PerLimitSquared)));
            curvature.AddOuter(weights[row], terms.FirstSlope);
        }
        else if (terms.LimitCount == 2)
        {
            curvature.AddOuter(limitPrices, terms.Power);
            curvature.AddOuter(weights[row], terms.FirstSlope);
            curvature.AddOuter(weights[row + 1], terms.SecondSlope);
        }

        return curvature;
    }

    /// <summary>Sign × (variable − limit) ≤ 0.</summary>
    private readonly record struct Bound(int Variable, double Sign, double Limit);
}
