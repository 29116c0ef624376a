using System.Globalization;

namespace Adequa.Formats;

/// <summary>A system as the tables that are read back into it.</summary>
/// <param name="system">What to write.</param>
/// <param name="extension">What follows a table's name where a cell refers to it.</param>
internal sealed class ModelTables(PowerSystem system, string extension)
{
    private readonly EquipmentNames _names = new(system);

    /// <summary>Those that have rows.</summary>
    public IEnumerable<OutputTable> All()
    {
        OutputTable?[] tables =
        [
            .. RecordTables.All.Select(Records), Outages(), States(), Transitions(), Damage(), Load(), WeatherYears(), Series(), Maintenance(),
            .. system.WindFarms.SelectMany((farm, index) => new[] { Wind(farm.Wind, index), PowerCurve(farm, index) }),
        ];
        return tables.OfType<OutputTable>().Where(table => table.Rows.Any());
    }

    private static OutputTable WithoutEmptyColumns(string name, string[] columns, IEnumerable<object?[]> rows, Func<int, object?, bool>? isEmpty = null)
    {
        object?[][] all = [.. rows];
        int[] kept = [.. Enumerable.Range(0, columns.Length).Where(column => !all.All(row => isEmpty?.Invoke(column, row[column]) ?? row[column] is null))];
        return new(name, [.. kept.Select(column => columns[column])], all.Select(row => kept.Select(column => row[column]).ToArray()));
    }

    /// <summary>A row for each step, with its weather year and its time where those are known.</summary>
    private static OutputTable OverTime(string name, IReadOnlyList<WeatherYear> years, DateTimeOffset? start, double stepH, IEnumerable<(string Name, IReadOnlyList<double> Values)> series)
    {
        var given = series.Where(one => one.Values.Count > 0).ToArray();
        var steps = (years.Count > 0 ? years : [new WeatherYear { Id = "", Steps = given.Max(one => (int?)one.Values.Count) ?? 0, Start = start }])
            .SelectMany(year => Enumerable.Range(0, year.Steps), (year, step) => (year.Id, Time: year.Start?.AddSeconds(Math.Round(3600 * step * stepH))));
        string format = $"yyyy-MM-dd HH:mm{(double.IsInteger(Math.Round(60 * stepH, 6)) ? "" : ":ss")}{(years.Select(year => year.Start).Append(start).Any(time => time?.Offset.Ticks is not (null or 0)) ? "zzz" : "")}";
        T[] Axis<T>(T year, T time) => [.. years.Count > 0 ? new[] { year } : [], .. start is null ? [] : new[] { time }];
        return new(
            name,
            [.. Axis("weather_year", "timestamp"), .. given.Select(one => one.Name)],
            steps.Select((step, row) => (object?[])[.. Axis(step.Id, step.Time?.ToString(format, CultureInfo.InvariantCulture)), .. given.Select(one => (object)one.Values[row])]));
    }

    private static OutputTable Wind(Wind wind, int index) =>
        OverTime($"wind_{index + 1}", wind.WeatherYears, wind.Start, wind.StepH ?? 1, [("wind_speed_m_s", wind.SpeedsMS), ("output_pu", wind.OutputsPu), ("probability", wind.Probabilities)]);

    private static OutputTable PowerCurve(WindFarm farm, int index) =>
        new($"power_curve_{index + 1}", ["wind_speed_m_s", "power_mw"], (farm.Curve?.Points ?? []).Select(point => new object?[] { point.SpeedMS, point.PowerMw }));

    /// <summary>A column is left out where every row has its default.</summary>
    private OutputTable Records(RecordTable table)
    {
        object[] records = [.. table.RecordsOf(system)];
        object?[] defaults = records is [var first, ..] && Activator.CreateInstance(first.GetType()) is { } blank ? table.CellsOf(blank) : new object?[table.Columns.Length];
        return WithoutEmptyColumns(
            table.Name, table.Columns, records.Select((record, index) => record is WindFarm farm ? FarmCells(table, farm, index) : table.CellsOf(record)),
            (column, cell) => !table.Schema.Required.Contains(table.Columns[column]) && table.Columns[column] != "backward_mw" && (cell is null || cell.Equals(defaults[column])));
    }

