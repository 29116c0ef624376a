namespace Adequa.Formats;

/// <summary>Reads a study from any source.</summary>
public static class StudyReader
{
    /// <summary>Reads a study file, a folder of tables, a MATPOWER file or a bundled example.</summary>
    /// <param name="source">Its path, or the example's name. A path wins.</param>
    /// <param name="options">Settings by the names in <see cref="StudyOptions"/>. They win over those of a study file.</param>
    /// <exception cref="InvalidInputException">The input cannot be read.</exception>
    public static Study Read(string source, IReadOnlyDictionary<string, string>? options = null)
    {
        var context = new ReadContext();
        var problems = context.Problems;
        var values = OptionValues.FromCaller(options, StudyOptions.All, problems);
        PowerSystem system;
        StudySettings settings;
        try
        {
            var data = SourceResolver.Resolve(new OptionValue(source, null, InputFolder.Current), values, context);
            settings = values.ToSettings(problems);
            context.DecimalMark = values.Choice<DecimalMark>(StudyOptions.Decimal, problems);
            system = ReadSystem(data, values, context, out var contingencies);
            settings = settings with { Enumeration = settings.Enumeration with { Contingencies = contingencies } };
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw ProblemList.Refusal(new Site(null, Value: source), $"The source cannot be read: {error.Message}", "Check its permissions.");
        }

        // A study validates the model anyway. It is done here only so that a refusal lists everything at once.
        if (problems.ErrorCount > 0)
        {
            SystemValidator.ValidateRows(system.Sources.Any() && system.Buses.Count > 0 ? system : system with { Events = [] }, problems);
        }

        problems.ThrowIfErrors();
        return new Study
        {
            System = system,
            Settings = settings,
            Warnings = problems.All,
            InputFiles = [.. context.PathsRead],
        };
    }

    /// <summary>Writes a table of outage data to fill in, with a row for each piece of equipment. It overwrites nothing.</summary>
    /// <exception cref="InvalidInputException">The file exists, or its folder cannot be written.</exception>
    public static void WriteOutageTemplate(PowerSystem system, string path)
    {
        ArgumentNullException.ThrowIfNull(system);
        AtomicWriter.Create(Path.GetDirectoryName(path) is { Length: > 0 } folder ? folder : ".", [CsvWriter.File(OutageTable.Template(system), Path.GetFileName(path))]);
    }

    private static PowerSystem ReadSystem(DataSource? data, OptionValues values, ReadContext context, out string[][]? contingencies)
    {
        var problems = context.Problems;
        var tables = data?.Folder is { } folder ? new TableSet(folder, context) : null;
        var system = data?.File is { } file ? ReadGridFile(file, context) : tables is null ? new PowerSystem() : SystemTables.Read(tables, context);
        if (values.Number(StudyOptions.BaseMva, problems) is { } baseMva)
        {
            if (tables is null && baseMva != system.BaseMva)
            {
                problems.Error(values.Find(StudyOptions.BaseMva)?.Site ?? default, $"The grid file states its own base of {system.BaseMva} MVA.", "Remove base-mva.");
            }

            system = system with { BaseMva = baseMva };
        }

        var (ownOutages, ownLoad) = (tables?.Find("outages"), tables?.Find("load"));
        var (outages, load) = (values.File(StudyOptions.Outages, problems) ?? ownOutages, values.File(StudyOptions.LoadProfile, problems) ?? ownLoad);

        // Without buses or units, every row of these would be refused for the one cause already reported.
        if (system.Buses.Count > 0)
        {
            system = outages is null || !system.Sources.Any() || tables?.HasRefusedTable == true ? system : OutageTable.Apply(system, outages, context);
            system = load is null ? system : LoadTable.Apply(system, load, context);
        }

        contingencies = values.File(StudyOptions.Contingencies, problems) is { } list
            ? [.. Table.Read(list, new TableSchema { Texts = ["id", "members"], Required = ["members"] }, context)?.Rows.Select(row => row.Ids("members")) ?? []]
            : null;
        tables?.ReportUnreadFiles();
        return SetService(SetService(system, values.Find(StudyOptions.With), true, problems), values.Find(StudyOptions.Without), false, problems);
    }

    private static PowerSystem SetService(PowerSystem system, OptionValue? ids, bool inService, ProblemList problems)
    {
        if (ids is null || problems.ErrorCount > 0)
        {
            return system;
        }

        var names = new EquipmentNames(system);
        var chosen = ids.Text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries).Select(id => names.Find(id, ids.Site, problems)).ToHashSet();
        return system.Map(equipment => chosen.Contains(equipment) ? equipment with { InService = inService } : equipment);
    }

    private static PowerSystem ReadGridFile(InputFile file, ReadContext context)
    {
        if (file.Extension == ".m")
        {
            return MatpowerReader.Read(file, context);
        }

        context.Problems.Error(
            new Site(file.Location), $"Files of this kind are not a source.",
            "Give a study file (.yaml), a MATPOWER file (.m), or the folder that holds the tables.");
        return new PowerSystem();
    }
}
