namespace Adequa;

/// <summary>A move between two states of a chain.</summary>
internal readonly record struct ChainTransition(int From, int To, double RatePerH);

/// <summary>A continuous-time Markov chain whose states each leave a share of some capability.</summary>
internal sealed class OutageChain
{
    public OutageChain(double[] availableShares, double[] probabilities, ChainTransition[]? transitions)
    {
        AvailableShares = availableShares;
        Probabilities = probabilities;
        HasRates = transitions is not null;
        Transitions = transitions ?? [];
        Stationary = new DiscreteDistribution(probabilities);
    }

    public double[] AvailableShares { get; }

    /// <summary>A state that takes nothing away, or -1.</summary>
    public int WholeState => Array.IndexOf(AvailableShares, 1);

    /// <summary>The stationary probabilities.</summary>
    public double[] Probabilities { get; }

    public DiscreteDistribution Stationary { get; }

    /// <summary>False if only the probabilities are known, so that the chain has no chronology.</summary>
    public bool HasRates { get; }

    public ChainTransition[] Transitions { get; }

    public double MeanTransitionsPerH => Transitions.Sum(move => Probabilities[move.From] * move.RatePerH);

    public static double? FailuresPerH(OutageData data) =>
        (data.FailureRatePerYr / Conventions.HoursPerYear) ?? (data.MttfH > 0 ? 1 / data.MttfH : null);

    /// <summary>The chain of valid data, or null for equipment that never fails.</summary>
    public static OutageChain? From(OutageData? data)
    {
        if (data is null)
        {
            return null;
        }

        // u = λr / (1 + λr). Where u is given it governs, and the failure rate sets the pace.
        double failuresPerH = FailuresPerH(data) ?? 0;
        double odds = failuresPerH * (data.MttrH ?? 0);
        double outageRate = data.ForcedOutageRate ?? (odds / (1 + odds));
        if (outageRate == 0)
        {
            return null;
        }

        if (failuresPerH == 0 && data.MttrH is > 0 and var mttrH)
        {
            failuresPerH = outageRate / (1 - outageRate) / mttrH;
        }

        ChainTransition[]? transitions = failuresPerH > 0
            ? [new(0, 1, failuresPerH), new(1, 0, failuresPerH * (1 - outageRate) / outageRate)]
            : null;
        return new OutageChain([1, 0], [1 - outageRate, outageRate], transitions);
    }
}
