namespace Adequa;

/// <summary>How customers respond.</summary>
public enum ResponseKind
{
    /// <summary>They use less in triggered hours, and pay it back afterwards.</summary>
    Shifting,

    /// <summary>They use less in the hours that are still triggered after any shifting.</summary>
    Reduction,

    /// <summary>They give load up by contract, only where load would be shed. That is no loss of load.</summary>
    Interruptible,
}

/// <summary>A programme of demand response. It does not fail.</summary>
public sealed record DemandResponse : Equipment
{
    /// <summary>How customers respond.</summary>
    public ResponseKind Type { get; init; }

    /// <summary>The buses that take part. Empty means all.</summary>
    public IReadOnlyList<string> Buses { get; init; } = [];

    /// <summary>The share of each one's load that responds.</summary>
    public required double CutPu { get; init; }

    /// <summary>An hour is triggered if the system's load is above this share of its year's peak.</summary>
    public double? TriggerPu { get; init; }

    /// <summary>Or if the profile's price is above this.</summary>
    public double? TriggerPricePerMwh { get; init; }

    /// <summary>For shifting: the most that is paid back in an hour, as a share of that hour's load. Null means <see cref="CutPu"/>.</summary>
    public double? PaybackPu { get; init; }

    /// <summary>For shifting: the energy paid back over the energy put off.</summary>
    public double PaybackRatio { get; init; } = 1;

    /// <summary>For a contract: what is paid for the energy given up.</summary>
    public double PricePerMwh { get; init; }

    /// <summary>For a contract: a bus whose own load is below this gives up all of it.</summary>
    public double SmallLoadMw { get; init; }

    internal override string Kind => "demand_response";

    internal bool Covers(Bus bus) => Buses.Count == 0 || Buses.Contains(bus.Id);
}
