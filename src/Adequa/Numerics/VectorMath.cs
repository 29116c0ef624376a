using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Adequa;

/// <summary>
/// Kernels on arrays padded to whole vectors. The width is fixed at four lanes, not taken from the machine,
/// so that sums are added in one order everywhere.
/// </summary>
internal static class VectorMath
{
    private const int Lanes = 4;

    public static int Padded(int length) => (length + Lanes - 1) / Lanes * Lanes;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<Vector256<double>> Vectors(double[] values) => MemoryMarshal.Cast<double, Vector256<double>>(values.AsSpan());

    /// <summary>target += factor × source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(double[] target, double factor, double[] source)
    {
        var targets = Vectors(target);
        var sources = Vectors(source)[..targets.Length];
        var scale = Vector256.Create(factor);
        for (int index = 0; index < targets.Length; index++)
        {
            targets[index] += scale * sources[index];
        }
    }

    public static void Scale(double[] target, double factor)
    {
        foreach (ref var vector in Vectors(target))
        {
            vector *= factor;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(double[] left, double[] right)
    {
        var lefts = Vectors(left);
        var rights = Vectors(right)[..lefts.Length];
        var sum = Vector256<double>.Zero;
        for (int index = 0; index < lefts.Length; index++)
        {
            sum += lefts[index] * rights[index];
        }

        return Sum(sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Sum(Vector256<double> vector)
    {
        var halves = vector.GetLower() + vector.GetUpper();
        return halves[0] + halves[1];
    }
}
