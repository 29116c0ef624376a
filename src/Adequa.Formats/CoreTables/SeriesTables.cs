namespace Adequa.Formats;

/// <summary>Reads what else changes with time: <c>series.csv</c>, <c>maintenance.csv</c> and the weights in <c>weather_years.csv</c>.</summary>
internal static class SeriesTables
{
    private static readonly TableSchema SeriesSchema = new() { Texts = TimeAxis.Texts, Numbers = TimeAxis.Numbers, IsDataColumn = header => header.Contains('.') && header[0] != '#', JudgesOtherColumns = true };
    private static readonly TableSchema WeightSchema = new() { Texts = ["id"], Numbers = ["weight"], Required = ["id", "weight"] };

    private static readonly TableSchema MaintenanceSchema = new()
    {
        Texts = ["id", "start", "end", "weather_year"],
        Numbers = ["start_h", "duration_h", "available_pu"],
        Required = ["id"],
    };

    public static PowerSystem Apply(PowerSystem system, TableSet tables, ReadContext context)
    {
        var weights = tables.Read("weather_years", WeightSchema, row => (Id: row.RequiredText("id"), Weight: row.RequiredNumber("weight"), row.Location));
        var (series, maintenance) = (tables.FindAll("series"), tables.Find("maintenance"));
        if (context.Problems.ErrorCount > 0)
        {
            return system;
        }

        system = weights.Length > 0 ? Weighted(system, weights, context.Problems) : system;
        return system with
        {
            Series = [.. system.Series, .. series.Select(file => Table.Read(file, SeriesSchema, context)).OfType<Table>().SelectMany(table => ReadSeries(table, system))],
            Maintenance = [.. system.Maintenance, .. maintenance is not null && Table.Read(maintenance, MaintenanceSchema, context) is { } planned ? ReadMaintenance(planned, system) : []],
        };
    }

    private static PowerSystem Weighted(PowerSystem system, (string Id, double Weight, InputLocation Location)[] weights, ProblemList problems)
    {
        var years = system.Load?.WeatherYears ?? [];
        SystemValidator.CheckIds(weights.Select(row => (row.Id, (InputLocation?)row.Location)), "weather year", problems);
        foreach (var (id, _, location) in weights.Where(row => years.All(year => year.Id != row.Id)))
        {
            problems.Error(new Site(location, "id", id), $"The load has no such weather year.", $"It has {(years.Count > 0 ? ProblemList.Some(years.Select(year => year.Id)) : "none")}.");
        }

        foreach (var (_, weight, location) in weights.Where(row => !(row.Weight > 0)))
        {
            problems.Error(new Site(location, "weight", weight), $"A weight must be positive.", "Take the year's rows out of the series if it is not to count.");
        }

        if (years.Select(year => year.Id).Except(weights.Select(row => row.Id)).ToArray() is [_, ..] unweighted)
        {
            problems.Error(new Site(weights[0].Location with { Row = null }), $"These weather years have no weight: {ProblemList.Some(unweighted)}.", "Give each one.");
        }

        return system.Load is null || problems.ErrorCount > 0 ? system : system with { Load = system.Load with { WeatherYears = [.. years.Select(year => year with { Weight = weights.First(row => row.Id == year.Id).Weight })] } };
    }

