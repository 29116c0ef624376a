using System.CommandLine;

namespace Adequa.Cli;

/// <summary>Parses the arguments, runs a command, and turns whatever happens into an exit code.</summary>
internal static class CommandLine
{
    public static int Run(string[] arguments, Terminal terminal, CancellationToken cancellation)
    {
        var root = new Command("adequa", "Power-system adequacy: how often, how long and how much load goes unserved, and where.")
        {
            StudyCommands.Run(terminal, cancellation),
            ComparisonCommands.Compare(terminal, cancellation),
            ComparisonCommands.Site(terminal, cancellation),
            ComparisonCommands.Credit(terminal, cancellation),
            StudyCommands.Replay(terminal, cancellation),
            StudyCommands.State(terminal, cancellation),
            StudyCommands.Flow(terminal, cancellation),
            StudyCommands.Check(terminal, cancellation),
            StudyCommands.Wind(terminal, cancellation),
            FileCommands.List(terminal),
            FileCommands.New(terminal),
            FileCommands.Convert(terminal),
            FileCommands.Schema(terminal),
            LongRunCommands.Checkpoint(terminal),
            LongRunCommands.Worker(terminal, cancellation),
            new System.CommandLine.Help.HelpOption(),
            new VersionOption(),
        };
        var parsed = root.Parse(arguments.Length == 0 ? ["--help"] : arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
        {
            ReportUsageErrors(parsed, terminal.Error);
            return ExitCode.Refused;
        }

        try
        {
            return parsed.Invoke(new InvocationConfiguration { Output = terminal.Output, Error = terminal.Error, EnableDefaultExceptionHandler = false });
        }
        catch (InvalidInputException refusal)
        {
            terminal.Report(refusal.Problems);
            return ExitCode.Refused;
        }
        catch (OperationCanceledException)
        {
            terminal.Error.WriteLine("Interrupted before there was a result.");
            return ExitCode.Interrupted;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or OutOfMemoryException)
        {
            terminal.Error.WriteLine($"error: {error.Message}");
            return ExitCode.Failed;
        }
        catch (Exception error)
        {
            terminal.Error.WriteLine($"error: Adequa failed on a fault of its own. Please report it with the input. {error.GetType().Name} in {error.TargetSite?.Name}: {error.Message}");
            return ExitCode.Failed;
        }
    }

    private static void ReportUsageErrors(ParseResult parsed, TextWriter error)
    {
        var command = parsed.CommandResult.Command;
        string[] known = [.. command.Subcommands.Select(child => child.Name), .. command.Options.Select(option => option.Name)];
        string? stranger = parsed.Tokens.Select(token => token.Value.Split('=')[0])
            .FirstOrDefault(word => (command.Subcommands.Count > 0 || word.StartsWith("--", StringComparison.Ordinal)) && !known.Contains(word) && word is not ("--help" or "--"));
        if (stranger is not null)
        {
            string? meant = known.Where(name => Likeness(name, stranger) > 0.5).MaxBy(name => Likeness(name, stranger));
            error.WriteLine($"error: \"{stranger}\" is not {(stranger.StartsWith('-') ? "an option" : "a command")} here.{(meant is null ? "" : $" Did you mean \"{meant}\"?")}");
        }
        else
        {
            parsed.Errors.ToList().ForEach(problem => error.WriteLine($"error: {problem.Message}"));
        }

        error.WriteLine($"See `adequa {(command.Subcommands.Count > 0 ? "" : command.Name + " ")}--help`.");
    }

    // The share of letters in common, which slips of the fingers mostly keep.
    private static double Likeness(string first, string second) =>
        (double)first.Intersect(second).Count(char.IsLetter) / Math.Max(1, first.Union(second).Count(char.IsLetter));
}
