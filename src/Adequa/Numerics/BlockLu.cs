using System.Runtime.CompilerServices;

namespace Adequa;

/// <summary>The matrix [A B; C D].</summary>
internal record struct Block2(double A, double B, double C, double D)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Block2 operator *(in Block2 left, in Block2 right) => new(
        (left.A * right.A) + (left.B * right.C), (left.A * right.B) + (left.B * right.D), (left.C * right.A) + (left.D * right.C), (left.C * right.B) + (left.D * right.D));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Block2 operator +(in Block2 left, in Block2 right) => new(left.A + right.A, left.B + right.B, left.C + right.C, left.D + right.D);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Block2 operator -(in Block2 left, in Block2 right) => new(left.A - right.A, left.B - right.B, left.C - right.C, left.D - right.D);
}

/// <summary>
/// Sparse LU of a matrix of 2 × 2 blocks on a fixed pattern, such as a power-flow Jacobian. Whole blocks are the pivots,
/// which makes it as stable for resistive lines as for inductive ones. It allocates nothing.
/// </summary>
internal sealed class BlockLu(EliminationPlan plan)
{
    private readonly Block2[] _upper = new Block2[plan.LaterNode.Length];
    private readonly Block2[] _lower = new Block2[plan.LaterNode.Length];

    public Block2[] Diagonal { get; } = new Block2[plan.Order.Length];

    /// <summary>The block in the row of an edge's earlier node if forward, else in that of its later node.</summary>
    public ref Block2 OffDiagonal(int edge, bool isForward) => ref (isForward ? _upper : _lower)[edge];

    public void Clear()
    {
        Array.Clear(Diagonal);
        Array.Clear(_upper);
        Array.Clear(_lower);
    }

    /// <summary>Factors in place. A singular matrix gives solutions that are not finite.</summary>
    public void Factor()
    {
        var (starts, later, updated) = (plan.EdgeStarts, plan.LaterNode, plan.UpdatedEdges);
        int update = 0;
        for (int step = 0; step < plan.Order.Length; step++)
        {
            ref var pivot = ref Diagonal[plan.Order[step]];
            double scale = 1 / ((pivot.A * pivot.D) - (pivot.B * pivot.C));
            pivot = new Block2(pivot.D * scale, -pivot.B * scale, -pivot.C * scale, pivot.A * scale);
            int end = starts[step + 1];
            for (int edge = starts[step]; edge < end; edge++)
            {
                _lower[edge] *= pivot;
            }

            for (int first = starts[step]; first < end; first++)
            {
                Diagonal[later[first]] -= _lower[first] * _upper[first];
                for (int second = first + 1; second < end; second++, update++)
                {
                    _upper[updated[update]] -= _lower[first] * _upper[second];
                    _lower[updated[update]] -= _lower[second] * _upper[first];
                }
            }
        }
    }

    /// <summary>Replaces the right side, two numbers for each node, by the solution.</summary>
    public void Solve(Span<double> values)
    {
        var (order, starts, later) = (plan.Order, plan.EdgeStarts, plan.LaterNode);
        for (int step = 0; step < order.Length; step++)
        {
            var (x, y) = (values[2 * order[step]], values[(2 * order[step]) + 1]);
            for (int edge = starts[step]; edge < starts[step + 1]; edge++)
            {
                values[2 * later[edge]] -= (_lower[edge].A * x) + (_lower[edge].B * y);
                values[(2 * later[edge]) + 1] -= (_lower[edge].C * x) + (_lower[edge].D * y);
            }
        }

        for (int step = order.Length - 1; step >= 0; step--)
        {
            var (x, y) = (values[2 * order[step]], values[(2 * order[step]) + 1]);
            for (int edge = starts[step]; edge < starts[step + 1]; edge++)
            {
                var (laterX, laterY) = (values[2 * later[edge]], values[(2 * later[edge]) + 1]);
                x -= (_upper[edge].A * laterX) + (_upper[edge].B * laterY);
                y -= (_upper[edge].C * laterX) + (_upper[edge].D * laterY);
            }

            ref readonly var inverse = ref Diagonal[order[step]];
            values[2 * order[step]] = (inverse.A * x) + (inverse.B * y);
            values[(2 * order[step]) + 1] = (inverse.C * x) + (inverse.D * y);
        }
    }
}