    private object?[] FarmCells(RecordTable table, WindFarm farm, int index) => [.. table.Columns.Zip(table.CellsOf(farm), (column, cell) => column switch
    {
        "wind_model" => farm.Wind.Model,
        "wind_file" => farm.Wind.Weibull is null ? Wind(farm.Wind, index).Name + extension : null,
        "power_curve_file" => farm.Curve?.Points.Count > 0 ? PowerCurve(farm, index).Name + extension : null,
        "weibull_scale_m_s" => farm.Wind.Weibull?.ScaleMS,
        "weibull_shape" => farm.Wind.Weibull?.Shape,
        "calm_probability" => farm.Wind.Weibull?.CalmProbability,
        "markov_states" => farm.Wind.Model == WindModel.Markov ? cell : null,
        _ => cell,
    })];

    /// <summary>Outage data for which the equipment's own table has no columns.</summary>
    private OutputTable Outages() => WithoutEmptyColumns(
        "outages", ["id", .. OutageColumns.OfFaults],
        system.Equipment.Where(equipment => equipment is not (Branch or OutageEvent) && (equipment.Outages?.ReplacementH ?? equipment.Outages?.MomentaryRatePerYr) is not null)
            .Select(equipment => (object?[])[_names.NameOf(equipment), .. OutageColumns.Cells(equipment.Outages), equipment.Outages?.ReplacementH, equipment.Outages?.MomentaryRatePerYr]));

    private OutputTable States() => WithoutEmptyColumns(
        "states", ["id", "state", "available_pu", "capacitive_pu", "inductive_pu", "probability"],
        system.Equipment.SelectMany(equipment => equipment.Outages?.States ?? [], (equipment, state) => new object?[] { _names.NameOf(equipment), state.Id, state.AvailablePu, state.CapacitivePu, state.InductivePu, state.Probability }));

    private OutputTable Transitions() => new(
        "transitions", ["id", "from_state", "to_state", "rate_per_yr"],
        system.Equipment.SelectMany(equipment => equipment.Outages?.Transitions ?? [], (equipment, move) => new object?[] { _names.NameOf(equipment), move.FromState, move.ToState, move.RatePerYr }));

    private OutputTable Damage() => WithoutEmptyColumns(
        "damage", ["bus", "duration_h", "cost_per_mwh", "cost_per_mw"], system.Buses.SelectMany(bus => bus.Damage, (bus, point) => new object?[] { bus.Id, point.DurationH, point.CostPerMwh, point.CostPerMw }));

    private OutputTable? Load()
    {
        if (system.Load is not { } load)
        {
            return null;
        }

        var series = load.Series.Select(one => (one.Scope switch { LoadScope.Bus => $"bus:{one.Id}", LoadScope.Area => $"area:{one.Id}", _ => one.ColumnName }, one.Values));
        if (!load.IsDurationCurve)
        {
            return OverTime("load", load.WeatherYears, load.Start, load.StepH, [.. series, ("price_per_mwh", load.PricesPerMwh), ("reserve_mw", load.ReserveMw)]);
        }

        int hours = load.Series[0].Values.Count;
        int[] starts = [.. Enumerable.Range(0, hours).Where(hour => hour == 0 || load.Series.Any(one => one.Values[hour] != one.Values[hour - 1])), hours];
        return OverTime("load", [], null, 1, [
            .. series.Select(one => (one.Item1, (IReadOnlyList<double>)[.. starts[..^1].Select(hour => one.Values[hour])])), ("duration_h", [.. starts.Zip(starts[1..], (start, end) => (double)(end - start))])]);
    }

    private OutputTable WeatherYears() => new(
        "weather_years", ["id", "weight"], system.Load?.WeatherYears is { } years && years.Any(year => year.Weight != 1) ? years.Select(year => new object?[] { year.Id, year.Weight }) : []);

    private OutputTable Series() => OverTime("series", [], null, 1, system.Series.Select(series => ($"{series.Equipment}.{series.Column}", series.Values)));

    private OutputTable Maintenance() => WithoutEmptyColumns(
        "maintenance", ["id", "start_h", "duration_h", "weather_year", "available_pu"], system.Maintenance.Select(work => new object?[] { work.Equipment, work.StartH, work.DurationH, work.WeatherYear, work.AvailablePu }));
}
