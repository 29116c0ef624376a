namespace Adequa.Formats;

/// <summary>Reads a folder laid out as RTS-GMLC is (Barrows et al. 2020), with its day-ahead series.</summary>
internal sealed class GmlcReader(InputFolder folder, ReadContext context)
{
    private readonly Dictionary<string, Table?> _seriesFiles = [];

    /// <summary>The folder of source data, at or up to two levels below another.</summary>
    public static InputFolder? Find(InputFolder folder) => new[] { folder, folder.Folder("SourceData"), folder.Folder("RTS_Data/SourceData") }
        .FirstOrDefault(candidate => candidate?.File("gen.csv") is not null && candidate.File("bus.csv") is not null);

    public PowerSystem Read()
    {
        Bus[] buses = Rows("bus.csv", ["bus_id", "area", "bus_type"], ["mw_load", "mvar_load", "basekv", "mw_shunt_g", "mvar_shunt_b", "v_mag", "v_angle"], ReadBus, "lat", "lng");
        var volumes = Rows("storage.csv", ["gen_uid", "storage", "position"], ["max_volume_gwh", "initial_volume_gwh"], row =>
            new Reservoir(row.RequiredText("gen_uid"), row.RequiredText("storage"), row.Text("position") == "head", 1000 * row.RequiredNumber("max_volume_gwh"), 1000 * row.RequiredNumber("initial_volume_gwh")));
        string[] unitNumbers = ["pmax_mw", "qmax_mvar", "qmin_mvar", "mw_inj", "v_setpoint_pu", "for", "mttr_hr", "pump_load_mw", "storage_roundtrip_efficiency"];
        var system = new PowerSystem { Buses = buses }.Adding(
        [
            .. Rows("gen.csv", ["gen_uid", "bus_id", "unit_type", "fuel"], unitNumbers, row => ReadUnit(row, volumes)),
            .. Rows("branch.csv", ["uid", "from_bus", "to_bus"], ["r", "x", "b", "cont_rating", "lte_rating", "perm_outrate", "duration", "tr_ratio"], ReadBranch),
            .. Rows("dc_branch.csv", ["uid", "from_bus", "to_bus"], ["mw_load", "line_for_perm", "mttr_line_hours"], ReadLink),
        ]);
        return context.Problems.ErrorCount > 0 ? system : WithSeries(system, volumes);
    }

    private static OutageData Outages(TableRow row, string rate, string hours) => new() { FailureRatePerYr = row.Number(rate), MttrH = row.Number(hours) };

    private static Bus ReadBus(TableRow row) => new()
    {
        Id = row.RequiredText("bus_id"),
        Area = row.Text("area"),
        LoadMw = row.Number("mw_load") ?? 0,
        LoadMvar = row.Number("mvar_load"),
        BaseKv = row.Number("basekv"),
        ShuntMw = row.Number("mw_shunt_g") ?? 0,
        ShuntMvar = row.Number("mvar_shunt_b") ?? 0,
        VmPu = row.Number("v_mag"),
        VaDeg = row.Number("v_angle"),
        VMinPu = 0.95,
        VMaxPu = 1.05,
        X = row.Number("lng"),
        Y = row.Number("lat"),
        IsSlack = row.Text("bus_type") == "Ref",
        Origin = row.Location,
    };

    private static Equipment ReadUnit(TableRow row, Reservoir[] volumes)
    {
        var (id, bus, mw) = (row.RequiredText("gen_uid"), row.RequiredText("bus_id"), row.RequiredNumber("pmax_mw"));
        var head = Array.Find(volumes, volume => volume.Unit == id && volume.IsHead);
        double eachWay = row.Number("storage_roundtrip_efficiency") is > 0 and double percent ? Math.Sqrt(percent / 100) : 1;
        var store = new Storage { Id = id, Bus = bus, DischargeMw = mw, EnergyMwh = head?.Mwh ?? 0, InitialChargePu = head?.Mwh > 0 ? head.InitialMwh / head.Mwh : 0 };
        PowerSource unit = row.Text("unit_type") switch
        {
            "STORAGE" => store with { ChargeMw = row.Number("pump_load_mw"), ChargeEfficiency = eachWay, DischargeEfficiency = eachWay },
            "CSP" => store with { InjectionMw = mw, WithdrawalMw = 0, ChargeMw = store.EnergyMwh },
            "SYNC_COND" => new Compensator { Id = id, Bus = bus },
            _ => new Generator { Id = id, Bus = bus, CapacityMw = mw, PMw = row.Number("mw_inj"), Fuel = row.Text("fuel") },
        };
        if (unit is Storage && head is null)
        {
            row.Refuse("gen_uid", $"This unit has no head reservoir in storage.csv.", "Add it.");
        }

        return unit with
        {
            QMinMvar = row.Number("qmin_mvar"),
            QMaxMvar = row.Number("qmax_mvar"),
            VSetPu = row.Number("qmin_mvar") < row.Number("qmax_mvar") ? row.Number("v_setpoint_pu") : null,
            Outages = new() { ForcedOutageRate = row.Number("for") ?? 0, MttrH = row.Number("mttr_hr") },
            Origin = row.Location,
        };
    }

    private static Branch ReadBranch(TableRow row) => new()
    {
        Id = row.RequiredText("uid"),
        FromBus = row.RequiredText("from_bus"),
        ToBus = row.RequiredText("to_bus"),
        RPu = row.Number("r"),
        XPu = row.Number("x"),
        BPu = row.Number("b"),
        Tap = row.Number("tr_ratio") is not 0 and var ratio ? ratio : null,
        RatingMva = row.Number("cont_rating"),
        EmergencyRatingMva = row.Number("lte_rating"),
        Outages = Outages(row, "perm_outrate", "duration"),
        Origin = row.Location,
    };

