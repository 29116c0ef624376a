namespace Adequa.Formats;

/// <summary>Reads a system from its tables, all but the load profile.</summary>
internal static class SystemTables
{
    /// <summary>The one bus of a study that has no table of buses.</summary>
    public const string ImpliedBus = "system";

    public static PowerSystem Read(TableSet tables, ReadContext context)
    {
        var problems = context.Problems;
        bool hasBuses = tables.Find("buses") is not null;
        if (!tables.Has("generators") && !tables.Has("wind_farms") && !(hasBuses && tables.Has("branches")))
        {
            problems.Error(new Site(tables.Location), $"There is no {tables.Folder.NameFor("generators")}.", "A study needs at least the tables generators and load; `adequa new rbts` writes a set to start from.");
        }

        if (!hasBuses && (tables.Has("branches") || tables.Has("dc_lines")))
        {
            problems.Error(new Site(tables.Location), $"There are branches but no {tables.Folder.NameFor("buses")}.", "Add it, with an id and a load_mw for each bus.");
        }

        var farms = new WindFarmTable(tables, context);
        Bus[] buses = hasBuses ? [.. Rows(RecordTables.Buses, null).Cast<Bus>()] : tables.Has("branches") ? [] : [new Bus { Id = ImpliedBus }];
        object[] rows = [.. RecordTables.All.Skip(1).SelectMany(table => Rows(table, buses.Length > 1 ? null : buses.FirstOrDefault()?.Id ?? ""))];
        var system = new PowerSystem { Buses = buses, Exchanges = [.. rows.OfType<Exchange>()] }.Adding([.. rows.OfType<Equipment>()]);

        // With no table of buses, any bus that a unit names is the one bus.
        return ChainTables.Apply(hasBuses ? system : system.Map(equipment => equipment is PowerSource source ? source with { Bus = ImpliedBus } : equipment), tables, problems);

        object[] Rows(RecordTable table, string? onlyBus) => tables.Read(table.Name, table.SchemaFor(hasSeveralBuses: onlyBus is null), row => table.Read(row, new RowContext(onlyBus, farms)));
    }

    /// <summary>The devices and events that a study's tables add to a grid file.</summary>
    public static Equipment[] ReadAdditions(TableSet tables, ReadContext context) =>
        [.. RecordTables.All.Where(table => table.AddsToGridFile).SelectMany(table => tables.Read(table.Name, table.SchemaFor(hasSeveralBuses: true), row => (Equipment)table.Read(row, new RowContext(null, new WindFarmTable(tables, context)))))];
}
