namespace Adequa;

/// <summary>A topology with all that curtailment needs to know of it, kept in a cache.</summary>
internal sealed class PreparedTopology
{
    // The objects and array headers of an entry, in numbers' worth.
    private const int Overhead = 150;

    public PreparedTopology(LinearModel model, int[] connectionsOut, BoundedCache<UpdateColumn>? columns = null)
    {
        var network = model.Network;
        Topology = new Topology(network, connectionsOut, columns);
        Parts = Topology.ConnectedParts();
        if (model.SlackBuses is { } slackBuses)
        {
            var surviving = slackBuses.Select(bus => Parts.OfBus[bus]).ToHashSet();
            LostBuses = [.. Enumerable.Range(0, network.BusCount).Where(bus => !surviving.Contains(Parts.OfBus[bus]))];
        }

        IsWithinLimitsUnloaded = !Topology.IsSingular && !(network.HasPhaseShifts && IsOverloadedByLoops(network));
        if (model.Angles is { } angles && IsWithinLimitsUnloaded && (Topology.Islands == network.Islands || angles.LoadRadius is null))
        {
            var rooms = new LineRooms(angles, network, Topology);
            Rooms = LostBuses.Contains(Topology.Islands.FirstBus[rooms.MainIsland]) ? null : rooms;
        }
    }

    public Topology Topology { get; }

    /// <summary>What lines and links together connect.</summary>
    public Islands Parts { get; }

    /// <summary>True if some link joins two islands, so that one can help another.</summary>
    public bool HasTies => Parts.Count < Topology.Islands.Count;

    /// <summary>Buses cut off from every slack bus, where that loses them.</summary>
    public int[] LostBuses { get; } = [];

    /// <summary>False if phase shifters alone overload a line: less load is then not always safer.</summary>
    public bool IsWithinLimitsUnloaded { get; }

    /// <summary>Null where no dispatch can be carried.</summary>
    public LineRooms? Rooms { get; }

    public long Size => Overhead + Topology.Size + (Rooms?.Size ?? 0);

    private bool IsOverloadedByLoops(LinearNetwork network)
    {
        bool isOverloaded = false;
        for (int line = 0; line < network.Lines.Length; line++)
        {
            isOverloaded |= !(Math.Abs(Topology.LoopFlowsMw[line]) < network.Lines[line].LimitMw);
        }

        return isOverloaded;
    }
}
