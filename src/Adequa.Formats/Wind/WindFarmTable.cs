namespace Adequa.Formats;

/// <summary>Reads <c>wind_farms.csv</c>, and the files of wind and power curves that its rows name.</summary>
internal sealed class WindFarmTable(TableSet tables, ReadContext context)
{
    public static readonly TableSchema Schema = new()
    {
        Texts = ["id", "bus", "in_service", "wind_model", "wind_file", "wind_column", "power_curve_file", "is_linear", "must_take"],
        Numbers =
        [
            "turbines", "turbine_mw", "array_efficiency", "cut_in_m_s", "rated_m_s", "cut_out_m_s", "weibull_scale_m_s", "weibull_shape", "calm_probability",
            "markov_states", "markov_step_m_s", "states", .. OutageColumns.Names,
        ],
        Required = ["id", "turbines", "turbine_mw"],
    };

    // Stands in for wind that could not be read, so that its absence is not reported a second time.
    private static readonly Wind Unread = new() { Model = WindModel.Distribution, OutputsPu = [0] };

    private readonly WindFiles _files = new(context);

    /// <summary>A farm that is being altered keeps its wind and its table of power, unless the row gives others.</summary>
    public WindFarm Read(TableRow row, string bus, WindFarm? earlier)
    {
        string id = row.RequiredText("id");
        var points = NamedFile(row, "power_curve_file") is { } file ? WindFiles.ReadPowerCurve(file, context) : [.. earlier?.Curve?.Points ?? []];
        bool isCurveUnread = points.Length == 0 && row.Text("power_curve_file") is not null;
        return new WindFarm
        {
            Id = id,
            Bus = bus,
            Turbines = row.Whole("turbines") ?? (int)row.RequiredNumber("turbines"),
            TurbineMw = row.RequiredNumber("turbine_mw"),
            Curve = new PowerCurve { CutInMS = row.Number("cut_in_m_s"), RatedMS = row.Number("rated_m_s"), CutOutMS = row.Number("cut_out_m_s"), IsLinear = row.Flag("is_linear") ?? false, Points = points },
            MustTake = row.Flag("must_take") ?? false,
            ArrayEfficiency = row.Number("array_efficiency") ?? 1,
            Wind = (isCurveUnread ? null : ReadWind(row, id, earlier?.Wind)) ?? Unread,
            States = row.Whole("states"),
        };
    }

    private Wind? ReadWind(TableRow row, string id, Wind? earlier)
    {
        var model = row.Choice<WindModel>("wind_model");
        if ((row.Number("weibull_scale_m_s") ?? row.Number("weibull_shape") ?? row.Number("calm_probability")) is not null)
        {
            if (row.Text("wind_file") is not null)
            {
                row.Refuse("wind_file", $"The farm has both a wind file and Weibull parameters.", "Keep one. With wind_model weibull, the law is fitted to the file.");
            }

            var law = new WeibullLaw
            {
                ScaleMS = row.RequiredNumber("weibull_scale_m_s"),
                Shape = row.RequiredNumber("weibull_shape"),
                CalmProbability = row.Number("calm_probability") ?? 0,
            };
            return new Wind { Model = model ?? WindModel.Weibull, Weibull = law };
        }

        if (earlier is not null && row.Text("wind_file") is null)
        {
            return earlier with { Model = model ?? earlier.Model, MarkovStates = row.Whole("markov_states") ?? earlier.MarkovStates, MarkovStepMS = row.Number("markov_step_m_s") };
        }

        var file = row.Text("wind_file") is null ? tables.Find("wind") : NamedFile(row, "wind_file");
        if (file is null && row.Text("wind_file") is null)
        {
            row.Refuse("wind_file", $"Wind farm {id} has no wind.", "Give a wind_file, add wind.csv, or give weibull_scale_m_s and weibull_shape.");
        }

        return file is not null && _files.ReadWind(file, row.Text("wind_column"), id) is { } wind
            ? wind with { Model = model ?? wind.Model, MarkovStates = row.Whole("markov_states") ?? wind.MarkovStates, MarkovStepMS = row.Number("markov_step_m_s") }
            : null;
    }

    private InputFile? NamedFile(TableRow row, string column)
    {
        var file = row.Text(column) is { } path ? tables.Folder.File(path) : null;
        if (file is null && row.Text(column) is not null)
        {
            row.Refuse(column, $"The file does not exist.", "Check the path, which starts from the folder of this table.");
        }

        return file;
    }
}
