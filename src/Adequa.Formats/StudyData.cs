namespace Adequa.Formats;

/// <summary>Puts a study's system together from its tables or its grid file, with the tables that add to either, and finds its operating states.</summary>
internal sealed class StudyData
{
    private readonly OptionValues _values;
    private readonly ReadContext _context;
    private readonly TableSet? _tables;
    private readonly InputFile? _outages;
    private readonly InputFile? _load;
    private readonly Func<PowerSystem, ProblemList, PowerSystem> _addDeliveryPoints;

    public StudyData(DataSource? data, OptionValues values, ReadContext context)
    {
        (_values, _context) = (values, context);
        var problems = context.Problems;
        var gmlc = data?.Folder is { } root ? GmlcReader.Find(root) : null;
        _tables = data?.Folder is { } folder && folder.Name != gmlc?.Name ? new TableSet(folder, context) : null;
        var (ownOutages, ownLoad) = (_tables?.Find("outages"), _tables?.Find("load"));
        (_outages, _load) = (values.File(StudyOptions.Outages, problems) ?? ownOutages, values.File(StudyOptions.LoadProfile, problems) ?? ownLoad);
        _addDeliveryPoints = DeliveryPointTables.Read(_tables);
        var grid = values.File(StudyOptions.Grid, problems) ?? data?.File;
        var snapshots = FindSnapshots(grid is null && _tables?.Has("generators") == false && !_tables.Has("wind_farms") ? data?.Folder : null);
        IsPras = grid?.Extension == ".pras";
        if (gmlc is not null && grid is null)
        {
            System = Complete(new GridFiles(_tables, null, context).WithAdditions(new GmlcReader(gmlc, context).Read()), context, isGridFile: true);
        }
        else if ((grid ?? snapshots.FirstOrDefault()) is { } first)
        {
            var ownRoles = _tables?.Find("load_roles");
            var files = new GridFiles(_tables, values.File(StudyOptions.LoadRoles, problems) ?? ownRoles, context);
            System = Complete(files.Read(first, context), context, isGridFile: true);
            States = problems.ErrorCount > 0 ? [] : Snapshots.Read(snapshots, (file, own) => Complete(files.Read(file, own), own, isGridFile: true), context);
        }
        else if (values.Find(StudyOptions.DataNote) is { } note && problems.ErrorCount == 0 && _tables?.Has("generators") != true)
        {
            problems.Error(new Site(note.Origin), $"This study comes without its grid.", note.Text);
        }
        else if (_tables is not null && (values.Find(StudyOptions.DataNote) is null || _tables.Has("generators")))
        {
            System = Complete(SystemTables.Read(_tables, context), context, isGridFile: false);
        }

        System = _tables is null ? System : SeriesTables.Apply(System, _tables, context);
        if (values.Find(StudyOptions.Market) is { } both && snapshots.Length > 0)
        {
            problems.Error(both.Site, $"Operating states come from snapshots or from a market table, and both are given.", "Keep one; a market table goes with --grid.");
        }

        var days = values.Find(StudyOptions.Market) is { } path ? path.Folder.Folder(path.Text) : null;
        var market = days is null ? values.File(StudyOptions.Market, problems) : null;
        if ((days is not null || market is not null) && problems.ErrorCount == 0)
        {
            SystemValidator.Validate(System, problems);
            AcChecks.Check(System, problems, needsVoltageLimits: false, needsReactiveLimits: true);
            States = MarketTable.Read(schema => market is not null ? Table.Read(market, schema, context) : NordPoolWorkbooks.Read(days ?? InputFolder.Current, System, schema, context), System, context);
        }

        var ownWeights = _tables?.Find("state_weights");
        if ((values.File(StudyOptions.StateWeights, problems) ?? ownWeights) is { } weights && problems.ErrorCount == 0)
        {
            States = Snapshots.Weigh(States, weights, context);
        }

        Contingencies = values.File(StudyOptions.Contingencies, problems) is { } list
            ? [.. Table.Read(list, new TableSchema { Texts = ["id", "members"], Required = ["members"] }, context)?.Rows.Select(row => row.Ids("members")) ?? []]
            : null;
        _tables?.ReportUnreadFiles();
    }

    public PowerSystem System { get; } = new();

    /// <summary>True if it comes with rules of its own.</summary>
    public bool IsPras { get; }

    public OperatingState[] States { get; } = [];

    public string[][]? Contingencies { get; }

    /// <param name="own">The source, if it is a folder with no units of its own.</param>
    private InputFile[] FindSnapshots(InputFolder? own)
    {
        if (_values.Find(StudyOptions.Snapshots) is not { } named)
        {
            return own is null ? [] : Snapshots.In(own);
        }

        var files = named.Folder.Folder(named.Text) is { } folder ? Snapshots.In(folder) : [];
        if (files.Length == 0)
        {
            _context.Problems.Error(named.Site, $"This is not a folder with .raw or .m files.", "Check the path.");
        }

        return files;
    }

    /// <summary>It is called on any thread for snapshots, and so changes nothing but the given context.</summary>
    private PowerSystem Complete(PowerSystem system, ReadContext context, bool isGridFile)
    {
        var problems = context.Problems;
        if (_values.Number(StudyOptions.BaseMva, problems) is { } baseMva)
        {
            if (isGridFile && baseMva != system.BaseMva)
            {
                problems.Error(_values.Find(StudyOptions.BaseMva)?.Site ?? default, $"The grid file states its own base of {system.BaseMva} MVA.", "Remove base-mva.");
            }

            system = system with { BaseMva = baseMva };
        }

        // Without buses or units, every row of these would be refused for the one cause already reported.
        if (system.Buses.Count > 0)
        {
            system = _outages is null || !system.Equipment.Any() || _tables?.HasRefusedTable == true ? system : OutageTable.Apply(system, _outages, context);
            system = _addDeliveryPoints(_load is null ? system : LoadTable.Apply(system, _load, context), problems);
        }

        return problems.ErrorCount > 0 ? system : SystemChanges.Switch(system, _values, problems);
    }
}
