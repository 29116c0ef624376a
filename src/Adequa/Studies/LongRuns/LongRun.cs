namespace Adequa;

/// <summary>What the stages of one call share, where they are saved or sent to workers.</summary>
internal sealed class LongRun(Study study, object? request)
{
    /// <summary>
    /// Raise it with any change to what a batch comes to, to the size of a batch, or to what a tally saves.
    /// Checkpoints of other versions then keep their results, and are not added to.
    /// </summary>
    public const int SamplingVersion = 1;

    public ModelPacker Packer { get; } = new();

    /// <summary>Spent on copying sums and on writing them.</summary>
    public TimeSpan TimeSaving { get; set; }

    /// <summary>The hash of all that decides the samples.</summary>
    public string InputKey => field ??= Packer.Pack(new object?[]
    {
        study.System, ForSamples(study.Settings), request, study.OperatingStates.Select(state => (state.Id, state.Weight, new ModelPacker().Pack(state.CreateSystem()).Hash)).ToArray(),
    }).Hash;

    /// <param name="study">As the user gave it.</param>
    /// <param name="request">What else tells this call from others on the same system.</param>
    public static Study Begin(Study study, object? request = null) => study is { Checkpoint: null, Workers: null } ? study : study with { LongRun = new LongRun(study, request) };

    /// <summary>Without the settings that only say when to stop, or what to make of the sums.</summary>
    public static StudySettings ForSamples(StudySettings settings) => settings with
    {
        Precision = null,
        Years = null,
        MinYears = null,
        MaxYears = null,
        Threads = null,
        Estimator = null,
        Standard = null,
        TailLevel = null,
        Enumeration = settings.Enumeration with { MaxStates = null },
        Plan = new PlanSettings { Years = settings.Plan.Years, LoadGrowth = settings.Plan.LoadGrowth, CapacityGrowth = settings.Plan.CapacityGrowth },
    };
}
