using System.Globalization;
using System.Text.RegularExpressions;

namespace Adequa.Formats;

/// <summary>A folder of grid files as operating states.</summary>
internal static partial class Snapshots
{
    public static InputFile[] In(InputFolder folder) => [.. folder.Files.Where(GridFiles.IsGrid)];

    /// <param name="files">The snapshots.</param>
    /// <param name="read">Reads one with all that the study adds to it.</param>
    /// <param name="context">Gets every file's errors now, and each kind of warning once.</param>
    public static OperatingState[] Read(InputFile[] files, Func<InputFile, ReadContext, PowerSystem> read, ReadContext context)
    {
        var warned = context.Problems.All.Select(problem => problem.Message).ToHashSet();
        return [.. files.Select(file =>
        {
            PowerSystem Create(out ProblemList problems)
            {
                var own = new ReadContext { DecimalMark = context.DecimalMark };
                problems = own.Problems;
                return read(file, own);
            }

            Create(out var found);
            context.FilesRead.Add(file);
            context.Problems.Add(found.All.Where(problem => problem.IsError || warned.Add(problem.Message)));
            string id = Path.GetFileNameWithoutExtension(file.Name);
            return new OperatingState
            {
                Id = id,
                Day = DayIn(id),
                CreateSystem = () =>
                {
                    var system = Create(out var problems);
                    problems.ThrowIfErrors();
                    return system;
                },
            };
        })];
    }

    public static DateOnly? DayIn(string text) =>
        DateOnly.TryParseExact(Date().Match(text).Value.Replace("-", ""), "yyyyMMdd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var day) ? day : null;

    public static double WeightIn(TableRow row, double otherwise = 1)
    {
        if (row.Number("weight") <= 0)
        {
            row.Refuse("weight", $"The weight is not positive.", "Give more than zero, or take the state out of the study.");
        }

        return row.Number("weight") ?? otherwise;
    }

    /// <summary>Every state must have a row, so that none keeps a default by a slip in its name.</summary>
    public static OperatingState[] Weigh(OperatingState[] states, InputFile file, ReadContext context)
    {
        if (states.Length == 0)
        {
            context.Problems.Error(new Site(file.Location), $"Weights are for snapshots or market hours, and the study has none.", "Weigh the rows of a load table by its duration_h.");
        }

        if (states.Length == 0 || Table.Read(file, new TableSchema { Texts = ["id"], Numbers = ["weight"], Required = ["id", "weight"] }, context) is not { } table)
        {
            return states;
        }

        var (ids, weights) = (states.Select(state => state.Id).ToHashSet(), new Dictionary<string, double>());
        foreach (var row in table.Rows.Where(row => !ids.Contains(row.RequiredText("id")) || !weights.TryAdd(row.RequiredText("id"), WeightIn(row, row.RequiredNumber("weight")))))
        {
            row.Refuse("id", $"This is not an operating state, or it is repeated.", $"The states are {ProblemList.Some(ids)}.");
        }

        if (weights.Count < ids.Count)
        {
            context.Problems.Error(new Site(table.Location), $"These operating states have no weight: {ProblemList.Some(ids.Except(weights.Keys))}.", "Give each a row.");
        }

        return [.. states.Select(state => state with { Weight = weights.GetValueOrDefault(state.Id, 1) })];
    }

    [GeneratedRegex("(?<![0-9])[0-9]{4}-?[0-9]{2}-?[0-9]{2}(?![0-9])")]
    private static partial Regex Date();
}
