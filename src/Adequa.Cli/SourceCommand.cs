using System.CommandLine;
using Adequa.Formats;

namespace Adequa.Cli;

/// <summary>What the commands that take a SOURCE share: its options, and how a result is delivered.</summary>
internal sealed class SourceCommand : Command
{
    public const string AnySource = "A study file, a folder or workbook of tables, a .m, .raw or .pras file, a folder of grid files, an RTS-GMLC folder, or an example's name.";

    private readonly Terminal _terminal;
    private readonly Argument<string> _source = new("SOURCE") { Description = AnySource };
    private readonly Option<bool> _json = new("--json") { Description = "Print the result as JSON, and nothing else, on standard output." };
    private readonly Option<string> _out = new("--out") { Description = "Write report.html, result.json and CSV tables to this folder.", HelpName = "DIR" };
    private readonly Option<bool> _workbook = new("--workbook") { Description = "With --out, also write the tables as result.xlsx." };
    private readonly SettingOptions _settings;

    public SourceCommand(string name, string description, Terminal terminal, IEnumerable<StudyOption> options)
        : base(name, description)
    {
        _terminal = terminal;
        Add(_source);
        _settings = new SettingOptions(this, options);
        Add(_json);
        Add(_out);
        Add(_workbook);
        Validators.Add(parsed =>
        {
            if (parsed.GetResult(_workbook) is { Implicit: false } && parsed.GetResult(_out) is null)
            {
                parsed.AddError("--workbook needs --out, to say where it goes.");
            }
        });
    }

    public string Source(ParseResult parsed) => parsed.GetRequiredValue(_source);

    public bool WantsJson(ParseResult parsed) => parsed.GetValue(_json);

    /// <summary>What SOURCE may be.</summary>
    public string? SourceDescription { get => _source.Description; init => _source.Description = value; }

    public Study Read(ParseResult parsed) => Read(parsed, StudyReader.Read, study => study.InputFiles);

    public T Read<T>(ParseResult parsed, Func<string, IReadOnlyDictionary<string, string>, T> read, Func<T, IReadOnlyList<string>> inputFiles)
    {
        var study = read(Source(parsed), _settings.Given(parsed));
        if (parsed.GetValue(_out) is { } folder)
        {
            ResultWriter.CheckFolder(folder, inputFiles(study));
        }

        return study;
    }

    /// <summary>Prints before it saves, so that a full disk does not lose the result.</summary>
    public void Deliver(ParseResult parsed, StudyResult result, Action<TextWriter> print)
    {
        if (WantsJson(parsed))
        {
            _terminal.Output.WriteLine(ResultWriter.ToJson(result));
        }
        else
        {
            print(_terminal.Output);
        }

        _terminal.Report(result.Warnings);
        if (parsed.GetValue(_out) is { } folder)
        {
            Save(result, folder, parsed.GetValue(_workbook));
        }
    }

    private void Save(StudyResult result, string folder, bool withWorkbook)
    {
        var names = Reports.Report.Save(result, folder, withWorkbook).Select(Path.GetFileName).ToLookup(name => Path.GetExtension(name) == ".csv");
        _terminal.Error.WriteLine($"Wrote {string.Join(", ", names[false])} and {Words.Count(names[true].Count(), "table", "tables")} to {folder}");
    }
}
