namespace Adequa;

/// <summary>A joint between two nodes of a <see cref="FeederTree"/>, and what can open it.</summary>
/// <param name="Device">Null if nothing can.</param>
/// <param name="OpensAfterH">How long after a fault it can be open: at once if it clears faults, and never if there is no device.</param>
internal readonly record struct Joint(SwitchKind? Device, double OpensAfterH);

/// <summary>A normally open branch, by the nodes of its buses.</summary>
internal readonly record struct Tie(int Branch, int From, int To, double ClosesAfterH);

/// <summary>
/// A radial network as it is normally switched. Its nodes are the buses and the closed branches, numbered depth first from
/// the sources, so that all that lies beyond a node follows it in one range. Every branch that leaves a source has a breaker.
/// </summary>
internal sealed class FeederTree
{
    public const int None = -1;

    private readonly IReadOnlyList<Bus> _buses;
    private readonly IReadOnlyList<Branch> _branches;
    private readonly double _switchingH;
    private readonly (int From, int To)[] _ends;
    private readonly List<(int Parent, Joint Joint, int Bus, int Branch)> _nodes = [];

    /// <param name="buses">The sources are those marked as slack.</param>
    /// <param name="branches">Those in service, with known buses.</param>
    /// <param name="switchingH">For a branch that has no time of its own.</param>
    /// <param name="problems">Gets loops, and loads with no source.</param>
    public FeederTree(IReadOnlyList<Bus> buses, IReadOnlyList<Branch> branches, double switchingH, ProblemList problems)
    {
        (_buses, _branches, _switchingH) = (buses, branches, switchingH);
        var index = buses.Index().ToDictionary(bus => bus.Item.Id, bus => bus.Index);
        _ends = [.. branches.Select(branch => (index[branch.FromBus], index[branch.ToBus]))];
        (NodeOfBus, NodeOfBranch) = ([.. buses.Select(_ => None)], [.. branches.Select(_ => None)]);
        var closedAt = _ends.Index().Where(branch => !branches[branch.Index].NormallyOpen).SelectMany(branch => new[] { (Bus: branch.Item.From, branch.Index), (Bus: branch.Item.To, branch.Index) }).ToLookup(end => end.Bus, end => end.Index);
        foreach (int source in Enumerable.Range(0, buses.Count).Where(bus => buses[bus].IsSlack && NodeOfBus[bus] == None))
        {
            Walk(source, closedAt, problems);
        }

        ReportUnsupplied(problems);
        (Parent, Joints, BusOf, BranchOf) = ([.. _nodes.Select(node => node.Parent)], [.. _nodes.Select(node => node.Joint)], [.. _nodes.Select(node => node.Bus)], [.. _nodes.Select(node => node.Branch)]);
        End = [.. Enumerable.Range(1, Count)];
        for (int node = Count - 1; node >= 0; node--)
        {
            End[Parent[node] == None ? node : Parent[node]] = Math.Max(End[Parent[node] == None ? node : Parent[node]], End[node]);
        }

        Ties = [.. _ends.Index().Where(tie => branches[tie.Index].NormallyOpen && NodeOfBus[tie.Item.From] != None && NodeOfBus[tie.Item.To] != None)
            .OrderBy(tie => branches[tie.Index].Id, StringComparer.Ordinal).Select(tie => new Tie(tie.Index, NodeOfBus[tie.Item.From], NodeOfBus[tie.Item.To], SwitchingH(tie.Index)))];
        StagesH = [.. Joints.Select(joint => joint.OpensAfterH).Concat(Ties.Select(tie => tie.ClosesAfterH)).Append(0).Where(double.IsFinite).Distinct().Order()];
    }

    public int Count => _nodes.Count;

    /// <summary>By node. A source has none.</summary>
    public int[] Parent { get; }

    /// <summary>By node: the joint to its parent.</summary>
    public Joint[] Joints { get; }

    /// <summary>By node: where the range of it and all beyond it ends.</summary>
    public int[] End { get; }

    public int[] BusOf { get; }

    public int[] BranchOf { get; }

    public int[] NodeOfBus { get; }

    /// <summary>None for a tie.</summary>
    public int[] NodeOfBranch { get; }

    /// <summary>By id.</summary>
    public Tie[] Ties { get; }

    /// <summary>The times after a fault at which more can be switched, from zero.</summary>
    public double[] StagesH { get; }

    /// <summary>For each bus but the sources, the first branch of its feeder.</summary>
    public string?[] Feeders()
    {
        var heads = new string?[Count];
        for (int node = 0; node < Count; node++)
        {
            heads[node] = Parent[node] == None ? null : heads[Parent[node]] ?? _branches[BranchOf[node]].Id;
        }

        return [.. NodeOfBus.Select(node => node == None ? null : heads[node])];
    }

