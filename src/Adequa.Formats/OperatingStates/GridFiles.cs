namespace Adequa.Formats;

/// <summary>Reads grid files, and adds to each what a study's tables give beside it.</summary>
internal sealed class GridFiles
{
    private static readonly TableSchema RoleSchema = new() { Texts = ["bus", "id", "role", "market_column", "other_end", "bus_name", "zone"], Required = ["bus", "id", "role"] };

    private readonly Exchange[] _exchanges;
    private readonly Equipment[] _additions;

    public GridFiles(TableSet? tables, InputFile? roles, ReadContext context)
    {
        _exchanges = [.. (roles is null ? null : Table.Read(roles, RoleSchema, context))?.Rows.Where(row => row.Choice<Role>("role") == Role.Exchange).Select(row => new Exchange
        {
            Id = $"{row.RequiredText("bus")}-{row.RequiredText("id")}",
            Bus = row.RequiredText("bus"),
            OtherEnd = row.Text("other_end")?.Replace('/', '-'),
            MarketColumn = row.Text("market_column"),
            Origin = row.Location,
        }) ?? []];
        _additions = tables is null ? [] : SystemTables.ReadAdditions(tables, context);
    }

    private enum Role
    {
        Demand,
        Exchange,
    }

    public static bool IsGrid(InputFile file) => file.Extension is ".m" or ".raw";

    public PowerSystem Read(InputFile file, ReadContext context)
    {
        if (!(IsGrid(file) || file.Extension == ".pras") || (file.Extension != ".raw" && _exchanges.Length > 0))
        {
            context.Problems.Error(
                new Site(file.Location), $"{(_exchanges.Length > 0 ? "Load roles need the load records of a PSS/E file." : "Files of this kind are not a source.")}",
                "Give a study file (.yaml), a workbook (.xlsx, .xls), a MATPOWER file (.m), a PSS/E file (.raw), a PRAS file (.pras), or the folder that holds the tables.");
            return new PowerSystem();
        }

        return WithAdditions(file.Extension switch { ".m" => MatpowerReader.Read(file, context), ".pras" => PrasReader.Read(file, context), _ => RawReader.Read(file, _exchanges, context) });
    }

    public PowerSystem WithAdditions(PowerSystem system) => system.Buses.Count == 0 ? system : system.Adding(_additions);
}
