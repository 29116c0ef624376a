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

    /// <summary>The off-nominal ratio at the from bus. Null means 1.</summary>
    public double? Tap { get; init; }

    /// <summary>The fixed phase shift. A positive one delays the from side, and so lowers the flow.</summary>
    public double ShiftDeg { get; init; }

    /// <summary>The continuous limit. Null means none.</summary>
    public double? RatingMva { get; init; }

    /// <summary>The limit under <see cref="RatingSet.Emergency"/>. Null means <see cref="RatingMva"/>.</summary>
    public double? EmergencyRatingMva { get; init; }

    internal override string Kind => "branch";

    internal double LimitMva(RatingSet ratings) =>
        (ratings == RatingSet.Emergency ? EmergencyRatingMva : null) ?? RatingMva ?? double.PositiveInfinity;
}
