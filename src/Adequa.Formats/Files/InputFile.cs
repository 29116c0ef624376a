namespace Adequa.Formats;

/// <summary>A file to read, on disk or bundled.</summary>
/// <param name="Name">As messages show it.</param>
/// <param name="FullPath">Null if bundled.</param>
/// <param name="Open">Opens it.</param>
internal sealed record InputFile(string Name, string? FullPath, Func<Stream> Open)
{
    public InputLocation Location => new() { File = Name };

    public string Extension => Path.GetExtension(Name).ToLowerInvariant();

    /// <summary>Excel keeps an open file locked against writers only, so share it.</summary>
    public static InputFile OnDisk(string path) =>
        new(path, Path.GetFullPath(path), () => new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
}
