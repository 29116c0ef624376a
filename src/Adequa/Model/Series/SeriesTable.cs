namespace Adequa;

/// <summary>A system's time series, by equipment and column.</summary>
internal sealed class SeriesTable
{
    private static readonly string[] Rates = ["failure_rate_per_yr", "failure_factor", "mttr_h", "repair_rate_per_yr"];

    private readonly Dictionary<(string Equipment, string Column), StepValues> _values = [];

    public SeriesTable(PowerSystem system)
    {
        var names = new EquipmentNames(system);
        var shared = new Dictionary<IReadOnlyList<double>, StepValues>(ReferenceEqualityComparer.Instance);
        foreach (var series in system.Series)
        {
            if (names.Find(series.Equipment, default, new ProblemList()) is { } equipment)
            {
                _values[(equipment.QualifiedId, series.Column)] = shared.TryGetValue(series.Values, out var known) ? known : shared[series.Values] = StepValues.Of(series.Values);
            }
        }
    }

    public static string[] ColumnsOf(Equipment equipment) => equipment switch
    {
        Generator => ["capacity_mw", "capacity_pu", .. Rates],
        Branch => ["rating_mva", "rating_pu", .. Rates],
        DcLine => ["forward_mw", "backward_mw", "rating_pu", .. Rates],
        TransferLimit => ["forward_mw", "backward_mw", "rating_pu"],
        Storage => ["discharge_mw", "charge_mw", "energy_mwh", "charge_efficiency", "discharge_efficiency", "carryover_efficiency", "inflow_mw", "injection_mw", "withdrawal_mw", .. Rates],
        DeferrableLoad => ["borrow_mw", "payback_mw", "energy_mwh", "borrow_efficiency", "payback_efficiency", "interest_pu", "payback_h", .. Rates],
        WindFarm or DemandResponse => [],
        _ => Rates,
    };

    public static void Validate(PowerSystem system, ProblemList problems)
    {
        var names = new EquipmentNames(system);
        int steps = system.Load?.Series is [var first, ..] ? first.Values.Count : Conventions.HoursPerYear;
        var seen = new HashSet<(string, string)>();
        var ranges = new Dictionary<IReadOnlyList<double>, (double Min, double Max)>(ReferenceEqualityComparer.Instance);
        foreach (var series in system.Series)
        {
            var site = new Site(series.Origin, $"{series.Equipment}.{series.Column}");
            if (names.Find(series.Equipment, site, problems) is { } equipment && (ranges.TryGetValue(series.Values, out var range) || ranges.TryAdd(series.Values, range = RangeOf(series.Values)))
                && FaultOf(series, equipment, steps, range, isRepeated: !seen.Add((equipment.QualifiedId, series.Column))) is var (fault, remedy))
            {
                problems.Error(site, $"The series of {series.Column} for {equipment.Label} {fault}.", remedy);
            }
        }

        foreach (var outage in system.Maintenance)
        {
            var check = new FieldCheck(problems, outage.Origin, $"the maintenance of {outage.Equipment}");
            var equipment = names.Find(outage.Equipment, new Site(outage.Origin, "id", outage.Equipment), problems);
            check.Require("start_h", outage.StartH, outage.StartH >= 0 && outage.StartH < (system.Load?.WeatherYears.Max(year => (int?)year.Steps) ?? steps) * (system.Load?.StepH ?? 1), "is not within the year", "Count hours from its start.");
            check.Positive("duration_h", outage.DurationH, "Give an end after its start.");
            check.Require("available_pu", outage.AvailablePu, outage.AvailablePu == 0 || (outage.AvailablePu is > 0 and <= 1 && equipment is null or PowerSource), "is not a share of a unit", "Give 0 to 1 for a unit, and leave it empty otherwise.");
            check.Require("weather_year", outage.WeatherYear, outage.WeatherYear is null || system.Load?.WeatherYears.Any(year => year.Id == outage.WeatherYear) == true, "is not one of the load's", "Leave it empty for every year.");
        }
    }

