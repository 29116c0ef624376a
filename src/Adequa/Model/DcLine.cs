namespace Adequa;

/// <summary>A lossless link whose flow is chosen freely within a limit each way.</summary>
public sealed record DcLine : Connection
{
    /// <summary>The most that it carries from the from bus to the to bus.</summary>
    public required double ForwardMw { get; init; }

    /// <summary>The most that it carries the other way.</summary>
    public required double BackwardMw { get; init; }

    /// <summary>Its flow in a power flow.</summary>
    public double PMw { get; init; }

    internal override string Kind => "dc_line";
}
