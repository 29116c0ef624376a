using System.Runtime.Intrinsics;

namespace Adequa;

/// <summary>
/// Sparse L D Lᵀ of a symmetric, indefinite matrix of 4 × 4 blocks on a fixed pattern, such as the Newton system of an
/// optimal power flow. Pivoting is within blocks only. It allocates nothing.
/// </summary>
internal sealed class BlockLdl(EliminationPlan plan)
{
    // Each edge's block times the inverse of its pivot.
    private readonly Block4[] _scaled = new Block4[plan.LaterNode.Length];

    public Block4[] Diagonal { get; } = new Block4[plan.Order.Length];

    /// <summary>By edge: the block in the row of its earlier node.</summary>
    public Block4[] Upper { get; } = new Block4[plan.LaterNode.Length];

    public void Clear()
    {
        Array.Clear(Diagonal);
        Array.Clear(Upper);
    }

    /// <summary>Factors in place, and returns how many eigenvalues are negative, or -1 if a pivot is singular.</summary>
    public int Factor()
    {
        var (starts, later, updated) = (plan.EdgeStarts, plan.LaterNode, plan.UpdatedEdges);
        int update = 0;
        int negatives = 0;
        for (int step = 0; step < plan.Order.Length; step++)
        {
            ref var pivot = ref Diagonal[plan.Order[step]];
            int count = pivot.InvertSymmetric();
            if (count < 0)
            {
                return -1;
            }

            negatives += count;
            int end = starts[step + 1];
            for (int edge = starts[step]; edge < end; edge++)
            {
                for (int row = 0; row < 4; row++)
                {
                    _scaled[edge][row] = Upper[edge].Combine(pivot[row]);
                }
            }

            for (int first = starts[step]; first < end; first++)
            {
                Diagonal[later[first]].SubtractProduct(ref Upper[first], _scaled[first]);
                for (int second = first + 1; second < end; second++)
                {
                    Upper[updated[update++]].SubtractProduct(ref Upper[first], _scaled[second]);
                }
            }
        }

        return negatives;
    }

    /// <summary>Replaces the right side, one vector for each node, by the solution.</summary>
    public void Solve(Span<Vector256<double>> values)
    {
        var (order, starts, later) = (plan.Order, plan.EdgeStarts, plan.LaterNode);
        for (int step = 0; step < order.Length; step++)
        {
            var value = values[order[step]];
            for (int edge = starts[step]; edge < starts[step + 1]; edge++)
            {
                values[later[edge]] -= _scaled[edge].Combine(value);
            }
        }

        for (int step = order.Length - 1; step >= 0; step--)
        {
            var value = Diagonal[order[step]].Times(values[order[step]]);
            for (int edge = starts[step]; edge < starts[step + 1]; edge++)
            {
                value -= _scaled[edge].Times(values[later[edge]]);
            }

            values[order[step]] = value;
        }
    }
}
