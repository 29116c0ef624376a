namespace Adequa;

/// <summary>Finds equipment by its id, or by <c>kind:id</c> where tables share ids.</summary>
internal sealed class EquipmentNames(PowerSystem system)
{
    private ILookup<string, Equipment> ById => field ??= system.Equipment.ToLookup(equipment => equipment.Id);

    private ILookup<string, Equipment> ByQualifiedId => field ??= system.Equipment.ToLookup(equipment => equipment.QualifiedId);

    /// <summary>The shortest name that means this equipment alone.</summary>
    public string NameOf(Equipment equipment) => ById[equipment.Id].Count() > 1 ? equipment.QualifiedId : equipment.Id;

    public bool Has(string name) => ById.Contains(name) || ByQualifiedId.Contains(name);

    /// <summary>A name that ends in * means all whose id, or <c>kind:id</c>, begins so.</summary>
    public Equipment[] FindAll(string name, Site site, ProblemList problems) => name.EndsWith('*') && !Has(name)
        && system.Equipment.Where(equipment => equipment.Id.StartsWith(name[..^1], StringComparison.Ordinal) || (name.Contains(':') && equipment.QualifiedId.StartsWith(name[..^1], StringComparison.Ordinal))).ToArray() is [_, ..] matches
        ? matches
        : Find(name, site, problems) is { } one ? [one] : [];

    public Equipment? Find(string name, Site site, ProblemList problems, string? kind = null)
    {
        Equipment[] matches = [.. (ById.Contains(name) ? ById[name] : ByQualifiedId[name]).Where(equipment => kind is null || equipment.Kind == kind).DistinctBy(equipment => equipment.Kind)];
        if (matches.Length == 0)
        {
            var ids = system.Equipment.Where(equipment => kind is null || equipment.Kind == kind).Select(equipment => equipment.Id);
            string remedy = ids.FirstOrDefault(id => id.Equals(name, StringComparison.OrdinalIgnoreCase)) is { } sameLetters
                ? $"Did you mean \"{sameLetters}\"?"
                : $"The ids are {ProblemList.Some(ids)}.";
            problems.Error(site, $"No {kind?.Replace('_', ' ') ?? "unit, branch or other equipment"} has the id \"{name}\".", remedy);
        }
        else if (matches.Length > 1)
        {
            problems.Error(site, $"More than one table has the id \"{name}\".", $"Write {string.Join(" or ", matches.Select(match => match.QualifiedId))}.");
        }

        return matches.Length == 1 ? matches[0] : null;
    }
}
