namespace Adequa;

/// <summary>
/// How one piece of equipment fails. Give any two of the outage rate, the failure rate (or the mean time to
/// failure) and the repair time. An outage rate alone serves methods that need no frequencies; a rate of zero
/// means that the equipment never fails. Or give <see cref="States"/> instead, for a derated unit or any other chain.
/// </summary>
public sealed record OutageData
{
    /// <summary>The share of time out of service, from 0 to below 1. It governs if all three are given.</summary>
    public double? ForcedOutageRate { get; init; }

    /// <summary>Failures per 8760 hours in service.</summary>
    public double? FailureRatePerYr { get; init; }

    /// <summary>The mean time to failure: another way to give the failure rate.</summary>
    public double? MttfH { get; init; }

    /// <summary>The mean time to repair.</summary>
    public double? MttrH { get; init; }

    /// <summary>The mean time to replace it with a spare, for a study that has spares.</summary>
    public double? ReplacementH { get; init; }

    /// <summary>In a radial network: the faults a year that clear by themselves once the current is off.</summary>
    public double? MomentaryRatePerYr { get; init; }

    /// <summary>The states of a chain, with probabilities that sum to one or with <see cref="Transitions"/>.</summary>
    public IReadOnlyList<OutageState> States { get; init; } = [];

    /// <summary>The moves between <see cref="States"/>, which frequencies and chronological methods need.</summary>
    public IReadOnlyList<OutageTransition> Transitions { get; init; } = [];

    /// <summary>Where the data was read, if not with the equipment.</summary>
    public InputLocation? Origin { get; init; }

    internal bool HasTwoStateData => (ForcedOutageRate ?? FailureRatePerYr ?? MttfH ?? MttrH) is not null;
}
