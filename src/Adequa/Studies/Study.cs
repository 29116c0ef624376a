namespace Adequa;

/// <summary>A system, and the choices with which to study it.</summary>
public sealed record Study
{
    /// <summary>What is studied.</summary>
    public required PowerSystem System { get; init; }

    /// <summary>How.</summary>
    public StudySettings Settings { get; init; } = new();

    /// <summary>For cut sets: the states to study in place of <see cref="System"/>'s own load and dispatch.</summary>
    public IReadOnlyList<OperatingState> OperatingStates { get; init; } = [];

    /// <summary>For a comparison: the alternatives. The first is the reference.</summary>
    public IReadOnlyList<Scenario> Scenarios { get; init; } = [];

    /// <summary>Saves finished batches, and goes on from those that it holds. Null saves nothing.</summary>
    public CheckpointStore? Checkpoint { get; init; }

    /// <summary>Runs the batches in place of this process's threads.</summary>
    public WorkerPool? Workers { get; init; }

    /// <summary>The files that a reader took it from. Writers never overwrite them.</summary>
    public IReadOnlyList<string> InputFiles { get; internal init; } = [];

    internal Provenance Provenance { get; init; } = new();

    internal LongRun? LongRun { get; init; }

    /// <summary>What tells it from the other cases of a comparison or a credit, in a checkpoint.</summary>
    internal string? CaseName { get; init; }

    /// <summary>What the reader found doubtful. Results repeat it.</summary>
    public IReadOnlyList<Problem> Warnings { get; internal init; } = [];
}
