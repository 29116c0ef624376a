namespace Adequa;

/// <summary>Components that are alike, as one chain. Its state is how many are out, or the state of a lone component.</summary>
/// <param name="Members">Indices in <see cref="Grid.Components"/>.</param>
/// <param name="Chain">Their joint chain.</param>
/// <param name="IsUnit">False for branches and events.</param>
internal sealed record ComponentGroup(int[] Members, OutageChain Chain, bool IsUnit)
{
    /// <summary>The state that counts as nothing out: the first of several members, else the likeliest.</summary>
    public int Usual { get; } = Members.Length > 1 ? 0 : Array.IndexOf(Chain.Probabilities, Chain.Probabilities.Max());

    /// <summary>
    /// For each state, its neighbours that are nearer to the usual one, which lists every pair once. The flows from them
    /// and to them are per unit of this state's probability.
    /// </summary>
    public (int State, double InPerH, double OutPerH)[][] Nearer => field ??= [.. Chain.Probabilities.Select((probability, own) => Chain.Transitions
        .Where(move => probability > 0 && (move.From == own || move.To == own))
        .GroupBy(move => move.From + move.To - own)
        .Where(other => (Math.Abs(other.Key - Usual), other.Key).CompareTo((Math.Abs(own - Usual), own)) < 0)
        .Select(other => (
            other.Key,
            other.Where(move => move.To == own).Sum(move => move.RatePerH) * Chain.Probabilities[other.Key] / probability,
            other.Where(move => move.From == own).Sum(move => move.RatePerH)))
        .ToArray())];

    /// <summary>How many ways the members can be in each state.</summary>
    public double[] Ways { get; } = [.. Chain.Probabilities.Select((_, state) => Members.Length > 1 ? MathNet.Numerics.SpecialFunctions.Binomial(Members.Length, state) : 1)];

    /// <summary>How many outages a state counts as.</summary>
    public int Order(int state) => Members.Length > 1 ? state : state == Usual ? 0 : 1;
}

/// <summary>One state of the grid, or several that are alike, with the weight that it is given.</summary>
/// <param name="Key">Pairs of a group and its state, by rising group, for the groups that are not in their usual state.</param>
/// <param name="Probability">That of the states themselves, on which bounds rest.</param>
/// <param name="Weight">The same, or more where they also stand for deeper states.</param>
/// <param name="Count">How many states it is.</param>
internal readonly record struct Contingency(int[] Key, double Probability, double Weight, double Count);

/// <summary>All states of a grid's components, with identical units merged.</summary>
internal sealed class StateSpace
{
    private readonly double _logUsual;
    private readonly double _usualRatePerH;

    public StateSpace(Grid grid, bool merges)
    {
        Grid = grid;

        // Branches and events come first, which fixes what a last-level state stands for.
        var inEvents = grid.Components.Where(component => component.Owner is OutageEvent).SelectMany(component => component.Elements).ToHashSet();
        Groups = [.. Enumerable.Range(0, grid.Components.Length)
            .GroupBy(index => grid.Components[index] is { Owner: Generator unit, Chain.AvailableShares: [1, 0] } component && merges && (grid.UnitFirmMw[component.Elements[0]], grid.UnitCapacityMw[component.Elements[0]]) == (unit.CapacityMw, unit.CapacityMw) && !inEvents.Contains(component.Elements[0])
                ? (unit.WithoutIdentity, component.Chain.Probabilities[1], component.Chain.ExitRatesPerH[0])
                : (object)index)
            .Select(members => new ComponentGroup(
                [.. members],
                members.Count() > 1 ? grid.Components[members.First()].Chain.OfIdenticalParts(members.Count()) : grid.Components[members.First()].Chain,
                grid.Components[members.First()].Owner is PowerSource))
            .OrderBy(group => group.IsUnit)];
        _logUsual = Groups.Sum(group => Math.Log(group.Chain.Probabilities[group.Usual]));
        _usualRatePerH = Groups.Sum(group => group.Chain.ExitRatesPerH[group.Usual]);
        NotUsuallyWhole = [.. Enumerable.Range(0, Groups.Length).Where(group => Groups[group].Usual != Groups[group].Chain.WholeState)];
    }

    public Grid Grid { get; }

    public ComponentGroup[] Groups { get; }

    /// <summary>The groups whose usual state takes something away, as the wind's does.</summary>
    public int[] NotUsuallyWhole { get; }

    public double ProbabilityOf(ReadOnlySpan<int> key)
    {
        double log = _logUsual;
        for (int index = 0; index < key.Length; index += 2)
        {
            var group = Groups[key[index]];
            log += Math.Log(group.Chain.Probabilities[key[index + 1]] / group.Chain.Probabilities[group.Usual]);
        }

        return Math.Exp(log);
    }

    public double DepartureRatePerH(ReadOnlySpan<int> key)
    {
        double ratePerH = _usualRatePerH;
        for (int index = 0; index < key.Length; index += 2)
        {
            var group = Groups[key[index]];
            ratePerH += group.Chain.ExitRatesPerH[key[index + 1]] - group.Chain.ExitRatesPerH[group.Usual];
        }

        return ratePerH;
    }

    public double WaysOf(ReadOnlySpan<int> key)
    {
        double ways = 1;
        for (int index = 0; index < key.Length; index += 2)
        {
            ways *= Groups[key[index]].Ways[key[index + 1]];
        }

        return ways;
    }

    public Contingency ContingencyOf(int[] key) => ProbabilityOf(key) is var probability ? new(key, probability, probability, WaysOf(key)) : default;

    /// <summary>The key of the state with some components, each alone in its group or a two-state member of one, away from their usual states.</summary>
    public int[] KeyOf(IEnumerable<(int Component, int State)> moves) => [.. moves
        .GroupBy(move => GroupOf[move.Component])
        .OrderBy(group => group.Key)
        .SelectMany(group => new[] { group.Key, Groups[group.Key].Members.Length > 1 ? group.Count() : group.First().State })];

    /// <summary>Tells of the components of one state that stands for a key, after all are whole: among twins, the first are out.</summary>
    public void Apply(ReadOnlySpan<int> key, Action<int, int> move)
    {
        foreach (int group in NotUsuallyWhole)
        {
            move(Groups[group].Members[0], Groups[group].Usual);
        }

        for (int index = 0; index < key.Length; index += 2)
        {
            int[] members = Groups[key[index]].Members;
            for (int member = 0; member < (members.Length > 1 ? key[index + 1] : 1); member++)
            {
                move(members[member], members.Length > 1 ? 1 : key[index + 1]);
            }
        }
    }

    /// <summary>Among twins the first stand for all, so what is laid to any of them is shared equally.</summary>
    public ShareTotals? ShareAmongTwins(ShareTotals? shares, ShareLayout? layout)
    {
        foreach (int[] slots in Groups.Select(group => group.Members.Select(member => layout?.SlotOfComponent[member] ?? 0).ToArray()))
        {
            double mean = slots.Average(slot => shares?.Totals[slot] ?? 0);
            Array.ForEach(slots, slot => shares?.Totals[slot] = mean);
        }

        return shares;
    }

    /// <summary>The ids of what is out in that state.</summary>
    public string[] NamesOf(int[] key) => [.. key.Chunk(2).SelectMany(pair =>
        Groups[pair[0]].Members.Take(Groups[pair[0]].Order(pair[1])).Select(member => Grid.Components[member].Owner.Id))];

    private Dictionary<int, int> GroupOf => field ??= Groups.Index().SelectMany(group => group.Item.Members, (group, member) => (member, group.Index)).ToDictionary();
}
