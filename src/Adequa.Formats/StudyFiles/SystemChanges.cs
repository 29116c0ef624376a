using System.Globalization;

namespace Adequa.Formats;

/// <summary>Adds, removes and alters a system's records, by the columns of their tables.</summary>
/// <param name="folder">Where the files are that a new row names.</param>
/// <param name="context">Gets the problems.</param>
internal sealed class SystemChanges(InputFolder folder, ReadContext context)
{
    private const string Like = "like";

    private readonly WindFarmTable _farms = new(new TableSet(folder, context), context);

    /// <summary>Applies the settings that name equipment.</summary>
    public static PowerSystem Switch(PowerSystem system, OptionValues values, ProblemList problems)
    {
        system = Change(system, values.Find(StudyOptions.Contracted), unit => (Generator)unit with { MayDisconnect = true }, problems, "generator");
        system = Change(system, values.Find(StudyOptions.With), equipment => equipment with { InService = true }, problems);
        return Change(system, values.Find(StudyOptions.Without), equipment => equipment with { InService = false }, problems);
    }

    /// <summary>A row that is <c>like</c> another takes that one's cells and series for those that it lacks.</summary>
    public PowerSystem Add(PowerSystem system, string tableName, Dictionary<string, string> cells, InputLocation? origin)
    {
        string[] names = [.. RecordTables.All.Select(table => table.Name)];
        if (RecordTables.All.FirstOrDefault(table => table.Name == ColumnName.Of(tableName).Name) is not { } table)
        {
            context.Problems.Error(new Site(origin, Value: tableName), $"There is no such table to add to.", Spelling.Suggest(tableName, names, $"Use one of {string.Join(", ", names)}."));
            return system;
        }

        object? model = cells.Remove(Like, out string? id) ? Find(system, $"{table.Kind}:{id}", origin).FirstOrDefault().Record : null;
        return id is not null && model is null ? system : Read(system, table, model, cells, origin) switch
        {
            Bus bus => system with { Buses = [.. system.Buses, bus] },
            Exchange exchange => system with { Exchanges = [.. system.Exchanges, exchange] },
            Equipment equipment => system.Adding(equipment) with
            {
                Series = [.. system.Series, .. system.Series.Where(series => model is Equipment like && (series.Equipment == like.Id || series.Equipment == like.QualifiedId))
                    .Select(series => Rescaled(series, table, model ?? equipment, equipment, origin) with { Equipment = equipment.QualifiedId })],
            },
            _ => system,
        };
    }

    public PowerSystem Alter(PowerSystem system, string name, Dictionary<string, string> cells, InputLocation? origin)
    {
        var found = Find(system, name, origin);
        var changes = found.ToDictionary(one => one.Record, one => (object?)(Read(system, one.Table, one.Record, cells, origin) ?? one.Record), ReferenceEqualityComparer.Instance);
        var names = new EquipmentNames(system);
        return Replace(system, changes) with
        {
            Series = [.. system.Series.Select(series => names.Find(series.Equipment, default, new ProblemList()) is { } owner && changes.TryGetValue(owner, out var changed)
                ? Rescaled(series, found[0].Table, owner, changed ?? owner, origin)
                : series)],
        };
    }

    /// <summary>Equipment is kept, out of service, so that events may still name it.</summary>
    public PowerSystem Remove(PowerSystem system, string name, InputLocation? origin) => Replace(system, Find(system, name, origin)
        .ToDictionary(found => found.Record, found => found.Record is Equipment equipment ? equipment with { InService = false } : (object?)null, ReferenceEqualityComparer.Instance));

    private static PowerSystem Replace(PowerSystem system, Dictionary<object, object?> changes)
    {
        T[] Each<T>(IEnumerable<T> records)
            where T : class => [.. records.Select(record => changes.GetValueOrDefault(record, record)).OfType<T>()];
        return system.Map(equipment => changes.GetValueOrDefault(equipment, equipment) as Equipment) with { Buses = Each(system.Buses), Exchanges = Each(system.Exchanges) };
    }

    private static PowerSystem Change(PowerSystem system, OptionValue? ids, Func<Equipment, Equipment> change, ProblemList problems, string? kind = null)
    {
        if (ids is null)
        {
            return system;
        }

        var names = new EquipmentNames(system);
        var chosen = OptionText.List(ids.Text).Select(id => names.Find(id, ids.Site, problems, kind)).ToHashSet();
        return system.Map(equipment => chosen.Contains(equipment) ? change(equipment) : equipment);
    }

