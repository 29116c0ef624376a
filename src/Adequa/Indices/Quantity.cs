namespace Adequa;

/// <summary>What a place adds up over a year. The quantities of any channels follow the named ones.</summary>
internal enum Quantity
{
    Hours,
    Energy,
    Cost,
    Entries,
    LossDays,
    DailyPeaks,
    IntactHours,
    IntactEnergy,

    // The energy that storage gives and takes.
    Discharged,
    Charged,

    // The energy that deferrable loads put off, get back, and lose for good.
    Borrowed,
    PaidBack,
    Unpaid,

    // The system's events that pass a limit of size.
    LargeEvents,

    // The energy of farms that must be taken.
    WindAccepted,
    WindCurtailed,

    // Load given up by contract, and what is paid for it.
    VoluntaryEnergy,
    ContractCost,

    // Sums over customers. Momentary interruptions are counted apart, and a customer is affected once a year at most.
    CustomerInterruptions,
    CustomerHours,
    CustomerMomentaries,
    CustomersAffected,

    // Sums over states by how often they are left, and the hours that go with them.
    States,
    LoadCurtailed,
    FirmHours,
    FirmStates,
    FailureHours,
    FailureStates,
    LowVoltageStates,
    StillLowStates,

    UnsolvedHours,
    UnsolvedEnergy,
    UnsolvedCost,
    UnsolvedDailyPeaks,
    UnsolvedDays,

    // The hours under each of the first StateMarks, in their order. Only the system has them.
    ShuntsSwitchedOffHours,
    DeEnergisedHours,
    SplitIncompleteHours,
    DcFallbackHours,
    FarmTrippedHours,
    FirstOfChannels,
}

/// <summary>The ways in which a channel is added up.</summary>
internal enum Measure
{
    /// <summary>Over time.</summary>
    Integral,

    /// <summary>Over states, each as often as it is left.</summary>
    PerOccurrence,

    /// <summary>A year's mean over the hours in which a bus has any; for an area or the system, the sum over its buses.</summary>
    MeanSize,
}

internal static class Quantities
{
    public const int TimedMarks = Quantity.FirstOfChannels - Quantity.ShuntsSwitchedOffHours;

    private const int MeasureCount = 3;

    /// <summary>The pairs whose ratio is an index, so that their covariance is kept.</summary>
    public static readonly (Quantity Above, Quantity Below)[] Ratios =
    [
        (Quantity.Hours, Quantity.Entries), (Quantity.CustomerHours, Quantity.CustomerInterruptions), (Quantity.CustomerInterruptions, Quantity.CustomersAffected), (Quantity.Energy, Quantity.VoluntaryEnergy),
    ];

    /// <summary>Whether it counts time or occurrences, whatever their depth.</summary>
    public static bool IsCount(Quantity quantity) => quantity is Quantity.Hours or (>= Quantity.Entries and <= Quantity.IntactHours) or Quantity.LargeEvents
        or (>= Quantity.CustomerInterruptions and <= Quantity.States) or (>= Quantity.FirmHours and <= Quantity.StillLowStates);

    public static int CountWith(ChannelSet channels) => (int)Quantity.FirstOfChannels + (channels == ChannelSet.ReactiveSplit ? MeasureCount * (int)channels : 0);

    public static Quantity Of(Channel channel, Measure measure) => Quantity.FirstOfChannels + (MeasureCount * (int)channel) + (int)measure;
}
