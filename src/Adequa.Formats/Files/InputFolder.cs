namespace Adequa.Formats;

/// <summary>A folder of input files: one on disk, or a bundled example.</summary>
internal sealed class InputFolder
{
    private readonly string? _example;

    private InputFolder(string name, string? example) => (Name, _example) = (name, example);

    public static InputFolder Current { get; } = OnDisk("");

    public string Name { get; }

    public InputLocation Location => new() { File = Name.Length == 0 ? "." : Name };

    public IEnumerable<InputFile> Files => _example is not null
        ? Examples.FilesOf(_example)
        : Directory.EnumerateFiles(Location.File).Order(StringComparer.Ordinal).Select(path => InputFile.OnDisk(Path.Join(Name, Path.GetFileName(path))));

    public static InputFolder OnDisk(string path) => new(path, null);

    public static InputFolder OfExample(string name) => new(name, name);

    public InputFolder Holding(InputFile file) => _example is null ? OnDisk(Path.GetDirectoryName(file.Name) ?? "") : this;

    public InputFile? File(string relativePath) => _example is not null
        ? Files.FirstOrDefault(file => Path.GetFileName(file.Name) == relativePath)
        : Spellings(relativePath).Where(System.IO.File.Exists).Select(InputFile.OnDisk).FirstOrDefault();

    public InputFolder? Folder(string relativePath) => _example is null ? Spellings(relativePath).Where(Directory.Exists).Select(OnDisk).FirstOrDefault() : null;

    /// <summary>A path written on Windows must open elsewhere too, whatever its slashes and its letter case.</summary>
    private IEnumerable<string> Spellings(string relativePath)
    {
        yield return Path.Combine(Name, relativePath);
        yield return Path.Combine(Name, relativePath = relativePath.Replace('\\', '/'));
        if (Name.Length > 0 && !Path.IsPathRooted(relativePath))
        {
            yield return relativePath.Split('/').Aggregate(Name, (folder, part) => Directory.Exists(folder)
                ? Directory.EnumerateFileSystemEntries(folder).Order(StringComparer.Ordinal).FirstOrDefault(entry => Path.GetFileName(entry).Equals(part, StringComparison.OrdinalIgnoreCase)) ?? Path.Join(folder, part)
                : Path.Join(folder, part));
        }
    }
}
