using System.Globalization;
using PureHDF;

namespace Adequa.Formats;

/// <summary>The attributes and tables of a .pras file, in MW, MWh and hours. A <see cref="FormatException"/> says what is wrong with it.</summary>
internal sealed class PrasFile
{
    // PRAS writes this where there is no limit.
    private const double NoLimit = uint.MaxValue;

    private readonly IH5Group _root;

    public PrasFile(IH5Group root)
    {
        _root = root;
        string version = Text("pras_dataversion");
        if (!Version.TryParse(version.TrimStart('v'), out var parsed) || parsed is not { Major: 0, Minor: >= 5 and <= 8 })
        {
            throw new FormatException($"Its pras_dataversion is {version}, and only v0.5 to v0.8 are known.");
        }

        Steps = Whole("timestep_count") is >= 1 and <= Conventions.MostSteps and var steps ? (int)steps : throw new FormatException($"Its timestep_count is not from 1 to {Conventions.MostSteps}.");
        StepH = Whole("timestep_length") * Unit("timestep_unit", ("sec", 1 / 3600.0), ("min", 1 / 60.0), ("h", 1), ("d", 24), ("y", Conventions.HoursPerYear));
        (PowerMw, EnergyMwh) = (Unit("power_unit", ("kW", 1e-3), ("MW", 1), ("GW", 1e3), ("TW", 1e6)), Unit("energy_unit", ("kWh", 1e-3), ("MWh", 1), ("GWh", 1e3), ("TWh", 1e6)));
        Start = DateTimeOffset.TryParse(Text("start_timestamp"), CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var start) ? start : throw new FormatException("Its start_timestamp is not a date and time.");
    }

    public int Steps { get; }

    public double StepH { get; }

    public DateTimeOffset Start { get; }

    private double PowerMw { get; }

    private double EnergyMwh { get; }

    public bool Has(string group) => _root.LinkExists(group);

    /// <summary>The rows of a group's table, by field. There are none if the group is absent.</summary>
    public Dictionary<string, string>[] Core(string group, params string[] fields) => !Has(group) ? [] : [.. Dataset(group, "_core", Conventions.MostBuses).Read<Dictionary<string, object>[]>().Select(row => fields.ToDictionary(
        field => field, field => (row.GetValueOrDefault(field) as string)?.TrimEnd('\0') ?? throw new FormatException($"{group}/_core has no text field {field}.")))];

    public Parameter[] Power(string group, string name, int count) => Scaled(Matrix(group, name, count), PowerMw);

    public Parameter[] Energy(string group, string name, int count) => Scaled(Matrix(group, name, count), EnergyMwh);

    /// <summary>A column for each entity, from the first of some names that the group has.</summary>
    public Parameter[] Matrix(string group, string name, int count, double? otherwise = null, string? otherName = null)
    {
        name = otherName is not null && count > 0 && !_root.LinkExists($"{group}/{name}") && _root.LinkExists($"{group}/{otherName}") ? otherName : name;
        if (count == 0 || (otherwise is not null && !_root.LinkExists($"{group}/{name}")))
        {
            return [.. Enumerable.Repeat<Parameter>(otherwise ?? 0, count)];
        }

        var dataset = Dataset(group, name, InputLimits.MatrixCells);
        return dataset.Space.Dimensions is [var rows, var columns] && rows == (ulong)Steps && columns == (ulong)count
            ? PrasMatrix.Read(dataset, Steps, count)
            : throw new FormatException($"{group}/{name} is {string.Join(" by ", dataset.Space.Dimensions)}, where there are {Steps} steps and {count} rows in _core.");
    }

    private static Parameter[] Scaled(Parameter[] columns, double unit) =>
        [.. columns.Select(column => column.Max < NoLimit && unit == 1 ? column : Parameter.Combine(column, unit, (value, factor) => Math.Min(value >= NoLimit ? 1e9 : value * factor, 1e9)))];

    private IH5Dataset Dataset(string group, string name, long mostCells)
    {
        var dataset = _root.LinkExists($"{group}/{name}") ? _root.Dataset($"{group}/{name}") : throw new FormatException($"It has no {group}/{name}.");
        return dataset.Space.Dimensions.Aggregate(1.0, (cells, length) => cells * length) <= mostCells
            ? dataset
            : throw new FormatException(FormattableString.Invariant($"{group}/{name} unpacks to more than the limit of {mostCells:N0} cells."));
    }

    private IH5Attribute Attribute(string name) => _root.AttributeExists(name) ? _root.Attribute(name) : throw new FormatException($"It has no attribute {name}.");

    private string Text(string name) => Attribute(name).Read<string[]>()[0].TrimEnd('\0');

    private long Whole(string name) => Attribute(name) is { Type.Size: 4 } small ? small.Read<int[]>()[0] : Attribute(name).Read<long[]>()[0];

    private double Unit(string name, params (string Name, double Size)[] units) => Array.Find(units, unit => unit.Name == Text(name)) is { Name: not null } known
        ? known.Size
        : throw new FormatException($"Its {name} is {Text(name)}, which is not one of {string.Join(", ", units.Select(unit => unit.Name))}.");
}
