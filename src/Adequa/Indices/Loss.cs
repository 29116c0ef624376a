namespace Adequa;

/// <summary>What the reactive split gives by bus.</summary>
internal enum Channel
{
    /// <summary>MW shed for want of active power or of a path for it.</summary>
    ActiveCurtailment,

    /// <summary>MW shed for want of reactive power.</summary>
    ReactiveCurtailment,

    /// <summary>The Mvar of load that go with each of those.</summary>
    ActiveCurtailmentMvar,
    ReactiveCurtailmentMvar,

    /// <summary>The Mvar that would avoid the reactive part.</summary>
    VarShortage,
}

/// <summary>What an operator's rules give by bus.</summary>
internal enum OperatorChannel
{
    /// <summary>1 if the voltage was too low before any support.</summary>
    LowVoltage,

    /// <summary>1 if it still is with support.</summary>
    StillLow,

    /// <summary>The Mvar of support that was assumed.</summary>
    Support,
}

/// <summary>Which channels a consequence gives. Each value is their number.</summary>
internal enum ChannelSet
{
    None = 0,
    Operator = OperatorChannel.Support + 1,
    ReactiveSplit = Channel.VarShortage + 1,
}

/// <summary>What is special about how a state was settled. Such states are counted by themselves.</summary>
[Flags]
internal enum StateMarks
{
    None = 0,
    ShuntsSwitchedOff = 1,
    DeEnergised = 2,
    SplitIncomplete = 4,
    DcFallback = 8,
    FarmTripped = 16,
    LowVoltage = 32,
    MvarViolation = 64,
    CurtailedEverywhere = 128,

    /// <summary>A voltage was too high before any action.</summary>
    HighVoltage = 256,
    BlackoutByDivergence = 512,
    BlackoutByRounds = 1024,
    BlackoutForWantOfAction = 2048,
    NonConvergent = 4096,
}

/// <summary>What one state loses while it lasts.</summary>
internal readonly ref struct Loss
{
    /// <summary>By bus.</summary>
    public required ReadOnlySpan<double> ShedMw { get; init; }

    public required ReadOnlySpan<double> LoadMw { get; init; }

    /// <summary>Each channel by bus, if the consequence has them.</summary>
    public ReadOnlySpan<double> Channels { get; init; }

    public StateMarks Marks { get; init; }

    /// <summary>The state itself.</summary>
    public required SystemState State { get; init; }

    /// <summary>The state of the components. It is another only where switching stands between them and the network.</summary>
    public required SystemState Outages { get; init; }

    /// <summary>Null unless the study asks why.</summary>
    public Explanation? Why { get; init; }

    /// <summary>By unit: the share of its capacity that the weather allows.</summary>
    public ReadOnlySpan<double> OutputPu { get; init; }

    /// <summary>Buses that are lost whatever capacity they have.</summary>
    public ReadOnlySpan<int> BusesBeyondHelp { get; init; }

    /// <summary>In a radial network: the components whose faults keep load dark, each with that load.</summary>
    public ReadOnlySpan<(int Component, double Mw)> Faults { get; init; }
}

/// <summary>Takes the stretches of loss that a consequence finds, in order of time.</summary>
internal interface ILossSink
{
    /// <summary>A stretch that sheds load or bears a mark.</summary>
    void AddLoss(double fromH, double toH, in Loss loss);

    /// <summary>A stretch that could not be solved, in which any of the given load may be lost.</summary>
    void AddUnsolved(double fromH, double toH, ReadOnlySpan<double> loadMwByBus);

    /// <summary>Something other than loss that only a simulation adds up, such as energy discharged.</summary>
    void AddAtBus(int bus, Quantity quantity, double amount)
    {
    }
}
