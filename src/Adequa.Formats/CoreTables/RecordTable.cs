using System.Reflection;

namespace Adequa.Formats;

/// <summary>What reading a row needs beside the row.</summary>
/// <param name="OnlyBus">The bus of a unit that names none, if there is only one.</param>
/// <param name="Farms">Reads the files that a farm names.</param>
/// <param name="Earlier">What the row replaces, which keeps whatever no column gives.</param>
internal readonly record struct RowContext(string? OnlyBus, WindFarmTable Farms, object? Earlier = null)
{
    public string BusOf(TableRow row) => OnlyBus is null ? row.RequiredText("bus") : row.Text("bus") ?? OnlyBus;
}

/// <summary>A table with a row for each record of one kind.</summary>
/// <param name="Name">The table.</param>
/// <param name="Kind">The word before the colon in <c>branch:7</c>.</param>
/// <param name="Schema">Its columns, each named after a member of the record or of one of its parts.</param>
/// <param name="Read">Reads one row.</param>
internal sealed record RecordTable(string Name, string Kind, TableSchema Schema, Func<TableRow, RowContext, object> Read)
{
    /// <summary>Whether it may stand beside a grid file.</summary>
    public bool AddsToGridFile { get; init; }

    /// <summary>The id, then the other texts, then the numbers.</summary>
    public string[] Columns { get; } = [.. Schema.Known];

    public static string IdOf(object record) => record switch { Bus bus => bus.Id, Exchange exchange => exchange.Id, _ => ((Equipment)record).Id };

    public TableSchema SchemaFor(bool hasSeveralBuses) => hasSeveralBuses && Schema.Texts.Contains("bus") ? Schema with { Required = [.. Schema.Required.Union(["bus"])] } : Schema;

    public IEnumerable<object> RecordsOf(PowerSystem system) =>
        Kind switch { "bus" => system.Buses, "exchange" => system.Exchanges, _ => system.Equipment.Where(equipment => equipment.Kind == Kind) };

    /// <summary>The cells that <see cref="Read"/> turns back into the record, but for the files that it names.</summary>
    public object?[] CellsOf(object record)
    {
        object?[] parts = [record, (record as Equipment)?.Outages ?? (record as Bus)?.Outages, (record as WindFarm)?.Curve, (record as WindFarm)?.Wind, (record as Branch)?.TapControl];
        return [.. Columns.Select(column => parts.Select(part => part is null ? null : Member(part, column)?.GetValue(part)).FirstOrDefault(value => value is string or ValueType or IEnumerable<string>) switch
        {
            Enum choice => OptionText.Name(choice),
            IEnumerable<string> ids => ids.Any() ? string.Concat(ids.Select(id => id + ";")) : null,
            var value => value,
        })];
    }

    private static PropertyInfo? Member(object part, string column) =>
        part.GetType().GetProperty(column == "kind" ? "Type" : column.Replace("_", ""), BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.IgnoreCase);
}
