namespace Adequa;

/// <summary>Amounts by bus that a consequence may give beside the load shed.</summary>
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

internal static class Channels
{
    public const int Count = (int)Channel.VarShortage + 1;
}

/// <summary>What is special about how a state was settled. Such states are counted by themselves.</summary>
[Flags]
internal enum StateMarks
{
    None = 0,
    ShuntsSwitchedOff = 1,
    DeEnergised = 2,
    SplitIncomplete = 4,
}

/// <summary>What one state loses while it lasts.</summary>
internal readonly ref struct Loss
{
    /// <summary>By bus.</summary>
    public required ReadOnlySpan<double> ShedMw { get; init; }

    /// <summary>Each <see cref="Channel"/> by bus, if the consequence has them.</summary>
    public ReadOnlySpan<double> Channels { get; init; }

    public StateMarks Marks { get; init; }

    /// <summary>The state itself.</summary>
    public required SystemState State { get; init; }
}

/// <summary>Takes the stretches of loss that a consequence finds, in order of time.</summary>
internal interface ILossSink
{
    /// <summary>A stretch that sheds load or bears a mark.</summary>
    void AddLoss(double fromH, double toH, in Loss loss);

    /// <summary>A stretch that could not be solved, in which any of the given load may be lost.</summary>
    void AddUnsolved(double fromH, double toH, ReadOnlySpan<double> loadMwByBus);
}
