namespace Adequa;

/// <summary>One thing that a loss can be laid to: a piece of equipment with all its ways to fail, or its maintenance.</summary>
internal readonly record struct Culprit(Equipment Owner, bool IsPlanned);

/// <summary>The slots in which an attribution is added up: the causes, "no outage", the culprits, and then the buses' and the connections' prices.</summary>
internal sealed class ShareLayout
{
    public const int NoOutage = Explanation.CauseCount;
    public const int FirstCulprit = NoOutage + 1;
    private const int MostCombinationsListed = 50;

    public ShareLayout(Grid grid, double peakMw, bool hasPrices)
    {
        (Grid, HasPrices) = (grid, hasPrices);
        var slots = new Dictionary<(string, bool), int>();
        SlotOfComponent = [.. grid.Components.Select(component => (component.Owner.QualifiedId, component.Timetable is not null)).Select(key => slots.TryAdd(key, FirstCulprit + slots.Count) ? FirstCulprit + slots.Count - 1 : slots[key])];
        Culprits = [.. grid.Components.Index().DistinctBy(component => SlotOfComponent[component.Index]).Select(component => new Culprit(component.Item.Owner, component.Item.Timetable is not null))];
        UnitMw = [.. grid.Units.Select((unit, index) => Math.Max(grid.UnitCapacityMw[index], unit switch { Storage storage => storage.DischargeMw, DeferrableLoad load => load.BorrowMw, _ => 0 }))];
        ConnectionMw = [.. grid.Connections.Select(connection => Math.Min(peakMw, grid.LimitsOf(connection, default) is var (forward, backward) ? Math.Max(forward.Max, backward.Max) : 0))];
    }

    public Grid Grid { get; }

    /// <summary>Whether the prices are those of an optimum of the energy not served, and so are worth adding up.</summary>
    public bool HasPrices { get; }

    public Culprit[] Culprits { get; }

    public int[] SlotOfComponent { get; }

    /// <summary>What each unit could give, and each connection carry.</summary>
    public double[] UnitMw { get; }

    public double[] ConnectionMw { get; }

    public int FirstPrice => FirstCulprit + Culprits.Length;

    public int Count => FirstPrice + (HasPrices ? Grid.Buses.Length + Grid.Connections.Length : 0);

    /// <param name="eens">What the shares are scaled to sum to.</param>
    /// <param name="totalOf">The yearly total of a slot, in the unit of <paramref name="eens"/>.</param>
    /// <param name="combinations">The energy of combinations, as shares of all.</param>
    public LossAttribution? Describe(Estimate? eens, Func<int, Estimate> totalOf, IEnumerable<(Combination Slots, double Share)> combinations)
    {
        if (eens is not { Value: > 0 })
        {
            return null;
        }

        IEnumerable<(int Slot, Estimate Total)> Falling(int from, int end) =>
            Enumerable.Range(from, end - from).Select(slot => (Slot: slot, Total: totalOf(slot))).Where(one => Math.Abs(one.Total.Value) > 1e-12 * eens.Value).OrderByDescending(one => one.Total.Value);
        LossShare[] Shares(int from, int end, Func<int, LossShare, LossShare> name)
        {
            var parts = Falling(from, end).ToArray();
            double sum = parts.Sum(part => part.Total.Value);
            return [.. parts.Select(part => name(part.Slot, new LossShare([], part.Total.Scaled(eens.Value / sum, eens.Unit), part.Total.Value / sum)))];
        }

        MarginalValue[] Values(int from, int count, Func<int, string> id) =>
            HasPrices ? [.. Falling(from, from + count).Select(one => new MarginalValue(id(one.Slot - from), one.Total with { Unit = $"{eens.Unit} per MW" }))] : [];
        return new LossAttribution
        {
            Causes = Shares(0, NoOutage, (slot, share) => share with { Cause = (LossCause)slot }),
            Outages = Shares(NoOutage, FirstPrice, (slot, share) => slot == NoOutage ? share : Named(Culprits[slot - FirstCulprit], share)),
            Combinations = [.. combinations.OrderByDescending(one => one.Share).ThenBy(one => one.Slots.Key).Take(MostCombinationsListed).Select(one =>
                new LossShare([.. one.Slots.Members().Select(slot => Culprits[slot - FirstCulprit].Owner.Id)], new Estimate(one.Share * eens.Value, eens.Unit), one.Share))],
            BusValues = Values(FirstPrice, Grid.Buses.Length, bus => Grid.Buses[bus].Id),
            BranchValues = Values(FirstPrice + Grid.Buses.Length, Grid.Connections.Length, connection => Grid.Connections[connection].Id),
        };
    }

    private static LossShare Named(Culprit culprit, LossShare share) => new([culprit.Owner.Id], share.Eens, share.Share)
    {
        Kind = culprit.IsPlanned ? "maintenance" : culprit.Owner.Kind,
        Buses = culprit.Owner switch { PowerSource source => [source.Bus], Connection connection => [connection.FromBus, connection.ToBus], _ => [] },
    };
}
