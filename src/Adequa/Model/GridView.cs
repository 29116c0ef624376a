namespace Adequa;

/// <summary>How one study sees a system.</summary>
internal sealed record GridView
{
    /// <summary>False for equipment that the study cannot see.</summary>
    public Func<Equipment, bool> IsModelled { get; init; } = _ => true;

    /// <summary>False for equipment that the study takes as perfect.</summary>
    public Func<Equipment, bool> CanFail { get; init; } = _ => true;

    /// <summary>True turns wind that is drawn hourly into states of a chain.</summary>
    public bool ListsWind { get; init; }

    /// <summary>True for a chronological simulation.</summary>
    public bool FollowsTime { get; init; }

    /// <summary>True for an AC network.</summary>
    public bool HasVoltages { get; init; }

    /// <summary>True lets any bus's load be cut off, keeps ties, and adds momentary faults.</summary>
    public bool IsRadial { get; init; }

    /// <summary>The least time that the repair of a branch or a busbar takes. Its mean is kept.</summary>
    public double LeastRepairH { get; init; }

    public StorageModel Storage { get; init; } = StorageModel.Empty;
}
