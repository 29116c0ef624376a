namespace Adequa;

/// <summary>Where a study came from, so that its result can be traced and run again.</summary>
internal sealed record Provenance
{
    public static string Version { get; } = typeof(Provenance).Assembly.GetName().Version?.ToString(3) ?? "";

    public string? Title { get; init; }

    /// <summary>As the reader was given it.</summary>
    public string? Source { get; init; }

    public IReadOnlyDictionary<string, string> Options { get; init; } = new Dictionary<string, string>();

    /// <summary>Each file read, with its SHA-256.</summary>
    public IReadOnlyList<(string File, string Sha256)> Inputs { get; init; } = [];
}
