namespace Adequa;

/// <summary>A node of the network, or a whole region.</summary>
public sealed record Bus
{
    /// <summary>The name by which other tables refer to the bus.</summary>
    public required string Id { get; init; }

    /// <summary>The load that a per-unit profile multiplies. A negative load is generation that may be spilled.</summary>
    public double LoadMw { get; init; }

    /// <summary>The reactive load at <see cref="LoadMw"/>.</summary>
    public double? LoadMvar { get; init; }

    /// <summary>The nominal voltage.</summary>
    public double? BaseKv { get; init; }

    /// <summary>The lowest voltage allowed.</summary>
    public double? VMinPu { get; init; }

    /// <summary>The highest voltage allowed.</summary>
    public double? VMaxPu { get; init; }

    /// <summary>The active power that a fixed shunt draws at 1 pu. Only an AC network has it.</summary>
    public double ShuntMw { get; init; }

    /// <summary>The reactive power that a fixed shunt gives at 1 pu: positive for a capacitor.</summary>
    public double ShuntMvar { get; init; }

    /// <summary>A voltage from which a power flow may start.</summary>
    public double? VmPu { get; init; }

    /// <summary>An angle from which a power flow may start. A slack bus keeps it.</summary>
    public double? VaDeg { get; init; }

    /// <summary>The cost of energy not served here, in any one currency.</summary>
    public double? CostPerMwh { get; init; }

    /// <summary>That cost by the length of the interruption, for methods that know it. It is linear between points.</summary>
    public IReadOnlyList<DamagePoint> Damage { get; init; } = [];

    /// <summary>The share of the load that is shed before any bus's firm load.</summary>
    public double CurtailablePu { get; init; }

    /// <summary>How many customers it has, for SAIFI and the like.</summary>
    public int? Customers { get; init; }

    /// <summary>How the busbar itself fails.</summary>
    public OutageData? Outages { get; init; }

    /// <summary>Where a drawing puts it, to the right or the east.</summary>
    public double? X { get; init; }

    /// <summary>The same upwards or to the north.</summary>
    public double? Y { get; init; }

    /// <summary>The area whose indices include this bus.</summary>
    public string? Area { get; init; }

    /// <summary>Balances a power flow, and marks the part of the grid that survives a split under <see cref="IslandRule.Lost"/>. In a radial network it is a source.</summary>
    public bool IsSlack { get; init; }

    /// <summary>Where the bus was read, for messages.</summary>
    public InputLocation? Origin { get; init; }

    /// <summary>True where an area's export is balanced when a case is scaled to market data.</summary>
    internal bool IsAreaSlack { get; init; }

    /// <summary>The share of its load that contracts let go in an emergency, and their price.</summary>
    internal (double Share, double PricePerMwh) Contract { get; init; }

    /// <summary>Its demand over its load, once exchanges are part of that. Only the loss of demand counts in indices.</summary>
    internal double DemandShare { get; init; } = 1;
}
