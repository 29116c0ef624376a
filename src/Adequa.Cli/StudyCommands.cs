using System.CommandLine;
using Adequa.Formats;

namespace Adequa.Cli;

/// <summary>The commands that study one system.</summary>
internal static class StudyCommands
{
    public static Command Run(Terminal terminal, CancellationToken cancellation)
    {
        var command = new SourceCommand("run", "Compute the reliability indices of a system, its areas and its buses.", terminal, StudyOptions.All);
        var longRun = new LongRunOptions(command);
        command.SetAction(parsed =>
        {
            var result = longRun.Run(parsed, terminal, command.Read(parsed), (study, progress) => Adequacy.Run(study, progress, cancellation));
            command.Deliver(parsed, result, output => RunPrinter.Print(command.Source(parsed), result, output));
            return result.Run.Complete ? ExitCode.Done : ExitCode.Interrupted;
        });
        return command;
    }

    public static Command Replay(Terminal terminal, CancellationToken cancellation)
    {
        var year = new Option<long>("--year") { Description = "The simulated year, counted from 1. Give the run's own settings and seed too.", HelpName = "N", Required = true };
        var command = new SourceCommand("replay", "Go through one simulated year again, step by step.", terminal, StudyOptions.All) { year };
        command.SetAction(parsed =>
        {
            var result = Adequacy.Replay(command.Read(parsed), parsed.GetValue(year), cancellation);
            command.Deliver(parsed, result, output => ReplayPrinter.Print(command.Source(parsed), result, output));
        });
        return command;
    }

    public static Command State(Terminal terminal, CancellationToken cancellation)
    {
        var outage = OutageOption();
        var command = new SourceCommand("state", "Solve one outage state: what is lost, where, and which limits bind.", terminal, StudyOptions.All) { outage };
        command.SetAction(parsed =>
        {
            var result = Adequacy.SolveState(command.Read(parsed), Ids(parsed.GetValue(outage)), cancellation);
            command.Deliver(parsed, result, output => StatePrinter.Print(command.Source(parsed), result, output));
        });
        return command;
    }

    public static Command Flow(Terminal terminal, CancellationToken cancellation)
    {
        var outage = OutageOption();
        var command = new SourceCommand("flow", "Solve one AC power flow of the scheduled dispatch.", terminal, StudyOptions.All) { outage };
        command.SetAction(parsed =>
        {
            var result = Adequacy.SolveFlow(command.Read(parsed), Ids(parsed.GetValue(outage)), cancellation);
            command.Deliver(parsed, result, output => FlowPrinter.Print(command.Source(parsed), result, output));
            return result.Converged ? ExitCode.Done : ExitCode.Failed;
        });
        return command;
    }

    public static Command Wind(Terminal terminal, CancellationToken cancellation)
    {
        var command = new SourceCommand("wind", "Fit a wind series, and show a farm's output, its energy and its size for a demand.", terminal, WindReader.Options)
        {
            SourceDescription = "A table of hourly wind speeds, or a study or example with wind farms.",
        };
        command.SetAction(parsed =>
        {
            var result = Adequacy.AnalyseWind(command.Read(parsed, WindReader.Read, study => study.InputFiles), cancellation);
            command.Deliver(parsed, result, output => WindPrinter.Print(result, output));
        });
        return command;
    }

    public static Command Check(Terminal terminal, CancellationToken cancellation)
    {
        var template = new Option<string>("--template") { Description = "Write a table of outage data to fill in and pass to --outages.", HelpName = "FILE" };
        var command = new SourceCommand("check", "Show what was read, every problem found, and the intact system.", terminal, StudyOptions.All) { template };
        command.SetAction(parsed =>
        {
            try
            {
                var study = command.Read(parsed);
                var result = Adequacy.Check(study, cancellation);
                if (parsed.GetValue(template) is { } path)
                {
                    StudyReader.WriteOutageTemplate(study.System, path);
                }

                command.Deliver(parsed, result, output => CheckPrinter.Print(command.Source(parsed), result, output));
                if (parsed.GetValue(template) is { } written)
                {
                    terminal.Error.WriteLine(
                        $"Wrote {written}. Give each row two of forced_outage_rate, failure_rate_per_yr and mttr_h, or add rows with a kind and no id as rules; then run with --outages {written}");
                }
            }
            catch (InvalidInputException refusal) when (command.WantsJson(parsed))
            {
                terminal.Output.WriteLine(ResultWriter.ToJson(refusal));
                throw;
            }
        });
        return command;
    }

    private static Option<string[]> OutageOption() => new("--outage") { Description = "The equipment that is out, such as G3,L1.", HelpName = "IDS", Arity = ArgumentArity.OneOrMore };

    public static IEnumerable<string> Ids(string[]? lists) => (lists ?? []).SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries));
}
