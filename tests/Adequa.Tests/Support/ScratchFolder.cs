namespace Adequa.Tests;

/// <summary>A temporary folder, with a space and an accent in its name as users' folders have.</summary>
internal sealed class ScratchFolder : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("adequa é ").FullName;

    public string this[string name] => Path.Join(Root, name);

    public static ScratchFolder WithExample(string name)
    {
        var folder = new ScratchFolder();
        Examples.CopyTo(name, folder.Root);
        return folder;
    }

    public string Write(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(this[name]));
        File.WriteAllText(this[name], text);
        return this[name];
    }

    public void Replace(string name, string oldText, string newText)
    {
        string text = File.ReadAllText(this[name]);
        Assert.Contains(oldText, text);
        Write(name, text.Replace(oldText, newText));
    }

    public Study Read(params string[] options) => Given.Read(Root, options);

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
