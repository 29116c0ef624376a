using MathNet.Numerics.LinearAlgebra;

namespace Adequa.Tests;

public class Block4Tests
{
    [Fact]
    public void The_inverse_and_the_inertia_are_those_of_a_dense_library() => Expect.ForAll(500, random =>
    {
        // Zeros on the diagonal call for pivots of two rows.
        var upper = Matrix<double>.Build.Dense(4, 4, (row, column) => row > column || (row == column && random.Next(2) == 0) ? 0 : random.NextDouble() - 0.5);
        var matrix = upper + upper.Transpose();
        var block = default(Block4);
        matrix.ToRowMajorArray().CopyTo(block.Entries);
        Assert.Equal(matrix.Evd(Symmetricity.Symmetric).EigenValues.Count(value => value.Real < 0), block.InvertSymmetric());
        Assert.InRange((Matrix<double>.Build.Dense(4, 4, block.Entries.ToArray()) * matrix - Matrix<double>.Build.DenseIdentity(4)).InfinityNorm(), 0, 1e-9);
    });
}
