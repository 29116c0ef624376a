using System.Runtime.CompilerServices;

namespace Adequa;

/// <summary>
/// Covers exp(-x) with 256 layers of equal area (Marsaglia and Tsang 2000). A point that falls under the layer
/// above it, as 98 % do, is a sample without a logarithm being taken.
/// </summary>
internal static class ExponentialZiggurat
{
    private const int Layers = 256;
    private const double TailStart = 7.69711747013104972;

    /// <summary>The width of each layer from the bottom up, ending in 0.</summary>
    public static readonly double[] Widths = BuildWidths();

    private static readonly double[] Heights = [.. Widths.Select(width => Math.Exp(-width))];

    /// <summary>Finishes a draw that fell on a layer's overhang, with a side stream opened from fresh bits.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static double Edge(int layer, double x, ulong freshBits)
    {
        var side = new RandomStream(freshBits, 0);
        if (layer == 0)
        {
            return TailStart + side.NextExponential();
        }

        double height = Heights[layer] + (side.NextUniform() * (Heights[layer + 1] - Heights[layer]));
        return height < Math.Exp(-x) ? x : side.NextExponential();
    }

    private static double[] BuildWidths()
    {
        double area = (TailStart + 1) * Math.Exp(-TailStart);
        var widths = new double[Layers + 1];
        widths[0] = TailStart + 1;
        widths[1] = TailStart;
        for (int layer = 2; layer < Layers; layer++)
        {
            widths[layer] = -Math.Log((area / widths[layer - 1]) + Math.Exp(-widths[layer - 1]));
        }

        return widths;
    }
}
