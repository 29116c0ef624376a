namespace Adequa.Formats;

/// <summary>The tables of buses and equipment: their columns, and how a row is read.</summary>
internal static class RecordTables
{
    private static readonly string[] ReactiveColumns = ["q_min_mvar", "q_max_mvar", "v_set_pu", "q_mvar"];

    private static readonly TableSchema BusSchema = new()
    {
        Texts = ["id", "area", "is_slack", "is_area_slack"],
        Numbers = ["load_mw", "load_mvar", "base_kv", "v_min_pu", "v_max_pu", "cost_per_mwh", "curtailable_pu", "shunt_mw", "shunt_mvar", "vm_pu", "va_deg", "customers", "x", "y", .. OutageColumns.OfFaults],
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
        Numbers = [.. ReactiveColumns, .. OutageColumns.Names, "partial_failure_rate_per_yr", "second_failure_rate_per_yr", "modules", "modules_needed", "phases"],
        Required = ["id", "kind", "q_min_mvar", "q_max_mvar"],
    };

    private static readonly TableSchema StorageSchema = new()
    {
        Texts = ["id", "bus", "in_service"],
        Numbers =
        [
            "discharge_mw", "charge_mw", "energy_mwh", "charge_efficiency", "discharge_efficiency", "carryover_efficiency", "initial_charge_pu", "inflow_mw", "injection_mw", "withdrawal_mw", .. ReactiveColumns,
            .. OutageColumns.Names, "banks", "bank_failure_rate_per_yr", "converter_failure_rate_per_yr",
        ],
        Required = ["id", "discharge_mw", "energy_mwh"],
    };

    private static readonly TableSchema DeferrableSchema = new()
    {
        Texts = ["id", "bus", "in_service"],
        Numbers = ["borrow_mw", "payback_mw", "energy_mwh", "payback_h", "borrow_efficiency", "payback_efficiency", "interest_pu", .. OutageColumns.Names],
        Required = ["id", "borrow_mw", "energy_mwh", "payback_h"],
    };

    private static readonly TableSchema InterfaceSchema = new()
    {
        Texts = ["id", "from_bus", "to_bus", "in_service"],
        Numbers = ["forward_mw", "backward_mw"],
        Required = ["id", "from_bus", "to_bus", "forward_mw"],
    };

    private static readonly TableSchema SeriesSchema = new()
    {
        Texts = ["id", "branch", "in_service"],
        Numbers = ["x_min_pu", "x_max_pu", .. OutageColumns.Names],
        Required = ["id", "branch", "x_min_pu", "x_max_pu"],
    };

    private static readonly TableSchema BranchSchema = new()
    {
        Texts = ["id", "from_bus", "to_bus", "is_transformer", "from_device", "to_device", "normally_open", "is_metered_at_to", "tap_bus", "in_service"],
        Numbers =
        [
            "r_pu", "x_pu", "b_pu", "g_from_pu", "b_from_pu", "g_to_pu", "b_to_pu", "length_km", "tap", "shift_deg", "rating_mva", "emergency_rating_mva", "switching_h", .. OutageColumns.OfFaults,
            "tap_v_min_pu", "tap_v_max_pu", "tap_min", "tap_max", "tap_step",
        ],
        Required = ["id", "from_bus", "to_bus"],
    };

    private static readonly TableSchema DcLineSchema = new()
    {
        Texts = ["id", "from_bus", "to_bus", "in_service"],
        Numbers = ["forward_mw", "backward_mw", "p_mw", "loss_mw", "from_mvar", "to_mvar", .. OutageColumns.Names],
        Required = [.. BranchSchema.Required, "forward_mw"],
    };

    private static readonly TableSchema ControlSchema = new()
    {
        Texts = ["id", "kind", "target", "in_service"],
        Numbers = ["v_min_pu", "v_max_pu", "step_pu", .. OutageColumns.Names],
        Required = ["id", "kind", "target"],
    };

    private static readonly TableSchema ResponseSchema = new()
    {
        Texts = ["id", "kind", "buses", "in_service"],
        Numbers = ["cut_pu", "trigger_pu", "trigger_price_per_mwh", "payback_pu", "payback_ratio", "price_per_mwh", "small_load_mw"],
        Required = ["id", "kind", "cut_pu"],
    };

