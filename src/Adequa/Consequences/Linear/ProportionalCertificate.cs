using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Adequa;

/// <summary>
/// For one topology: the most load that units can share in proportion to their capacity with no line overloaded.
/// With G the angles across lines when all available capacity C runs, and D those per MW of load, serving L
/// gives angles L (G / C − D). Each line's room thus bounds L.
/// </summary>
internal sealed class ProportionalCertificate
{
    private readonly (int Line, double[] Response)[] _updates;
    private readonly LineGroup[] _groups;

    public ProportionalCertificate(ProportionalAngles angles, LinearNetwork network, Topology topology)
    {
        _updates = [.. topology.LineUpdates.Select(update => (update.Line, network.Across(update.Response)))];
        double[] centre = Updated(angles.LoadCentre, network.NewLineVector());
        double[] radius = [.. angles.LoadRadius];
        foreach (var (line, response) in _updates)
        {
            VectorMath.AddScaled(radius, angles.LoadRadius[line], [.. response.Select(Math.Abs)]);
        }

        double[] perRoomUp = network.NewLineVector();
        double[] perRoomDown = network.NewLineVector();
        foreach (var (index, line) in network.Lines.Index().Where(line => !topology.IsOut(line.Index)))
        {
            double loopMw = Math.Sign(line.Susceptance) * topology.LoopFlowsMw[index];
            perRoomUp[index] = Math.Abs(line.Susceptance) / (line.LimitMw - loopMw);
            perRoomDown[index] = Math.Abs(line.Susceptance) / (line.LimitMw + loopMw);
        }

        _groups = new LineGroup[VectorMath.Vectors(centre).Length];
        for (int group = 0; group < _groups.Length; group++)
        {
            var (middle, spread) = (VectorMath.Vectors(centre)[group], VectorMath.Vectors(radius)[group]);
            _groups[group] = new LineGroup(middle - spread, middle + spread, VectorMath.Vectors(perRoomUp)[group], VectorMath.Vectors(perRoomDown)[group]);
        }
    }

    public long Size => (_updates.Length + 4L) * 4 * _groups.Length;

    /// <param name="capacityAngles">G in the factored network.</param>
    /// <param name="capacityMw">C.</param>
    /// <param name="scratch">A line vector to overwrite.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double CertifiedLoadMw(double[] capacityAngles, double capacityMw, double[] scratch)
    {
        var groups = _groups;
        var angles = VectorMath.Vectors(_updates.Length == 0 ? capacityAngles : Updated(capacityAngles, scratch))[..groups.Length];
        var capacity = Vector256.Create(capacityMw);

        // The share of its room that each line takes at L = C, or 1 if capacity is the tighter limit.
        var up = Vector256<double>.One;
        var down = Vector256<double>.One;
        for (int index = 0; index < groups.Length; index++)
        {
            ref readonly var group = ref groups[index];
            up = Vector256.MaxNative(up, (angles[index] - (capacity * group.LoadLow)) * group.PerRoomUp);
            down = Vector256.MaxNative(down, ((capacity * group.LoadHigh) - angles[index]) * group.PerRoomDown);
        }

        up = Vector256.MaxNative(up, down);
        var halves = Vector128.MaxNative(up.GetLower(), up.GetUpper());
        return capacityMw / double.MaxNative(halves[0], halves[1]);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private double[] Updated(double[] factored, double[] target)
    {
        factored.CopyTo(target, 0);
        foreach (var (line, response) in _updates)
        {
            VectorMath.AddScaled(target, -factored[line], response);
        }

        return target;
    }

    private readonly record struct LineGroup(Vector256<double> LoadLow, Vector256<double> LoadHigh, Vector256<double> PerRoomUp, Vector256<double> PerRoomDown);
}
