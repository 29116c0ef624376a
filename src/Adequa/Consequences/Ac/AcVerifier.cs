using System.Numerics;

namespace Adequa;

/// <summary>Checks an operating point against the circuit laws and every limit, sharing no formula with the optimiser.</summary>
internal sealed class AcVerifier(AcProblem problem)
{
    public const double TolerancePu = 1e-6;

    private readonly Complex[] _voltages = new Complex[problem.Network.BusCount];
    private readonly Complex[] _surplus = new Complex[problem.Network.BusCount];

    /// <summary>The largest mismatch or violation, with fictitious power left out.</summary>
    public double LargestError(ReadOnlySpan<double> x)
    {
        double error = 0;
        problem.Tune(x);
        for (int bus = 0; bus < _voltages.Length; bus++)
        {
            double magnitude = problem.IsEnergised[bus] ? x[(2 * bus) + 1] : 0;
            _voltages[bus] = Complex.FromPolarCoordinates(magnitude, x[2 * bus]);
            _surplus[bus] = -new Complex(problem.Demand[2 * bus], problem.Demand[(2 * bus) + 1]) - (new Complex(problem.Network.Shunts[bus].Real, -problem.Susceptance[bus]) * magnitude * magnitude);
            error = problem.IsEnergised[bus] ? Math.Max(error, Math.Max(problem.VMin[bus] - magnitude, magnitude - problem.VMax[bus])) : error;
        }

        int variable = 2 * _voltages.Length;
        foreach (var control in problem.Controls)
        {
            double value = control.Kind == ControlKind.Fictitious ? 0 : x[variable];
            double voltage = x[(2 * control.Bus) + 1];
            error = Math.Max(error, Math.Max(control.Lower - value, value - control.Upper));
            _surplus[control.Bus] += new Complex(control.P, control.Kind == ControlKind.Susceptance ? voltage * voltage : control.Q) * value;
            if (control.Kind == ControlKind.Link)
            {
                _surplus[problem.OtherBus(control)] -= value;
            }

            variable++;
        }

        foreach (int index in problem.Branches)
        {
            var branch = problem.BranchModels[index];
            var flow = branch.Flow(_voltages[branch.From], _voltages[branch.To]);
            _surplus[branch.From] -= flow.FromPower;
            _surplus[branch.To] -= flow.ToPower;
            error = Math.Max(error, flow.Size(problem.Limit) - branch.LimitPu);
        }

        foreach (var surplus in _surplus)
        {
            error = Math.Max(error, Math.Max(Math.Abs(surplus.Real), Math.Abs(surplus.Imaginary)));
        }

        return error;
    }
}
