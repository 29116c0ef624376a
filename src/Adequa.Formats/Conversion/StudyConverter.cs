using System.Text;
using YamlDotNet.RepresentationModel;

namespace Adequa.Formats;

/// <summary>Turns any source into Adequa's own tables, to edit.</summary>
public static class StudyConverter
{
    /// <summary>Writes a study as a folder of CSV tables with a study file, or as one workbook. Reading that gives the same results. It overwrites nothing.</summary>
    /// <param name="source">As for <see cref="StudyReader.Read(string, IReadOnlyDictionary{string, string})"/>.</param>
    /// <param name="target">A folder, or a file whose name ends in .xlsx.</param>
    /// <param name="options">Settings by name, which become part of what is written.</param>
    /// <exception cref="InvalidInputException">The source cannot be read, or the target cannot be written or exists.</exception>
    /// <exception cref="IOException">Writing failed.</exception>
    public static Conversion Convert(string source, string target, IReadOnlyDictionary<string, string>? options = null)
    {
        ArgumentNullException.ThrowIfNull(target);
        var context = new ReadContext();
        var study = StudyReader.Read(source, options, context, out var values);
        var file = InputFile.OnDisk(target.Length > 0 ? target : ".");
        bool isWorkbook = file.Extension == ".xlsx";
        string folder = !isWorkbook ? file.Name : Path.GetDirectoryName(target) is { Length: > 0 } parent ? parent : ".";
        Check(study, values, file, context.Problems);

        var tables = new ModelTables(study.System, isWorkbook ? "" : ".csv").All().ToList();
        var settings = Settings(study, values, context, folder);
        if (study.Settings.Enumeration.Contingencies is { } listed)
        {
            tables.Add(new OutputTable(StudyOptions.Contingencies, ["members"], listed.Select(members => new object?[] { string.Concat(members.Select(id => id + ";")) })));
            settings.Add(StudyOptions.Contingencies, StudyOptions.Contingencies + (isWorkbook ? "" : ".csv"));
        }

        OutputFile[] files = isWorkbook
            ? [WorkbookWriter.File(Path.GetFileName(target), tables.Prepend(SheetOf(settings)), keepsEveryDigit: true)]
            : [new(SourceResolver.StudyFileName, stream => stream.Write(Encoding.UTF8.GetBytes(TextOf(settings)))), .. tables.Select(table => CsvWriter.File(table))];
        AtomicWriter.Create(folder, files);
        return new Conversion([.. files.Select(written => Path.Join(folder, written.Name))], [.. context.Problems.All.Distinct()]);
    }

    private static void Check(Study study, OptionValues values, InputFile target, ProblemList problems)
    {
        SystemValidator.Validate(study.System, problems);
        if (study.OperatingStates.Count > 0 && values.Find(StudyOptions.Market) is null)
        {
            problems.Error(default, $"Snapshots are many grids, and tables hold one.", "Convert one of the files, by itself or with --grid.");
        }

        if (target.Extension != ".xlsx" && (target.IsTable || GridFiles.IsGrid(target) || target.Extension is ".pras" or ".yaml" or ".ods"))
        {
            problems.Error(new Site(target.Location), $"Files of this kind are not written.", "Name a folder, or a file that ends in .xlsx.");
        }
        else if (Directory.Exists(target.Name) && InputFolder.OnDisk(target.Name).Files.FirstOrDefault(file => file.IsTable && file.Extension != ".txt") is { } table)
        {
            // It would be read with the new ones, and could change the answer.
            problems.Error(new Site(table.Location), $"The folder already holds a table, which is not overwritten.", "Choose a new or an empty folder.");
        }

        problems.ThrowIfErrors();
    }

