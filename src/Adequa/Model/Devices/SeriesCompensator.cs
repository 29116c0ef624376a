namespace Adequa;

/// <summary>A TCSC: a reactance in series with a branch, set anywhere within its limits. When it fails it is bypassed. It matters in AC networks only.</summary>
public sealed record SeriesCompensator : Equipment
{
    /// <summary>The id of its branch.</summary>
    public required string Branch { get; init; }

    /// <summary>The lowest reactance that it adds: negative for a capacitor.</summary>
    public required double XMinPu { get; init; }

    /// <summary>The highest.</summary>
    public required double XMaxPu { get; init; }

    internal override string Kind => "series_compensator";
}
