using System.Runtime.CompilerServices;

namespace Adequa;

/// <summary>
/// A SplitMix64 generator (Steele, Lea and Flood 2014) whose start is a hash of seed, year and name.
/// Opening one costs two multiplications, so every component has its own in every year.
/// </summary>
internal struct RandomStream
{
    private const ulong GoldenGamma = 0x9E3779B97F4A7C15;
    private const double UnitStep = 1.0 / (1L << 53);

    private ulong _state;

    public RandomStream(ulong yearKey, ulong nameKey) => _state = Mix(yearKey ^ nameKey);

    public static ulong YearKey(long seed, long year) =>
        Mix(Mix((ulong)seed + GoldenGamma) + ((ulong)year * GoldenGamma));

    /// <summary>A hash that is the same in every process, unlike <see cref="string.GetHashCode()"/>.</summary>
    public static ulong NameKey(string name)
    {
        ulong key = 0;
        foreach (char letter in name)
        {
            key = Mix(key + GoldenGamma + letter);
        }

        return key;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong NextBits() => Mix(_state += GoldenGamma);

    /// <summary>Uniform on [0, 1).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NextUniform() => ToUniform(NextBits());

    /// <summary>Exponential with mean 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NextExponential()
    {
        ulong bits = NextBits();
        int layer = (byte)bits;
        double x = ToUniform(bits) * ExponentialZiggurat.Widths[layer];
        return x < ExponentialZiggurat.Widths[layer + 1] ? x : ExponentialZiggurat.Edge(layer, x, NextBits());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double ToUniform(ulong bits) => (long)(bits >> 11) * UnitStep;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
