namespace Adequa;

/// <summary>How a compensator's output depends on voltage.</summary>
public enum CompensatorKind
{
    /// <summary>Its limits hold at any voltage, as those of a synchronous condenser or a STATCOM do.</summary>
    Condenser,

    /// <summary>A susceptance, such as switched capacitors or reactors: its limits are those at 1 pu, and scale with the voltage squared.</summary>
    Shunt,

    /// <summary>A static var compensator that is idle until an operator or the optimum calls on it, unless it has a voltage to hold.</summary>
    Svc,
}

/// <summary>A source of reactive power that is set anywhere within its limits, and can fail. It matters in AC networks only.</summary>
public sealed record Compensator : PowerSource
{
    /// <summary>How its output depends on voltage.</summary>
    public CompensatorKind Type { get; init; }

    internal override string Kind => "compensator";

    internal override double InstalledMw => 0;
}
