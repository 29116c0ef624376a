using System.Text.RegularExpressions;

namespace Adequa.Formats;

/// <summary>Reads tables of wind: an hourly series or a distribution, of speeds or of output. A file serves many farms but is read once.</summary>
internal sealed partial class WindFiles(ReadContext context)
{
    private const double KmPerHourInMS = 3.6;

    private static readonly string[] ValueColumns = ["wind_speed_m_s", "wind_speed_km_h", "output_pu"];

    private static readonly TableSchema CurveSchema = new() { Numbers = ["wind_speed_m_s", "power_mw", "power_kw"], Required = ["wind_speed_m_s"] };

    // Measurements come with flags, directions and dates of their own, which are no concern of ours.
    private static readonly TableSchema WindSchema = new()
    {
        Texts = TimeAxis.Texts,
        Numbers = [.. ValueColumns, "probability", .. TimeAxis.Numbers],
        JudgesOtherColumns = true,
    };

    private readonly Dictionary<string, (Table? Table, TimeAxis Time)> _tables = [];

    public static PowerCurvePoint[] ReadPowerCurve(InputFile file, ReadContext context)
    {
        PowerCurvePoint[] points = Table.Read(file, CurveSchema, context) is not { } table ? [] : [.. table.Rows.Select(row => new PowerCurvePoint
        {
            SpeedMS = row.RequiredNumber("wind_speed_m_s"),
            PowerMw = table.Column("power_kw") is null ? row.RequiredNumber("power_mw") : row.RequiredNumber("power_kw") / 1000,
            Origin = row.Location,
        })];
        if (points.Length == 0 && context.Problems.ErrorCount == 0)
        {
            context.Problems.Error(new Site(file.Location), $"The power curve has no rows.", "Give wind_speed_m_s and power_mw for each point.");
        }

        return points;
    }

    /// <summary>Null after an error.</summary>
    /// <param name="file">The table.</param>
    /// <param name="askedColumn">The column that the user named, if any.</param>
    /// <param name="farmId">Otherwise a column of this name is taken, and failing that the usual one.</param>
    public Wind? ReadWind(InputFile file, string? askedColumn, string farmId)
    {
        if (!_tables.TryGetValue(file.Location.File, out var read))
        {
            var opened = Table.Read(file, WindSchema, context);
            read = _tables[file.Location.File] = opened is null ? (null, TimeAxis.None) : (opened, CheckRows(opened));
        }

        if (read.Table is not { } table || FindColumn(table, askedColumn, farmId) is not { } column)
        {
            return null;
        }

        double[] values = table.Numbers(column);
        var probabilities = table.Column("probability");
        var wind = new Wind
        {
            Model = probabilities is null ? WindModel.Series : WindModel.Distribution,
            Probabilities = probabilities is null ? [] : table.Numbers(probabilities),
            Start = read.Time.Start,
            StepH = read.Time.StepH,
            WeatherYears = read.Time.Years,
            Origin = Named(table.Location),
            OriginOfValue = row => Named(table.LocationOf(row)),
        };
        return column.Name.EndsWith("_pu", StringComparison.Ordinal) ? wind with { OutputsPu = values }
            : wind with { SpeedsMS = column.Name.EndsWith("_km_h", StringComparison.Ordinal) ? [.. values.Select(speed => speed / KmPerHourInMS)] : values };

        InputLocation Named(InputLocation location) => location with { ColumnNames = ValueColumns.ToDictionary(name => name, _ => column.Label) };
    }

    private static TimeAxis CheckRows(Table table)
    {
        string[] missing = [.. WindSchema.Known.Except(ValueColumns).Where(name => table.Column(name) is null)];
        foreach (var column in table.OtherColumns.Where(column => Spelling.Nearest(column.Name, missing) is not null))
        {
            table.RejectColumn(column, missing);
        }

        foreach (var column in table.OtherColumns.Where(column => column.Name is "frequency" or "weight" or "share" or "count" && missing.Contains("probability")))
        {
            table.Problems.Error(new Site(table.HeaderLocation, column.Header), $"Each row is read as one hour, so this column would be lost.", "Give a probability column instead.");
        }

        return table.Column("probability") is null ? TimeAxis.Read(table) : TimeAxis.None;
    }

    private static TableColumn? FindColumn(Table table, string? asked, string farmId)
    {
        TableColumn[] usual = [.. ValueColumns.Select(table.Column).OfType<TableColumn>()];
        string name = ColumnName.Of(asked ?? farmId).Name;
        string[] names = [name, name + "_m_s", name + "_km_h", name + "_pu"];
        var column = usual.Concat(table.OtherColumns).FirstOrDefault(other => names.Contains(other.Name));
        bool isMisspelt = table.OtherColumns.Any(other => new ColumnName(other.Name, false).NearMiss(names) is not null);
        column ??= asked is null && usual.Length == 1 && !isMisspelt ? usual[0] : null;
        if (column is null)
        {
            string found = ProblemList.Some(usual.Concat(table.OtherColumns).Select(other => other.Header));
            table.Problems.Error(
                new Site(table.HeaderLocation, asked), $"It is not clear which column holds the wind of {farmId}; the table has {(found.Length > 0 ? found : "none that could")}.",
                "Name one column wind_speed_m_s, wind_speed_km_h or output_pu, or choose one with wind_column (--wind-column).");
        }
        else if (OtherUnit().IsMatch(column.Name))
        {
            table.Problems.Error(new Site(table.HeaderLocation, column.Header), $"Wind cannot be read in this unit.", "End the column's name in _m_s, _km_h or _pu, with values to match.");
            return null;
        }
        else if (!KnownUnit().IsMatch(column.Name))
        {
            table.Problems.Warn(new Site(table.HeaderLocation, column.Header), $"The column names no unit, and is read as speeds in m/s.", "End its name in _m_s, _km_h or _pu.");
        }

        return column;
    }

    [GeneratedRegex("(^|_)(kmh|kph|mph|knots?|kn|kt|[km]wh?|percent|pct|cf)$")]
    private static partial Regex OtherUnit();

    [GeneratedRegex("_(m_s|km_h|pu)$")]
    private static partial Regex KnownUnit();
}
