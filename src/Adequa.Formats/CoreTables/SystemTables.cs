namespace Adequa.Formats;

/// <summary>Reads a system from its tables, all but the load profile.</summary>
internal static class SystemTables
{
    /// <summary>The one bus of a study that has no table of buses.</summary>
    public const string ImpliedBus = "system";

    private static readonly string[] ReactiveColumns = ["q_min_mvar", "q_max_mvar", "v_set_pu", "q_mvar"];

    private static readonly TableSchema BusSchema = new()
    {
        Texts = ["id", "area", "is_slack"],
        Numbers = ["load_mw", "load_mvar", "base_kv", "v_min_pu", "v_max_pu", "cost_per_mwh", "curtailable_pu", "shunt_mw", "shunt_mvar", "vm_pu", "va_deg"],
        Required = ["id"],
    };

    private static readonly TableSchema GeneratorSchema = new()
    {
        Texts = ["id", "bus", "fuel", "may_disconnect", "in_service"],
        Numbers = ["capacity_mw", "p_mw", .. ReactiveColumns, .. OutageColumns.Names],
        Required = ["id", "capacity_mw"],
    };

    private static readonly TableSchema CompensatorSchema = new()
    {
        Texts = ["id", "bus", "kind", "in_service"],
        Numbers = [.. ReactiveColumns, .. OutageColumns.Names],
        Required = ["id", "kind", "q_min_mvar", "q_max_mvar"],
    };

    private static readonly TableSchema BranchSchema = new()
    {
        Texts = ["id", "from_bus", "to_bus", "is_transformer", "in_service"],
        Numbers = ["r_pu", "x_pu", "b_pu", "g_from_pu", "b_from_pu", "g_to_pu", "b_to_pu", "length_km", "tap", "shift_deg", "rating_mva", "emergency_rating_mva", .. OutageColumns.Names],
        Required = ["id", "from_bus", "to_bus"],
    };

    private static readonly TableSchema DcLineSchema = new()
    {
        Texts = ["id", "from_bus", "to_bus", "in_service"],
        Numbers = ["forward_mw", "backward_mw", "p_mw", "loss_mw", "from_mvar", "to_mvar", .. OutageColumns.Names],
        Required = [.. BranchSchema.Required, "forward_mw"],
    };

    private static readonly TableSchema EventSchema = new() { Texts = ["id", "members", "loads", "in_service"], Numbers = OutageColumns.Names, Required = ["id"] };

    private static readonly TableSchema ExchangeSchema = new()
    {
        Texts = ["id", "bus", "other_end", "market_column"],
        Numbers = ["export_mw", "export_mvar"],
        Required = ["id", "bus", "export_mw"],
    };

    public static PowerSystem Read(TableSet tables, ReadContext context)
    {
        var problems = context.Problems;
        bool hasBuses = tables.Find("buses") is not null;
        if (!tables.Has("generators") && !tables.Has("wind_farms"))
        {
            problems.Error(new Site(tables.Location), $"There is no generators.csv.", "A study needs at least generators.csv and load.csv; `adequa new rbts` writes a set to start from.");
        }

        if (!hasBuses && (tables.Has("branches") || tables.Has("dc_lines")))
        {
            problems.Error(new Site(tables.Location), $"There are branches but no buses.csv.", "Add buses.csv, with an id and a load_mw for each bus.");
        }

        Bus[] buses = hasBuses ? tables.Read("buses", BusSchema, ReadBus) : tables.Has("branches") ? [] : [new Bus { Id = ImpliedBus }];
        var farms = new WindFarmTable(tables, context);
        var system = new PowerSystem
        {
            Buses = buses,
            Generators = tables.Read("generators", AtBuses(GeneratorSchema), row => ReadGenerator(row, BusOf(row))),
            WindFarms = tables.Read(
                "wind_farms", AtBuses(WindFarmTable.Schema with { Numbers = [.. WindFarmTable.Schema.Numbers, .. ReactiveColumns] }), row => WithSourceColumns(row, farms.Read(row, BusOf(row)))),
            Compensators = tables.Read("compensators", AtBuses(CompensatorSchema), row => ReadCompensator(row, BusOf(row))),
            Branches = tables.Read("branches", BranchSchema, ReadBranch),
            DcLines = tables.Read("dc_lines", DcLineSchema, ReadDcLine),
            Events = ReadEvents(tables),
            Exchanges = tables.Read("exchanges", ExchangeSchema, row => new Exchange
            {
                Id = row.RequiredText("id"),
                Bus = row.RequiredText("bus"),
                ExportMw = row.RequiredNumber("export_mw"),
                ExportMvar = row.Number("export_mvar") ?? 0,
                OtherEnd = row.Text("other_end"),
                MarketColumn = row.Text("market_column"),
                Origin = row.Location,
            }),
        };
        return ChainTables.Apply(system, tables, problems);

        TableSchema AtBuses(TableSchema schema) => buses.Length > 1 ? schema with { Required = [.. schema.Required, "bus"] } : schema;

        string BusOf(TableRow row) => !hasBuses ? ImpliedBus : buses.Length > 1 ? row.RequiredText("bus") : row.Text("bus") ?? buses.FirstOrDefault()?.Id ?? "";
    }

