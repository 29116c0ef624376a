using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Adequa;

/// <summary>A 4 × 4 matrix, one vector for each row.</summary>
[InlineArray(4)]
internal struct Block4
{
    private Vector256<double> _row;

    [System.Diagnostics.CodeAnalysis.UnscopedRef]
    public Span<double> Entries => MemoryMarshal.CreateSpan(ref Unsafe.As<Vector256<double>, double>(ref _row), 16);

    /// <summary>The transpose times a vector: the rows, weighted by its entries.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Vector256<double> Combine(double first, double second, double third, double fourth) =>
        ((this[0] * first) + (this[1] * second)) + ((this[2] * third) + (this[3] * fourth));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Vector256<double> Combine(Vector256<double> weights) => Combine(weights[0], weights[1], weights[2], weights[3]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Vector256<double> Times(Vector256<double> vector) =>
        Vector256.Create(VectorMath.Sum(this[0] * vector), VectorMath.Sum(this[1] * vector), VectorMath.Sum(this[2] * vector), VectorMath.Sum(this[3] * vector));

    /// <summary>Adds column × rowᵀ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddOuter(Vector256<double> column, Vector256<double> row)
    {
        this[0] += row * column[0];
        this[1] += row * column[1];
        this[2] += row * column[2];
        this[3] += row * column[3];
    }

    /// <summary>Subtracts leftᵀ × right.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SubtractProduct(ref Block4 left, in Block4 right)
    {
        var entries = left.Entries;
        this[0] -= right.Combine(entries[0], entries[4], entries[8], entries[12]);
        this[1] -= right.Combine(entries[1], entries[5], entries[9], entries[13]);
        this[2] -= right.Combine(entries[2], entries[6], entries[10], entries[14]);
        this[3] -= right.Combine(entries[3], entries[7], entries[11], entries[15]);
    }

    /// <summary>
    /// Inverts a symmetric block in place, and returns how many of its eigenvalues are negative, or -1 if it is singular.
    /// Gauss-Jordan steps take pivots of one or two rows by the rule of Bunch and Parlett (1971).
    /// </summary>
    public int InvertSymmetric()
    {
        const double DiagonalPreference = 0.64;
        var entries = Entries;
        int negatives = 0;
        for (int remaining = 0b1111; remaining != 0;)
        {
            int single = 0, first = 0, second = 0;
            double largestDiagonal = 0, largestOther = 0;
            for (int row = 0; row < 4; row++)
            {
                for (int column = row; column < 4 && ((remaining >> row) & 1) != 0; column++)
                {
                    double size = ((remaining >> column) & 1) * Math.Abs(entries[(4 * row) + column]);
                    if (column == row && size > largestDiagonal)
                    {
                        (single, largestDiagonal) = (row, size);
                    }
                    else if (column != row && size > largestOther)
                    {
                        (first, second, largestOther) = (row, column, size);
                    }
                }
            }

            if (largestDiagonal > DiagonalPreference * largestOther)
            {
                negatives += entries[5 * single] < 0 ? 1 : 0;
                Swap(single, single);
                remaining &= ~(1 << single);
            }
            else if (largestOther > 0)
            {
                // Such a pair has one eigenvalue of each sign. Its two steps leave its rows and columns swapped.
                negatives++;
                Swap(first, second);
                Swap(second, first);
                (this[first], this[second]) = (this[second], this[first]);
                for (int start = 0; start < 16; start += 4)
                {
                    (entries[start + first], entries[start + second]) = (entries[start + second], entries[start + first]);
                }

                remaining &= ~((1 << first) | (1 << second));
            }
            else
            {
                return -1;
            }
        }

        return negatives;
    }

    /// <summary>In y = M x, makes one y an input and one x an output.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Swap(int row, int column)
    {
        var entries = Entries;
        var isColumn = Vector256.Equals(Vector256.Create(0.0, 1, 2, 3), Vector256.Create((double)column));
        double inverse = 1 / entries[(4 * row) + column];
        var pivotRow = Vector256.ConditionalSelect(isColumn, Vector256.Create(inverse), this[row] * -inverse);
        for (int other = 0; other < 4; other++)
        {
            this[other] = Vector256.AndNot(this[other], isColumn) + (pivotRow * entries[(4 * other) + column]);
        }

        this[row] = pivotRow;
    }
}
