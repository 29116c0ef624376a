namespace Adequa.Formats;

/// <summary>Reads wind farms to look at by themselves.</summary>
public static class WindReader
{
    // The DTU 10 MW reference turbine (Bak et al. 2013).
    private static readonly WindFarm Reference = new()
    {
        Id = "wind",
        Bus = "",
        Turbines = 1,
        TurbineMw = 10,
        Curve = new PowerCurve { CutInMS = 4, RatedMS = 11.4, CutOutMS = 25 },
        Wind = new Wind { Model = WindModel.Series },
    };

    /// <summary>What can be set. Each changes every farm of the source.</summary>
    public static IReadOnlyList<StudyOption> Options { get; } =
    [
        new("wind-column", "NAME", "The column of a wind file to read. Default: wind_speed_m_s, wind_speed_km_h or output_pu."),
        new("wind-model", OptionText.Choices<WindModel>(), "What the output and energy are worked out from. Default for a wind file: its values as they are."),
        new("turbines", "N", "How many turbines. Default for a wind file: 1."),
        new("turbine-mw", "MW", "One turbine's rating. Default for a wind file: the DTU 10 MW reference turbine."),
        new("cut-in-m-s", "SPEED", "Where output begins."),
        new("rated-m-s", "SPEED", "Where it reaches the rating."),
        new("cut-out-m-s", "SPEED", "Where the turbine stops."),
        new("power-curve-file", "FILE", "A manufacturer's table of wind_speed_m_s and power_mw, in place of the speeds."),
        new("forced-outage-rate", "SHARE", "The share of time that each turbine is out."),
        new("states", "N", "Apportion the output to this many evenly spaced levels."),
        new("outage-rates", "LIST", "The rates to tabulate energy against. Default: 0,0.02,...,0.2."),
        new("demand-mwh", "MWH", "Size each farm for this yearly demand. Default for a study: its own load."),
        StudyOptions.All.Single(option => option.Name == StudyOptions.Decimal),
    ];

    /// <summary>Reads the farms of a study, or makes one from a file of wind.</summary>
    /// <param name="source">A table of wind, or any source that <see cref="StudyReader"/> takes.</param>
    /// <param name="options">Settings by the names in <see cref="Options"/>.</param>
    /// <exception cref="InvalidInputException">The input cannot be read.</exception>
    public static WindStudy Read(string source, IReadOnlyDictionary<string, string>? options = null)
    {
        var context = new ReadContext();
        var problems = context.Problems;
        var values = OptionValues.FromCaller(options, Options, problems);
        context.DecimalMark = values.Choice<DecimalMark>(StudyOptions.Decimal, problems);
        WindStudy study;
        if (InputFolder.Current.File(source) is { IsTable: true } file && !(file is { IsWorkbook: true, Sheet: null } && context.ReadWorkbook(file)?.Any(sheet => ColumnName.Of(sheet.Name).Name == "wind_farms") == true))
        {
            var wind = new WindFiles(context).ReadWind(file, values.Find("wind-column")?.Text, Reference.Id);
            study = new WindStudy { Farms = wind is null ? [] : [Reference with { Id = file.Stem, Wind = wind }] };
        }
        else
        {
            var whole = StudyReader.Read(source, options?.Where(option => option.Key == StudyOptions.Decimal).ToDictionary());
            study = new WindStudy { Farms = whole.System.WindFarms, DemandMwh = YearlyDemandMwh(whole), Warnings = whole.Warnings, InputFiles = whole.InputFiles, Provenance = whole.Provenance };
        }

        var points = values.File("power-curve-file", problems) is { } curve ? WindFiles.ReadPowerCurve(curve, context) : null;
        study = study with
        {
            Farms = [.. study.Farms.Select(farm => Changed(farm, values, points, problems))],
            OutageRates = values.Parse("outage-rates", text => text.Split(',', StringSplitOptions.TrimEntries).Select(OptionText.Share).ToArray(), problems) ?? study.OutageRates,
            DemandMwh = values.Number("demand-mwh", problems) ?? study.DemandMwh,
        };
        problems.ThrowIfErrors();
        return study with { Warnings = [.. study.Warnings, .. problems.All], InputFiles = [.. study.InputFiles, .. context.PathsRead], Provenance = study.Provenance.Source is null ? context.ProvenanceOf(source, options) : study.Provenance };
    }

    private static double? YearlyDemandMwh(Study study)
    {
        var problems = new ProblemList();
        SystemValidator.Validate(study.System, problems);
        problems.ThrowIfErrors();
        var demand = new Demand(study.System.Buses, study.System.Load, new DemandView { Scale = study.Settings.LoadScale });
        return demand.BusEnergyMwh.Sum() is > 0 and double energyMwh ? energyMwh * Conventions.HoursPerYear / demand.MeanHours : null;
    }

    private static WindFarm Changed(WindFarm farm, OptionValues values, PowerCurvePoint[]? points, ProblemList problems)
    {
        int? Whole(string name) => values.Parse<int?>(name, text => OptionText.Count(text), problems);
        var curve = points is null ? farm.Curve ?? new PowerCurve() : new PowerCurve { Points = points };
        return farm with
        {
            Turbines = Whole("turbines") ?? farm.Turbines,
            TurbineMw = values.Number("turbine-mw", problems) ?? points?.Max(point => (double?)point.PowerMw) ?? farm.TurbineMw,
            Curve = curve with
            {
                CutInMS = values.Number("cut-in-m-s", problems) ?? curve.CutInMS,
                RatedMS = values.Number("rated-m-s", problems) ?? curve.RatedMS,
                CutOutMS = values.Number("cut-out-m-s", problems) ?? curve.CutOutMS,
            },
            Wind = farm.Wind with { Model = values.Choice<WindModel>("wind-model", problems) ?? farm.Wind.Model },
            States = Whole("states") ?? farm.States,
            Outages = values.Parse("forced-outage-rate", text => new OutageData { ForcedOutageRate = OptionText.Share(text) }, problems) ?? farm.Outages,
        };
    }
}
