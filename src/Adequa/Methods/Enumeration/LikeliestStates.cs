namespace Adequa;

/// <summary>Lists states in order of falling probability, and foresees how many it takes to cover a given share.</summary>
internal sealed class LikeliestStates
{
    private readonly StateSpace _space;

    // Each group's states by falling probability, and the groups by how likely their second state is beside their first.
    private readonly (int Group, int[] States, double[] Costs)[] _choices;
    private readonly (int Group, int State)[] _unusual;
    private readonly List<(int Group, int State)> _moves = [];

    public LikeliestStates(StateSpace space)
    {
        _space = space;
        _choices = [.. space.Groups.Select((group, index) =>
        {
            double[] probabilities = group.Chain.Probabilities;
            int[] states = [.. Enumerable.Range(0, probabilities.Length).Where(state => probabilities[state] > 0).OrderByDescending(state => probabilities[state])];
            return (Group: index, States: states, Costs: Array.ConvertAll(states, state => Math.Log(probabilities[states[0]] / probabilities[state])));
        }).OrderBy(choice => choice.Costs.ElementAtOrDefault(1) + (choice.States.Length > 1 ? 0 : double.PositiveInfinity))];
        _unusual = [.. _choices.Where(choice => choice.States[0] != space.Groups[choice.Group].Usual).Select(choice => (choice.Group, choice.States[0]))];
    }

    /// <summary>
    /// A state is a list of (choice, rank) pairs. Its successors raise the last rank, add the next choice, or move a last
    /// pair of rank one on to the next choice. That reaches every state once, and never a likelier one.
    /// </summary>
    public IEnumerable<Contingency> List()
    {
        int variable = _choices.Count(choice => choice.States.Length > 1);
        var open = new PriorityQueue<Node, double>();
        var listed = new List<Node> { default };
        yield return ContingencyOf(listed, 0);
        Open(0, 0, 1);
        while (open.TryDequeue(out var node, out _))
        {
            listed.Add(node);
            yield return ContingencyOf(listed, listed.Count - 1);
            Open(node.Before, node.Choice, node.Rank + 1);
            Open(listed.Count - 1, node.Choice + 1, 1);
            if (node.Rank == 1)
            {
                Open(node.Before, node.Choice + 1, 1);
            }
        }

        void Open(int before, int choice, int rank)
        {
            if (choice < variable && rank < _choices[choice].States.Length)
            {
                double cost = listed[before].Cost + _choices[choice].Costs[rank];
                open.Enqueue(new Node(before, choice, rank, cost), cost);
            }
        }
    }

    /// <summary>About how many states must be listed to leave out no more than a probability, from a histogram of their logarithms.</summary>
    public double CountToLeave(double probability)
    {
        const int Bins = 2000;
        double meanCost = _choices.Sum(choice => choice.States.Zip(choice.Costs, (state, cost) => cost * _space.Groups[choice.Group].Chain.Probabilities[state]).Sum());
        double width = ((3 * meanCost) + 60) / Bins;
        var (counts, masses) = (new double[Bins], new double[Bins]);
        (counts[0], masses[0]) = (1, 1);
        foreach (var (group, states, costs) in _choices)
        {
            var (nextCounts, nextMasses) = (new double[Bins], new double[Bins]);
            foreach (var (state, cost) in states.Zip(costs))
            {
                for (int bin = 0, shift = (int)Math.Min(Bins, Math.Round(cost / width)); bin + shift < Bins; bin++)
                {
                    nextCounts[bin + shift] += counts[bin];
                    nextMasses[bin + shift] += masses[bin] * _space.Groups[group].Chain.Probabilities[state];
                }
            }

            (counts, masses) = (nextCounts, nextMasses);
        }

        double count = 0;
        for (int bin = 0; bin < Bins && probability < 1; probability += masses[bin++])
        {
            count += counts[bin];
        }

        return count;
    }

    private Contingency ContingencyOf(List<Node> listed, int last)
    {
        // Among many twins, the likeliest state may have some of them out.
        _moves.Clear();
        _moves.AddRange(_unusual);
        for (int index = last; index > 0; index = listed[index].Before)
        {
            var (group, states, _) = _choices[listed[index].Choice];
            _moves.Remove((group, states[0]));
            if (states[listed[index].Rank] != _space.Groups[group].Usual)
            {
                _moves.Add((group, states[listed[index].Rank]));
            }
        }

        _moves.Sort();
        var key = new int[2 * _moves.Count];
        for (int index = 0; index < _moves.Count; index++)
        {
            (key[2 * index], key[(2 * index) + 1]) = _moves[index];
        }

        return _space.ContingencyOf(key);
    }

    /// <summary>The last pair of a state, after those of an earlier state, which is known by its place in the list.</summary>
    private readonly record struct Node(int Before, int Choice, int Rank, double Cost);
}
