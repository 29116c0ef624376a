using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Adequa.Benchmarks;

/// <summary>
/// An <see cref="AcProblem"/> as Ipopt is usually given it, through its C interface: bounds as bounds, sparse exact
/// derivatives from Adequa's own branch formulas, and no fictitious power. It handles limits on apparent power.
/// Ipopt is not thread-safe, and can end the process, so it runs in a process of its own.
/// </summary>
internal sealed unsafe partial class IpoptProblem
{
    private const string Library = "libipopt.so.1";
    private const double Infinite = 1e20;

    private static IpoptProblem? _present;

    private readonly AcProblem _problem;
    private readonly int _firstControl;
    private readonly AcBranch[] _branches;
    private readonly BranchPoint[] _points;
    private readonly int _rowCount;
    private int* _rows;
    private int* _columns;
    private double* _values;
    private int _entry;

    public IpoptProblem(AcProblem problem)
    {
        (_problem, _firstControl) = (problem, 2 * problem.Network.BusCount);
        _branches = [.. problem.Branches.Select(branch => problem.Network.Branches[branch])];
        _points = new BranchPoint[_branches.Length];
        _rowCount = _firstControl + (2 * _branches.Length);
    }

    public static bool IsInstalled => NativeLibrary.TryLoad(Library, out _);

    private static IpoptProblem Present => _present ?? throw new InvalidOperationException("No solve is under way.");

    /// <summary>The least cost, or NaN if Ipopt fails. It starts from x.</summary>
    public double Solve(double[] x, string barrierRule)
    {
        _present = this;
        var buses = Enumerable.Range(0, _problem.Network.BusCount);
        double[] lower = [.. buses.SelectMany(bus => new[] { _problem.IsReference[bus] ? 0 : -Infinite, _problem.VMin[bus] }), .. _problem.Controls.Select(control => control.Lower)];
        double[] upper = [.. buses.SelectMany(bus => new[] { _problem.IsReference[bus] ? 0 : Infinite, _problem.VMax[bus] }), .. _problem.Controls.Select(control => control.Upper)];
        double[] rowLower = [.. new double[_firstControl], .. Enumerable.Repeat(-Infinite, 2 * _branches.Length)];
        double[] rowUpper = [.. new double[_firstControl], .. _branches.SelectMany(branch => Enumerable.Repeat(branch.LimitPu * branch.LimitPu, 2))];
        int jacobianCount = _firstControl + (2 * _problem.Controls.Count) + (24 * _branches.Length);
        nint ipopt = CreateIpoptProblem(
            lower.Length, lower, upper, _rowCount, rowLower, rowUpper, jacobianCount, (_firstControl / 2) + (10 * _branches.Length), 0, &Objective, &Rows, &Gradient, &Jacobian, &Hessian);
        _ = AddIpoptIntOption(ipopt, "print_level", 0) + AddIpoptStrOption(ipopt, "sb", "yes") + AddIpoptStrOption(ipopt, "mu_strategy", barrierRule)
            + AddIpoptNumOption(ipopt, "tol", 1e-6) + AddIpoptIntOption(ipopt, "min_refinement_steps", 0) + AddIpoptIntOption(ipopt, "mumps_scaling", 0);
        int status = IpoptSolve(ipopt, x, null, out double cost, null, null, null, 0);
        FreeIpoptProblem(ipopt);
        return status is 0 or 1 ? cost : double.NaN;
    }

    [UnmanagedCallersOnly]
    private static int Objective(int count, double* x, int isNew, double* cost, nint data)
    {
        Present.Update(x, isNew);
        *cost = 0;
        for (int index = Present._firstControl; index < count; index++)
        {
            *cost += Present._problem.Controls[index - Present._firstControl].Cost * x[index];
        }

        return 1;
    }

    [UnmanagedCallersOnly]
    private static int Gradient(int count, double* x, int isNew, double* gradient, nint data)
    {
        Present.Update(x, isNew);
        for (int index = 0; index < count; index++)
        {
            gradient[index] = index < Present._firstControl ? 0 : Present._problem.Controls[index - Present._firstControl].Cost;
        }

        return 1;
    }

