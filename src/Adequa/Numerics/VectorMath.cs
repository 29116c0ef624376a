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

    /// <summary>The same for four sources, in one pass.</summary>
    public static void AddScaled(double[] target, (double Factor, double[] Source) first, (double Factor, double[] Source) second, (double Factor, double[] Source) third, (double Factor, double[] Source) fourth)
    {
        var targets = Vectors(target);
        var firsts = Vectors(first.Source)[..targets.Length];
        var seconds = Vectors(second.Source)[..targets.Length];
        var thirds = Vectors(third.Source)[..targets.Length];
        var fourths = Vectors(fourth.Source)[..targets.Length];
        var (one, two, three, four) = (Vector256.Create(first.Factor), Vector256.Create(second.Factor), Vector256.Create(third.Factor), Vector256.Create(fourth.Factor));
        for (int index = 0; index < targets.Length; index++)
        {
            targets[index] += (one * firsts[index]) + (two * seconds[index]) + ((three * thirds[index]) + (four * fourths[index]));
        }
    }

    /// <summary>Adds values to the sums of their groups, run by run, since most buses lie in one island.</summary>
    public static void AddByGroup(double[] sums, int[] groupOf, ReadOnlySpan<double> values)
    {
        for (int first = 0, end; first < groupOf.Length; first = end)
        {
            end = EndOfRun(groupOf, first);
            sums[groupOf[first]] += Total(values[first..end]);
        }
    }

    /// <summary>The first position after <paramref name="first"/> that is of another group, or the length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int EndOfRun(int[] groupOf, int first) => groupOf.AsSpan(first).IndexOfAnyExcept(groupOf[first]) is >= 0 and int length ? first + length : groupOf.Length;

    /// <summary>The first value that is not plain zero, or -1. The runtime searches integers by vectors, and doubles one by one.</summary>
    public static int FirstNonzero(ReadOnlySpan<double> values) => MemoryMarshal.Cast<double, long>(values).IndexOfAnyExcept(0);

    /// <summary>The sum of any number of values, in four lanes.</summary>
    public static double Total(ReadOnlySpan<double> values)
    {
        var lanes = Vector256<double>.Zero;
        foreach (var vector in MemoryMarshal.Cast<double, Vector256<double>>(values))
        {
            lanes += vector;
        }

        double total = Sum(lanes);
        foreach (double value in values[(values.Length / Lanes * Lanes)..])
        {
            total += value;
        }

        return total;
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
