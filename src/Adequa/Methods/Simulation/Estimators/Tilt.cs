namespace Adequa;

/// <summary>
/// Importance sampling. In a tilted history each component leaves its whole state k times as often, which multiplies the odds of all its other states by k,
/// and the flow along all its transitions alike. Every year has its own history and one for each tilt, and a state of any counts 1 / (1 + Σ r),
/// with r a tilted probability over its own (Veach and Guibas 1995). No weight exceeds one, so a failure that the tilts overlook is sampled as well as ever.
/// </summary>
/// <param name="components">The grid's.</param>
/// <param name="tilts">For each tilt, the components' k by their streams' names.</param>
/// <param name="state">The state to weigh.</param>
internal sealed class Tilt(Component[] components, IReadOnlyList<Dictionary<string, double>> tilts, SystemState state) : ILossWeights
{
    private readonly (double[] Factors, double Whole)[] _logarithms = [.. tilts.Select(factors => (
        components.Select(component => Math.Log(FactorOf(component, factors))).ToArray(),
        -components.Sum(component => FactorOf(component, factors) is not 1 and var factor ? Math.Log(Normaliser(component.Chain, factor)) : 0)))];

    private (double TimeH, int Component, bool WasImpaired) _latest = (-1, 0, false);

    public static bool CanTilt(Component component) => component is { Rates: null, Timetable: null, IsWeather: false, Chain.WholeState: >= 0 } && ImpairedProbability(component) is > 0 and < 0.5;

    public static double ImpairedProbability(Component component) => component.Chain.Probabilities.Where((_, index) => index != component.Chain.WholeState).Sum();

    public static Component[] Apply(Component[] components, IReadOnlyDictionary<string, double> factors) => [.. components.Select(component =>
    {
        var (chain, factor) = (component.Chain, FactorOf(component, factors));
        return factor == 1 ? component : component with
        {
            Chain = new OutageChain(
                chain.AvailableShares,
                [.. chain.Probabilities.Select((probability, index) => probability * (index == chain.WholeState ? 1 : factor) / Normaliser(chain, factor))],
                chain.HasRates ? [.. chain.Transitions.Select(move => move.From == chain.WholeState ? move with { RatePerH = factor * move.RatePerH } : move)] : null,
                chain.ReactiveShares),
        };
    })];

    /// <summary>Call before a component moves.</summary>
    public void NoteMove(double timeH, int component) => _latest = (timeH, component, state.IsImpaired(component));

    public double OfState() => Weight(alsoImpaired: -1);

    /// <summary>A move counts as the state in which its component is not whole, so a repair counts as the state that it left.</summary>
    public double OfEntry(double timeH) => Weight(timeH == _latest.TimeH && _latest.WasImpaired && !state.IsImpaired(_latest.Component) ? _latest.Component : -1);

    private static double FactorOf(Component component, IReadOnlyDictionary<string, double> factors) => CanTilt(component) ? factors.GetValueOrDefault(component.StreamName, 1) : 1;

    private static double Normaliser(OutageChain chain, double factor) => chain.Probabilities[chain.WholeState] + (factor * (1 - chain.Probabilities[chain.WholeState]));

    private double Weight(int alsoImpaired)
    {
        double ratios = 1;
        foreach (var (factors, whole) in _logarithms)
        {
            double log = whole + (alsoImpaired < 0 ? 0 : factors[alsoImpaired]);
            for (int component = state.NextImpaired(-1); component >= 0; component = state.NextImpaired(component))
            {
                log += factors[component];
            }

            ratios += Math.Exp(log);
        }

        return 1 / ratios;
    }
}
