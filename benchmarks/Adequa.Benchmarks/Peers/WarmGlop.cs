using Google.OrTools.LinearSolver;

namespace Adequa.Benchmarks;

/// <summary>GLOP at its best for re-solves: one model kept, presolve off, dual simplex.</summary>
internal sealed class WarmGlop : IDisposable
{
    private readonly AngleProgram _program;
    private readonly Solver _solver = Solver.CreateSolver("GLOP");
    private readonly MPSolverParameters _parameters = new();
    private readonly Variable[] _columns;
    private readonly Objective _objective;
    private readonly double[] _upper;

    public WarmGlop(AngleProgram program)
    {
        _program = program;
        _upper = new double[program.BoundedColumns];
        _columns = [.. Enumerable.Range(0, program.ColumnCount).Select(program.FirstBounds).Select(bounds => _solver.MakeNumVar(bounds.Lower, bounds.Upper, ""))];
        foreach (var (terms, lower, upper) in program.Rows)
        {
            var row = _solver.MakeConstraint(lower, upper);
            terms.ToList().ForEach(term => row.SetCoefficient(_columns[term.Key], term.Value));
        }

        _objective = _solver.Objective();
        Array.ForEach(_columns[..program.LoadColumns], column => _objective.SetCoefficient(column, -1));
        _parameters.SetIntegerParam(MPSolverParameters.IntegerParam.PRESOLVE, (int)MPSolverParameters.PresolveValues.PRESOLVE_OFF);
        _parameters.SetIntegerParam(MPSolverParameters.IntegerParam.LP_ALGORITHM, (int)MPSolverParameters.LpAlgorithmValues.DUAL);
    }

    public double ShedMw(BusData state)
    {
        for (int column = 0; column < _upper.Length; column++)
        {
            if (_program.UpperBound(column, state) is var upper && upper != _upper[column])
            {
                _columns[column].SetUb(_upper[column] = upper);
            }
        }

        return _solver.Solve(_parameters) == Solver.ResultStatus.OPTIMAL ? AngleProgram.ShedMw(state, -_objective.Value()) : double.NaN;
    }

    public void Dispose()
    {
        _parameters.Dispose();
        _solver.Dispose();
    }
}
