namespace Adequa;

/// <summary>
/// One level of a distribution of megawatts. Its flow is the rate per hour at which capacity falls into it, less the
/// rate at which capacity falls out of it; summed over the levels below x, that is the frequency of falling below x.
/// </summary>
internal readonly record struct CapacityLevel(double Mw, double Probability, double Flow)
{
    /// <summary>The joint level of two independent parts. Flows combine as the derivative of a product does.</summary>
    public CapacityLevel With(CapacityLevel other, double mw) => new(mw, Probability * other.Probability, (Flow * other.Probability) + (Probability * other.Flow));

    /// <summary>The available capacity of something whose chains each scale it.</summary>
    public static CapacityLevel[] Of(double capacityMw, IEnumerable<OutageChain> chains)
    {
        CapacityLevel[] levels = [new(capacityMw, 1, 0)];
        foreach (var chain in chains)
        {
            var flows = new double[chain.Probabilities.Length];
            foreach (var move in chain.Transitions.Where(move => chain.AvailableShares[move.To] < chain.AvailableShares[move.From]))
            {
                flows[move.To] += chain.Probabilities[move.From] * move.RatePerH;
                flows[move.From] -= chain.Probabilities[move.From] * move.RatePerH;
            }

            levels = [.. levels.SelectMany(level => chain.LikelyStates().Select(state => level.With(new(0, state.Probability, flows[state.Index]), level.Mw * state.Share)))];
        }

        return levels;
    }
}
