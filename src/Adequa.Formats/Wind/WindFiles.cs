namespace Adequa.Formats;

/// <summary>Reads tables of wind: an hourly series or a distribution, of speeds or of output. A file serves many farms but is read once.</summary>
internal sealed class WindFiles(ReadContext context)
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

    private readonly Dictionary<string, Table?> _tables = [];

    public static PowerCurvePoint[] ReadPowerCurve(InputFile file, ReadContext context)
    {
        PowerCurvePoint[] points = Table.Read(file, CurveSchema, context) is not { } table ? [] : [.. table.Rows.Select(row => new PowerCurvePoint
        {
            SpeedMS = row.RequiredNumber("wind_speed_m_s"),
            PowerMw = (row.Number("power_kw") / 1000) ?? row.RequiredNumber("power_mw"),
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
        if (!_tables.TryGetValue(file.Name, out var table))
        {
            table = _tables[file.Name] = Table.Read(file, WindSchema, context);
            if (table is not null && table.Column("probability") is null)
            {
                TimeAxis.Read(table);
            }
        }

        if (table is null || FindColumn(table, askedColumn, farmId) is not { } column)
        {
            return null;
        }

        double[] values = table.Numbers(column);
        var probabilities = table.Column("probability");
        var wind = new Wind
        {
            Model = probabilities is null ? WindModel.Series : WindModel.Distribution,
            Probabilities = probabilities is null ? [] : table.Numbers(probabilities),
            Origin = Named(table.Location),
            OriginOfValue = row => Named(table.LocationOf(row)),
        };
        return column.Name.EndsWith("_pu", StringComparison.Ordinal) ? wind with { OutputsPu = values }
            : wind with { SpeedsMS = column.Name.EndsWith("_km_h", StringComparison.Ordinal) ? [.. values.Select(speed => speed / KmPerHourInMS)] : values };

        InputLocation Named(InputLocation location) => location with { ColumnNames = ValueColumns.ToDictionary(name => name, _ => column.Label) };
    }

    private static TableColumn? FindColumn(Table table, string? asked, string farmId)
    {
        TableColumn[] usual = [.. ValueColumns.Select(table.Column).OfType<TableColumn>()];
        string name = ColumnName.Of(asked ?? farmId).Name;
        var column = usual.Concat(table.OtherColumns).FirstOrDefault(other => other.Name == name || other.Name == name + "_m_s" || other.Name == name + "_km_h" || other.Name == name + "_pu")
            ?? (asked is null && usual.Length == 1 ? usual[0] : null);
        if (column is null)
        {
            string found = ProblemList.Some(usual.Concat(table.OtherColumns).Select(other => other.Header));
            table.Problems.Error(
                new Site(table.HeaderLocation, asked), $"It is not clear which column holds the wind; the table has {(found.Length > 0 ? found : "none that could")}.",
                "Name one column wind_speed_m_s, wind_speed_km_h or output_pu, or choose one with wind_column (--wind-column).");
        }

        return column;
    }
}
