using System.Runtime.CompilerServices;

namespace Adequa;

/// <summary>One component's chain, laid out for stepping through time.</summary>
internal readonly struct ChainWalker
{
    private readonly DiscreteDistribution _stationary;
    private readonly int _wholeState;

    /// <param name="component">Its chain.</param>
    /// <param name="discreteStepH">In discrete time a rate times the step is a probability. A chain too fast for that is slowed as a whole, which keeps its stationary law.</param>
    public ChainWalker(Component component, double? discreteStepH = null)
    {
        var chain = component.Chain;
        StreamKey = component.StreamKey;
        _stationary = chain.Stationary;
        _wholeState = chain.WholeState;
        var exits = chain.Transitions.ToLookup(move => move.From);
        States = [.. Enumerable.Range(0, chain.Probabilities.Length).Select(state => new ChainExits([.. exits[state]], Math.Min(discreteStepH ?? 0, 1 / chain.ExitRatesPerH.Max())))];
    }

    public ulong StreamKey { get; }

    public ChainExits[] States { get; }

    /// <summary>Draws the state at time zero from the stationary law, and records it unless nothing is out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Start(int component, double uniform, OutageHistory history)
    {
        int state = _stationary.Pick(uniform);
        if (state != _wholeState)
        {
            history.Add(0, component, state);
        }

        return state;
    }
}

/// <summary>
/// The ways out of one state. Drawing one stay at the summed rate, and then an exit in proportion to its rate,
/// has the same law as drawing a time for each exit and taking the earliest.
/// </summary>
internal readonly struct ChainExits
{
    private readonly int _onlyTarget;
    private readonly int[] _targets;
    private readonly DiscreteDistribution? _choice;

    public ChainExits(ChainTransition[] exits, double stepH)
    {
        RatePerH = exits.Sum(move => move.RatePerH);
        MeanStayH = RatePerH > 0 ? 1 / RatePerH : double.MaxValue;
        GeometricScale = RatePerH > 0 ? GeometricScaleOf(RatePerH * stepH) : double.MaxValue;
        _targets = [.. exits.Select(move => move.To)];
        _onlyTarget = _targets.FirstOrDefault();
        _choice = exits.Length > 1 ? new DiscreteDistribution(exits.Select(move => move.RatePerH)) : null;
    }

    public double RatePerH { get; }

    public double MeanStayH { get; }

    /// <summary>In discrete time, a stay is one step more than the whole part of this times a unit exponential.</summary>
    public double GeometricScale { get; }

    public static double GeometricScaleOf(double probability) => probability >= 1 ? 0 : -1 / double.LogP1(-probability);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Next(ref RandomStream stream) => _choice is null ? _onlyTarget : _targets[_choice.Pick(stream.NextUniform())];
}
