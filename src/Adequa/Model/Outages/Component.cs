namespace Adequa;

/// <summary>One independent cause of outages: a chain, and the elements of the grid whose capability it scales.</summary>
/// <param name="Owner">The equipment that messages name.</param>
/// <param name="StreamName">Keys its random stream.</param>
/// <param name="Chain">Its states.</param>
/// <param name="Elements">Their indices in <see cref="Grid.Elements"/>.</param>
internal sealed record Component(Equipment Owner, string StreamName, OutageChain Chain, int[] Elements)
{
    public ulong StreamKey { get; } = RandomStream.NameKey(StreamName);

    /// <summary>In a radial network: how long an outage lasts beyond the chain's own stay in it.</summary>
    public double HoldH { get; init; }

    /// <summary>Its two rates, if they change with time. The chain then has their means.</summary>
    public (Parameter FailuresPerH, Parameter RepairsPerH)? Rates { get; init; }

    /// <summary>When it is out, if that is planned. The chain then never moves by itself.</summary>
    public Timetable? Timetable { get; init; }

    /// <summary>True for the wind, whose lulls are no outages.</summary>
    public bool IsWeather { get; init; }

    /// <summary>True for the faults that need no repair.</summary>
    public bool IsMomentary { get; init; }

    /// <summary>What each state leaves of one of its elements. A unit's reactive parts follow the unit.</summary>
    public double[] SharesOf(int position) => position > 0 && Chain.ReactiveShares.Length > 0 ? Chain.ReactiveShares[position - 1] : Chain.AvailableShares;
}
