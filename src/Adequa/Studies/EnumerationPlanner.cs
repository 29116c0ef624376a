namespace Adequa;

/// <summary>Chooses the states of an enumeration, and refuses at once a request that could not finish.</summary>
internal sealed class EnumerationPlanner(PreparedStudy study, StateSpace space, int loadCount)
{
    public const string Instead = "Use --method sequential or sampling, whose time does not depend on the number of states; or ask for less, use fewer loads (--load-steps), or raise --max-states.";

    // States that are only added to another's weight cost little.
    private const int UnmergedPerMerged = 10;

    private readonly EnumerationSettings _settings = study.Settings.Enumeration;

    /// <summary>By default, what takes minutes at most: a state may have to be solved at every load, and in AC that is dear.</summary>
    public long MostStates => _settings.MaxStates ?? Math.Clamp((study.Settings.Network == NetworkModel.Ac ? 10_000_000 : 1_000_000_000) / loadCount, 1000, 3_000_000);

    public DepthLimits Limits
    {
        get
        {
            int deepest = _settings.Depth ?? new[] { _settings.UnitDepth, _settings.BranchDepth, _settings.MixedDepth }.Max() ?? int.MaxValue / 2;
            return new DepthLimits(
                Math.Min(deepest, _settings.UnitDepth ?? deepest), Math.Min(deepest, _settings.BranchDepth ?? deepest), Math.Min(deepest, _settings.MixedDepth ?? deepest),
                _settings.ProbabilityCutoff ?? 0, _settings.FrequencyCutoffPerYr ?? 0);
        }
    }

    /// <summary>The states that the settings fix.</summary>
    /// <param name="losesLoad">Judges a state, for early termination.</param>
    public List<Contingency> FixedStates(Func<int[], bool> losesLoad)
    {
        if (_settings.Contingencies is { } list)
        {
            return Listed(list);
        }

        bool terminates = _settings.Termination || _settings.EarlyTermination is not null;
        var walk = new StatesByDepth(terminates ? new StateSpace(space.Grid, merges: false) : space, Limits);
        long most = MostStates * (terminates ? UnmergedPerMerged : 1);
        if (_settings is { ProbabilityCutoff: null, FrequencyCutoffPerYr: null } && walk.Count() is var count && count > most)
        {
            throw TooMany($"{Rounded(count)} states");
        }

        return (terminates ? walk.ListTerminated(space, most, (key, order) => order >= _settings.EarlyTermination && losesLoad(key)) : walk.List(most))
            ?? throw TooMany($"more than {Rounded(most)} states");
    }

    /// <summary>Even a system that lost a tenth of its energy would need this many states for the precision.</summary>
    public void CheckPrecisionIsInReach(LikeliestStates likeliest)
    {
        if (likeliest.CountToLeave(0.1 * study.Settings.Precision ?? 0) is var count && count > MostStates)
        {
            throw TooMany($"at least {Rounded(count)} states to reach its precision");
        }
    }

    public static string Rounded(double count) => FormattableString.Invariant(count < 1e12 ? (FormattableString)$"{count:N0}" : $"{Math.Min(count, 1e308):0.#e0}");

    private static InvalidInputException TooMany(string size) => ProblemList.Refusal(default, $"This enumeration would take {size}.", Instead);

    private List<Contingency> Listed(IReadOnlyList<IReadOnlyList<string>> list)
    {
        var names = new EquipmentNames(study.Source.System);
        var components = space.Grid.Components.Index().DistinctBy(component => component.Item.Owner).ToDictionary(component => component.Item.Owner.QualifiedId);
        if (list.All(ids => ids.Count == 0))
        {
            study.Problems.Error(default, $"The list of contingencies names no outage.", "Give the ids of what is out, in a members column.");
        }

        var keys = new List<int[]> { Array.Empty<int>() };
        foreach (var (index, ids) in list.Index())
        {
            var site = new Site(null, Value: string.Join(' ', ids));
            Equipment[] members = [.. ids.Select(id => names.Find(id, site, study.Problems)).OfType<Equipment>().Distinct()];
            foreach (var member in members.Where(member => !components.ContainsKey(member.QualifiedId)))
            {
                study.Problems.Error(site, $"Contingency {index + 1} has {member.Label} out, which cannot fail in this study.", "Give it outage data, or take it off the list.");
            }

            // What is named is in its worst state.
            keys.Add(space.KeyOf(members.Select(equipment => equipment.QualifiedId).Where(components.ContainsKey).Select(member =>
                (components[member].Index, Array.IndexOf(components[member].Item.Chain.AvailableShares, components[member].Item.Chain.AvailableShares.Min())))));
        }

        study.Problems.ThrowIfErrors();
        return [.. keys.Select(key => key.Chunk(2).Where(pair => pair[1] != space.Groups[pair[0]].Usual).SelectMany(pair => pair).ToArray()).DistinctBy(key => string.Join(' ', key)).Select(space.ContingencyOf)];
    }
}
