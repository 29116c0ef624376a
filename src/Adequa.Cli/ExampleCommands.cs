using System.CommandLine;
using Adequa.Formats;

namespace Adequa.Cli;

/// <summary>The commands for the bundled examples.</summary>
internal static class ExampleCommands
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
            terminal.Output.WriteLine($"Wrote {string.Join(", ", files.Select(Path.GetFileName))} to {target}");
            terminal.Output.WriteLine($"Edit them, then run `adequa run {(target.Contains(' ') ? $"\"{target}\"" : target)}`.");
        });
        return command;
    }
}
