namespace Adequa;

/// <summary>Puts a restoration into words.</summary>
internal static class SwitchingLog
{
    public static IEnumerable<CorrectiveStep> Of(RadialModel model, IReadOnlyList<Fault> faults, Restoration restoration)
    {
        var (grid, tree) = (model.Grid, model.Tree);
        string Name(int node) => tree.BusOf[node] == FeederTree.None ? grid.Connections[tree.BranchOf[node]].Id : $"bus {grid.Buses[tree.BusOf[node]].Id}";
        string Device(int node) => $"{tree.Joints[node].Device.ToString()?.ToLowerInvariant()} between {Name(tree.Parent[node])} and {Name(node)}";
        foreach (var fault in faults)
        {
            int cleared = tree.ClearedAt(fault.Node, isMomentary: false);
            yield return new CorrectiveStep($"There is a fault on {Name(fault.Node)}", tree.Parent[cleared] == FeederTree.None ? "The source is lost" : $"The {Device(cleared)} opens");
        }

        string[] opened = [.. Enumerable.Range(0, faults.Count > 0 ? tree.Count : 0)
            .Where(node => tree.Parent[node] != FeederTree.None && restoration.IsFaulted(node) != restoration.IsFaulted(tree.Parent[node]) && (restoration.IsSupplied(node) || restoration.IsSupplied(tree.Parent[node])))
            .Except(faults.Select(fault => tree.ClearedAt(fault.Node, isMomentary: false))).Select(Device)];
        if (opened.Length > 0)
        {
            yield return new CorrectiveStep("Sound sections are off", $"Isolate the fault at the {string.Join(", and the ", opened)}");
        }

        foreach (var tie in faults.Count > 0 ? restoration.Closed : [])
        {
            yield return new CorrectiveStep("Sections beyond the fault have no source", $"Close {grid.Connections[tie.Branch].Id}");
        }
    }
}
