namespace Adequa.Formats;

/// <summary>Reads a study from any source.</summary>
public static class StudyReader
{
    /// <summary>Reads a study file, a folder or workbook of tables, a MATPOWER, PSS/E or PRAS file, a folder of grid files, an RTS-GMLC folder, or a bundled example.</summary>
    /// <param name="source">Its path, or the example's name. A path wins.</param>
    /// <param name="options">Settings by the names in <see cref="StudyOptions"/>. They win over those of a study file.</param>
    /// <exception cref="InvalidInputException">The input cannot be read.</exception>
    public static Study Read(string source, IReadOnlyDictionary<string, string>? options = null) => Read(source, options, new ReadContext(), out _);

    /// <summary>Reads what <c>adequa site</c> is to try.</summary>
    /// <param name="system">The system to add to.</param>
    /// <param name="device">
    /// The id of equipment in it, <c>second-circuit</c>, or a new device that never fails: <c>svc:MVAR</c>, <c>statcom:MVAR</c>,
    /// <c>capacitor:MVAR</c>, <c>tcsc:PU</c>, <c>generator:MW</c> or <c>storage:MW,MWH</c>.
    /// </param>
    /// <exception cref="InvalidInputException">It is none of these.</exception>
    public static SitingRequest ReadSitingRequest(PowerSystem system, string device)
    {
        ArgumentNullException.ThrowIfNull(system);
        ArgumentNullException.ThrowIfNull(device);
        return new SitingRequest { Device = DeviceText.Read(system, device) };
    }

    /// <summary>Writes a table of outage data to fill in, with a row for each piece of equipment. It overwrites nothing.</summary>
    /// <exception cref="InvalidInputException">The file exists, or its folder cannot be written.</exception>
    public static void WriteOutageTemplate(PowerSystem system, string path)
    {
        ArgumentNullException.ThrowIfNull(system);
        AtomicWriter.Create(Path.GetDirectoryName(path) is { Length: > 0 } folder ? folder : ".", [CsvWriter.File(OutageTable.Template(system), Path.GetFileName(path))]);
    }

    internal static Study Read(string source, IReadOnlyDictionary<string, string>? options, ReadContext context, out OptionValues values)
    {
        var problems = context.Problems;
        values = OptionValues.FromCaller(options, StudyOptions.All, problems);
        StudyData read;
        StudySettings settings;
        try
        {
            var data = SourceResolver.Resolve(new OptionValue(source, null, InputFolder.Current), values, context);
            settings = values.ToSettings(new StudySettings(), problems);
            context.DecimalMark = values.Choice<DecimalMark>(StudyOptions.Decimal, problems);
            context.CodePage = values.Parse(StudyOptions.CodePage, OptionText.CodePage, problems);
            context.DateOrder = values.Choice<DateOrder>(StudyOptions.DateOrder, problems);
            context.StepH = values.Parse<double?>(StudyOptions.StepMin, text => OptionText.Number(text) is > 0 and var minutes ? minutes / 60 : throw new FormatException("Give a positive number of minutes."), problems);
            context.IsOnePeriod = values.Parse(StudyOptions.OnePeriod, OptionText.Flag, problems);
            read = new StudyData(data, values, context);
            settings = read.IsPras ? PrasReader.WithItsRules(settings, read.System) : settings;
            settings = settings with { Enumeration = settings.Enumeration with { Contingencies = read.Contingencies } };
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw ProblemList.Refusal(new Site(null, Value: source), $"The source cannot be read: {error.Message}", "Check its permissions.");
        }

        // A study validates the model anyway. It is done here only so that a refusal lists everything at once.
        var system = read.System;
        if (problems.ErrorCount > 0)
        {
            SystemValidator.ValidateRows(system.Equipment.Any(equipment => equipment is not OutageEvent) && system.Buses.Count > 0 ? system : system with { Events = [] }, problems);
        }

        problems.ThrowIfErrors();
        var reader = new ScenarioReader(system, settings, context);
        var scenarios = reader.Read(values);
        var chosen = values.Find(StudyOptions.Scenario) is { } name ? reader.Named(name.Text, name.Site) : null;
        problems.ThrowIfErrors();
        return new Study
        {
            System = chosen?.System ?? system,
            Settings = chosen?.Settings ?? settings,
            Scenarios = chosen is null ? scenarios : [],
            OperatingStates = read.States,
            Warnings = problems.All,
            InputFiles = [.. context.PathsRead],
            Provenance = context.ProvenanceOf(source, options, values.Find(StudyOptions.Title)?.Text),
        };
    }
}