    [UnmanagedCallersOnly]
    private static int Rows(int count, double* x, int isNew, int rowCount, double* rows, nint data)
    {
        Present.Update(x, isNew);
        Present.WriteRows(x, rows);
        return 1;
    }

    [UnmanagedCallersOnly]
    private static int Jacobian(int count, double* x, int isNew, int rowCount, int entries, int* rows, int* columns, double* values, nint data)
    {
        Present.Begin(x, isNew, rows, columns, values);
        Present.WriteJacobian(x);
        return 1;
    }

    [UnmanagedCallersOnly]
    private static int Hessian(int count, double* x, int isNew, double factor, int rowCount, double* prices, int isNewPrices, int entries, int* rows, int* columns, double* values, nint data)
    {
        Present.Begin(x, isNew, rows, columns, values);
        Present.WriteHessian(x, prices);
        return 1;
    }

    private void Update(double* x, int isNew)
    {
        for (int index = 0; index < _branches.Length && isNew != 0 && x is not null; index++)
        {
            var branch = _branches[index];
            var (sin, cos) = Math.SinCos(x[2 * branch.From] - x[2 * branch.To]);
            _points[index] = branch.Power.At(x[(2 * branch.From) + 1], x[(2 * branch.To) + 1], cos, sin);
        }
    }

    private void Begin(double* x, int isNew, int* rows, int* columns, double* values)
    {
        Update(x, isNew);
        _rows = rows;
        _columns = columns;
        _values = values;
        _entry = 0;
    }

    // Ipopt asks first for the pattern, with no point, and later for the values. It sums repeated entries.
    private void Put(int row, int column, double value)
    {
        if (_values is null)
        {
            (_rows[_entry], _columns[_entry]) = (row, column);
        }
        else
        {
            _values[_entry] = value;
        }

        _entry++;
    }

    private static double At(double* values, int index) => values is null ? 0 : values[index];

    private static int BalanceRow(AcBranch branch, int quantity) => (2 * (quantity < 2 ? branch.From : branch.To)) + (quantity % 2);

    private void WriteRows(double* x, double* rows)
    {
        for (int bus = 0; bus < _firstControl / 2; bus++)
        {
            double squared = x[(2 * bus) + 1] * x[(2 * bus) + 1];
            rows[2 * bus] = _problem.Demand[2 * bus] + (_problem.Network.Shunts[bus].Real * squared);
            rows[(2 * bus) + 1] = _problem.Demand[(2 * bus) + 1] - (_problem.Susceptance[bus] * squared);
        }

        foreach (var (index, control) in _problem.Controls.Index())
        {
            rows[2 * control.Bus] -= control.P * x[_firstControl + index];
            rows[(2 * control.Bus) + 1] -= control.Q * x[_firstControl + index];
        }

        for (int index = 0; index < _branches.Length; index++)
        {
            var power = _points[index].Value;
            for (int quantity = 0; quantity < 4; quantity++)
            {
                rows[BalanceRow(_branches[index], quantity)] += power[quantity];
            }

            rows[_firstControl + (2 * index)] = (power[0] * power[0]) + (power[1] * power[1]);
            rows[_firstControl + (2 * index) + 1] = (power[2] * power[2]) + (power[3] * power[3]);
        }
    }

