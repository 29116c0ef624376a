namespace Adequa;

/// <summary>
/// One cause that takes out several things together, such as a storm on a double circuit or a fault in a station.
/// A control unit and its channels are a tree of events, each with the next among its members. It fails and is repaired independently of everything else, its own members included.
/// </summary>
public sealed record OutageEvent : Equipment
{
    /// <summary>The ids of the units, branches and other equipment that it takes out. Another event stands for all that it takes out.</summary>
    public IReadOnlyList<string> Members { get; init; } = [];

    /// <summary>The buses whose load it cuts off.</summary>
    public IReadOnlyList<string> Loads { get; init; } = [];

    /// <summary>
    /// In place of a failure rate: the share of its first member's observed rate that is really this event's.
    /// That much is taken off the rate of all equipment that it takes out.
    /// </summary>
    public double? Beta { get; init; }

    /// <summary>True if it stands for a fault on the busbar of its one load.</summary>
    internal bool IsBusFault { get; init; }

    internal override string Kind => "event";
}

/// <summary>The connection of a bus's load, which only an event can take out.</summary>
internal sealed record LoadFeeder : Equipment
{
    internal override string Kind => "load";
}
