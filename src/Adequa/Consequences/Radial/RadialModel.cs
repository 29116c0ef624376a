namespace Adequa;

/// <summary>All that a radial network works out once per study, and shares between threads.</summary>
internal sealed class RadialModel
{
    private readonly int[] _nodeOfElement;

    public RadialModel(Grid grid, double switchingH, double reclosingH, bool losesIslands)
    {
        (Grid, ReclosingH, LosesIslands) = (grid, reclosingH, losesIslands);
        Tree = new FeederTree(grid.Buses, [.. grid.Connections.OfType<Branch>()], switchingH, new ProblemList());

        // The only generator at a source stands for the grid above, whose loss is a fault there.
        var generators = grid.Units.OfType<Generator>().ToLookup(unit => unit.Bus);
        _nodeOfElement = [.. grid.Elements.Select((equipment, element) => equipment switch
        {
            Generator unit when grid.Buses[grid.UnitBus[element]].IsSlack && generators[unit.Bus].Count() == 1 => Tree.NodeOfBus[grid.UnitBus[element]],
            Branch => Tree.NodeOfBranch[element - grid.Units.Length],
            LoadFeeder => Tree.NodeOfBus[element - grid.FirstFeeder],
            _ => FeederTree.None,
        })];
    }

    public Grid Grid { get; }

    public FeederTree Tree { get; }

    public double ReclosingH { get; }

    /// <summary>False lets what is cut off live on its own units.</summary>
    public bool LosesIslands { get; }

    /// <summary>Where the outage of an element is a fault, if anywhere. That of a load is one only if its busbar failed.</summary>
    public int FaultNode(int element, bool isBusFault) => element >= Grid.FirstFeeder && !isBusFault ? FeederTree.None : _nodeOfElement[element];
}
