namespace Adequa;

/// <summary>
/// Demand response with payback: load that is put off when it would be lost, and served as soon as power is to spare.
/// What is still owed when its time is up is lost then.
/// </summary>
public sealed record DeferrableLoad : PowerSource
{
    /// <summary>The most load that is put off.</summary>
    public required double BorrowMw { get; init; }

    /// <summary>The most that is paid back. Null means <see cref="BorrowMw"/>.</summary>
    public double? PaybackMw { get; init; }

    /// <summary>The most that can be owed.</summary>
    public required double EnergyMwh { get; init; }

    /// <summary>How long after the step in which it began a debt may stand. Further borrowing does not prolong it.</summary>
    public required double PaybackH { get; init; }

    /// <summary>The debt that a MWh put off adds.</summary>
    public double BorrowEfficiency { get; init; } = 1;

    /// <summary>A MWh paid back removes the inverse of this.</summary>
    public double PaybackEfficiency { get; init; } = 1;

    /// <summary>The share by which the debt grows in an hour, from −1 (it is forgiven) to 1.</summary>
    public double InterestPu { get; init; }

    internal override string Kind => "deferrable_load";

    internal override double InstalledMw => 0;
}
