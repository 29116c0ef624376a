namespace Adequa;

/// <summary>A cause of interruptions keeping some nodes dark for one stage of switching.</summary>
/// <param name="Component">The cause.</param>
/// <param name="From">The first of the nodes.</param>
/// <param name="End">Where they end.</param>
/// <param name="FromH">When the stage begins, after the fault.</param>
/// <param name="ToH">When it ends.</param>
internal readonly record struct DarkSpell(int Component, int From, int End, double FromH, double ToH);

/// <summary>
/// Failure modes and effects of a radial network: every fault by itself, with its mean repair time. Each later stage of switching leaves
/// less dark, so any function of an interruption's length is a sum of its rises over the stages that the interruption lasts.
/// </summary>
internal sealed class FailureModes
{
    private readonly RadialModel _model;

    public FailureModes(RadialModel model, CancellationToken cancellation)
    {
        _model = model;
        var (tree, components) = (model.Tree, model.Grid.Components);
        (double PerYr, double RepairH)[] rates = [.. components.Select(component => RatesOf(component.Chain))];
        PerYr = [.. rates.Select(rate => rate.PerYr)];
        int[][] nodes = [.. components.Select(component => component.Elements.Select(element => model.FaultNode(element, component.Owner is OutageEvent { IsBusFault: true })).Where(node => node != FeederTree.None).ToArray())];
        foreach (var (stage, stageH) in tree.StagesH.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            var single = new DarkRanges(tree, stageH);
            for (int index = 0; index < components.Length; index++)
            {
                var component = components[index];
                double endH = Math.Min(rates[index].RepairH, stage + 1 < tree.StagesH.Length ? tree.StagesH[stage + 1] : double.PositiveInfinity);
                var ranges = component.IsMomentary || endH <= stageH ? [] : component is { Owner: OutageEvent { IsBusFault: false } } ? Search(component, nodes[index], stageH) : nodes[index].SelectMany(single.Of);
                Spells.AddRange(ranges.Where(range => range.From < range.End).Select(range => new DarkSpell(index, range.From, range.End, stageH, endH)));
            }
        }

        foreach (var (index, _) in components.Index().Where(component => component.Item.IsMomentary))
        {
            int[] cleared = [.. nodes[index].Select(node => tree.ClearedAt(node, isMomentary: true)).Distinct()];
            Spells.AddRange(cleared.Where(node => !cleared.Any(above => above < node && node < tree.End[above])).Select(node => new DarkSpell(index, node, tree.End[node], 0, tree.ResetH(node, model.ReclosingH))));
        }
    }

    /// <summary>By component.</summary>
    public double[] PerYr { get; }

    public List<DarkSpell> Spells { get; } = [];

    /// <summary>For each node, the yearly sum of a function of its interruptions' lengths.</summary>
    public RangeSums Sum(Func<double, double> ofLength)
    {
        var sums = new RangeSums(_model.Tree.Count);
        foreach (var spell in Spells)
        {
            sums.Add(spell.From, spell.End, PerYr[spell.Component] * (ofLength(spell.ToH) - (spell.FromH > 0 ? ofLength(spell.FromH) : 0)));
        }

        return sums;
    }

    /// <summary>How often a chain goes down for each year that it is up, and for how long.</summary>
    private static (double PerYr, double RepairH) RatesOf(OutageChain chain)
    {
        double down = chain.Probabilities.Where((_, state) => chain.AvailableShares[state] == 0).Sum();
        double failuresPerH = chain.Transitions.Where(move => chain.AvailableShares[move.From] > 0 && chain.AvailableShares[move.To] == 0).Sum(move => chain.Probabilities[move.From] * move.RatePerH);
        return failuresPerH > 0 ? (Conventions.HoursPerYear * failuresPerH / (1 - down), down / failuresPerH) : default;
    }

    /// <summary>An event may be several faults at once, and take ties and loads with it.</summary>
    private IEnumerable<(int From, int End)> Search(Component cause, int[] nodes, double stageH)
    {
        var (grid, tree) = (_model.Grid, _model.Tree);
        var restoration = new Restoration(tree);
        restoration.Solve([.. nodes.Select(node => new Fault(node, stageH))], branch => !cause.Elements.Contains(grid.Units.Length + branch));
        return Enumerable.Range(0, tree.Count)
            .Where(node => tree.BusOf[node] != FeederTree.None && (!restoration.IsSupplied(node) || cause.Elements.Contains(grid.FirstFeeder + tree.BusOf[node]))).Select(node => (node, node + 1));
    }
}
