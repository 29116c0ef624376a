namespace Adequa;

/// <summary>The outage chains that follow from how a device is built (Ma 2011, sections 7.2 and 8.2).</summary>
internal static class DeviceChains
{
    /// <summary>The equipment's outage data, with any chain of a device written out state by state.</summary>
    public static OutageData? DataOf(Equipment equipment) => equipment switch
    {
        Compensator { PartialFailureRatePerYr: { } partial } svc => FourStates(svc, partial),
        Storage storage when (storage.BankFailureRatePerYr ?? storage.ConverterFailureRatePerYr) is not null => Battery(storage),
        _ => equipment.Outages,
    };

    /// <summary>Independent chains, all of which the equipment needs. There are none if it never fails.</summary>
    /// <param name="equipment">Valid equipment.</param>
    /// <param name="followsTime">False replaces redundant modules by two states of the same probability and frequency.</param>
    public static OutageChain[] Of(Equipment equipment, bool followsTime)
    {
        if (OutageChain.From(DataOf(equipment)) is not { } chain)
        {
            return [];
        }

        if (equipment is not Compensator { Modules: { } modules } device)
        {
            return [chain];
        }

        var (phase, phases, spare) = (chain.OfIdenticalParts(modules), device.Phases ?? 3, modules - (device.ModulesNeeded ?? modules));
        if (followsTime)
        {
            return [.. Enumerable.Repeat(new OutageChain([.. phase.Probabilities.Select((_, down) => down <= spare ? 1.0 : 0)], phase.Probabilities, phase.HasRates ? phase.Transitions : null), phases)];
        }

        // A phase fails when it has no spare left and one more module goes.
        double phaseDown = phase.Probabilities[(spare + 1)..].Sum();
        double down = -double.ExpM1(phases * double.LogP1(-phaseDown));
        double failuresPerH = phases * phase.Probabilities[spare] * (modules - spare) * chain.ExitRatesPerH[0] / (1 - phaseDown);
        return OutageChain.From(new OutageData { ForcedOutageRate = down, FailureRatePerYr = failuresPerH * Conventions.HoursPerYear }) is { } whole ? [whole] : [];
    }

    private static OutageData? FourStates(Compensator svc, double partialPerYr)
    {
        var (wholePerYr, repairsPerYr) = RatesOf(svc.Outages);
        double secondPerYr = svc.SecondFailureRatePerYr ?? (partialPerYr + wholePerYr);
        return Restored(
            [
                new() { Id = "normal", AvailablePu = 1 }, new() { Id = "capacitive_only", AvailablePu = 1, InductivePu = 0 },
                new() { Id = "inductive_only", AvailablePu = 1, CapacitivePu = 0 }, new() { Id = "down", AvailablePu = 0 },
            ],
            [(0, 1, partialPerYr), (0, 2, partialPerYr), (0, 3, wholePerYr), (1, 3, secondPerYr), (2, 3, secondPerYr)],
            repairsPerYr);
    }

    /// <summary>State k has k banks out; then come the battery down, and the converter down.</summary>
    private static OutageData? Battery(Storage storage)
    {
        var (sharedPerYr, repairsPerYr) = RatesOf(storage.Outages);
        int banks = storage.Banks ?? 1;
        double? reactivePu = storage.ConverterFailureRatePerYr is null ? null : 1;
        return Restored(
            [
                .. Enumerable.Range(0, banks + 1).Select(down => new OutageState
                {
                    Id = down == 0 ? "normal" : down == banks ? "battery_down" : $"{down}_out", AvailablePu = 1 - ((double)down / banks), CapacitivePu = reactivePu, InductivePu = reactivePu,
                }),
                new() { Id = "down", AvailablePu = 0 },
            ],
            [
                .. Enumerable.Range(0, banks).Select(down => (down, down + 1, (banks - down) * (storage.BankFailureRatePerYr ?? 0))),
                .. Enumerable.Range(0, banks).Select(down => (down, banks, sharedPerYr)),
                .. Enumerable.Range(0, banks + 1).Select(down => (down, banks + 1, storage.ConverterFailureRatePerYr ?? 0)),
            ],
            repairsPerYr);
    }

    private static (double FailuresPerYr, double RepairsPerYr) RatesOf(OutageData? data) => OutageChain.From(data) is { ExitRatesPerH: [var failures, var repairs] }
        ? (failures * Conventions.HoursPerYear, repairs * Conventions.HoursPerYear)
        : (0, Conventions.HoursPerYear / data?.MttrH ?? 0);

    /// <summary>The states that failures reach from the first, each with a repair back to it. Failures lead to later states only.</summary>
    private static OutageData? Restored(OutageState[] states, (int From, int To, double PerYr)[] failures, double repairsPerYr)
    {
        var reached = new SortedSet<int> { 0 };
        var moves = new List<(int From, int To, double PerYr)>();
        foreach (var move in failures.OrderBy(move => move.From).Where(move => move.PerYr > 0 && reached.Contains(move.From)))
        {
            reached.Add(move.To);
            moves.Add(move);
        }

        moves.AddRange(reached.Skip(1).Select(state => (state, 0, repairsPerYr)));
        return moves.Count == 0 ? null : new OutageData
        {
            States = [.. reached.Select(state => states[state])],
            Transitions = [.. moves.Select(move => new OutageTransition { FromState = states[move.From].Id, ToState = states[move.To].Id, RatePerYr = move.PerYr })],
        };
    }
}
