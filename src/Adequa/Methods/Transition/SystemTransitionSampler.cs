using System.Numerics;

namespace Adequa;

/// <summary>
/// State transition sampling: the whole system stays for an exponential time at the sum of all rates, and then one
/// component moves, chosen in proportion to its rate. One stream serves the system.
/// </summary>
internal sealed class SystemTransitionSampler : IHistorySampler
{
    private static readonly ulong StreamKey = RandomStream.NameKey("system");

    private readonly ChainWalker[] _walkers;
    private readonly int[] _states;

    // A binary tree whose leaves are the components' present rates and whose node i is the sum of 2i and 2i + 1.
    private readonly double[] _rates;
    private readonly int _firstLeaf;

    public SystemTransitionSampler(Component[] components)
    {
        _walkers = [.. components.Select(component => new ChainWalker(component))];
        _states = new int[components.Length];
        _firstLeaf = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(1, components.Length));
        _rates = new double[2 * _firstLeaf];
    }

    public void Sample(in YearConditions year, double hours, OutageHistory history)
    {
        var stream = new RandomStream(year.Key, StreamKey);
        for (int component = 0; component < _walkers.Length; component++)
        {
            Enter(component, _walkers[component].Start(component, stream.NextUniform(), history));
        }

        double timeH = 0;
        while ((timeH += stream.NextExponential() / _rates[1]) < hours)
        {
            int component = Choose(stream.NextUniform() * _rates[1]);
            Enter(component, _walkers[component].States[_states[component]].Next(ref stream));
            history.Add(timeH, component, _states[component]);
        }
    }

    private void Enter(int component, int state)
    {
        _states[component] = state;
        int node = _firstLeaf + component;
        _rates[node] = _walkers[component].States[state].RatePerH;
        while ((node >>= 1) > 0)
        {
            _rates[node] = _rates[2 * node] + _rates[(2 * node) + 1];
        }
    }

    private int Choose(double target)
    {
        int node = 1;
        while (node < _firstLeaf)
        {
            // Rounding must not lead into a branch with no rate.
            double left = _rates[2 * node];
            int right = target >= left & _rates[(2 * node) + 1] > 0 ? 1 : 0;
            target -= right * left;
            node = (2 * node) + right;
        }

        return node - _firstLeaf;
    }
}
