namespace Adequa.Cli;

/// <summary>Where a command prints: results on one writer, and progress and problems on the other.</summary>
internal sealed record Terminal(TextWriter Output, TextWriter Error, bool ShowsProgress)
{
    private const int MostProblemsShown = 100;

    public void Report(IReadOnlyList<Problem> problems)
    {
        foreach (var problem in problems.OrderByDescending(problem => problem.IsError).Take(MostProblemsShown))
        {
            Error.WriteLine($"{(problem.IsError ? "error" : "warning")}: {problem}");
        }

        if (problems.Count > MostProblemsShown)
        {
            Error.WriteLine($"... and {problems.Count - MostProblemsShown} more. `adequa check --json` lists them all.");
        }
    }
}

internal static class ExitCode
{
    public const int Done = 0;
    public const int Failed = 1;
    public const int Refused = 2;
    public const int Interrupted = 130;
}
