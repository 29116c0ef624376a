namespace Adequa;

/// <summary>All that the DC and transport consequences work out once per study, and share between threads.</summary>
internal sealed class LinearModel
{
    public LinearModel(Grid grid, Demand demand, ShedOrder order, LinearNetwork network, int[]? slackBuses)
    {
        (Grid, Demand, Order, Network, SlackBuses) = (grid, demand, order, network, slackBuses);
        SupplyBuses = [.. grid.UnitBus.Concat(demand.BusesWithNegativeLoad).Distinct().Order()];
        Regions = network.Lines.Length == 0 && slackBuses is null ? RegionalSeries.For(grid, demand, [.. Enumerable.Range(0, network.BusCount)]) : null;
        Angles = Regions is not null ? null : ProportionalAngles.For(grid, demand, network, order.LoadBuses, slackBuses);
    }

    public Grid Grid { get; }

    public Demand Demand { get; }

    public ShedOrder Order { get; }

    public LinearNetwork Network { get; }

    /// <summary>If given, whatever is not connected to one of them is lost.</summary>
    public int[]? SlackBuses { get; }

    /// <summary>The buses that can ever generate.</summary>
    public int[] SupplyBuses { get; }

    /// <summary>For a transport network, with each bus as a region.</summary>
    public RegionalSeries? Regions { get; }

    /// <summary>Null where the grid does not allow the quick certificate.</summary>
    public ProportionalAngles? Angles { get; }
}
