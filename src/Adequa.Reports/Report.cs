using System.Text;
using Adequa.Formats;

namespace Adequa.Reports;

/// <summary>A result as one HTML page that needs no network.</summary>
public static class Report
{
    /// <summary>The page.</summary>
    public static string ToHtml(StudyResult result)
    {
        ArgumentNullException.ThrowIfNull(result);
        (string Kind, Section[] Sections) page = result switch
        {
            RunResult run => ("Adequacy study", [.. ReliabilitySection.Of(run), .. PlaceSection.Of(run), .. CauseSection.Of(run), .. RemedySection.Of(run)]),
            ComparisonResult comparison => (comparison.IsRanked ? "Siting study" : "Comparison", ComparisonSections.Of(comparison)),
            WindResult wind => ("Wind study", [new Section("wind", "Wind", [.. WindBlocks.Of(wind.Farms), .. TablesOf(result)])]),
            ReplayResult replay => ("Replayed year", [new Section("year", $"Year {replay.Year}", [Timeline.Of(replay, replay.Events.MaxBy(one => one.EnergyMwh)), .. TablesOf(result)])]),
            _ => (result is CreditResult ? "Capacity credit" : "State of the system", [new Section("results", "Results", TablesOf(result))]),
        };
        string name = result.Provenance.Title ?? Path.GetFileName(Path.TrimEndingDirectorySeparator(result.Provenance.Source ?? page.Kind));
        return PageWriter.Write(name, page.Kind, [.. result.Warnings.Select(warning => warning.ToString())], [.. page.Sections, AboutSection.Of(result)]);
    }

    /// <summary>Writes <c>report.html</c> together with all that <see cref="ResultWriter.Save(StudyResult, string)"/> writes, and returns their paths. On failure the folder is left as it was.</summary>
    /// <param name="result">What to write.</param>
    /// <param name="folder">Where.</param>
    /// <param name="withWorkbook">True also writes the tables as <c>result.xlsx</c>.</param>
    /// <exception cref="InvalidInputException">The folder cannot be written, or a file there is an input.</exception>
    /// <exception cref="IOException">Writing failed.</exception>
    public static IReadOnlyList<string> Save(StudyResult result, string folder, bool withWorkbook = false) =>
        ResultWriter.Save(result, folder, [new OutputFile(ResultWriter.ReportName, stream => stream.Write(Encoding.UTF8.GetBytes(ToHtml(result))))], withWorkbook);

    private static Block?[] TablesOf(StudyResult result) => [.. ResultTables.Of(result).Where(table => table.Name != "replay_steps").Select(table => Block.Table(Say.Heading(table.Name), table))];
}
