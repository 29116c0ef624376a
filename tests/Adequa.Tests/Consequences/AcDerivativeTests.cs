namespace Adequa.Tests;

/// <summary>The program's derivatives against central differences of its values.</summary>
public class AcDerivativeTests
{
    private const double Step = 1e-6;

    [Fact]
    public void Gradients_and_Newton_steps_agree_with_finite_differences()
    {
        int factored = 0;
        Expect.ForAll(300, random =>
        {
            var prepared = new PreparedStudy(PlainAc.WithSeriesCompensators(random, PlainAc.RandomStudy(random)), StudyPurpose.State);
            var model = prepared.CreateAcModel();
            var state = new AcState(model);
            state.SetEquipment([.. prepared.Grid.Elements.Select(_ => 1.0)], []);
            state.SetLoad(0, 1);
            var optimiser = new AcOptimiser(model, state);
            optimiser.Begin();
            optimiser.Build(penalty: 10);
            var (program, problem) = (optimiser.Program, optimiser.Problem);
            bool IsFree(int variable) => variable >= program.FirstControl || (problem.IsEnergised[variable / 2] && (variable % 2 == 1 || !problem.IsReference[variable / 2]));
            double[] Draw(int count, double centre, double spread) => [.. Enumerable.Range(0, count).Select(_ => centre + (spread * (random.NextDouble() - 0.5)))];
            double[] x = [.. Draw(program.VariableCount, 0, 0.2).Select((value, index) => index < program.FirstControl && index % 2 == 1 ? 1 + value : value)];
            problem.SeriesControls.ForEach(control => x[program.FirstControl + control] = double.Lerp(problem.Controls[control].Lower, problem.Controls[control].Upper, random.NextDouble()));
            double[] direction = [.. Draw(x.Length, 0, 2).Select((value, index) => IsFree(index) ? value : 0)];
            var (lambda, z, weights) = (Draw(program.EqualityCount, 0, 1), Draw(program.InequalityCount, 0.5, 1), Draw(program.InequalityCount, 5, 5));

            // f, then g, then h, then the gradient of the Lagrangian.
            double[] At(double[] along, double share)
            {
                var (g, h, gradient) = (new double[lambda.Length], new double[z.Length], new double[x.Length]);
                double f = program.Evaluate([.. x.Zip(along, (value, change) => value + (share * change))], g, h);
                program.Gradient(lambda, z, gradient);
                return [f, .. g, .. h, .. gradient];
            }

            (double F, double[] G, double[] H, double[] Gradient) Slope(double[] along)
            {
                double[] slope = [.. At(along, Step).Zip(At(along, -Step), (ahead, behind) => (ahead - behind) / (2 * Step))];
                At(along, 0);
                return (slope[0], slope[1..(1 + lambda.Length)], slope[(1 + lambda.Length)..^x.Length], slope[^x.Length..]);
            }

            // Far beyond a limit its slope is huge, and a full weight on its square would leave the solve no digits.
            weights = [.. weights.Zip(At(direction, 0)[(1 + lambda.Length)..], (weight, excess) => weight / (1 + Math.Max(0, excess)))];
            var slope = Slope(direction);
            AssertClose([slope.F + Dot(lambda, slope.G) + Dot(z, slope.H)], [Dot(At(direction, 0)[^x.Length..], direction)]);
            var change = new double[z.Length];
            program.InequalityChange(direction, change);
            AssertClose(slope.H, change);

            // A Newton step, multiplied by the Newton matrix as differences give it, must return its right side.
            const double Shift = 100;
            if (program.Factor(lambda, z, weights, Shift))
            {
                double[] balances = [.. Draw(lambda.Length, 0, 1).Select((value, row) => problem.IsEnergised[row / 2] ? value : 0)];
                double[] dx = [.. direction], dLambda = [.. balances];
                program.Solve(dx, dLambda);
                double size = 1 + dx.Max(Math.Abs);
                slope = Slope([.. dx.Select(value => value / size)]);
                var (withPrices, without) = (new double[x.Length], new double[x.Length]);
                program.InequalityChange(dx, change);
                program.Gradient(dLambda, [.. weights.Zip(change, (weight, value) => weight * value)], withPrices);
                program.Gradient(new double[lambda.Length], new double[z.Length], without);
                AssertClose(balances, [.. slope.G.Select(value => value * size)], 1e-5);
                AssertClose(
                    [.. x.Select((_, index) => IsFree(index) ? direction[index] - (Shift * dx[index]) - withPrices[index] + without[index] : 0)],
                    [.. slope.Gradient.Select((value, index) => IsFree(index) ? value * size : 0)],
                    1e-3);
                factored++;
            }
        });
        Assert.True(factored > 200, $"{factored} factored");
    }

    private static double Dot(double[] left, double[] right) => left.Zip(right, (first, second) => first * second).Sum();

    private static void AssertClose(double[] expected, double[] actual, double share = 1e-6) =>
        Assert.All(expected.Zip(actual), pair => Assert.Equal(pair.First, pair.Second, share * (1 + expected.Max(Math.Abs))));
}