    private void WriteJacobian(double* x)
    {
        for (int bus = 0; bus < _firstControl / 2; bus++)
        {
            Put(2 * bus, (2 * bus) + 1, 2 * At(x, (2 * bus) + 1) * _problem.Network.Shunts[bus].Real);
            Put((2 * bus) + 1, (2 * bus) + 1, -2 * At(x, (2 * bus) + 1) * _problem.Susceptance[bus]);
        }

        foreach (var (index, control) in _problem.Controls.Index())
        {
            Put(2 * control.Bus, _firstControl + index, -control.P);
            Put((2 * control.Bus) + 1, _firstControl + index, -control.Q);
        }

        for (int index = 0; index < _branches.Length; index++)
        {
            var (branch, point) = (_branches[index], _points[index]);
            for (int quantity = 0; quantity < 4; quantity++)
            {
                PutSlope(BalanceRow(branch, quantity), branch, new BranchSlope(point.ByAngle[quantity], point.ByFrom[quantity], point.ByTo[quantity]));
            }

            PutSlope(_firstControl + (2 * index), branch, point.Slope(point.Value * Vector256.Create(2.0, 2, 0, 0)));
            PutSlope(_firstControl + (2 * index) + 1, branch, point.Slope(point.Value * Vector256.Create(0.0, 0, 2, 2)));
        }
    }

    private void PutSlope(int row, AcBranch branch, BranchSlope slope)
    {
        Put(row, 2 * branch.From, slope.Angle);
        Put(row, (2 * branch.From) + 1, slope.From);
        Put(row, 2 * branch.To, -slope.Angle);
        Put(row, (2 * branch.To) + 1, slope.To);
    }

    private void WriteHessian(double* x, double* prices)
    {
        for (int bus = 0; bus < _firstControl / 2; bus++)
        {
            Put((2 * bus) + 1, (2 * bus) + 1, 2 * ((_problem.Network.Shunts[bus].Real * At(prices, 2 * bus)) - (_problem.Susceptance[bus] * At(prices, (2 * bus) + 1))));
        }

        for (int index = 0; index < _branches.Length; index++)
        {
            var branch = _branches[index];
            var (from, to, row) = (2 * branch.From, 2 * branch.To, _firstControl + (2 * index));
            var limits = 2 * Vector256.Create(At(prices, row), At(prices, row), At(prices, row + 1), At(prices, row + 1));
            var balances = Vector256.Create(At(prices, from), At(prices, from + 1), At(prices, to), At(prices, to + 1));
            var second = branch.Power.Curvature(_points[index], At(x, from + 1), At(x, to + 1), balances + (limits * _points[index].Value));
            second.AddOuter(limits, _points[index]);
            ReadOnlySpan<(int First, int Second, double Value)> entries =
            [
                (from, from, second.AngleAngle), (to, to, second.AngleAngle), (from, to, -second.AngleAngle), (from, from + 1, second.AngleFrom), (from, to + 1, second.AngleTo),
                (to, from + 1, -second.AngleFrom), (to, to + 1, -second.AngleTo), (from + 1, from + 1, second.FromFrom), (from + 1, to + 1, second.FromTo), (to + 1, to + 1, second.ToTo),
            ];
            foreach (var entry in entries)
            {
                Put(Math.Max(entry.First, entry.Second), Math.Min(entry.First, entry.Second), entry.Value);
            }
        }
    }

    [LibraryImport(Library)]
    private static partial nint CreateIpoptProblem(
        int count, [In] double[] lower, [In] double[] upper, int rowCount, [In] double[] rowLower, [In] double[] rowUpper, int jacobianCount, int hessianCount, int firstIndex,
        delegate* unmanaged<int, double*, int, double*, nint, int> objective,
        delegate* unmanaged<int, double*, int, int, double*, nint, int> rows,
        delegate* unmanaged<int, double*, int, double*, nint, int> gradient,
        delegate* unmanaged<int, double*, int, int, int, int*, int*, double*, nint, int> jacobian,
        delegate* unmanaged<int, double*, int, double, int, double*, int, int, int*, int*, double*, nint, int> hessian);

    [LibraryImport(Library)]
    private static partial void FreeIpoptProblem(nint problem);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int AddIpoptStrOption(nint problem, string name, string value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int AddIpoptIntOption(nint problem, string name, int value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int AddIpoptNumOption(nint problem, string name, double value);

    [LibraryImport(Library)]
    private static partial int IpoptSolve(nint problem, [In, Out] double[] x, double* rows, out double cost, double* prices, double* lowerPrices, double* upperPrices, nint data);
}
