namespace Adequa;

/// <summary>Solves πQ = 0 for a Markov chain.</summary>
internal static class StationaryLaw
{
    /// <summary>
    /// By state reduction (Grassmann, Taksar and Heyman 1985), which never subtracts, so that the rarest states keep
    /// all their digits. Every state must be able to reach every other.
    /// </summary>
    public static double[] Of(int stateCount, IEnumerable<(int From, int To, double Rate)> transitions)
    {
        var rates = new double[stateCount, stateCount];
        foreach (var (from, to, rate) in transitions)
        {
            rates[from, to] += rate;
        }

        for (int last = stateCount - 1; last > 0; last--)
        {
            double leaving = Enumerable.Range(0, last).Sum(to => rates[last, to]);
            for (int from = 0; from < last; from++)
            {
                double share = rates[from, last] /= leaving;
                for (int to = 0; to < last && share > 0; to++)
                {
                    rates[from, to] += share * rates[last, to];
                }
            }
        }

        var weights = new double[stateCount];
        for (int state = 0; state < stateCount; state++)
        {
            weights[state] = state == 0 ? 1 : Enumerable.Range(0, state).Sum(from => weights[from] * rates[from, state]);
        }

        double total = weights.Sum();
        return [.. weights.Select(weight => weight / total)];
    }
}
