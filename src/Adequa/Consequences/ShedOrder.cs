namespace Adequa;

/// <summary>A part of a bus's load that is shed as one: all of it, or its firm or its curtailable part.</summary>
/// <param name="Bus">The bus.</param>
/// <param name="Share">Of the bus's load.</param>
/// <param name="Weight">How much it matters to shed it, at most 1.</param>
internal readonly record struct LoadBlock(int Bus, double Share, double Weight);

/// <summary>How much it matters to shed each load.</summary>
internal sealed class ShedOrder
{
    // The dearest curtailable load weighs this share of the cheapest firm load.
    private const double CurtailableDiscount = 0.05;

    public ShedOrder(Grid grid, Demand demand, ShedRule rule)
    {
        LoadBuses = [.. Enumerable.Range(0, grid.Buses.Length).Where(bus => demand.BusPeakMw[bus] > 0)];
        double[] costs = [.. LoadBuses.Select(bus => rule == ShedRule.Cost ? grid.Buses[bus].CostPerMwh ?? DamageFunction.Of(grid.Buses[bus])?.CostPerMw(1) ?? 0 : 1)];
        double highest = costs.Append(double.Epsilon).Max();
        double discount = CurtailableDiscount * costs.Where(cost => cost > 0).Append(highest).Min() / highest;
        Blocks = [.. LoadBuses.Zip(costs)
            .SelectMany(load => new LoadBlock[]
            {
                new(load.First, grid.Buses[load.First].CurtailablePu, discount * load.Second / highest), new(load.First, 1 - grid.Buses[load.First].CurtailablePu, load.Second / highest),
            })
            .Where(block => block.Share > 0)];
        Tiers = [.. Blocks.GroupBy(block => block.Weight).OrderBy(tier => tier.Key).Select(tier => tier.ToArray())];
    }

    /// <summary>The buses that ever have load.</summary>
    public int[] LoadBuses { get; }

    /// <summary>By bus, the curtailable part first.</summary>
    public LoadBlock[] Blocks { get; }

    /// <summary>Blocks of equal weight, lightest first.</summary>
    public LoadBlock[][] Tiers { get; }
}
