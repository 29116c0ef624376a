namespace Adequa;

/// <summary>
/// For any single fault, the nodes that are still dark at one stage of switching, as a few ranges. A zone is what no device
/// parts by then. All beyond a faulted zone is dark, but for the child zones' subtrees that a tie can feed.
/// </summary>
internal sealed class DarkRanges
{
    private readonly FeederTree _tree;
    private readonly int[] _zoneOf;

    // By the first node of a zone: its children that can be fed, in order.
    private readonly ILookup<int, int> _fed;

    public DarkRanges(FeederTree tree, double stageH)
    {
        (_tree, _zoneOf) = (tree, new int[tree.Count]);
        for (int node = 0; node < tree.Count; node++)
        {
            _zoneOf[node] = tree.Parent[node] == FeederTree.None || tree.Joints[node].OpensAfterH <= stageH ? node : _zoneOf[tree.Parent[node]];
        }

        // A tie feeds each subtree that it leaves, and joins the two in which its ends part.
        var siblings = new DisjointSets(tree.Count);
        var isFed = new bool[tree.Count];
        foreach (var tie in tree.Ties.Where(tie => tie.ClosesAfterH <= stageH))
        {
            var (one, other) = (Climb(tie.From, tie.To, isFed), Climb(tie.To, tie.From, isFed));
            if (one != FeederTree.None && other != FeederTree.None)
            {
                siblings.Join(one, other);
            }
        }

        int[] group = siblings.Label(out int groups);
        var isGroupFed = new bool[groups];
        for (int node = 0; node < tree.Count; node++)
        {
            isGroupFed[group[node]] |= isFed[node];
        }

        _fed = Enumerable.Range(0, tree.Count).Where(node => isGroupFed[group[node]]).ToLookup(node => _zoneOf[tree.Parent[node]]);
    }

    public IEnumerable<(int From, int End)> Of(int faultNode)
    {
        int from = _zoneOf[faultNode];
        foreach (int child in _fed[from])
        {
            yield return (from, child);
            from = _tree.End[child];
        }

        yield return (from, _tree.End[_zoneOf[faultNode]]);
    }

    /// <summary>Marks the zones above one end whose parents' subtrees lack the other end. Returns the last zone that lacks it, if it has a parent.</summary>
    private int Climb(int end, int otherEnd, bool[] isFed)
    {
        bool Holds(int zone) => zone <= otherEnd && otherEnd < _tree.End[zone];
        for (int zone = _zoneOf[end]; !Holds(zone) && _tree.Parent[zone] != FeederTree.None; zone = _zoneOf[_tree.Parent[zone]])
        {
            if (Holds(_zoneOf[_tree.Parent[zone]]))
            {
                return zone;
            }

            isFed[zone] = true;
        }

        return FeederTree.None;
    }
}
