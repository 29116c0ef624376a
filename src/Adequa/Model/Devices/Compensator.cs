namespace Adequa;

/// <summary>How a compensator's output depends on voltage.</summary>
public enum CompensatorKind
{
    /// <summary>Its limits hold at any voltage, as those of a synchronous condenser do.</summary>
    Condenser,

    /// <summary>A susceptance, such as switched capacitors or reactors: its limits are those at 1 pu, and scale with the voltage squared.</summary>
    Shunt,

    /// <summary>A static var compensator: a susceptance that is idle until an operator or the optimum calls on it, unless it has a voltage to hold.</summary>
    Svc,

    /// <summary>The same with limits that hold at any voltage.</summary>
    Statcom,
}

/// <summary>A source of reactive power that is set anywhere within its limits, and can fail. It matters in AC networks only.</summary>
public sealed record Compensator : PowerSource
{
    /// <summary>How its output depends on voltage.</summary>
    public CompensatorKind Type { get; init; }

    /// <summary>
    /// Gives it four states: how often its capacitor branch fails alone, and how often its reactor branch does.
    /// <see cref="Equipment.Outages"/> is then that of the whole, and every repair restores everything.
    /// </summary>
    public double? PartialFailureRatePerYr { get; init; }

    /// <summary>How often it goes down with one branch out. Null means the sum of the partial and the whole failure rate.</summary>
    public double? SecondFailureRatePerYr { get; init; }

    /// <summary>Makes it redundant: the modules in each phase. <see cref="Equipment.Outages"/> is then that of one module.</summary>
    public int? Modules { get; init; }

    /// <summary>How many of them a phase needs. Null means all.</summary>
    public int? ModulesNeeded { get; init; }

    /// <summary>How many phases of modules must all work. Null means three.</summary>
    public int? Phases { get; init; }

    /// <summary>True if its output scales with the voltage squared.</summary>
    internal bool IsSusceptance => Type is CompensatorKind.Shunt or CompensatorKind.Svc;

    internal override string Kind => "compensator";

    internal override double InstalledMw => 0;
}
