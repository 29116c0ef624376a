namespace Adequa;

/// <summary>Something that can be out of service.</summary>
public abstract record Equipment
{
    private protected Equipment()
    {
    }

    /// <summary>The name used in outage lists. It also keys the random stream, so row order does not matter.</summary>
    public required string Id { get; init; }

    /// <summary>False leaves the equipment out of every study.</summary>
    public bool InService { get; init; } = true;

    /// <summary>How it fails. Without outage data it never does, and a run warns of that.</summary>
    public OutageData? Outages { get; init; }

    /// <summary>Where the equipment was read, for messages.</summary>
    public InputLocation? Origin { get; init; }

    /// <summary>The word that tells apart equipment of one id, as in <c>branch:7</c>.</summary>
    internal abstract string Kind { get; }

    internal string QualifiedId => $"{Kind}:{Id}";

    /// <summary>Its name in a sentence.</summary>
    internal string Label => $"{Kind.Replace('_', ' ')} {Id}";
}

/// <summary>Equipment that feeds one bus.</summary>
public abstract record PowerSource : Equipment
{
    private protected PowerSource()
    {
    }

    /// <summary>The id of its bus.</summary>
    public required string Bus { get; init; }

    /// <summary>The lowest reactive output.</summary>
    public double? QMinMvar { get; init; }

    /// <summary>The highest reactive output.</summary>
    public double? QMaxMvar { get; init; }

    /// <summary>The voltage that it holds in a power flow. Studies of curtailment set voltages freely.</summary>
    public double? VSetPu { get; init; }

    /// <summary>Its reactive output in a power flow, if it holds no voltage.</summary>
    public double? QMvar { get; init; }

    internal abstract double InstalledMw { get; }

    /// <summary>Whether it does in a power flow.</summary>
    internal bool HoldsVoltage => VSetPu is not null || (QMvar is null && this is Generator or Compensator { Type: CompensatorKind.Condenser });
}

/// <summary>Equipment that joins two buses.</summary>
public abstract record Connection : Equipment
{
    private protected Connection()
    {
    }

    /// <summary>The id of the bus that a positive flow leaves.</summary>
    public required string FromBus { get; init; }

    /// <summary>The id of the bus that a positive flow enters.</summary>
    public required string ToBus { get; init; }
}
