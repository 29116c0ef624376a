namespace Adequa;

/// <summary>Inverts the few rows of a low-rank update, whose entries are of order one.</summary>
internal static class DenseInverse
{
    private const double SmallestPivot = 1e-12;

    /// <summary>Gauss-Jordan elimination with row pivoting. It spoils the matrix, and gives null if that is singular.</summary>
    public static double[][]? Of(double[][] matrix)
    {
        int size = matrix.Length;
        var inverse = new double[size][];
        for (int row = 0; row < size; row++)
        {
            inverse[row] = new double[matrix[row].Length];
            inverse[row][row] = 1;
        }

        for (int column = 0; column < size; column++)
        {
            int best = column;
            for (int row = column + 1; row < size; row++)
            {
                best = Math.Abs(matrix[row][column]) > Math.Abs(matrix[best][column]) ? row : best;
            }

            (matrix[column], matrix[best]) = (matrix[best], matrix[column]);
            (inverse[column], inverse[best]) = (inverse[best], inverse[column]);
            double pivot = matrix[column][column];
            if (!(Math.Abs(pivot) > SmallestPivot))
            {
                return null;
            }

            VectorMath.Scale(matrix[column], 1 / pivot);
            VectorMath.Scale(inverse[column], 1 / pivot);
            for (int row = 0; row < size; row++)
            {
                double factor = row == column ? 0 : -matrix[row][column];
                VectorMath.AddScaled(matrix[row], factor, matrix[column]);
                VectorMath.AddScaled(inverse[row], factor, inverse[column]);
            }
        }

        return inverse;
    }
}
