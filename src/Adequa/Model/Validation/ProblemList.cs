using System.Globalization;

namespace Adequa;

/// <summary>Where a problem lies: a cell, a row, a file, or nowhere in particular.</summary>
internal readonly record struct Site(InputLocation? Location, string? Column = null, object? Value = null);

/// <summary>Collects problems, so that the user sees them all at once.</summary>
internal sealed class ProblemList
{
    private const int NamesShown = 6;

    private readonly List<Problem> _problems = [];
    private readonly HashSet<(string, int, string)> _refusedCells = [];

    public ProblemList(IEnumerable<Problem>? earlier = null) => _problems.AddRange(earlier ?? []);

    public IReadOnlyList<Problem> All => _problems;

    public int ErrorCount { get; private set; }

    /// <summary>The first few names, and how many more there are.</summary>
    public static string Some(IEnumerable<string> names)
    {
        var all = names.ToList();
        string shown = string.Join(", ", all.Take(NamesShown));
        return all.Count > NamesShown ? FormattableString.Invariant($"{shown} and {all.Count - NamesShown} more") : shown;
    }

    public static InvalidInputException Refusal(Site site, FormattableString message, string remedy)
    {
        var problems = new ProblemList();
        problems.Error(site, message, remedy);
        return new InvalidInputException(problems.All);
    }

    public void Error(Site site, FormattableString message, string remedy)
    {
        // A cell that could not be read would fail later checks too; its first error is the cause.
        var problem = Create(site, message, remedy) with { IsError = true };
        if (problem is not { Location.Row: { } row, Column: { } column } || _refusedCells.Add((problem.Location.File, row, column)))
        {
            _problems.Add(problem);
        }

        ErrorCount++;
    }

    public void Add(IEnumerable<Problem> problems)
    {
        _problems.AddRange(problems);
        ErrorCount = Math.Max(ErrorCount, _problems.Count(problem => problem.IsError));
    }

    /// <summary>Puts words before the messages from a position on.</summary>
    public void Prefix(int first, string words)
    {
        for (int index = first; index < _problems.Count; index++)
        {
            _problems[index] = _problems[index] with { Message = words + _problems[index].Message };
        }
    }

    public void Warn(Site site, FormattableString message, string remedy = "") => _problems.Add(Create(site, message, remedy));

    public void ThrowIfErrors()
    {
        if (ErrorCount > 0)
        {
            throw new InvalidInputException([.. _problems.Distinct()]);
        }
    }

    private static Problem Create(Site site, FormattableString message, string remedy) => new()
    {
        Location = site.Location,
        Column = site.Column is null ? null : site.Location?.ColumnNames?.GetValueOrDefault(site.Column) ?? site.Column,
        Value = site.Value is null ? null : Convert.ToString(site.Value, CultureInfo.InvariantCulture),
        Message = FormattableString.Invariant(message),
        Remedy = remedy,
    };
}
