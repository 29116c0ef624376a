namespace Adequa;

/// <summary>The indices of the system, an area or a bus. One that the method cannot give is null.</summary>
public sealed record IndexSet
{
    internal IndexSet()
    {
    }

    /// <summary>The share of time with loss of load.</summary>
    public Estimate? Lolp { get; internal init; }

    /// <summary>The hours with loss of load.</summary>
    public Estimate? Lole { get; internal init; }

    /// <summary>The daily peaks not met.</summary>
    public Estimate? LoleDays { get; internal init; }

    /// <summary>The days with any loss.</summary>
    public Estimate? LossDays { get; internal init; }

    /// <summary>The entries into loss.</summary>
    public Estimate? Lolf { get; internal init; }

    /// <summary>The mean length of a loss: <see cref="Lole"/> over <see cref="Lolf"/>.</summary>
    public Estimate? MeanDuration { get; internal init; }

    /// <summary>The energy not served.</summary>
    public Estimate? Eens { get; internal init; }

    /// <summary>The demand not served, averaged over all hours.</summary>
    public Estimate? Edns { get; internal init; }

    /// <summary>The energy not served as a share of the energy demanded.</summary>
    public Estimate? Neue { get; internal init; }

    /// <summary>The cost of the energy not served, where every load has a cost.</summary>
    public Estimate? InterruptionCost { get; internal init; }

    internal KeyValuePair<string, Estimate>[] Further { get; init; } = [];

    /// <summary>Any index by its key in results, such as <c>severity</c> or <c>eens_q</c>.</summary>
    public Estimate? this[string key] => ByKey().FirstOrDefault(index => index.Key == key).Value;

    /// <summary>The indices that are present, under their keys in results, such as <c>lole_days</c>.</summary>
    public IEnumerable<KeyValuePair<string, Estimate>> ByKey()
    {
        (string Key, Estimate? Estimate)[] all =
        [
            ("lolp", Lolp), ("lole", Lole), ("lole_days", LoleDays), ("loss_days", LossDays), ("lolf", Lolf), ("mean_duration", MeanDuration),
            ("eens", Eens), ("edns", Edns), ("neue", Neue), ("interruption_cost", InterruptionCost),
        ];
        foreach (var (key, estimate) in all)
        {
            if (estimate is not null)
            {
                yield return new(key, estimate);
            }
        }

        foreach (var index in Further)
        {
            yield return index;
        }
    }

    /// <summary>The set that <see cref="ByKey"/> would list so.</summary>
    internal static IndexSet From(IEnumerable<(string Key, Estimate? Estimate)> indices)
    {
        var rest = new OrderedDictionary<string, Estimate>(indices.SelectMany(index => index.Estimate is null ? [] : new[] { KeyValuePair.Create(index.Key, index.Estimate) }));
        Estimate? Take(string key) => rest.Remove(key, out var estimate) ? estimate : null;
        return new IndexSet
        {
            Lolp = Take("lolp"),
            Lole = Take("lole"),
            LoleDays = Take("lole_days"),
            LossDays = Take("loss_days"),
            Lolf = Take("lolf"),
            MeanDuration = Take("mean_duration"),
            Eens = Take("eens"),
            Edns = Take("edns"),
            Neue = Take("neue"),
            InterruptionCost = Take("interruption_cost"),
            Further = [.. rest],
        };
    }

    /// <summary>Whether both have the same indices.</summary>
    public bool Equals(IndexSet? other) => other is not null && ByKey().SequenceEqual(other.ByKey());

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Lole, Eens);
}

/// <summary>The indices of one bus or area.</summary>
public sealed record PlaceIndices
{
    internal PlaceIndices(string id, IndexSet indices) => (Id, Indices) = (id, indices);

    /// <summary>The bus or area.</summary>
    public string Id { get; }

    /// <summary>Its indices.</summary>
    public IndexSet Indices { get; }
}
