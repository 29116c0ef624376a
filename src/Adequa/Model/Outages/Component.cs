namespace Adequa;

/// <summary>One independent cause of outages: a chain, and the element of the grid whose capability it scales.</summary>
/// <param name="Owner">The equipment that messages name.</param>
/// <param name="StreamName">Keys its random stream.</param>
/// <param name="Chain">Its states.</param>
/// <param name="Element">The index in <see cref="Grid.Elements"/>.</param>
internal sealed record Component(Equipment Owner, string StreamName, OutageChain Chain, int Element)
{
    public ulong StreamKey { get; } = RandomStream.NameKey(StreamName);
}
