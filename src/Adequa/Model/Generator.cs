namespace Adequa;

/// <summary>A generating unit, dispatched anywhere from zero to its available capacity.</summary>
public sealed record Generator : PowerSource
{
    /// <summary>The output with nothing out.</summary>
    public required double CapacityMw { get; init; }

    /// <summary>Its output in a power flow. Units without one share the load in proportion to capacity.</summary>
    public double? PMw { get; init; }

    /// <summary>A label that outage rules can match.</summary>
    public string? Fuel { get; init; }

    /// <summary>True if a contract lets an operator disconnect it to relieve an overload.</summary>
    public bool MayDisconnect { get; init; }

    /// <summary>True if it stands for the grid above a radial network's source, where the data gives no unit.</summary>
    internal bool IsImplied { get; init; }

    /// <summary>What must be equal, beside their outage data, for two units to be interchangeable.</summary>
    internal Generator WithoutIdentity => this with { Id = "", Origin = null, Outages = null, Fuel = null };

    internal override string Kind => "generator";

    internal override double InstalledMw => CapacityMw;
}
