using PureHDF;

namespace Adequa.Tests;

/// <summary>Builds a small .pras file. A list of one value stands for every step, and an unreliable thing is up 9 steps in 10.</summary>
internal sealed class PrasSystem(int steps)
{
    private readonly Dictionary<string, List<(string[] Core, Dictionary<string, double[]> Columns)>> _groups = [];

    public Dictionary<string, object> Attributes { get; } = new()
    {
        ["pras_dataversion"] = "v0.8.0",
        ["start_timestamp"] = "2020-01-01T00:00:00+00:00",
        ["timestep_count"] = (long)steps,
        ["timestep_length"] = 1L,
        ["timestep_unit"] = "h",
        ["power_unit"] = "MW",
        ["energy_unit"] = "MWh",
    };

    public PrasSystem Region(string name, params double[] load) => Add("regions", [name], null, ("load", load));

    public PrasSystem Unit(string region, params double[] capacity) => Add("generators", ["", "", region], true, ("capacity", capacity));

    public PrasSystem FirmUnit(string region, params double[] capacity) => Add("generators", ["", "", region], false, ("capacity", capacity));

    public PrasSystem Link(string from, string to, double lineMw, double interfaceMw, bool fails) =>
        Add("interfaces", [from, to], null, ("forwardcapacity", [interfaceMw]), ("backwardcapacity", [interfaceMw]))
            .Add("lines", ["", "", from, to], fails, ("forwardcapacity", [lineMw]), ("backwardcapacity", [lineMw]));

    public PrasSystem Storage(string region, double mw, double mwh, bool fails = true) => Add("storages", ["", "", region], fails, StoreColumns(mw, mwh));

    public PrasSystem Hydro(string region, double mw, double mwh, double injectionMw, params double[] inflow) =>
        Add("generatorstorages", ["", "", region], false, [.. StoreColumns(mw, mwh), ("inflow", inflow), ("gridinjectioncapacity", [injectionMw]), ("gridwithdrawalcapacity", [0])]);

    public PrasSystem Response(string region, double mw, double mwh, double period) => Add(
        "demandresponses", ["", "", region], true, ("borrowcapacity", [mw]), ("paybackcapacity", [mw]), ("energycapacity", [mwh]), ("borrowefficiency", [1]), ("paybackefficiency", [1]),
        ("borrowedenergyinterest", [0]), ("allowablepaybackperiod", [period]));

    public PrasSystem With(string attribute, object value)
    {
        Attributes[attribute] = value;
        return this;
    }

    public string Save(string path)
    {
        var file = new H5File { Attributes = Attributes };
        foreach (var (name, rows) in _groups)
        {
            var group = new H5Group { ["_core"] = CoreOf(name, [.. rows.Select(row => row.Core)]) };
            foreach (string column in rows[0].Columns.Keys)
            {
                double[] cells = [.. Enumerable.Range(0, steps).SelectMany(step => rows.Select(row => row.Columns[column][step % row.Columns[column].Length]))];
                bool isWhole = column is "load" or "inflow" or "allowablepaybackperiod" || column.EndsWith("capacity", StringComparison.Ordinal);
                group[column] = new H5Dataset(isWhole ? cells.Select(cell => (uint)cell).ToArray() : cells, fileDims: [(ulong)steps, (ulong)rows.Count]);
            }

            file[name] = group;
        }

        file.Write(path, new H5WriteOptions(DefaultStringLength: 128, PropertyNameMapper: property => System.Text.Json.JsonNamingPolicy.SnakeCaseLower.ConvertName(property.Name)));
        return path;
    }

    private static (string, double[])[] StoreColumns(double mw, double mwh) =>
        [("chargecapacity", [mw]), ("dischargecapacity", [mw]), ("energycapacity", [mwh]), ("chargeefficiency", [1]), ("dischargeefficiency", [1]), ("carryoverefficiency", [1])];

    private static object CoreOf(string group, string[][] rows) => group switch
    {
        "regions" => rows.Select(row => new RegionRow(row[0])).ToArray(),
        "interfaces" => rows.Select(row => new InterfaceRow(row[0], row[1])).ToArray(),
        "lines" => rows.Select((row, index) => new LineRow($"line{index}", "AC", row[2], row[3])).ToArray(),
        _ => rows.Select((row, index) => new AssetRow($"{group}{index}", "any", row[2])).ToArray(),
    };

    private PrasSystem Add(string group, string[] core, bool? fails, params (string Name, double[] Values)[] columns)
    {
        (string, double[])[] outages = fails is null ? [] : [("failureprobability", [fails.Value ? 0.1 : 0]), ("repairprobability", [fails.Value ? 0.9 : 1])];
        _groups.TryAdd(group, []);
        _groups[group].Add((core, columns.Concat(outages).ToDictionary()));
        return this;
    }

    private sealed record RegionRow(string Name);

    private sealed record InterfaceRow(string RegionFrom, string RegionTo);

    private sealed record LineRow(string Name, string Category, string RegionFrom, string RegionTo);

    private sealed record AssetRow(string Name, string Category, string Region);
}
