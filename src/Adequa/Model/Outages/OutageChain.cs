using MathNet.Numerics.Distributions;

namespace Adequa;

/// <summary>A move between two states of a chain.</summary>
internal readonly record struct ChainTransition(int From, int To, double RatePerH);

/// <summary>A continuous-time Markov chain whose states each leave a share of some capability.</summary>
internal sealed class OutageChain
{
    public OutageChain(double[] availableShares, double[] probabilities, ChainTransition[]? transitions, double[][]? reactiveShares = null)
    {
        (AvailableShares, ReactiveShares) = (availableShares, reactiveShares ?? []);
        WholeState = Enumerable.Range(0, availableShares.Length).FirstOrDefault(state => availableShares[state] == 1 && ReactiveShares.All(shares => shares[state] == 1), -1);
        Probabilities = probabilities;
        HasRates = transitions is not null;
        Transitions = transitions ?? [];
        ExitRatesPerH = new double[probabilities.Length];
        Array.ForEach(Transitions, move => ExitRatesPerH[move.From] += move.RatePerH);
        Stationary = new DiscreteDistribution(probabilities);
    }

    /// <summary>Something that never fails.</summary>
    public static OutageChain Perfect { get; } = new([1], [1], []);

    public double[] AvailableShares { get; }

    /// <summary>Where states treat a unit's reactive range apart: the shares of its inductive half, and of its capacitive half.</summary>
    public double[][] ReactiveShares { get; }

    /// <summary>A state that takes nothing away, or -1.</summary>
    public int WholeState { get; }

    /// <summary>The stationary probabilities.</summary>
    public double[] Probabilities { get; }

    public DiscreteDistribution Stationary { get; }

    /// <summary>False if only the probabilities are known, so that the chain has no chronology.</summary>
    public bool HasRates { get; }

    public ChainTransition[] Transitions { get; }

    public double[] ExitRatesPerH { get; }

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

        if (data.States.Count > 0)
        {
            return FromStates(data);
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

    /// <summary>Where rates are given, the probabilities follow from them.</summary>
    public static OutageChain FromStates(OutageData data)
    {
        double[] shares = [.. data.States.Select(state => state.AvailablePu)];
        double[][]? reactive = data.States.All(state => (state.CapacitivePu ?? state.InductivePu) is null)
            ? null
            : [[.. data.States.Select(state => state.InductivePu ?? state.AvailablePu)], [.. data.States.Select(state => state.CapacitivePu ?? state.AvailablePu)]];
        if (data.Transitions.Count == 0)
        {
            double total = data.States.Sum(state => state.Probability ?? 0);
            return new OutageChain(shares, [.. data.States.Select(state => (state.Probability ?? 0) / total)], shares.Length == 1 ? [] : null, reactive);
        }

        var index = data.States.Index().ToDictionary(state => state.Item.Id, state => state.Index);
        ChainTransition[] moves = [.. data.Transitions.Where(move => move.RatePerYr > 0)
            .Select(move => new ChainTransition(index[move.FromState], index[move.ToState], move.RatePerYr / Conventions.HoursPerYear))];
        return new OutageChain(shares, StationaryLaw.Of(shares.Length, moves.Select(move => (move.From, move.To, move.RatePerH))), moves, reactive);
    }

    /// <summary>Several independent parts with this two-state chain, as one chain whose state is how many are out.</summary>
    public OutageChain OfIdenticalParts(int count)
    {
        var states = Enumerable.Range(0, count + 1);
        ChainTransition[]? moves = Transitions is [var failure, var repair]
            ? [.. states.Skip(1).SelectMany(down => new ChainTransition[] { new(down - 1, down, (count - down + 1) * failure.RatePerH), new(down, down - 1, down * repair.RatePerH) })]
            : null;
        return new OutageChain([.. states.Select(down => (double)(count - down) / count)], [.. states.Select(down => Binomial.PMF(Probabilities[1], count, down))], moves);
    }

    /// <summary>The states, less the far tails of a chain of many, which change no sum in double precision.</summary>
    public IEnumerable<(int Index, double Share, double Probability)> LikelyStates() => Probabilities
        .Select((probability, state) => (state, AvailableShares[state], probability))
        .Where(state => state.probability > (Probabilities.Length > 16 ? 1e-18 : 0));
}
