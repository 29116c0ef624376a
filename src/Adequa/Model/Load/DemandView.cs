namespace Adequa;

/// <summary>How one study sees the load.</summary>
internal sealed record DemandView
{
    public LoadModel Model { get; init; }

    public double Scale { get; init; } = 1;

    /// <summary>Null tells it from the data.</summary>
    public LoadOrder? Order { get; init; }

    /// <summary>The standard deviation of the forecast, as a share.</summary>
    public double Uncertainty { get; init; }

    public double LossAllowanceMw { get; init; }

    /// <summary>Reserve in every step, beside the profile's own.</summary>
    public double ReserveMw { get; init; }

    /// <summary>Further reserve, as a share of the load.</summary>
    public double ReservePu { get; init; }

    /// <summary>Load that is added in every step, at one bus or else shared by the buses' peaks.</summary>
    public (double Mw, string? Bus) Added { get; init; }

    /// <summary>The programmes that reshape the load, in the order in which they do.</summary>
    public IReadOnlyList<DemandResponse> Responses { get; init; } = [];
}
