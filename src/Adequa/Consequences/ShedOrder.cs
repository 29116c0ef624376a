namespace Adequa;

/// <summary>How much it matters to shed each load.</summary>
internal sealed class ShedOrder
{
    public ShedOrder(Grid grid, Demand demand, ShedRule rule)
    {
        LoadBuses = [.. Enumerable.Range(0, grid.Buses.Length).Where(bus => demand.BusPeakMw[bus] > 0)];
        double[] costs = [.. LoadBuses.Select(bus => rule == ShedRule.Cost ? grid.Buses[bus].CostPerMwh ?? 0 : 1)];
        double highest = costs.Append(double.Epsilon).Max();
        Weights = [.. costs.Select(cost => cost / highest)];
        Tiers = [.. LoadBuses.Index().GroupBy(load => Weights[load.Index], load => load.Item).OrderBy(tier => tier.Key).Select(tier => tier.ToArray())];
    }

    /// <summary>The buses that ever have load.</summary>
    public int[] LoadBuses { get; }

    /// <summary>The weight of each of <see cref="LoadBuses"/>, at most 1.</summary>
    public double[] Weights { get; }

    /// <summary>Buses of equal weight, lightest first.</summary>
    public int[][] Tiers { get; }
}
