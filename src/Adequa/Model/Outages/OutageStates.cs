namespace Adequa;

/// <summary>One state of equipment that has more than "in" and "out", such as a derated unit.</summary>
public sealed record OutageState
{
    /// <summary>The name by which transitions refer to it.</summary>
    public required string Id { get; init; }

    /// <summary>The share of the capacity that is left, from 0 to 1. For a branch it is one or the other.</summary>
    public required double AvailablePu { get; init; }

    /// <summary>For a unit: the share of its highest reactive output that is left, if not the usual one.</summary>
    public double? CapacitivePu { get; init; }

    /// <summary>The same of its lowest reactive output.</summary>
    public double? InductivePu { get; init; }

    /// <summary>The share of time in this state. It may be left out where transitions are given.</summary>
    public double? Probability { get; init; }

    /// <summary>Where the state was read, for messages.</summary>
    public InputLocation? Origin { get; init; }
}

/// <summary>A move between two states.</summary>
public sealed record OutageTransition
{
    /// <summary>The state that it leaves.</summary>
    public required string FromState { get; init; }

    /// <summary>The state that it enters.</summary>
    public required string ToState { get; init; }

    /// <summary>How often it happens per 8760 hours spent in the state that it leaves.</summary>
    public required double RatePerYr { get; init; }

    /// <summary>Where the transition was read, for messages.</summary>
    public InputLocation? Origin { get; init; }
}
