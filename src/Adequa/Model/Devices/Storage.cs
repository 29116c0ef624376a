namespace Adequa;

/// <summary>
/// A battery or another store of energy. It discharges only to serve load that would be lost, and charges only from what
/// is to spare. Power is measured at the bus. <see cref="Equipment.Outages"/> is that of the parts which all banks need.
/// </summary>
public sealed record Storage : PowerSource
{
    /// <summary>The most that it gives.</summary>
    public required double DischargeMw { get; init; }

    /// <summary>The most that it holds.</summary>
    public required double EnergyMwh { get; init; }

    /// <summary>The most that it takes. Null means <see cref="DischargeMw"/>.</summary>
    public double? ChargeMw { get; init; }

    /// <summary>The share of the energy taken that is stored.</summary>
    public double ChargeEfficiency { get; init; } = 1;

    /// <summary>The share of the energy drawn from the store that reaches the bus.</summary>
    public double DischargeEfficiency { get; init; } = 1;

    /// <summary>The share of the stored energy that is left after an hour.</summary>
    public double CarryoverEfficiency { get; init; } = 1;

    /// <summary>How full it is when a year begins.</summary>
    public double InitialChargePu { get; init; } = 1;

    /// <summary>Power that flows in by itself, as water or sunshine does. It serves load, is stored or is spilled, and stops with an outage.</summary>
    public double InflowMw { get; init; }

    /// <summary>The most that inflow and discharge together give the bus. Null means no limit of its own.</summary>
    public double? InjectionMw { get; init; }

    /// <summary>The most that it takes from the bus. Null means no limit of its own.</summary>
    public double? WithdrawalMw { get; init; }

    /// <summary>Equal banks in parallel, each with its share of the power and the energy. Null means one.</summary>
    public int? Banks { get; init; }

    /// <summary>How often one bank fails. Every repair restores all parts.</summary>
    public double? BankFailureRatePerYr { get; init; }

    /// <summary>For a STATCOM with a battery: how often the STATCOM fails, which stops both. Its reactive range then outlives the battery.</summary>
    public double? ConverterFailureRatePerYr { get; init; }

    internal override string Kind => "storage";

    internal override double InstalledMw => 0;
}
