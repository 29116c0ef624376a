using System.CommandLine;
using Adequa.Formats;

namespace Adequa.Cli;

/// <summary>The commands that set several systems side by side.</summary>
internal static class ComparisonCommands
{
    public static Command Compare(Terminal terminal, CancellationToken cancellation)
    {
        var command = new SourceCommand("compare", "Run a study's scenarios on the same outages, and show which remedy pays.", terminal, StudyOptions.All);
        SetAction(command, terminal, (_, study, progress) => Adequacy.Compare(study, progress, cancellation));
        return command;
    }

    public static Command Site(Terminal terminal, CancellationToken cancellation)
    {
        var device = new Option<string>("--device")
        {
            Description = "What to try: the id of equipment in the tables, second-circuit, svc:MVAR, statcom:MVAR, capacitor:MVAR, tcsc:PU, generator:MW or storage:MW,MWH.",
            HelpName = "DEVICE",
            Required = true,
        };
        var places = new Option<string[]>("--at") { Description = "The buses or branches to try. Default: all; for a compensator, the buses with no generator.", HelpName = "IDS", Arity = ArgumentArity.OneOrMore };
        var command = new SourceCommand("site", "Try a device or a second circuit at each place, and rank the places.", terminal, StudyOptions.All) { device, places };
        SetAction(command, terminal, (parsed, study, progress) => Adequacy.Site(
            study, StudyReader.ReadSitingRequest(study.System, parsed.GetRequiredValue(device)) with { Places = [.. StudyCommands.Ids(parsed.GetValue(places))] }, progress, cancellation));
        return command;
    }

    public static Command Credit(Terminal terminal, CancellationToken cancellation)
    {
        var resource = new Option<string[]>("--resource") { Description = "The equipment whose credit is wanted, taken together, such as W1,B1 or PV*.", HelpName = "IDS", Arity = ArgumentArity.OneOrMore };
        var metric = new Option<string>("--metric") { Description = "The index that is held level. Default: eens.", HelpName = "INDEX" };
        var load = new Option<AddedLoad>("--added-load") { Description = "Whether load is added flat or by scaling. Default: flat.", HelpName = "flat|scaled" };
        var command = new SourceCommand("credit", "Find the ELCC and EFC of a resource, and the firm capacity that a standard needs.", terminal, StudyOptions.All) { resource, metric, load };
        var longRun = new LongRunOptions(command);
        command.SetAction(parsed =>
        {
            var request = new CreditRequest { Resource = [.. StudyCommands.Ids(parsed.GetValue(resource))], Metric = parsed.GetValue(metric)?.ToLowerInvariant() ?? "eens", Load = parsed.GetValue(load) };
            var result = longRun.Run(parsed, terminal, command.Read(parsed), (study, progress) => Adequacy.Credit(study, request, progress, cancellation));
            command.Deliver(parsed, result, output => CreditPrinter.Print(command.Source(parsed), result, output));
        });
        return command;
    }

    private static void SetAction(SourceCommand command, Terminal terminal, Func<ParseResult, Study, IProgress<RunProgress>?, ComparisonResult> compare)
    {
        var longRun = new LongRunOptions(command);
        command.SetAction(parsed =>
        {
            var result = longRun.Run(parsed, terminal, command.Read(parsed), (study, progress) => compare(parsed, study, progress));
            command.Deliver(parsed, result, output => ComparisonPrinter.Print(command.Source(parsed), result, output));
            return result.Run.Complete ? ExitCode.Done : ExitCode.Interrupted;
        });
    }
}
