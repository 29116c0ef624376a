namespace Adequa;

/// <summary>A part of a bus's load that is shed as one: its contracted, its curtailable or its firm part.</summary>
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
        ServesLocallyFirst = rule == ShedRule.Local;
        LoadBuses = [.. Enumerable.Range(0, grid.Buses.Length).Where(bus => demand.BusPeakMw[bus] > 0)];
        double[] costs = [.. LoadBuses.Select(bus => rule == ShedRule.Cost ? grid.Buses[bus].CostPerMwh ?? DamageFunction.Of(grid.Buses[bus])?.CostPerMw(1) ?? 0 : 1)];
        double highest = costs.Append(double.Epsilon).Max();
        double discount = CurtailableDiscount * costs.Where(cost => cost > 0).Append(highest).Min() / highest;
        Blocks = [.. LoadBuses.Zip(costs)
            .SelectMany(load =>
            {
                // A contract goes at its own price, but before the rest of its bus's load.
                var (bus, firm) = (grid.Buses[load.First], load.Second / highest);
                double contract = Math.Min(rule == ShedRule.Cost ? bus.Contract.PricePerMwh / highest : discount / 2, (bus.CurtailablePu > 0 ? discount : 1) * firm / 2);
                return new LoadBlock[]
                {
                    new(load.First, bus.Contract.Share, Math.Max(contract, 1e-4 * firm)), new(load.First, (1 - bus.Contract.Share) * bus.CurtailablePu, discount * load.Second / highest),
                    new(load.First, (1 - bus.Contract.Share) * (1 - bus.CurtailablePu), firm),
                };
            })
            .Where(block => block.Share > 0)];
        Tiers = [.. Blocks.GroupBy(block => block.Weight).OrderBy(tier => tier.Key).Select(tier => tier.ToArray())];
    }

    public bool ServesLocallyFirst { get; }

    /// <summary>The buses that ever have load.</summary>
    public int[] LoadBuses { get; }

    /// <summary>By bus, the cheapest part first.</summary>
    public LoadBlock[] Blocks { get; }

    /// <summary>Blocks of equal weight, lightest first.</summary>
    public LoadBlock[][] Tiers { get; }
}
