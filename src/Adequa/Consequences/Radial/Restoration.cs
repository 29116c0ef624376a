namespace Adequa;

/// <summary>A fault on a node of a <see cref="FeederTree"/>, some time after it began.</summary>
internal readonly record struct Fault(int Node, double AgeH, bool IsMomentary = false);

/// <summary>
/// What a radial network supplies while it has faults. Each fault darkens all that no device yet parts from it. What that cuts
/// off is an island, and is fed through the nearest tie that can be closed by now. One tie is closed for each, so no loop forms.
/// </summary>
internal sealed class Restoration(FeederTree tree)
{
    private const int Faulted = -1;
    private const double RoundingH = 1e-9;

    private readonly int[] _partOf = new int[tree.Count];
    private readonly int[] _depth = new int[tree.Count];
    private readonly double[] _faultAgeH = new double[tree.Count];
    private readonly List<(bool IsLive, double AgeH)> _parts = [];
    private readonly Stack<int> _open = new();

    /// <summary>The ties that are closed, in the order of their closing.</summary>
    public List<Tie> Closed { get; } = [];

    /// <summary>Whether a node is not yet, or cannot be, parted from a fault.</summary>
    public bool IsFaulted(int node) => _partOf[node] == Faulted;

    public bool IsSupplied(int node) => _partOf[node] != Faulted && _parts[_partOf[node]].IsLive;

    /// <param name="faults">The oldest first.</param>
    /// <param name="works">By branch: whether a tie can be used.</param>
    public void Solve(ReadOnlySpan<Fault> faults, Func<int, bool> works)
    {
        Array.Clear(_partOf);
        foreach (var fault in faults)
        {
            Darken(fault);
        }

        FindParts();
        Closed.Clear();
        while (faults.Length > 0 && NearestTie(works) is { } tie)
        {
            Closed.Add(tie);
            _parts[_partOf[IsSupplied(tie.From) ? tie.To : tie.From]] = (true, 0);
        }
    }

    /// <summary>It stops at what is dark already, since that has been parted from the rest.</summary>
    private void Darken(Fault fault)
    {
        // No tie is closed for a momentary fault, and nothing is isolated.
        double ageH = fault.IsMomentary ? -1 : fault.AgeH + RoundingH;
        bool savesFuses = fault.IsMomentary && tree.Joints[tree.ClearedAt(fault.Node, true)].Device == SwitchKind.Recloser;
        Reach(fault.Node);
        while (_open.TryPop(out int node))
        {
            if (tree.Parent[node] != FeederTree.None && IsClosed(node))
            {
                Reach(tree.Parent[node]);
            }

            for (int child = node + 1; child < tree.End[node]; child = tree.End[child])
            {
                if (IsClosed(child))
                {
                    Reach(child);
                }
            }
        }

        bool IsClosed(int node) => fault.IsMomentary
            ? tree.Joints[node].Device is null or SwitchKind.Disconnect || (savesFuses && tree.Joints[node].Device == SwitchKind.Fuse)
            : tree.Joints[node].OpensAfterH > ageH;

        void Reach(int node)
        {
            if (_partOf[node] != Faulted)
            {
                (_partOf[node], _faultAgeH[node]) = (Faulted, ageH);
                _open.Push(node);
            }
        }
    }

    /// <summary>An island is as old as the fault that cut it off.</summary>
    private void FindParts()
    {
        _parts.Clear();
        for (int node = 0; node < _partOf.Length; node++)
        {
            int parent = tree.Parent[node];
            if (_partOf[node] == Faulted)
            {
                continue;
            }

            if (parent != FeederTree.None && _partOf[parent] != Faulted)
            {
                (_partOf[node], _depth[node]) = (_partOf[parent], _depth[parent] + 1);
            }
            else
            {
                (_partOf[node], _depth[node]) = (_parts.Count, 0);
                _parts.Add(parent == FeederTree.None ? (true, 0) : (false, _faultAgeH[parent]));
            }
        }
    }

    /// <summary>The quickest, then the one nearest to where its island was cut off, then the first by id.</summary>
    private Tie? NearestTie(Func<int, bool> works)
    {
        (Tie? Tie, double TimeH, int Depth) best = (null, double.PositiveInfinity, 0);
        foreach (var tie in tree.Ties)
        {
            int dark = IsSupplied(tie.From) ? tie.To : tie.From;
            if (IsSupplied(tie.From) != IsSupplied(tie.To) && !IsFaulted(dark) && tie.ClosesAfterH <= _parts[_partOf[dark]].AgeH
                && (tie.ClosesAfterH, _depth[dark]).CompareTo((best.TimeH, best.Depth)) < 0 && works(tie.Branch))
            {
                best = (tie, tie.ClosesAfterH, _depth[dark]);
            }
        }

        return best.Tie;
    }
}
