namespace Adequa.Formats;

/// <summary>Reads a load profile: <c>load_pu</c>, <c>load_mw</c>, or a column of MW for each bus or area.</summary>
internal static class LoadTable
{
    private static readonly string[] WholeSystem = ["load_pu", "load_mw"];

    public static PowerSystem Apply(PowerSystem system, InputFile file, ReadContext context)
    {
        var places = PlaceColumns(system);
        var schema = new TableSchema
        {
            Texts = TimeAxis.Texts,
            Numbers = [.. WholeSystem, "duration_h", "price_per_mwh", "reserve_mw", .. TimeAxis.Numbers],
            IsDataColumn = header => places.Contains(TableRow.PlainId(header)),
            JudgesOtherColumns = true,
        };
        int errorsBefore = context.Problems.ErrorCount;
        if (Table.Read(file, schema, context) is not { } table)
        {
            return system;
        }

        LoadSeries[] whole = [.. WholeSystem.Select(table.Column).OfType<TableColumn>().Select(column =>
            new LoadSeries { Scope = column.Name == "load_pu" ? LoadScope.PerUnit : LoadScope.System, Values = table.Numbers(column) })];
        var (years, start, stepH) = TimeAxis.Read(table);
        var profile = new LoadProfile
        {
            Series = [.. whole, .. ReadPlaces(table, places, whole.Length > 0)],
            PricesPerMwh = table.Column("price_per_mwh") is { } prices ? table.Numbers(prices) : [],
            ReserveMw = table.Column("reserve_mw") is { } reserve ? table.Numbers(reserve) : [],
            StepH = stepH ?? 1,
            WeatherYears = years,
            IsOnePeriod = context.IsOnePeriod,
            Start = start,
            Origin = table.Location,
        };
        profile = table.Column("duration_h") is { } durations ? Expanded(profile, table, durations) : profile;
        if (profile.Series.Count == 0 && context.Problems.ErrorCount == errorsBefore)
        {
            context.Problems.Error(new Site(table.HeaderLocation), $"The table has no column of load.", "Give load_pu, load_mw, or a column for each bus or area.");
        }

        if (context.Problems.ErrorCount > errorsBefore)
        {
            return system;
        }

        // A lone bus with no load of its own takes the peak, for single states.
        return system is { Buses: [{ LoadMw: 0 } only] } && whole is [{ Scope: LoadScope.System, Values.Count: > 0 } total]
            ? system with { Load = profile, Buses = [only with { LoadMw = total.Values.Max() }] }
            : system with { Load = profile };
    }

    /// <summary>Load steps: each row lasts some hours, in no order of time.</summary>
    private static LoadProfile Expanded(LoadProfile profile, Table table, TableColumn column)
    {
        double[] hours = table.Numbers(column);
        int faulty = Array.FindIndex(hours, duration => !double.IsInteger(duration) || duration < 1);
        if (faulty >= 0 || hours.Sum() > Conventions.LongestYearH || profile.WeatherYears.Count > 1)
        {
            table.Refuse(Math.Max(0, faulty), column, $"Durations must be whole hours, and sum to one year at most.", "Round them, and give the steps of a single year.");
            return profile;
        }

        return profile with
        {
            IsDurationCurve = true,
            StepH = 1,
            WeatherYears = [],
            Series = [.. profile.Series.Select(series => series with { Values = [.. series.Values.SelectMany((value, row) => Enumerable.Repeat(value, (int)hours[row]))] })],
        };
    }

    /// <summary>Each header that names a bus or an area: its id, or <c>bus:id</c> and <c>area:id</c>.</summary>
    private static ILookup<string, (LoadScope Scope, string Id)> PlaceColumns(PowerSystem system)
    {
        var buses = system.Buses.Select(bus => (Scope: LoadScope.Bus, bus.Id));
        var areas = system.Buses.Select(bus => bus.Area).OfType<string>().Select(area => (Scope: LoadScope.Area, Id: area));
        return buses.Concat(areas).Distinct()
            .SelectMany(place => new[] { place.Id, $"{(place.Scope == LoadScope.Bus ? "bus" : "area")}:{place.Id}" }, (place, header) => (header, place))
            .ToLookup(pair => pair.header, pair => pair.place);
    }

    private static IEnumerable<LoadSeries> ReadPlaces(Table table, ILookup<string, (LoadScope Scope, string Id)> places, bool hasWholeSystem)
    {
        var columns = table.OtherColumns.Where(column => places.Contains(column.Header) || !TimeAxis.Concerns(table, column)).Select(column => (Column: column, Meanings: places[TableRow.PlainId(column.Header)].ToArray())).ToArray();

        // Where a name is both a bus and an area, the columns that can be only one of them decide.
        LoadScope[] certain = [.. columns.Where(column => column.Meanings.Length == 1).Select(column => column.Meanings[0].Scope).Distinct()];
        foreach (var (column, meanings) in columns)
        {
            var site = new Site(table.HeaderLocation, column.Header);
            if (meanings.Length == 0 && (column.Name is "probability" or "weight" or "hours"))
            {
                table.Problems.Error(site, $"Each row is read as one hour, so this column would be lost.", "Give a row for each hour, or give each row its duration_h. Weights of weather years go in weather_years.csv.");
            }
            else if (meanings.Length == 0 && (hasWholeSystem || new ColumnName(column.Name, false).NearMiss(WholeSystem) is not null))
            {
                table.RejectColumn(column, hasWholeSystem ? TimeAxis.Texts.Concat(TimeAxis.Numbers).Where(name => table.Column(name) is null) : WholeSystem);
            }
            else if (meanings.Length == 0)
            {
                table.Problems.Error(site, $"No bus or area has this name.", "Name the column load_pu, load_mw, or after a bus or an area; or start its name with # to leave it out.");
            }
            else if (meanings.Length > 1 && certain.Length != 1)
            {
                table.Problems.Error(site, $"Both a bus and an area have this name.", $"Write bus:{column.Header} or area:{column.Header}.");
            }
            else
            {
                var (scope, id) = meanings.Length == 1 ? meanings[0] : meanings.First(meaning => meaning.Scope == certain[0]);
                yield return new LoadSeries { Scope = scope, Id = id, Values = table.Numbers(column) };
            }
        }
    }
}
