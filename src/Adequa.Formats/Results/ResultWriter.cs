using System.Text;

namespace Adequa.Formats;

/// <summary>Writes results as JSON and as CSV tables.</summary>
public static class ResultWriter
{
    internal const string ReportName = "report.html";
    internal const string WorkbookName = "result.xlsx";
    private const string JsonName = "result.json";

    internal static readonly string[] TableNames =
    [
        "system_indices", "area_indices", "bus_indices", "convergence", "capacity_outage_table", "load_curve", "load_duration_curve", "maxima", "curtailment_depth",
        "cuts", "operating_states", "strategy_indices", "scenario_indices", "scenario_differences", "scenario_economics",
        "standards", "month_hour", "distributions", "percentiles", "weather_year_indices", "credit", "replay_events", "replay_outages", "replay_steps",
        "loss_by_cause", "loss_by_outage", "loss_by_combination", "bus_values", "branch_values",
        "bus_states", "branch_states", "steps", "bus_flows", "branch_flows", "farm_output", "farm_turbines_out", "farm_energy", "wind_fit",
    ];

    /// <summary>The result as <c>--json</c> prints it.</summary>
    public static string ToJson(StudyResult result) => JsonText.Of(json => ResultJson.Write(result, json));

    /// <summary>The problems of refused input, as <c>adequa check --json</c> prints them.</summary>
    public static string ToJson(InvalidInputException refusal) => JsonText.Of(json => ResultJson.WriteRefusal(refusal.Problems, json));

    /// <summary>The examples as <c>adequa examples --json</c> prints them.</summary>
    public static string ToJson(IEnumerable<Example> examples) => JsonText.Of(json =>
        json.Rows("examples", new OutputTable("examples", ["name", "title"], examples.Select(example => new object?[] { example.Name, example.Title }))));

    /// <summary>Refuses a folder that <see cref="Save(StudyResult, string)"/> could not write, before time is spent on the study.</summary>
    /// <exception cref="InvalidInputException">The folder cannot be written, or results there would replace an input file.</exception>
    public static void CheckFolder(string folder, IReadOnlyList<string> inputFiles)
    {
        AtomicWriter.CheckWritable(folder);
        if (FileNames.Select(name => Path.GetFullPath(Path.Join(folder, name))).Intersect(inputFiles, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } input)
        {
            throw ProblemList.Refusal(new Site(new InputLocation { File = input }), $"The results would overwrite this input file.", "Choose another folder.");
        }
    }

    /// <summary>
    /// Writes <c>result.json</c> and the tables in place of any earlier results, and returns their paths.
    /// On failure the folder is left as it was.
    /// </summary>
    /// <exception cref="InvalidInputException">As for <see cref="CheckFolder"/>.</exception>
    /// <exception cref="IOException">Writing failed.</exception>
    public static IReadOnlyList<string> Save(StudyResult result, string folder) => Save(result, folder, [], withWorkbook: false);

    internal static IReadOnlyList<string> Save(StudyResult result, string folder, OutputFile[] more, bool withWorkbook)
    {
        ArgumentNullException.ThrowIfNull(result);
        CheckFolder(folder, result.InputFiles);
        OutputTable[] tables = [.. ResultTables.Of(result).Where(table => table.Rows.Any())];
        OutputFile[] files =
        [
            .. more,
            new(JsonName, stream => stream.Write(Encoding.UTF8.GetBytes(ToJson(result) + "\n"))),
            .. withWorkbook && tables.Length > 0 ? new[] { WorkbookWriter.File(WorkbookName, tables) } : [],
            .. tables.Select(table => CsvWriter.File(table)),
        ];
        AtomicWriter.Replace(folder, files, FileNames);
        return [.. files.Select(file => Path.Join(folder, file.Name))];
    }

    private static IEnumerable<string> FileNames => TableNames.Select(name => name + ".csv").Concat([JsonName, ReportName, WorkbookName]);
}
