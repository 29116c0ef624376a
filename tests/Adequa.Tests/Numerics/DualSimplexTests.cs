using Google.OrTools.LinearSolver;

namespace Adequa.Tests;

public class DualSimplexTests
{
    [Fact]
    public void It_agrees_with_GLOP_as_rows_are_added_and_bounds_move()
    {
        var outcomes = new List<SimplexStatus>();
        Expect.ForAll(400, random =>
        {
            // Small whole numbers and many zero costs make most vertices degenerate.
            int columns = random.Next(1, 30);
            double[] costs = [.. Enumerable.Range(0, columns).Select(_ => random.Pick(0, 0, 0, 1, -1, random.NextDouble()))];
            var simplex = new DualSimplex(costs);
            using var glop = Solver.CreateSolver("GLOP");
            Variable[] variables = glop.MakeNumVarArray(columns, 0, 0);
            LinearExpr Dot(double[] factors) => variables.Zip(factors, (variable, factor) => factor * variable).Aggregate((sum, term) => sum + term);
            glop.Minimize(Dot(costs));
            for (int round = 0; round < 12; round++)
            {
                foreach (int column in Enumerable.Range(0, columns).Where(_ => round == 0 || random.Next(4) == 0))
                {
                    variables[column].SetBounds(simplex.Lower[column] = random.Next(-3, 2), simplex.Upper[column] = simplex.Lower[column] + random.Next(0, 6));
                }

                double[] row = [.. costs.Select(_ => (double)random.Pick(0, 0, 1, -1, 2))];
                var (lower, upper) = (-random.Next(4), random.Next(4));
                simplex.AddRow(row, lower, upper);
                glop.Add(new RangeConstraint(Dot(row), lower, upper));

                outcomes.Add(simplex.Solve());
                Assert.Equal(glop.Solve() == Solver.ResultStatus.OPTIMAL ? SimplexStatus.Optimal : SimplexStatus.Infeasible, outcomes[^1]);
                if (outcomes[^1] == SimplexStatus.Optimal)
                {
                    Assert.Equal(glop.Objective().Value(), costs.Select((cost, column) => cost * simplex.Values[column]).Sum(), 1e-6);
                    Assert.InRange(simplex.RowValue(round), lower - 1e-7, upper + 1e-7);
                    Assert.Equal(0, simplex.DualityGap(), 1e-7);
                }
            }
        });
        Assert.All(new[] { SimplexStatus.Optimal, SimplexStatus.Infeasible }, status => Assert.True(outcomes.Count(outcome => outcome == status) > 500));
    }

    [Fact]
    public void The_duality_gap_exposes_a_point_that_is_not_optimal()
    {
        // Minimise -2x - y with x + y <= 3 and both in [0, 2]: the optimum (2, 1) costs -5, and (1, 1) costs -3.
        var simplex = new DualSimplex([-2, -1]);
        simplex.Upper[..2].Fill(2);
        simplex.AddRow([1, 1], 0, 3);
        Assert.Equal(SimplexStatus.Optimal, simplex.Solve());
        Assert.Equal([2, 1], simplex.Values[..2].ToArray());
        simplex.Values[0] = 1;
        Assert.Equal(2, simplex.DualityGap());
    }
}
