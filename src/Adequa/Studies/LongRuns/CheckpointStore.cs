namespace Adequa;

/// <summary>Where a study saves its finished batches, so that the same study goes on from them. <c>CheckpointFolder</c> is one.</summary>
public abstract class CheckpointStore
{
    private protected CheckpointStore()
    {
    }

    /// <summary>The last whole state of a stage, or null.</summary>
    /// <exception cref="InvalidInputException">The store is of other input, or of another version of the sampling.</exception>
    internal abstract byte[]? Load(string inputKey, string stageKey);

    /// <exception cref="IOException">It could not be saved. What was saved before is as it was.</exception>
    internal abstract void Save(SavedStage stage);
}

/// <summary>One stage at one moment.</summary>
/// <param name="InputKey">The hash of the whole study.</param>
/// <param name="StageKey">That of this stage.</param>
/// <param name="State">Its sums, which only the same version of the sampling can read.</param>
/// <param name="Results">What they come to, which any version can.</param>
internal sealed record SavedStage(string InputKey, string StageKey, byte[] State, IReadOnlyList<PartialResult> Results);

/// <summary>The indices of one case so far. Buses that have lost nothing may be left out.</summary>
internal sealed record PartialResult(string? Name, IndexSet System, IReadOnlyList<PlaceIndices> Buses)
{
    public long? Years { get; init; }

    /// <summary>Outage states of an enumeration, or operating states of cut sets.</summary>
    public long? States { get; init; }
}