    public static OutageEvent[] ReadEvents(TableSet tables) =>
        tables.Read("events", EventSchema, row => WithCommonColumns(row, new OutageEvent { Id = row.RequiredText("id"), Members = row.Ids("members"), Loads = row.Ids("loads") }));

    public static Compensator[] ReadCompensators(TableSet tables) => tables.Read("compensators", CompensatorSchema, row => ReadCompensator(row, row.RequiredText("bus")));

    private static Bus ReadBus(TableRow row) => new()
    {
        Id = row.RequiredText("id"),
        LoadMw = row.Number("load_mw") ?? 0,
        LoadMvar = row.Number("load_mvar"),
        BaseKv = row.Number("base_kv"),
        VMinPu = row.Number("v_min_pu"),
        VMaxPu = row.Number("v_max_pu"),
        CostPerMwh = row.Number("cost_per_mwh"),
        CurtailablePu = row.Number("curtailable_pu") ?? 0,
        ShuntMw = row.Number("shunt_mw") ?? 0,
        ShuntMvar = row.Number("shunt_mvar") ?? 0,
        VmPu = row.Number("vm_pu"),
        VaDeg = row.Number("va_deg"),
        Area = row.Text("area"),
        IsSlack = row.Flag("is_slack") ?? false,
        Origin = row.Location,
    };

    private static Generator ReadGenerator(TableRow row, string bus) => WithSourceColumns(row, new Generator
    {
        Id = row.RequiredText("id"),
        Bus = bus,
        CapacityMw = row.RequiredNumber("capacity_mw"),
        PMw = row.Number("p_mw"),
        Fuel = row.Text("fuel"),
        MayDisconnect = row.Flag("may_disconnect") ?? false,
    });

    private static Compensator ReadCompensator(TableRow row, string bus) => WithSourceColumns(row, new Compensator
    {
        Id = row.RequiredText("id"),
        Bus = bus,
        Type = row.RequiredText("kind").Length > 0 ? row.Choice<CompensatorKind>("kind") ?? default : default,
    });

    private static Branch ReadBranch(TableRow row) => WithCommonColumns(row, new Branch
    {
        Id = row.RequiredText("id"),
        FromBus = row.RequiredText("from_bus"),
        ToBus = row.RequiredText("to_bus"),
        RPu = row.Number("r_pu"),
        XPu = row.Number("x_pu"),
        BPu = row.Number("b_pu"),
        GFromPu = row.Number("g_from_pu") ?? 0,
        BFromPu = row.Number("b_from_pu") ?? 0,
        GToPu = row.Number("g_to_pu") ?? 0,
        BToPu = row.Number("b_to_pu") ?? 0,
        LengthKm = row.Number("length_km"),
        IsTransformer = row.Flag("is_transformer") ?? false,
        Tap = row.Number("tap"),
        ShiftDeg = row.Number("shift_deg") ?? 0,
        RatingMva = row.Number("rating_mva"),
        EmergencyRatingMva = row.Number("emergency_rating_mva"),
    });

    private static DcLine ReadDcLine(TableRow row)
    {
        double forwardMw = row.RequiredNumber("forward_mw");
        return WithCommonColumns(row, new DcLine
        {
            Id = row.RequiredText("id"),
            FromBus = row.RequiredText("from_bus"),
            ToBus = row.RequiredText("to_bus"),
            ForwardMw = forwardMw,
            BackwardMw = row.Number("backward_mw") ?? forwardMw,
            PMw = row.Number("p_mw") ?? 0,
            LossMw = row.Number("loss_mw") ?? 0,
            FromMvar = row.Number("from_mvar") ?? 0,
            ToMvar = row.Number("to_mvar") ?? 0,
        });
    }

    private static T WithSourceColumns<T>(TableRow row, T source)
        where T : PowerSource => WithCommonColumns(row, source) with
        {
            QMinMvar = row.Number("q_min_mvar"),
            QMaxMvar = row.Number("q_max_mvar"),
            VSetPu = row.Number("v_set_pu"),
            QMvar = row.Number("q_mvar"),
        };

    private static T WithCommonColumns<T>(TableRow row, T equipment)
        where T : Equipment => equipment with { InService = row.Flag("in_service") ?? true, Outages = OutageColumns.Read(row), Origin = row.Location };
}
