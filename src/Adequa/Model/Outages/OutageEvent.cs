namespace Adequa;

/// <summary>
/// One cause that takes out several things together, such as a storm on a double circuit or a fault in a station.
/// It fails and is repaired independently of everything else, its own members included.
/// </summary>
public sealed record OutageEvent : Equipment
{
    /// <summary>The ids of the units, branches and other equipment that it takes out.</summary>
    public IReadOnlyList<string> Members { get; init; } = [];

    /// <summary>The buses whose load it cuts off.</summary>
    public IReadOnlyList<string> Loads { get; init; } = [];

    internal override string Kind => "event";
}

/// <summary>The connection of a bus's load, which only an event can take out.</summary>
internal sealed record LoadFeeder : Equipment
{
    internal override string Kind => "load";
}
