using System.Globalization;

namespace Adequa;

/// <summary>A place in an input file.</summary>
public sealed record InputLocation
{
    /// <summary>The file, as the user named it.</summary>
    public required string File { get; init; }

    /// <summary>The row or line, counted from 1 as an editor or a spreadsheet shows it.</summary>
    public int? Row { get; init; }

    /// <summary>Text formats have lines where tables have rows.</summary>
    internal bool IsText { get; init; }

    /// <summary>What another format calls the columns of Adequa's tables.</summary>
    internal IReadOnlyDictionary<string, string>? ColumnNames { get; init; }

    /// <summary>The file and row, as a message names them.</summary>
    public override string ToString() =>
        Row is null ? File : string.Create(CultureInfo.InvariantCulture, $"{File}, {(IsText ? "line" : "row")} {Row}");
}

/// <summary>Something wrong or doubtful in the input, and what to do about it.</summary>
public sealed record Problem
{
    internal Problem()
    {
    }

    /// <summary>True if it stops the study; false for a warning.</summary>
    public bool IsError { get; internal init; }

    /// <summary>The file and row, if it came from one.</summary>
    public InputLocation? Location { get; internal init; }

    /// <summary>The column of the table, if one is to blame.</summary>
    public string? Column { get; internal init; }

    /// <summary>The value as it was given.</summary>
    public string? Value { get; internal init; }

    /// <summary>What is wrong.</summary>
    public string Message { get; internal init; } = "";

    /// <summary>What to do.</summary>
    public string Remedy { get; internal init; } = "";

    /// <summary>One line with the place, the value, the fault and the remedy.</summary>
    public override string ToString()
    {
        string?[] parts = [Location?.ToString(), Column is null || Location is null ? null : $"column {Column}", Value is null ? null : $"value \"{Value}\""];
        string place = string.Join(", ", parts.OfType<string>());
        return $"{place}{(place.Length > 0 ? ": " : "")}{Message} {Remedy}".TrimEnd();
    }
}

/// <summary>The input was refused before any work. It holds every problem that was found.</summary>
public sealed class InvalidInputException : Exception
{
    internal InvalidInputException(IReadOnlyList<Problem> problems)
        : base(string.Join(Environment.NewLine, problems.Where(problem => problem.IsError))) => Problems = problems;

    /// <summary>At least one error, and any warnings.</summary>
    public IReadOnlyList<Problem> Problems { get; }
}
