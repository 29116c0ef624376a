using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Adequa;

/// <summary>
/// For the main island of one topology: how far a dispatch can be scaled up with no line overloaded.
/// With G the angles across lines when the dispatch gives C, and D those per MW of load, serving L
/// gives angles L (G / C − D). Each line's room thus bounds L.
/// </summary>
internal sealed class LineRooms
{
    private readonly double[] _loadLow;
    private readonly double[] _loadHigh;
    private readonly double[] _perRoomUp;
    private readonly double[] _perRoomDown;

    public LineRooms(ProportionalAngles angles, LinearNetwork network, Topology topology)
    {
        _loadLow = _loadHigh = topology.Update(angles.LoadCentre, angles.LoadShares, network.NewLineVector());
        if (angles.LoadRadius is { } factored && topology.UpdateRadius(factored) is var radius)
        {
            _loadHigh = [.. _loadLow];
            VectorMath.AddScaled(_loadLow, -1, radius);
            VectorMath.AddScaled(_loadHigh, 1, radius);
        }

        _perRoomUp = [.. angles.PerRoom];
        _perRoomDown = network.HasPhaseShifts ? [.. angles.PerRoom] : _perRoomUp;
        for (int index = 0; index < VectorMath.Vectors(_perRoomUp).Length && network.HasPhaseShifts; index++)
        {
            var loop = VectorMath.Vectors(topology.LoopFlowsMw)[index] * VectorMath.Vectors(angles.PerLimitMw)[index];
            VectorMath.Vectors(_perRoomUp)[index] /= Vector256<double>.One - loop;
            VectorMath.Vectors(_perRoomDown)[index] /= Vector256<double>.One + loop;
        }

        topology.ClearLinesOut(_perRoomUp);
        topology.ClearLinesOut(_perRoomDown);
        MainIsland = topology.Islands.OfBus[angles.SupplyBuses.FirstOrDefault()];
        if (topology.Islands != network.Islands)
        {
            (MainIsland, LoadShare, LoadedIslandsWithLines) = Divide(angles, network, topology);
            var others = new List<int>();
            for (int bus = 0; topology.Islands.OfBus.AsSpan(bus).IndexOfAnyExcept(MainIsland) is >= 0 and int skipped; bus++)
            {
                others.Add(bus += skipped);
            }

            (StrandedBuses, OtherLoadBuses) = ([.. others.Where(bus => angles.InstalledMw[bus] > 0)], [.. others.Where(bus => angles.LoadShares[bus] > 0)]);
        }
    }

    public int MainIsland { get; }

    /// <summary>Its share of the load.</summary>
    public double LoadShare { get; } = 1;

    /// <summary>The buses with capacity in other islands.</summary>
    public int[] StrandedBuses { get; } = [];

    /// <summary>Those with load there.</summary>
    public int[] OtherLoadBuses { get; } = [];

    /// <summary>The other islands whose flows could matter.</summary>
    public int[] LoadedIslandsWithLines { get; } = [];

    public long Size => 4L * _loadLow.Length;

    /// <summary>The most that any line takes of its room, or 1 if none is overloaded.</summary>
    /// <param name="dispatchAngles">G, in this topology.</param>
    /// <param name="loadMw">The load of the whole system that it serves.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double HighestLoading(double[] dispatchAngles, double loadMw)
    {
        var angles = VectorMath.Vectors(dispatchAngles);
        var low = VectorMath.Vectors(_loadLow)[..angles.Length];
        var high = VectorMath.Vectors(_loadHigh)[..angles.Length];
        var perRoomUp = VectorMath.Vectors(_perRoomUp)[..angles.Length];
        var perRoomDown = VectorMath.Vectors(_perRoomDown)[..angles.Length];
        var (load, up, down) = (Vector256.Create(loadMw), Vector256<double>.One, Vector256<double>.One);
        for (int index = 0; index < angles.Length; index++)
        {
            up = Vector256.MaxNative(up, (angles[index] - (load * low[index])) * perRoomUp[index]);
            down = Vector256.MaxNative(down, ((load * high[index]) - angles[index]) * perRoomDown[index]);
        }

        up = Vector256.MaxNative(up, down);
        var halves = Vector128.MaxNative(up.GetLower(), up.GetUpper());
        return double.MaxNative(halves[0], halves[1]);
    }

    /// <summary>The line that takes most of its room, and the angle that fills that room, with its sign.</summary>
    public (int Line, double Loading, double RoomAngle) Worst(double[] dispatchAngles, double loadMw)
    {
        (int Line, double Loading, double RoomAngle) worst = default;
        for (int line = 0; line < dispatchAngles.Length; line++)
        {
            var (up, down) = ((dispatchAngles[line] - (loadMw * _loadLow[line])) * _perRoomUp[line], ((loadMw * _loadHigh[line]) - dispatchAngles[line]) * _perRoomDown[line]);
            if (double.MaxNative(up, down) > worst.Loading)
            {
                worst = up > down ? (line, up, 1 / _perRoomUp[line]) : (line, down, -1 / _perRoomDown[line]);
            }
        }

        return worst;
    }

    /// <summary>Finds the island with most load, and leaves the lines of the others out.</summary>
    private (int, double, int[]) Divide(ProportionalAngles angles, LinearNetwork network, Topology topology)
    {
        int[] islandOf = topology.Islands.OfBus;
        var shares = new double[topology.Islands.Count];
        VectorMath.AddByGroup(shares, islandOf, angles.LoadShares);
        int main = Array.IndexOf(shares, shares.Max());
        var withLines = new HashSet<int>();
        for (int line = 0; line < network.Lines.Length; line++)
        {
            if (islandOf[network.Ends[line].From] is var island && island != main)
            {
                (_perRoomUp[line], _perRoomDown[line]) = (0, 0);
                _ = shares[island] > 0 && !topology.IsOut(line) && withLines.Add(island);
            }
        }

        return (main, shares.Count(share => share > 0) > 1 ? Math.Min(shares[main], Math.BitDecrement(1.0)) : 1, [.. withLines]);
    }
}
