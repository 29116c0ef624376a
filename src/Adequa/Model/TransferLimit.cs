namespace Adequa;

/// <summary>An interface: a limit each way on all that the lines between two regions carry together. It does not fail.</summary>
public sealed record TransferLimit : Equipment
{
    /// <summary>The bus that a forward flow leaves, or its area in a study by area.</summary>
    public required string FromBus { get; init; }

    /// <summary>The one that it enters.</summary>
    public required string ToBus { get; init; }

    /// <summary>The most that flows forward.</summary>
    public required double ForwardMw { get; init; }

    /// <summary>The most that flows the other way.</summary>
    public required double BackwardMw { get; init; }

    internal override string Kind => "interface";
}
