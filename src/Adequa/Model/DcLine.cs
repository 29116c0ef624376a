namespace Adequa;

/// <summary>A link whose flow is chosen freely within a limit each way.</summary>
public sealed record DcLine : Connection
{
    /// <summary>The most that it carries from the from bus to the to bus.</summary>
    public required double ForwardMw { get; init; }

    /// <summary>The most that it carries the other way.</summary>
    public required double BackwardMw { get; init; }

    /// <summary>Its flow in a power flow.</summary>
    public double PMw { get; init; }

    /// <summary>In an AC network, the losses of the line and its converters while it runs, drawn at the to bus.</summary>
    public double LossMw { get; init; }

    /// <summary>In an AC network, the reactive power that its converter draws at the from bus while it runs.</summary>
    public double FromMvar { get; init; }

    /// <summary>The same at the to bus.</summary>
    public double ToMvar { get; init; }

    /// <summary>True if it stands for a pair of exchanges, which are not meant to fail.</summary>
    internal bool IsExchange { get; init; }

    internal override string Kind => "dc_line";
}
