namespace Adequa;

/// <summary>
/// What a MW at each bus, or of each limit, saves in MW shed. The program's own prices are in cost, and say what would be used;
/// the same basis, priced with every load at one, says what that saves.
/// </summary>
internal sealed class EnergyPrices(LinearNetwork network, DualSimplex simplex, int loadCount, int firstLink)
{
    private readonly double[] _energyCosts = [.. Enumerable.Range(0, simplex.ColumnCount).Select(column => column < loadCount ? -1.0 : 0)];
    private readonly double[] _costPrices = network.NewBusVector();
    private readonly double[] _energyPrices = network.NewBusVector();
    private double[] _reduced = [];

    /// <param name="why">Gets them.</param>
    /// <param name="topology">The present one. Its islands have the first rows.</param>
    /// <param name="hasSetAsideRow">Whether the next row limits the load served in all.</param>
    /// <param name="linesWithRows">The lines that have the rest, in order.</param>
    public void Write(Explanation why, Topology topology, bool hasSetAsideRow, List<int> linesWithRows)
    {
        _reduced = _reduced.Length < simplex.VariableCount ? new double[2 * simplex.VariableCount] : _reduced;
        simplex.Reprice(_energyCosts, _reduced);
        int row = simplex.ColumnCount;
        for (int bus = 0; bus < network.BusCount; bus++)
        {
            (_costPrices[bus], _energyPrices[bus]) = (simplex.ReducedCost(row + topology.Islands.OfBus[bus]), _reduced[row + topology.Islands.OfBus[bus]]);
        }

        row += topology.Islands.Count;
        double anywhere = hasSetAsideRow ? -_reduced[row++] : 0;
        why.ConnectionPrices.Clear();
        why.ReactivePrices.Clear();
        foreach (int line in linesWithRows)
        {
            if (simplex.ReducedCost(row) != 0)
            {
                VectorMath.AddScaled(_costPrices, simplex.ReducedCost(row), topology.Sensitivities(line));
                VectorMath.AddScaled(_energyPrices, _reduced[row], topology.Sensitivities(line));
                why.ConnectionPrices[line] = OfWidening(row);
            }

            row++;
        }

        for (int link = 0; link < network.Links.Length; link++)
        {
            why.ConnectionPrices[network.Lines.Length + link] = topology.IsOut(network.Lines.Length + link) ? 0 : OfWidening(firstLink + link);
        }

        for (int bus = 0; bus < network.BusCount; bus++)
        {
            why.BusPrices[bus] = anywhere + (_costPrices[bus] > 1e-7 ? _energyPrices[bus] : 0);
        }
    }

    private double OfWidening(int variable) => Math.Sign(simplex.ReducedCost(variable)) * _reduced[variable];
}
