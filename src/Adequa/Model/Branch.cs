namespace Adequa;

/// <summary>An AC line or transformer: a pi section behind an ideal transformer at the from bus.</summary>
public sealed record Branch : Connection
{
    /// <summary>The series resistance.</summary>
    public double? RPu { get; init; }

    /// <summary>The series reactance. A series capacitor's is negative; zero is refused.</summary>
    public double? XPu { get; init; }

    /// <summary>The whole line charging.</summary>
    public double? BPu { get; init; }

    /// <summary>The conductance to ground at the from bus that is switched with the branch, such as a transformer's iron loss.</summary>
    public double GFromPu { get; init; }

    /// <summary>The same susceptance: negative for a line reactor or a magnetising branch.</summary>
    public double BFromPu { get; init; }

    /// <summary>The conductance to ground at the to bus.</summary>
    public double GToPu { get; init; }

    /// <summary>The susceptance to ground at the to bus.</summary>
    public double BToPu { get; init; }

    /// <summary>The length, for failure rates per kilometre.</summary>
    public double? LengthKm { get; init; }

    /// <summary>True for a transformer that neither its ratio nor its buses' voltages show to be one.</summary>
    public bool IsTransformer { get; init; }

    /// <summary>The off-nominal ratio at the from bus. Null means 1.</summary>
    public double? Tap { get; init; }

    /// <summary>The fixed phase shift. A positive one delays the from side, and so lowers the flow.</summary>
    public double ShiftDeg { get; init; }

    /// <summary>The continuous limit. Null means none.</summary>
    public double? RatingMva { get; init; }

    /// <summary>The limit under <see cref="RatingSet.Emergency"/>. Null means <see cref="RatingMva"/>.</summary>
    public double? EmergencyRatingMva { get; init; }

    /// <summary>In a radial network: what can open it at its from bus.</summary>
    public SwitchKind? FromDevice { get; init; }

    /// <summary>The same at its to bus.</summary>
    public SwitchKind? ToDevice { get; init; }

    /// <summary>True for a tie, which only the restoration of a radial network closes.</summary>
    public bool NormallyOpen { get; init; }

    /// <summary>How long after a fault its disconnects can be open, or it can be closed if it is a tie. Null means the study's.</summary>
    public double? SwitchingH { get; init; }

    /// <summary>How its tap moves when a case is scaled to market data. No other study moves taps.</summary>
    internal TapControl? TapControl { get; init; }

    /// <summary>Where its flow counts toward an area's export.</summary>
    internal bool IsMeteredAtTo { get; init; }

    internal override string Kind => "branch";

    internal double LimitMva(RatingSet ratings) =>
        (ratings == RatingSet.Emergency ? EmergencyRatingMva : null) ?? RatingMva ?? double.PositiveInfinity;
}

/// <summary>What can open a branch at one end.</summary>
public enum SwitchKind
{
    /// <summary>It is opened to isolate a fault, and clears none.</summary>
    Disconnect,

    /// <summary>It clears a fault beyond it.</summary>
    Fuse,

    /// <summary>The same, and is closed again by hand.</summary>
    Breaker,

    /// <summary>The same, and closes again by itself. It clears momentary faults before any fuse beyond it blows.</summary>
    Recloser,
}

/// <summary>A tap changer that keeps a bus's voltage in a band.</summary>
/// <param name="TapBus">That bus.</param>
/// <param name="TapVMinPu">The bottom of the band.</param>
/// <param name="TapVMaxPu">Its top.</param>
/// <param name="TapMin">The least <see cref="Branch.Tap"/>.</param>
/// <param name="TapMax">The most.</param>
/// <param name="TapStep">The change of the tap that raises the voltage by one step.</param>
internal sealed record TapControl(string TapBus, double TapVMinPu, double TapVMaxPu, double TapMin, double TapMax, double TapStep);