    /// <summary>New outage data must not be overruled by what was there: with a repair time, it replaces the other measures of failure.</summary>
    private static IEnumerable<string> Overruled(Dictionary<string, string> old, Dictionary<string, string> given)
    {
        string[] measures = ["forced_outage_rate", "failure_rate_per_yr", "mttf_h", "beta"];
        return !given.ContainsKey("mttr_h") && !old.ContainsKey("mttr_h") ? given.ContainsKey("failure_rate_per_yr") || given.ContainsKey("mttf_h") ? measures[1..] : []
            : measures.Any(given.ContainsKey) ? measures
            : given.ContainsKey("mttr_h") && measures[1..].Any(old.ContainsKey) ? [measures[0]] : [];
    }

    /// <summary>A series wins over its cell, so it must follow a change of that cell: in proportion, where that has a meaning.</summary>
    private TimeSeries Rescaled(TimeSeries series, RecordTable table, object before, object after, InputLocation? origin)
    {
        double? ValueOf(object record) => series.Column switch
        {
            "failure_rate_per_yr" => OutageChain.From((record as Equipment)?.Outages)?.ExitRatesPerH[0],
            "repair_rate_per_yr" => OutageChain.From((record as Equipment)?.Outages)?.ExitRatesPerH[^1],
            "mttr_h" => 1 / OutageChain.From((record as Equipment)?.Outages)?.ExitRatesPerH[^1],
            _ => table.Columns.Zip(table.CellsOf(record)).FirstOrDefault(cell => cell.First == series.Column).Second as double?,
        };
        double? factor = ValueOf(before) == ValueOf(after) ? 1 : ValueOf(after) / ValueOf(before);
        if (factor is not (>= 0 and < double.PositiveInfinity))
        {
            context.Problems.Error(
                new Site(origin), $"{series.Equipment} has a series of {series.Column}, which cannot follow this change.", "Give it a value other than zero in its table, to which the series is then in proportion.");
        }

        return factor is { } scale and not 1 ? series with { Values = StepValues.Of(series.Values.Select(value => scale * value)) } : series;
    }

    /// <summary>A name is an id, or <c>kind:id</c>. An id that ends in * means all that begin so.</summary>
    private (RecordTable Table, object Record)[] Find(PowerSystem system, string name, InputLocation? origin)
    {
        var all = RecordTables.All.SelectMany(table => table.RecordsOf(system), (table, record) => (Table: table, Record: record, Id: RecordTable.IdOf(record))).ToArray();
        bool Matches(string id) => id == name || (name.EndsWith('*') && id.StartsWith(name[..^1], StringComparison.Ordinal));
        var found = all.Where(one => Matches(one.Id)).ToArray() is [_, ..] byId ? byId : [.. all.Where(one => Matches($"{one.Table.Kind}:{one.Id}"))];
        if (found.Length == 0)
        {
            context.Problems.Error(
                new Site(origin), $"No bus or equipment has the id \"{name}\".", Spelling.Suggest(name.Split(':')[^1], all.Select(one => one.Id), $"The ids are {ProblemList.Some(all.Select(one => one.Id))}."));
        }
        else if (found.DistinctBy(one => one.Table).ToArray() is [_, _, ..] kinds)
        {
            context.Problems.Error(new Site(origin), $"More than one table has the id \"{name}\".", $"Write {string.Join(" or ", kinds.Select(one => $"{one.Table.Kind}:{name}"))}.");
            return [];
        }

        return [.. found.Select(one => (one.Table, one.Record))];
    }

    private object? Read(PowerSystem system, RecordTable table, object? earlier, Dictionary<string, string> changes, InputLocation? origin)
    {
        var given = changes.DistinctBy(cell => ColumnName.Of(cell.Key).Name).ToDictionary(cell => ColumnName.Of(cell.Key).Name, cell => cell.Value);
        if (given.Keys.Except(table.Columns).Except(TableSchema.Remarks).FirstOrDefault() is { } unknown)
        {
            context.Problems.Error(new Site(origin, Value: unknown), $"The {table.Name} table has no such column.", Spelling.Suggest(unknown, table.Columns, $"Its columns are {string.Join(", ", table.Columns)}."));
            return null;
        }

        var cells = (earlier is null ? [] : table.Columns.Zip(table.CellsOf(earlier)))
            .Where(cell => cell.Second is not null).ToDictionary(cell => cell.First, cell => Convert.ToString(cell.Second, CultureInfo.InvariantCulture) ?? "");
        Overruled(cells, given).ToList().ForEach(column => cells.Remove(column));
        given.ToList().ForEach(cell => cells[cell.Key] = cell.Value);
        string? onlyBus = system.Buses is [var only] ? only.Id : null;
        object? read = Table.OneRow(origin ?? new InputLocation { File = "--sweep" }, cells, table.SchemaFor(onlyBus is null), context) is { } row ? table.Read(row, new RowContext(onlyBus, _farms, earlier)) : null;

        // A table of states has no cells here.
        return read is Equipment { Outages: null } equipment && earlier is Equipment { Outages: { States.Count: > 0 } chain } ? equipment with { Outages = chain } : read;
    }
}