    /// <summary>The series of a column, or else the constant; times the series of a factor, if there is one.</summary>
    public Parameter Of(Equipment equipment, string column, Parameter constant, string? factorColumn = null)
    {
        var own = _values.TryGetValue((equipment.QualifiedId, column), out var values) ? new Parameter(1, values) : constant;
        return factorColumn is null || !_values.TryGetValue((equipment.QualifiedId, factorColumn), out var factors) ? own
            : own.Varies ? Parameter.Combine(own, new Parameter(1, factors), (value, factor) => value * factor)
            : new Parameter(own.Scale, factors);
    }

    /// <summary>The rates of two-state equipment, if either varies.</summary>
    public (Parameter FailuresPerH, Parameter RepairsPerH)? RatesOf(Equipment equipment)
    {
        if (_values.Count == 0 || !Rates.Any(column => _values.ContainsKey((equipment.QualifiedId, column))))
        {
            return null;
        }

        var (failuresPerH, repairsPerH) = OutageChain.From(equipment.Outages)?.ExitRatesPerH is [var failures, > 0 and var repairs] ? (failures, repairs) : (0, 1 / equipment.Outages?.MttrH ?? 0);
        var failuresPerYr = Of(equipment, "failure_rate_per_yr", failuresPerH * Conventions.HoursPerYear, "failure_factor");
        var repairsPerYr = Of(equipment, "mttr_h", 0) is { Varies: true } times ? Parameter.Combine(times, 0, (hours, _) => Conventions.HoursPerYear / hours) : Of(equipment, "repair_rate_per_yr", repairsPerH * Conventions.HoursPerYear);
        return (failuresPerYr with { Scale = failuresPerYr.Scale / Conventions.HoursPerYear }, repairsPerYr with { Scale = repairsPerYr.Scale / Conventions.HoursPerYear });
    }

    /// <summary>A value that is not a number makes the least one so.</summary>
    private static (double Min, double Max) RangeOf(IReadOnlyList<double> values) => values is StepValues known ? (known.Min, known.Max) : (values.DefaultIfEmpty().Min(), values.DefaultIfEmpty().Max());

    private static (string What, string Remedy)? FaultOf(TimeSeries series, Equipment equipment, int steps, (double Min, double Max) range, bool isRepeated)
    {
        string[] columns = ColumnsOf(equipment);
        var (least, most) = series.Column switch
        {
            "interest_pu" => (-1, 1),
            "capacity_pu" => (0, 1.5),
            "rating_pu" => (0, 3),
            "carryover_efficiency" => (0, 1),
            var name when name.EndsWith("efficiency", StringComparison.Ordinal) => (1e-9, 1),
            "mttr_h" or "rating_mva" => (1e-9, 1e12),
            _ => (0, 1e12),
        };
        bool isRate = Rates.Contains(series.Column);
        return !columns.Contains(series.Column) ? ("is not one that it can have", Spelling.Suggest(series.Column, columns, $"Use one of {string.Join(", ", columns)}."))
            : isRepeated ? ("is given twice", "Keep one.")
            : series.Values.Count != steps ? (FormattableString.Invariant($"has {series.Values.Count} values where the load has {steps}"), "Give all series the same steps.")
            : !(range.Min >= least && range.Max <= most) ? (FormattableString.Invariant($"runs from {range.Min} to {range.Max}, which is out of range"), "Check its unit, such as percent for a share, and any code for a gap.")
            : isRate && (DeviceChains.DataOf(equipment)?.States.Count > 0 || equipment is Compensator { Modules: not null } or OutageEvent { Beta: not null }) ? ("needs equipment with two states", "Give it a failure rate and a repair time alone.")
            : isRate && equipment.Outages is not ({ MttrH: > 0 } or { ForcedOutageRate: > 0, FailureRatePerYr: > 0 } or { ForcedOutageRate: > 0, MttfH: > 0 }) ? ("needs outage data with a repair time", "Give failure_rate_per_yr and mttr_h.")
            : null;
    }
}