    private static List<TimeSeries> ReadSeries(Table table, PowerSystem system)
    {
        var (axis, load, names, found) = (TimeAxis.Read(table), system.Load, new EquipmentNames(system), new List<TimeSeries>());
        string? fault = axis.StepH is { } stepH && Math.Abs(stepH - (load?.StepH ?? 1)) > 1e-9 ? "its steps have another length"
            : axis.Start is { } start && load?.Start is { } loadStart && start != loadStart ? FormattableString.Invariant($"it starts at {start:yyyy-MM-dd HH:mm} and the load at {loadStart:yyyy-MM-dd HH:mm}")
            : axis.Years.Length > 1 && !axis.Years.Select(year => (year.Id, year.Steps)).SequenceEqual((load?.WeatherYears ?? []).Select(year => (year.Id, year.Steps))) ? "its weather years differ in name, order or length"
            : null;
        if (table.OtherColumns.All(column => TimeAxis.Concerns(table, column)))
        {
            table.Problems.Warn(new Site(table.HeaderLocation), $"The table has no series.", "Name a column after an id and a cell, as in G1.capacity_mw.");
        }

        if (fault is not null)
        {
            table.Problems.Error(new Site(table.Location), $"The series would meet the load row by row, but {fault}.", "Give both the same rows.");
        }

        foreach (var column in table.OtherColumns.Where(column => !TimeAxis.Concerns(table, column)))
        {
            var site = new Site(table.HeaderLocation, column.Header);
            if (column.Header.LastIndexOf('.') is not (> 0 and int dot))
            {
                table.Problems.Error(site, $"This column does not say whose series it is.", "Name it after an id and a column, as in G1.capacity_mw, or start its name with # to leave it out.");
                continue;
            }

            var (values, name) = (StepValues.Of(table.Numbers(column)), ColumnName.Of(column.Header[(dot + 1)..]).Name);
            found.AddRange(names.FindAll(TableRow.PlainId(column.Header[..dot].Trim()), site, table.Problems).Select(equipment =>
                new TimeSeries { Equipment = names.NameOf(equipment), Column = name, Values = values, Origin = table.HeaderLocation }));
        }

        return found;
    }

    private static List<Maintenance> ReadMaintenance(Table table, PowerSystem system)
    {
        var (names, found) = (new EquipmentNames(system), new List<Maintenance>());
        var (starts, ends) = (Times("start"), Times("end"));
        if (table.RowCount == 0)
        {
            table.Problems.Warn(new Site(table.Location), $"The table has no rows.", "Remove it if that is meant.");
        }
        else if ((table.Column("end") ?? table.Column("duration_h")) is null)
        {
            table.Problems.Error(new Site(table.HeaderLocation), $"The table does not say when the work ends.", "Add an end or a duration_h column.");
        }

        foreach (var (index, row) in table.Rows.Index().Where(_ => table.Problems.ErrorCount == 0))
        {
            double durationH = (ends?[index] - starts?[index])?.TotalHours ?? row.RequiredNumber("duration_h");
            var outage = new Maintenance
            {
                Equipment = "",
                StartH = starts is null ? row.RequiredNumber("start_h") : 0,
                DurationH = durationH,
                WeatherYear = row.Text("weather_year"),
                AvailablePu = row.Number("available_pu") ?? 0,
                Origin = row.Location,
            };
            var dated = starts is null ? [outage] : Dated(outage, starts[index], system.Load);
            if (ends is not null && durationH <= 0)
            {
                row.Refuse("end", $"The work ends before it has begun.", "Give an end after its start.");
            }
            else if (dated.Length == 0)
            {
                row.Refuse("start", $"These dates are not within those of the load.", "Give the load timestamps that cover them, or give start_h and duration_h.");
            }

            found.AddRange(names.FindAll(row.RequiredText("id"), new Site(row.Location, "id", row.Text("id")), table.Problems).SelectMany(_ => dated, (equipment, one) => one with { Equipment = names.NameOf(equipment) }));
        }

        return found;

        DateTimeOffset[]? Times(string name) => table.Column(name) is { } column ? Timestamps.Read(table, column, areSteps: false) : null;
    }

    /// <summary>The parts of an outage that fall in each weather year. Both are taken by the clock, whatever their offsets.</summary>
    private static Maintenance[] Dated(Maintenance outage, DateTimeOffset start, LoadProfile? load) => load is null ? [] :
    [
        .. (load.WeatherYears.Count > 0 ? load.WeatherYears.Select(year => ((string?)year.Id, year.Steps, year.Start)) : [(null, load.Series[0].Values.Count, load.Start)])
            .Where(year => year.Start is not null && (outage.WeatherYear is null || outage.WeatherYear == year.Item1))
            .Select(year => (Id: year.Item1, Hours: year.Steps * load.StepH, FromH: (start.DateTime - year.Start.GetValueOrDefault().DateTime).TotalHours))
            .Where(year => year.FromH < year.Hours && year.FromH + Math.Max(outage.DurationH, 1e-9) > 0)
            .Select(year => outage with { WeatherYear = year.Id, StartH = Math.Max(0, year.FromH), DurationH = Math.Min(year.Hours, year.FromH + outage.DurationH) - Math.Max(0, year.FromH) }),
    ];
}
