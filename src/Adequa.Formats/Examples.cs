using System.Reflection;

namespace Adequa.Formats;

/// <summary>A bundled study.</summary>
public sealed record Example
{
    internal Example(string name, string title) => (Name, Title) = (name, title);

    /// <summary>The name that serves as a source.</summary>
    public string Name { get; }

    /// <summary>What it is, in one line.</summary>
    public string Title { get; }
}

/// <summary>The studies that come with Adequa.</summary>
public static class Examples
{
    private static readonly Assembly Holder = typeof(Examples).Assembly;

    // A resource is named examples/NAME/FILE, with the separator of the machine that built it.
    private static readonly ILookup<string, string> Resources = Holder.GetManifestResourceNames()
        .Where(resource => resource.StartsWith("examples", StringComparison.Ordinal))
        .Order(StringComparer.Ordinal)
        .ToLookup(resource => resource.Split('/', '\\')[1]);

    /// <summary>Every example, by name.</summary>
    public static IReadOnlyList<Example> List() => [.. Names.Order(StringComparer.Ordinal).Select(name => new Example(name, TitleOf(name)))];

    /// <summary>Copies an example's files into a folder to edit, and returns their paths. It overwrites nothing.</summary>
    /// <exception cref="InvalidInputException">There is no such example, or a file exists.</exception>
    public static IReadOnlyList<string> CopyTo(string name, string folder)
    {
        if (!Resources.Contains(name))
        {
            throw ProblemList.Refusal(new Site(null, Value: name), $"There is no such example.", Spelling.Suggest(name, Names, $"The examples are {string.Join(", ", Names)}."));
        }

        OutputFile[] files = [.. FilesOf(name).Select(file => new OutputFile(Path.GetFileName(file.Name), target =>
        {
            using var source = file.Open();
            source.CopyTo(target);
        }))];
        AtomicWriter.Create(folder, files);
        return [.. files.Select(file => Path.Join(folder, file.Name))];
    }

    internal static IEnumerable<string> Names => Resources.Select(example => example.Key);

    internal static IEnumerable<InputFile> FilesOf(string name) => Resources[name].Select(resource =>
        new InputFile($"{name}/{resource.Split('/', '\\')[2]}", null, () => Holder.GetManifestResourceStream(resource) ?? Stream.Null));

    private static string TitleOf(string name)
    {
        var folder = InputFolder.OfExample(name);
        return folder.File(SourceResolver.StudyFileName) is { } file
            ? StudyFileReader.Read(file, folder, new ReadContext()).Find(StudyOptions.Title)?.Text ?? ""
            : "";
    }
}
