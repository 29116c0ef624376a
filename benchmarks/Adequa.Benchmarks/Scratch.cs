namespace Adequa.Benchmarks;

/// <summary>A temporary folder.</summary>
internal sealed class Scratch : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("adequa").FullName;

    public string this[string name] => Path.Join(Root, name);

    public string Write(string name, IEnumerable<string> lines)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(this[name]) ?? Root);
        File.WriteAllLines(this[name], lines);
        return this[name];
    }

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