    private static readonly TableSchema EventSchema = new() { Texts = ["id", "members", "loads", "in_service"], Numbers = [.. OutageColumns.OfFaults, "beta"], Required = ["id"] };

    private static readonly TableSchema ExchangeSchema = new()
    {
        Texts = ["id", "bus", "other_end", "market_column"],
        Numbers = ["export_mw", "export_mvar"],
        Required = ["id", "bus", "export_mw"],
    };

    public static RecordTable Buses { get; } = new("buses", "bus", BusSchema, (row, context) => ReadBus(row) with { Damage = (context.Earlier as Bus)?.Damage ?? [] });

    /// <summary>The buses first.</summary>
    public static RecordTable[] All { get; } =
    [
        Buses,
        new("generators", "generator", GeneratorSchema, (row, context) => ReadGenerator(row, context.BusOf(row))),
        new(
            "wind_farms", "wind_farm", WindFarmTable.Schema with { Numbers = [.. WindFarmTable.Schema.Numbers, .. ReactiveColumns] },
            (row, context) => WithSourceColumns(row, context.Farms.Read(row, context.BusOf(row), context.Earlier as WindFarm))),
        new("storage", "storage", StorageSchema, (row, context) => ReadStorage(row, context.BusOf(row))) { AddsToGridFile = true },
        new("deferrable_loads", "deferrable_load", DeferrableSchema, (row, context) => ReadDeferrable(row, context.BusOf(row))) { AddsToGridFile = true },
        new("compensators", "compensator", CompensatorSchema, (row, context) => ReadCompensator(row, context.BusOf(row))) { AddsToGridFile = true },
        new("branches", "branch", BranchSchema, (row, _) => ReadBranch(row)),
        new("series_compensators", "series_compensator", SeriesSchema, (row, _) => ReadSeriesCompensator(row)) { AddsToGridFile = true },
        new("dc_lines", "dc_line", DcLineSchema, (row, _) => ReadDcLine(row)),
        new("interfaces", "interface", InterfaceSchema, (row, _) => ReadInterface(row)) { AddsToGridFile = true },
        new("controls", "control", ControlSchema, (row, _) => ReadControl(row)) { AddsToGridFile = true },
        new("demand_response", "demand_response", ResponseSchema, (row, _) => ReadResponse(row)) { AddsToGridFile = true },
        new("events", "event", EventSchema, (row, _) => ReadEvent(row)) { AddsToGridFile = true },
        new("exchanges", "exchange", ExchangeSchema, (row, _) => ReadExchange(row)),
    ];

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
        X = row.Number("x"),
        Y = row.Number("y"),
        Customers = row.Whole("customers"),
        Outages = OutageColumns.Read(row),
        Area = row.Text("area"),
        IsSlack = row.Flag("is_slack") ?? false,
        IsAreaSlack = row.Flag("is_area_slack") ?? false,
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
        Type = row.RequiredChoice<CompensatorKind>("kind"),
        PartialFailureRatePerYr = row.Number("partial_failure_rate_per_yr"),
        SecondFailureRatePerYr = row.Number("second_failure_rate_per_yr"),
        Modules = row.Whole("modules"),
        ModulesNeeded = row.Whole("modules_needed"),
        Phases = row.Whole("phases"),
    });

    private static Storage ReadStorage(TableRow row, string bus) => WithSourceColumns(row, new Storage
    {
        Id = row.RequiredText("id"),
        Bus = bus,
        DischargeMw = row.RequiredNumber("discharge_mw"),
        ChargeMw = row.Number("charge_mw"),
        EnergyMwh = row.RequiredNumber("energy_mwh"),
        ChargeEfficiency = row.Number("charge_efficiency") ?? 1,
        DischargeEfficiency = row.Number("discharge_efficiency") ?? 1,
        CarryoverEfficiency = row.Number("carryover_efficiency") ?? 1,
        InitialChargePu = row.Number("initial_charge_pu") ?? 1,
        InflowMw = row.Number("inflow_mw") ?? 0,
        InjectionMw = row.Number("injection_mw"),
        WithdrawalMw = row.Number("withdrawal_mw"),
        Banks = row.Whole("banks"),
        BankFailureRatePerYr = row.Number("bank_failure_rate_per_yr"),
        ConverterFailureRatePerYr = row.Number("converter_failure_rate_per_yr"),
    });

    private static DeferrableLoad ReadDeferrable(TableRow row, string bus) => WithCommonColumns(row, new DeferrableLoad
    {
        Id = row.RequiredText("id"),
        Bus = bus,
        BorrowMw = row.RequiredNumber("borrow_mw"),
        PaybackMw = row.Number("payback_mw"),
        EnergyMwh = row.RequiredNumber("energy_mwh"),
        PaybackH = row.RequiredNumber("payback_h"),
        BorrowEfficiency = row.Number("borrow_efficiency") ?? 1,
        PaybackEfficiency = row.Number("payback_efficiency") ?? 1,
        InterestPu = row.Number("interest_pu") ?? 0,
    });

    private static TransferLimit ReadInterface(TableRow row) => WithCommonColumns(row, new TransferLimit
    {
        Id = row.RequiredText("id"),
        FromBus = row.RequiredText("from_bus"),
        ToBus = row.RequiredText("to_bus"),
        ForwardMw = row.RequiredNumber("forward_mw"),
        BackwardMw = row.Number("backward_mw") ?? row.Number("forward_mw") ?? 0,
    });

    private static SeriesCompensator ReadSeriesCompensator(TableRow row) => WithCommonColumns(row, new SeriesCompensator
    {
        Id = row.RequiredText("id"),
        Branch = row.RequiredText("branch"),
        XMinPu = row.RequiredNumber("x_min_pu"),
        XMaxPu = row.RequiredNumber("x_max_pu"),
    });

    private static ActiveControl ReadControl(TableRow row) => WithCommonColumns(row, new ActiveControl
    {
        Id = row.RequiredText("id"),
        Type = row.RequiredChoice<ControlledQuantity>("kind"),
        Target = row.RequiredText("target"),
        VMinPu = row.Number("v_min_pu"),
        VMaxPu = row.Number("v_max_pu"),
        StepPu = row.Number("step_pu"),
    });

    private static DemandResponse ReadResponse(TableRow row) => WithCommonColumns(row, new DemandResponse
    {
        Id = row.RequiredText("id"),
        Type = row.RequiredChoice<ResponseKind>("kind"),
        Buses = row.Ids("buses"),
        CutPu = row.RequiredNumber("cut_pu"),
        TriggerPu = row.Number("trigger_pu"),
        TriggerPricePerMwh = row.Number("trigger_price_per_mwh"),
        PaybackPu = row.Number("payback_pu"),
        PaybackRatio = row.Number("payback_ratio") ?? 1,
        PricePerMwh = row.Number("price_per_mwh") ?? 0,
        SmallLoadMw = row.Number("small_load_mw") ?? 0,
    });

    private static OutageEvent ReadEvent(TableRow row) =>
        WithCommonColumns(row, new OutageEvent { Id = row.RequiredText("id"), Members = row.Ids("members"), Loads = row.Ids("loads"), Beta = row.Number("beta") });

    private static Exchange ReadExchange(TableRow row) => new()
    {
        Id = row.RequiredText("id"),
        Bus = row.RequiredText("bus"),
        ExportMw = row.RequiredNumber("export_mw"),
        ExportMvar = row.Number("export_mvar") ?? 0,
        OtherEnd = row.Text("other_end"),
        MarketColumn = row.Text("market_column"),
        Origin = row.Location,
    };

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
        FromDevice = row.Choice<SwitchKind>("from_device"),
        ToDevice = row.Choice<SwitchKind>("to_device"),
        NormallyOpen = row.Flag("normally_open") ?? false,
        SwitchingH = row.Number("switching_h"),
        Tap = row.Number("tap"),
        ShiftDeg = row.Number("shift_deg") ?? 0,
        RatingMva = row.Number("rating_mva"),
        EmergencyRatingMva = row.Number("emergency_rating_mva"),
        IsMeteredAtTo = row.Flag("is_metered_at_to") ?? false,
        TapControl = row.Text("tap_bus") is { } bus
            ? new TapControl(bus, row.RequiredNumber("tap_v_min_pu"), row.RequiredNumber("tap_v_max_pu"), row.RequiredNumber("tap_min"), row.RequiredNumber("tap_max"), row.RequiredNumber("tap_step"))
            : null,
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
