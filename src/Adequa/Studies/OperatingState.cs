namespace Adequa;

/// <summary>One pattern of load, dispatch and exchange, for a study by cut sets.</summary>
public sealed record OperatingState
{
    /// <summary>Its name in results.</summary>
    public required string Id { get; init; }

    /// <summary>How long it lasts, relative to the others.</summary>
    public double Weight { get; init; } = 1;

    /// <summary>The day that it belongs to, for choosing an average one.</summary>
    public DateOnly? Day { get; init; }

    /// <summary>Gives the system in that state, with the study's buses and no load profile. It is called on any thread and more than once, so that a year of states need not be held.</summary>
    public required Func<PowerSystem> CreateSystem { get; init; }
}

/// <summary>Which of the accepted operating states a study takes.</summary>
public enum StateSelection
{
    /// <summary>Every one.</summary>
    All,

    /// <summary>That of the highest load, exchanges included.</summary>
    High,

    /// <summary>That of the lowest.</summary>
    Low,

    /// <summary>Among days with more than 20 accepted states, that whose mean load is nearest to the mean of all; failing that, the nearest state.</summary>
    Average,

    /// <summary>That in which demand most exceeds scheduled generation in <see cref="StudySettings.ImportAreas"/>.</summary>
    LargestImport,
}