    /// <summary>The first node beyond the device that clears a fault: for a momentary one, a recloser before any fuse.</summary>
    public int ClearedAt(int node, bool isMomentary)
    {
        int fuse = None;
        for (; Parent[node] != None && Joints[node].Device is not (SwitchKind.Breaker or SwitchKind.Recloser); node = Parent[node])
        {
            fuse = fuse == None && Joints[node].Device == SwitchKind.Fuse ? node : fuse;
        }

        return fuse == None || (isMomentary && Joints[node].Device == SwitchKind.Recloser) ? node : fuse;
    }

    /// <summary>How long a momentary fault keeps a device open: one that does not reclose waits for a crew.</summary>
    public double ResetH(int cleared, double reclosingH) =>
        Joints[cleared].Device == SwitchKind.Recloser || Parent[cleared] == None ? reclosingH : SwitchingH(BranchOf[BranchOf[cleared] == None ? Parent[cleared] : cleared]);

    private double SwitchingH(int branch) => _branches[branch].SwitchingH ?? _switchingH;

    private Joint JointAt(int branch, int bus)
    {
        var device = _ends[branch].From == bus ? _branches[branch].FromDevice : _branches[branch].ToDevice;
        device = _buses[bus].IsSlack && device is null or SwitchKind.Disconnect ? SwitchKind.Breaker : device;
        return new Joint(device, device is null ? double.PositiveInfinity : device == SwitchKind.Disconnect ? SwitchingH(branch) : 0);
    }

    private void Walk(int source, ILookup<int, int> closedAt, ProblemList problems)
    {
        var open = new Stack<(int Branch, int Bus)>();
        Enter(source, None, default);
        while (open.TryPop(out var next))
        {
            if (NodeOfBranch[next.Branch] != None)
            {
                continue;
            }

            int node = NodeOfBranch[next.Branch] = _nodes.Count;
            int beyond = _ends[next.Branch].From + _ends[next.Branch].To - next.Bus;
            _nodes.Add((NodeOfBus[next.Bus], JointAt(next.Branch, next.Bus), None, next.Branch));
            if (NodeOfBus[beyond] != None || _buses[beyond].IsSlack)
            {
                ReportLoop(node, beyond, problems);
            }
            else
            {
                Enter(beyond, node, JointAt(next.Branch, beyond));
            }
        }

        void Enter(int bus, int parent, Joint joint)
        {
            NodeOfBus[bus] = _nodes.Count;
            _nodes.Add((parent, joint, bus, None));
            closedAt[bus].Reverse().ToList().ForEach(branch => open.Push((branch, bus)));
        }
    }

    private void ReportLoop(int closing, int bus, ProblemList problems)
    {
        const int MostReported = 20;
        if (problems.ErrorCount >= MostReported)
        {
            return;
        }

        var (one, other) = (PathFrom(closing), PathFrom(NodeOfBus[bus]));
        bool joinsSources = other.Count == 0 || one[^1] != other[^1];
        string[] sections = [.. one.Except(other).Reverse().Concat(other.Except(one)).Where(node => _nodes[node].Branch != None).Select(node => _branches[_nodes[node].Branch].Id)];
        problems.Error(
            new Site(_branches[_nodes[closing].Branch].Origin),
            $"These sections {(joinsSources ? "join two sources" : "form a closed loop")}, which a radial network cannot have: {string.Join(", ", sections.Take(50))}{(sections.Length > 50 ? " and more" : "")}.",
            "Mark one of them normally_open, or use --network dc or ac.");

        List<int> PathFrom(int node)
        {
            var path = new List<int>();
            for (; node != None; node = _nodes[node].Parent)
            {
                path.Add(node);
            }

            return path;
        }
    }

    private void ReportUnsupplied(ProblemList problems)
    {
        Bus[] loads = [.. _buses.Where((bus, index) => NodeOfBus[index] == None && (bus.LoadMw != 0 || bus.Customers > 0))];
        if (_nodes.Count == 0)
        {
            problems.Error(default, $"A radial network needs a source, and no bus is marked as one.", "Set is_slack at each bus that the grid above supplies.");
        }
        else if (loads.Length > 0)
        {
            string[] sections = [.. _branches.Where((_, branch) => NodeOfBus[_ends[branch].From] == None || NodeOfBus[_ends[branch].To] == None).Select(branch => branch.Id + (branch.NormallyOpen ? " (normally open)" : ""))];
            problems.Error(
                new Site(loads[0].Origin), $"No closed path leads from a source to the load at bus {ProblemList.Some(loads.Select(bus => bus.Id))}. {(sections.Length > 0 ? $"The sections there are {ProblemList.Some(sections)}." : "No section reaches it.")}",
                "Add the missing section, or close one.");
        }
    }
}
