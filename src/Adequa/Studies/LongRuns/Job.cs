using System.Reflection;

namespace Adequa;

internal enum JobKind
{
    Simulation,
    Enumeration,
    CutSets,
}

/// <summary>One system, and the settings that it was given.</summary>
internal sealed record JobCase
{
    public PowerSystem System { get; init; } = new();

    public StudySettings Settings { get; init; } = new();
}

/// <summary>All that a worker needs to run any batch of a stage. It is data alone: a worker checks and prepares it as it would a study of its own.</summary>
internal sealed record Job
{
    /// <summary>With the commit that it was built from, where the build knew it.</summary>
    public static string OwnVersion { get; } = $"{typeof(Job).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion}/{LongRun.SamplingVersion}";

    public string? Version { get; init; }

    public JobKind Kind { get; init; }

    public IReadOnlyList<JobCase> Cases { get; init; } = [];

    public bool ArePaired { get; init; }

    /// <summary>Their systems then come with the batches.</summary>
    public bool HasOperatingStates { get; init; }

    public EstimatorChoice? Choice { get; init; }

    /// <exception cref="InvalidInputException">It is of another version, or its study is refused.</exception>
    public IRemoteWork CreateWork()
    {
        if (Version != OwnVersion)
        {
            throw ProblemList.Refusal(default, $"The worker is version {OwnVersion} of Adequa, and the study comes from {Version}.", "Install the same on all machines.");
        }

        Lazy<SimulatedCase>[] cases = [.. Cases.Select(one => new Lazy<SimulatedCase>(() => new SimulationStudy(Prepare(one), Choice ?? new(Estimator.Plain), ArePaired ? Cases.Count : 0).Case))];
        return Kind switch
        {
            JobKind.Simulation => new SimulationWork(index => cases[index].Value),
            JobKind.Enumeration => new EnumerationStudy(Prepare(Cases[0])).CreateWork(),
            _ => new CutSetWork(Prepare(Cases[0])),
        };
    }

    private PreparedStudy Prepare(JobCase one) => RunStudy.Prepare(
        new Study { System = one.System, Settings = one.Settings, OperatingStates = HasOperatingStates ? [new() { Id = "any", CreateSystem = () => one.System }] : [] }, needsOutageData: false);
}
