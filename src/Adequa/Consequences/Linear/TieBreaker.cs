namespace Adequa;

/// <summary>
/// Among all dispatches of least cost, finds the one whose largest shed fraction is least, then the next largest,
/// and so on. That answer is unique, so bus results depend on neither row order nor solver history.
/// </summary>
/// <remarks>
/// A common cap t on the undecided fractions is a change of bounds alone. While the cap is too tight, the simplex
/// proves so by an inequality that is linear in t, and t moves to where that inequality just holds (Newton's method
/// on a convex function). Once feasible, the last inequality is tight, which decides every variable in it.
/// </remarks>
/// <param name="simplex">At an optimum. Its first columns are the served loads.</param>
/// <param name="loadMw">The present size of each of those loads.</param>
internal sealed class TieBreaker(DualSimplex simplex, double[] loadMw)
{
    private const int MostNewtonSteps = 500;

    private readonly List<int> _undecided = [];
    private readonly List<int> _proof = [];

    /// <summary>False if the arithmetic broke down.</summary>
    public bool Settle(Func<Topology, SimplexStatus> solve, Topology topology)
    {
        // A variable with a price has the same value in every optimum; the rest move at no cost.
        for (int variable = 0; variable < simplex.VariableCount; variable++)
        {
            if (simplex.ReducedCost(variable) != 0)
            {
                Fix(variable);
            }
        }

        while (FindUndecidedLoads())
        {
            if (!CapUndecidedLoads(solve, topology))
            {
                return false;
            }

            if (_proof.Count == 0)
            {
                return true;
            }

            foreach (int variable in _proof)
            {
                Fix(variable);
            }
        }

        return true;
    }

    /// <summary>False if no load can move any more.</summary>
    private bool FindUndecidedLoads()
    {
        _undecided.Clear();
        bool canMove = false;
        for (int load = 0; load < loadMw.Length; load++)
        {
            if (simplex.Lower[load] < simplex.Upper[load])
            {
                _undecided.Add(load);
                canMove = canMove || simplex.MayVaryAtOptimum(load);
            }
        }

        return canMove;
    }

    private bool CapUndecidedLoads(Func<Topology, SimplexStatus> solve, Topology topology)
    {
        _proof.Clear();
        double cap = 0;
        for (int step = 0; step < MostNewtonSteps; step++)
        {
            foreach (int load in _undecided)
            {
                simplex.Lower[load] = (1 - cap) * loadMw[load];
            }

            var status = solve(topology);
            if (status != SimplexStatus.Infeasible)
            {
                return status == SimplexStatus.Optimal;
            }

            double reliefMw = 0;
            foreach (int load in _undecided)
            {
                reliefMw += Math.Max(0, -simplex.ProofCoefficient(load)) * loadMw[load];
            }

            if (reliefMw == 0 || cap == 1)
            {
                return false;
            }

            cap = Math.Min(1, cap + (simplex.Infeasibility / reliefMw));
            _proof.Clear();
            for (int variable = 0; variable < simplex.VariableCount; variable++)
            {
                if (simplex.ProofCoefficient(variable) != 0)
                {
                    _proof.Add(variable);
                }
            }
        }

        return false;
    }

    private void Fix(int variable) => simplex.Lower[variable] = simplex.Upper[variable] = simplex.Values[variable];
}
