using System.CommandLine;
using Adequa.Formats;

namespace Adequa.Cli;

/// <summary>The commands that give the user something to edit.</summary>
internal static class FileCommands
{
    public static Command List(Terminal terminal)
    {
        var json = new Option<bool>("--json") { Description = "Print the list as JSON." };
        var command = new Command("examples", "List the bundled examples.") { json };
        command.SetAction(parsed =>
        {
            if (parsed.GetValue(json))
            {
                terminal.Output.WriteLine(ResultWriter.ToJson(Examples.List()));
                return;
            }

            TextTable.Print(terminal.Output, ["<example", "<"], Examples.List().Select(example => new[] { example.Name, example.Title }));
            terminal.Output.WriteLine("Run one with `adequa run NAME`, or copy it out to edit with `adequa new NAME`.");
        });
        return command;
    }

    public static Command New(Terminal terminal)
    {
        var name = new Argument<string>("NAME") { Description = "The example to copy." };
        var folder = new Argument<string>("DIR") { Description = "Where to put it. Default: a folder of the example's name.", Arity = ArgumentArity.ZeroOrOne };
        var command = new Command("new", "Copy a bundled example out to edit.") { name, folder };
        command.SetAction(parsed =>
        {
            string target = parsed.GetValue(folder) ?? parsed.GetRequiredValue(name);
            var files = Examples.CopyTo(parsed.GetRequiredValue(name), target);
            Tell(terminal, files, target);
        });
        return command;
    }

    public static Command Convert(Terminal terminal)
    {
        var source = new Argument<string>("SOURCE") { Description = SourceCommand.AnySource };
        var target = new Argument<string>("TARGET") { Description = "A new folder for CSV tables, or a new .xlsx file." };
        var command = new Command("convert", "Turn any source into tables or a workbook to edit. It takes the options of run, and keeps them.") { source, target };
        var settings = new SettingOptions(command, StudyOptions.All);
        command.SetAction(parsed =>
        {
            var written = StudyConverter.Convert(parsed.GetRequiredValue(source), parsed.GetRequiredValue(target), settings.Given(parsed));
            terminal.Report(written.Warnings);
            Tell(terminal, written.Files, parsed.GetRequiredValue(target));
        });
        return command;
    }

    public static Command Schema(Terminal terminal)
    {
        var command = new Command("schema", "Print the JSON schema of study files, for editors.");
        command.SetAction(_ => terminal.Output.WriteLine(StudyFileSchema.ToJson()));
        return command;
    }

    private static void Tell(Terminal terminal, IReadOnlyList<string> files, string target)
    {
        terminal.Output.WriteLine(files.Count == 1 && !Directory.Exists(target) ? $"Wrote {target}" : $"Wrote {string.Join(", ", files.Select(Path.GetFileName))} to {target}");
        terminal.Output.WriteLine($"Edit {(files.Count == 1 ? "it" : "them")}, then run `adequa run {(target.Contains(' ') ? $"\"{target}\"" : target)}`.");
    }
}
