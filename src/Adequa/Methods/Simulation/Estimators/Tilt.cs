namespace Adequa;

/// <summary>
/// Importance sampling. In a tilted history each component leaves its whole state k times as often, which multiplies the odds of all its other states by k,
/// and the flow along all its transitions alike. Every year has its own history and a tilted one, and a state of either counts 1 / (1 + r),
/// with r its tilted probability over its own (Veach and Guibas 1995). No weight exceeds one, so a failure that the tilt overlooks is sampled as well as ever.
/// </summary>
internal sealed class Tilt : ILossWeights
{
    private readonly SystemState _state;
    private readonly double[] _logFactors;
    private readonly double _logWhole;
    private (double TimeH, int Component, bool WasImpaired) _latest = (-1, 0, false);

    /// <param name="components">The grid's.</param>
    /// <param name="factors">Each one's k, by its stream's name.</param>
    /// <param name="state">The state to weigh.</param>
    public Tilt(Component[] components, IReadOnlyDictionary<string, double> factors, SystemState state)
    {
        _state = state;
        _logFactors = [.. components.Select(component => Math.Log(FactorOf(component, factors)))];
        _logWhole = -components.Sum(component => FactorOf(component, factors) is not 1 and var factor ? Math.Log(Normaliser(component.Chain, factor)) : 0);
    }

    public static bool CanTilt(Component component) => component is { Rates: null, Timetable: null, IsWeather: false, Chain.WholeState: >= 0 } && ImpairedProbability(component) is > 0 and < 0.5;

    public static double ImpairedProbability(Component component) => component.Chain.Probabilities.Where((_, state) => state != component.Chain.WholeState).Sum();

    public static Component[] Apply(Component[] components, IReadOnlyDictionary<string, double> factors) => [.. components.Select(component =>
    {
        var (chain, factor) = (component.Chain, FactorOf(component, factors));
        return factor == 1 ? component : component with
        {
            Chain = new OutageChain(
                chain.AvailableShares,
                [.. chain.Probabilities.Select((probability, state) => probability * (state == chain.WholeState ? 1 : factor) / Normaliser(chain, factor))],
                chain.HasRates ? [.. chain.Transitions.Select(move => move.From == chain.WholeState ? move with { RatePerH = factor * move.RatePerH } : move)] : null,
                chain.ReactiveShares),
        };
    })];

    /// <summary>Call before a component moves.</summary>
    public void NoteMove(double timeH, int component) => _latest = (timeH, component, _state.IsImpaired(component));

    public double OfState() => 1 / (1 + Math.Exp(LogRatio()));

    /// <summary>A move counts as the state in which its component is not whole, so a repair counts as the state that it left.</summary>
    public double OfEntry(double timeH) =>
        1 / (1 + Math.Exp(LogRatio() + (timeH == _latest.TimeH && _latest.WasImpaired && !_state.IsImpaired(_latest.Component) ? _logFactors[_latest.Component] : 0)));

    private static double FactorOf(Component component, IReadOnlyDictionary<string, double> factors) => CanTilt(component) ? factors.GetValueOrDefault(component.StreamName, 1) : 1;

    private static double Normaliser(OutageChain chain, double factor) => chain.Probabilities[chain.WholeState] + (factor * (1 - chain.Probabilities[chain.WholeState]));

    private double LogRatio()
    {
        double log = _logWhole;
        for (int component = _state.NextImpaired(-1); component >= 0; component = _state.NextImpaired(component))
        {
            log += _logFactors[component];
        }

        return log;
    }
}
