using System.Text.RegularExpressions;

namespace Adequa.Tests;

public partial class ArchitectureTests
{
    private static readonly string[] Layers = ["Numerics", "Model", "PowerFlow", "Indices", "Consequences", "Methods", "Studies"];

    private static readonly string Library = Path.Join(Locations.Repository, "src", "Adequa");

    private static readonly (string Path, string[] Folders, string Code)[] Files = [.. Directory.EnumerateFiles(Library, "*.cs", SearchOption.AllDirectories)
        .Select(path => (path, Path.GetRelativePath(Library, path).Split(Path.DirectorySeparatorChar)[..^1], CommentsAndTexts().Replace(File.ReadAllText(path), "")))];

    [Fact]
    public void A_folder_uses_only_the_layers_before_it()
    {
        Assert.Equal(Layers.Order(), Files.Select(file => file.Folders[0]).Distinct().Order());
        Assert.Equal("", string.Join(", ", Uses().Where(use => Array.IndexOf(Layers, use.Declarer[0]) > Array.IndexOf(Layers, use.User[0])).Select(use => use.Text)));
    }

    [Fact]
    public void Methods_know_no_kind_of_consequence()
    {
        Assert.Contains(Uses(), use => use is { User: ["Studies"], Declarer: ["Consequences", _] });
        Assert.Empty(Uses().Where(use => use is { User: ["Methods", ..], Declarer: ["Consequences", _, ..] }).Select(use => use.Text));
    }

    [Fact]
    public void The_library_touches_no_file_and_no_console() =>
        Assert.Empty(Files.Where(file => FileOrConsole().IsMatch(file.Code)).Select(file => file.Path));

    [Fact]
    public void The_command_sees_only_the_public_interface() => Assert.All(
        new[] { typeof(Adequacy), typeof(StudyReader) },
        type => Assert.DoesNotContain(
            type.Assembly.GetCustomAttributes(false).OfType<System.Runtime.CompilerServices.InternalsVisibleToAttribute>(),
            friend => friend.AssemblyName == "Adequa.Cli"));

    private static IEnumerable<(string[] User, string[] Declarer, string Text)> Uses()
    {
        var declared = Files.SelectMany(file => Declaration().Matches(file.Code).Select(match => (Name: match.Groups[1].Value, file.Folders))).ToLookup(type => type.Name, type => type.Folders);
        return Files.SelectMany(file => TypeUse().Matches(file.Code).Select(match => match.Value).Distinct()
            .SelectMany(name => declared[name], (name, folders) => (file.Folders, folders, $"{Path.GetFileName(file.Path)} uses {name}")));
    }

    [GeneratedRegex(@"//.*|""(?:[^""\\\n]|\\.)*""")]
    private static partial Regex CommentsAndTexts();

    [GeneratedRegex(@"^(?:public|internal) (?:\w+ )*?(?:class|struct|interface|enum|record(?: struct)?) (\w+)", RegexOptions.Multiline)]
    private static partial Regex Declaration();

    // A capitalised word that is not a member being reached, assigned or declared.
    [GeneratedRegex(@"(?<![.\w])[A-Z]\w+\b(?! =| \{ get)")]
    private static partial Regex TypeUse();

    [GeneratedRegex(@"\b(Console|File|Directory)\.|\b(FileStream|StreamReader|StreamWriter)\b")]
    private static partial Regex FileOrConsole();
}
