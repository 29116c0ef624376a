using System.Runtime.InteropServices;

namespace Adequa;

/// <summary>Which states an enumeration to a fixed depth takes.</summary>
/// <param name="Units">The most units out. Wind farms and compensators count as units.</param>
/// <param name="Branches">The most branches out. An event counts as one branch.</param>
/// <param name="Mixed">The most out in all, where both kinds are.</param>
/// <param name="LeastProbability">Rarer states, and all that lie beyond them, are left out.</param>
/// <param name="LeastFrequencyPerYr">The same by frequency.</param>
internal sealed record DepthLimits(int Units, int Branches, int Mixed, double LeastProbability, double LeastFrequencyPerYr)
{
    public bool Allows(int units, int branches) => units <= Units && branches <= Branches && (units == 0 || branches == 0 || units + branches <= Mixed);
}

/// <summary>Lists every state within limits on its depth.</summary>
internal sealed class StatesByDepth(StateSpace space, DepthLimits limits)
{
    /// <summary>How many there are before any cut-off, without listing them.</summary>
    public double Count()
    {
        var (units, branches) = (CountByOrder(isUnit: true, limits.Units), CountByOrder(isUnit: false, limits.Branches));
        return units.Index().SelectMany(_ => branches.Index(), (unit, branch) => limits.Allows(unit.Index, branch.Index) ? unit.Item * branch.Item : 0).Sum();
    }

    /// <summary>Null if there are more than the most allowed.</summary>
    public List<Contingency>? List(long most)
    {
        var states = new List<Contingency>();
        return Walk([], 0, 0, (key, _, _) =>
        {
            states.Add(space.ContingencyOf([.. key]));
            return states.Count > most ? null : true;
        }) ? states : null;
    }

    /// <summary>
    /// As <see cref="List"/>, but a state also stands for those of its descendants that the limits leave out (Kumar 1984): every
    /// later component that could not be added to it is free. That depends on the order of the components, so this walks
    /// a space in which none is merged, and adds its states up by their keys in the one where they are.
    /// </summary>
    /// <param name="merged">The space whose keys the result has.</param>
    /// <param name="most">The most states to walk.</param>
    /// <param name="absorbs">Says of a state and its order whether it stands for all its descendants, which are then not listed.</param>
    public List<Contingency>? ListTerminated(StateSpace merged, long most, Func<int[], int, bool> absorbs)
    {
        // For each position, the probability that all later units, and all later branches, are in their usual states.
        var later = new (double Units, double Branches)[space.Groups.Length + 1];
        later[^1] = (1, 1);
        for (int index = space.Groups.Length - 1; index >= 0; index--)
        {
            var group = space.Groups[index];
            double usual = group.Chain.Probabilities[group.Usual];
            later[index] = group.IsUnit ? (later[index + 1].Units * usual, later[index + 1].Branches) : (later[index + 1].Units, later[index + 1].Branches * usual);
        }

        var states = new Dictionary<string, Contingency>();
        return Walk([], 0, 0, (key, units, branches) =>
        {
            int[] mergedKey = merged.KeyOf(key.Chunk(2).Select(pair => (space.Groups[pair[0]].Members[0], pair[1])));
            bool isLeaf = absorbs(mergedKey, units + branches);
            var rest = later[key.Count == 0 ? 0 : key[^2] + 1];
            double probability = space.ProbabilityOf(CollectionsMarshal.AsSpan(key));
            double weight = probability / (isLeaf || !limits.Allows(units + 1, branches) ? rest.Units : 1) / (isLeaf || !limits.Allows(units, branches + 1) ? rest.Branches : 1);
            ref var sum = ref CollectionsMarshal.GetValueRefOrAddDefault(states, string.Join(' ', mergedKey), out _);
            sum = new Contingency(mergedKey, sum.Probability + probability, sum.Weight + weight, sum.Count + 1);
            return most-- < 0 ? null : !isLeaf;
        }) ? [.. states.Values] : null;
    }

    /// <summary>The visitor returns whether to go deeper, or null to give up.</summary>
    private bool Walk(List<int> key, int units, int branches, Func<List<int>, int, int, bool?> visit)
    {
        bool? goesDeeper = visit(key, units, branches);
        for (int index = key.Count == 0 ? 0 : key[^2] + 1; goesDeeper == true && index < space.Groups.Length; index++)
        {
            var group = space.Groups[index];
            for (int state = 0; state < group.Chain.Probabilities.Length; state++)
            {
                var (moreUnits, moreBranches) = group.IsUnit ? (units + group.Order(state), branches) : (units, branches + group.Order(state));
                if (state != group.Usual && limits.Allows(moreUnits, moreBranches))
                {
                    key.AddRange(index, state);
                    goesDeeper = IsCutOff(CollectionsMarshal.AsSpan(key)) || Walk(key, moreUnits, moreBranches, visit) ? goesDeeper : null;
                    key.RemoveRange(key.Count - 2, 2);
                }
            }
        }

        return goesDeeper is not null;
    }

    /// <summary>Cut-offs apply to each state by itself, so merging does not change what they leave out.</summary>
    private bool IsCutOff(ReadOnlySpan<int> key)
    {
        double probability = space.ProbabilityOf(key) / space.WaysOf(key);
        return probability == 0 || probability < limits.LeastProbability || probability * space.DepartureRatePerH(key) * Conventions.HoursPerYear < limits.LeastFrequencyPerYr;
    }

    private double[] CountByOrder(bool isUnit, int deepest)
    {
        var groups = space.Groups.Where(group => group.IsUnit == isUnit).ToArray();
        var counts = new double[Math.Min(deepest, groups.Sum(group => group.Members.Length)) + 1];
        counts[0] = 1;
        foreach (var group in groups)
        {
            for (int order = counts.Length - 1; order > 0; order--)
            {
                counts[order] += Enumerable.Range(0, group.Chain.Probabilities.Length).Select(group.Order).Where(added => added > 0 && added <= order).Sum(added => counts[order - added]);
            }
        }

        return counts;
    }
}