    private static DcLine ReadLink(TableRow row) => new()
    {
        Id = row.RequiredText("uid"),
        FromBus = row.RequiredText("from_bus"),
        ToBus = row.RequiredText("to_bus"),
        ForwardMw = Math.Abs(row.RequiredNumber("mw_load")),
        BackwardMw = Math.Abs(row.RequiredNumber("mw_load")),
        Outages = Outages(row, "line_for_perm", "mttr_line_hours"),
        Origin = row.Location,
    };

    /// <summary>The tables have many more columns, which are no concern of ours. Only those of buses, units and branches must be there.</summary>
    private T[] Rows<T>(string name, string[] texts, string[] numbers, Func<TableRow, T> read, params string[] optional)
    {
        if (folder.File(name) is not { } file)
        {
            _ = name != "branch.csv" || new FieldCheck(context.Problems, folder.Location, "the RTS-GMLC folder").Require(name, null, false, "is missing", "Copy the whole of SourceData.");
            return [];
        }

        var schema = new TableSchema { Texts = texts, Numbers = [.. numbers, .. optional], Required = [.. texts, .. numbers], JudgesOtherColumns = true };
        return [.. Table.Read(file, schema, context)?.Rows.Select(read) ?? []];
    }

    /// <summary>The series are in MW already, so the pointers' scaling factors are not used.</summary>
    private PowerSystem WithSeries(PowerSystem system, Reservoir[] volumes)
    {
        var pointers = Rows("timeseries_pointers.csv", ["simulation", "category", "object", "parameter", "data_file"], [], row => row).Where(row => row.Text("simulation") == "DAY_AHEAD").ToArray();
        var (loads, series) = (new List<LoadSeries>(), new List<TimeSeries>());
        Table? first = null;
        foreach (var row in pointers)
        {
            string name = row.RequiredText("object");
            string unit = Array.Find(volumes, volume => volume.Name == name)?.Unit ?? name;
            string? column = (row.Text("category"), row.Text("parameter")) switch { ("Area", "MW Load") => "load", ("Generator", "PMax MW") => "capacity_mw", ("Generator", "Natural_Inflow") => "inflow_mw", _ => null };
            if (column is not null && Values(row, [name, unit]) is var (table, values))
            {
                loads.AddRange(column == "load" ? [new LoadSeries { Scope = LoadScope.Area, Id = name, Values = values }] : []);
                series.AddRange(column == "load" ? [] : [new TimeSeries { Equipment = unit, Column = column, Values = values, Origin = table.HeaderLocation }]);
                first = column == "load" ? table : first;
            }
        }

        var start = first is null ? null : CheckCalendar(first);
        foreach (var table in _seriesFiles.Values.OfType<Table>().Where(table => table != first && start is not null && CheckCalendar(table) is { } own && own != start))
        {
            context.Problems.Error(new Site(table.Location), $"The series does not start when the load does.", "Give both the same rows.");
        }

        context.Problems.Warn(new Site(folder.Location), $"Reserves, minimum outputs, transient outages and scheduled maintenance are left out. Voltages, which only an AC network has, are taken as 0.95 to 1.05.");
        return system with { Series = series, Load = first is null ? null : new LoadProfile { Series = loads, Start = start, Origin = first.Location } };
    }

    private (Table Table, double[] Values)? Values(TableRow pointer, string[] names)
    {
        string path = pointer.RequiredText("data_file");
        if (!_seriesFiles.TryGetValue(path, out var table))
        {
            var schema = new TableSchema { Numbers = ["year", "month", "day", "period"], Required = ["year", "month", "day", "period"], IsDataColumn = _ => true, JudgesOtherColumns = true };
            table = _seriesFiles[path] = folder.File(path) is { } file ? Table.Read(file, schema, context) : null;
            if (folder.File(path) is null)
            {
                pointer.Refuse("data_file", $"The file does not exist.", "Copy timeseries_data_files beside SourceData.");
            }
        }

        var column = table?.OtherColumns.FirstOrDefault(other => names.Contains(other.Header));
        if (table is not null && column is null)
        {
            pointer.Refuse("object", $"{path} has no column of this name.", "Add it, or remove the pointer.");
        }

        return table is null || column is null ? null : (table, table.Numbers(column));
    }

    /// <summary>Returns when the rows start, or null unless they are consecutive hours.</summary>
    private static DateTimeOffset? CheckCalendar(Table table)
    {
        DateTimeOffset? start = null;
        foreach (var (index, row) in table.Rows.Index())
        {
            var (year, month, day, period) = (row.Whole("year") ?? 0, row.Whole("month") ?? 0, row.Whole("day") ?? 0, row.Whole("period") ?? 0);
            DateTimeOffset? time = year is > 0 and < 9999 && month is >= 1 and <= 12 && day is >= 1 and <= 31 && period is >= 1 and <= 24 ? new DateTimeOffset(year, month, 1, period - 1, 0, 0, TimeSpan.Zero).AddDays(day - 1) : null;
            if (time is null || time != (start ??= time)?.AddHours(index))
            {
                row.Refuse("period", $"The series has a gap or a repeat here.", "Give one row for each hour, in order.");
                return null;
            }
        }

        return start;
    }

    private sealed record Reservoir(string Unit, string Name, bool IsHead, double Mwh, double InitialMwh);
}
