using Spectre.Console;

namespace Adequa.Cli;

/// <summary>Shows the years done, the precision reached and the time left, on a terminal.</summary>
internal static class ProgressBar
{
    public static T While<T>(Terminal terminal, Func<IProgress<RunProgress>?, T> work) => terminal.ShowsProgress ? Show(terminal.Error, work) : work(null);

    public static string Describe(RunProgress progress)
    {
        string precision = progress.Precision is { } reached ? $", eens {(progress.States > 0 ? "to" : "±")} {Words.Percent(reached)}" : progress.States > 0 ? "" : ", no loss yet";
        return $"{(progress.States > 0 ? $"{Words.Count(progress.States)} states" : $"{Words.Count(progress.Years)} years")}{precision}, {Words.Duration(progress.TimeLeft)} left";
    }

    private static T Show<T>(TextWriter error, Func<IProgress<RunProgress>?, T> work)
    {
        var console = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(error), Interactive = InteractionSupport.Yes });
        return console.Progress().AutoClear(true).Columns(new ProgressBarColumn { Width = 24 }, new TaskDescriptionColumn())
            .Start(context => work(new Updater(context.AddTask("starting", maxValue: 1))));
    }

    private sealed class Updater(ProgressTask bar) : IProgress<RunProgress>
    {
        public void Report(RunProgress value) => (bar.Value, bar.Description) = (value.Fraction, Describe(value));
    }
}