    /// <summary>What the tables cannot say. Files that scenarios and market hours need stay where they are.</summary>
    private static YamlMappingNode Settings(Study study, OptionValues values, ReadContext context, string folder)
    {
        var (defaults, system) = (StudyOptions.Describe(new StudySettings()), study.System);
        var settings = new YamlMappingNode { { StudyOptions.Title, study.Provenance.Title ?? Path.GetFileName(study.Provenance.Source?.TrimEnd('/', '\\')) ?? "" } };
        (string Name, object? Value)[] more =
        [
            (StudyOptions.BaseMva, system.BaseMva == 100 ? null : system.BaseMva),
            (StudyOptions.StepMin, system.Load is null or { StepH: 1 } ? null : 60 * system.Load.StepH),
            (StudyOptions.OnePeriod, system.Load is { IsOnePeriod: true } load && load.Series[0].Values.Count * load.StepH > Conventions.LongestYearH ? "true" : null),
        ];
        foreach (var (name, value) in StudyOptions.Describe(study.Settings).Except(defaults).Select(pair => (pair.Key, (object?)pair.Value)).Concat(more).Where(pair => pair.Item2 is not null))
        {
            settings.Add(name, CsvWriter.TextOf(value));
        }

        string[] kept = [StudyOptions.Market, StudyOptions.StateWeights, .. study.Scenarios.Count > 0 ? new[] { StudyOptions.Sweep, StudyOptions.Only, StudyOptions.Scenarios } : []];
        foreach (string name in kept)
        {
            if (values.Find(name) is { } given)
            {
                settings.Add(name, Moved(given.Node ?? new YamlScalarNode(given.Text), name, path => PathFrom(folder, given.Folder, path)));
            }
        }

        if (values.Find(StudyOptions.StateWeights) is null && context.FilesRead.Find(file => ColumnName.Of(file.Stem).Name == "state_weights") is { } weights)
        {
            settings.Add(StudyOptions.StateWeights, PathFrom(folder, weights));
        }

        return settings;
    }

    /// <summary>A copy with its paths changed, which also writes out every alias.</summary>
    private static YamlNode Moved(YamlNode node, string key, Func<string, string> move) => node switch
    {
        YamlMappingNode mapping => new YamlMappingNode(mapping.Select(pair => KeyValuePair.Create(Moved(pair.Key, "", move), Moved(pair.Value, OptionValues.PlainKey($"{pair.Key}"), move)))) { Style = mapping.Style },
        YamlSequenceNode list => new YamlSequenceNode(list.Select(item => Moved(item, key, move))) { Style = list.Style },
        YamlScalarNode { Value: { } path } when key is StudyOptions.Market or StudyOptions.StateWeights or StudyOptions.LoadProfile or StudyOptions.Outages || key.EndsWith("-file", StringComparison.Ordinal) => new YamlScalarNode(move(path)),
        _ => new YamlScalarNode(((YamlScalarNode)node).Value) { Style = ((YamlScalarNode)node).Style },
    };

    private static string PathFrom(string folder, InputFolder origin, string path) =>
        origin.File(path) is { } file ? PathFrom(folder, file) : origin.Folder(path) is { } days ? PathFrom(folder, InputFile.OnDisk(days.Name)) : path;

    private static string PathFrom(string folder, InputFile file) =>
        Path.GetRelativePath(folder, file.FullPath ?? file.Name).Replace('\\', '/') + (file.Sheet is null ? "" : InputFile.SheetMark + file.Sheet);

    private static OutputTable SheetOf(YamlMappingNode settings) =>
        new(SourceResolver.StudyName, StudyFileReader.SheetSchema.Texts, settings.Select(pair => new object?[] { $"{pair.Key}", pair.Value is YamlScalarNode scalar ? scalar.Value : TextOf(pair.Value) }));

    private static string TextOf(YamlNode node)
    {
        using var text = new StringWriter { NewLine = "\n" };
        new YamlStream(new YamlDocument(node)).Save(text, assignAnchors: false);
        return text.ToString().TrimEnd() is var yaml && yaml.EndsWith("\n...", StringComparison.Ordinal) ? yaml[..^3] : yaml;
    }
}

/// <summary>What a conversion wrote.</summary>
public sealed record Conversion
{
    internal Conversion(IReadOnlyList<string> files, IReadOnlyList<Problem> warnings) => (Files, Warnings) = (files, warnings);

    /// <summary>Their paths.</summary>
    public IReadOnlyList<string> Files { get; }

    /// <summary>What was doubtful in the source, or left out of it.</summary>
    public IReadOnlyList<Problem> Warnings { get; }
}
