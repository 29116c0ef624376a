using System.Text.RegularExpressions;

namespace Adequa.Formats;

/// <summary>A table with a row for each hour of a market: each zone's consumption and production, and the flows over its borders.</summary>
internal static partial class MarketTable
{
    // A day is solved as a whole, and a few are kept.
    private const int HoursHeld = 100;

    public static OperatingState[] Read(Func<TableSchema, Table?> open, PowerSystem system, ReadContext context)
    {
        var exchanges = system.Exchanges.Where(exchange => exchange.MarketColumn is not null).ToLookup(exchange => ColumnName.Of(exchange.MarketColumn ?? "").Name, exchange => exchange.Id);
        var schema = new TableSchema
        {
            Texts = ["id", "date", "hour"],
            Numbers = ["weight"],
            JudgesOtherColumns = true,
            IsDataColumn = header => ColumnName.Of(header).Name is var name && (Zonal().IsMatch(name) || Border().IsMatch(name) || exchanges.Contains(name)),
        };
        if (open(schema) is not { } table)
        {
            return [];
        }

        foreach (var column in table.OtherColumns.Where(column => !schema.IsDataColumn(column.Header)))
        {
            context.Problems.Error(
                new Site(table.HeaderLocation, column.Header), $"This is not a column of a market table.",
                "Name it consumption_ZONE, production_ZONE, import_ZONE_from_ZONE or an exchange's market_column, or start its name with # to have it skipped.");
        }

        string[] areas = [.. system.Buses.Select(bus => bus.Area).OfType<string>().Distinct()];
        MarketHour[] hours = [.. table.Rows.Select(_ => new MarketHour([], [], [], []))];
        foreach (var column in table.OtherColumns.Where(column => schema.IsDataColumn(column.Header)))
        {
            string? Area(Group zone) => AreaOf(zone.Value, areas, new Site(table.HeaderLocation, column.Header), context.Problems);
            (Func<MarketHour, Dictionary<string, double>> Part, string? Key, int Sign)[] targets =
                exchanges.Contains(column.Name) ? [.. exchanges[column.Name].Select(id => ((Func<MarketHour, Dictionary<string, double>>)(hour => hour.Imports), (string?)id, 1))]
                : Zonal().Match(column.Name) is { Success: true } zonal ? [(hour => zonal.Groups[1].Value == "production" ? hour.Production : hour.Consumption, Area(zonal.Groups[2]), 1)]
                : [(hour => hour.NetExport, Area(Border().Match(column.Name).Groups[1]), -1), (hour => hour.NetExport, Area(Border().Match(column.Name).Groups[2]), 1)];
            foreach (var (hour, mw) in hours.Zip(table.Numbers(column)))
            {
                foreach (var (part, key, sign) in targets)
                {
                    part(hour)[key ?? ""] = part(hour).GetValueOrDefault(key ?? "") + (sign * mw);
                }
            }
        }

        CheckComplete(table, system, hours.FirstOrDefault(), context.Problems);
        int[][] days = [.. table.Rows.Index().GroupBy(row => row.Item.Text("date") ?? (object)row.Index, row => row.Index).Select(day => day.ToArray())];
        var solved = new BoundedCache<PowerSystem[]>(day => MarketDispatch.SolveDay(system, day.Select(row => hours[row])), day => day.Length, HoursHeld);
        var (gate, ids) = (new Lock(), new HashSet<string>());
        return [.. days.SelectMany(day => day.Select((index, position) =>
        {
            var row = new TableRow(table, index);
            string id = row.Text("id") ?? (row.Text("date") is { } date ? $"{date} h{row.Text("hour") ?? $"{position}"}" : $"row {index + 1}");
            if (!ids.Add(id))
            {
                context.Problems.Error(new Site(row.Location, Value: id), $"This hour is repeated.", "Give each row its own hour or id.");
            }

            return new OperatingState
            {
                Id = id,
                Weight = Snapshots.WeightIn(row),
                Day = Snapshots.DayIn(row.Text("date") ?? ""),
                CreateSystem = () =>
                {
                    lock (gate)
                    {
                        return solved.Get(day)[position];
                    }
                },
            };
        }))];
    }

    /// <summary>A zone is the area of its name, or the only one that adds digits to it.</summary>
    public static string? AreaOf(string zone, string[] areas)
    {
        string[] found = [.. areas.Where(area => ColumnName.Of(area).Name == zone)];
        return (found.Length > 0 ? found : [.. areas.Where(area => ColumnName.Of(area).Name.TrimEnd("0123456789".ToCharArray()) == zone)]) is [var only] ? only : null;
    }

    private static string? AreaOf(string zone, string[] areas, Site site, ProblemList problems)
    {
        string? area = AreaOf(zone, areas);
        if (area is null)
        {
            problems.Error(site, $"The zone {zone.ToUpperInvariant()} is not one area of the grid.", $"The areas are {ProblemList.Some(areas)}. A flow that leaves the grid needs an exchange with this market_column.");
        }

        return area;
    }

    /// <summary>What the table leaves out would keep the base case's value in every hour.</summary>
    private static void CheckComplete(Table table, PowerSystem system, MarketHour? hour, ProblemList problems)
    {
        var areaOf = system.Buses.DistinctBy(bus => bus.Id).ToDictionary(bus => bus.Id, bus => bus.Area ?? "");
        string[] missing = hour is null ? ["any row"] :
        [
            .. system.Buses.Where(bus => bus.LoadMw > 0).Select(bus => bus.Area ?? "").Except(hour.Consumption.Keys).Select(area => $"consumption_{area}"),
            .. system.Generators.Where(unit => unit.InService).Select(unit => areaOf.GetValueOrDefault(unit.Bus, "")).Except(hour.Production.Keys).Select(area => $"production_{area}"),
            .. system.Exchanges.Where(exchange => !hour.Imports.ContainsKey(exchange.Id)).Select(exchange => exchange.MarketColumn).OfType<string>(),
        ];
        if (missing.Length > 0)
        {
            problems.Error(new Site(table.HeaderLocation), $"The market table lacks {ProblemList.Some(missing)}.", "Give every area's consumption and production, and every exchange's column.");
        }
    }

    [GeneratedRegex("^(consumption|production)_(.+?)(?:_mw)?$")]
    private static partial Regex Zonal();

    [GeneratedRegex("^import_(.+)_from_(.+?)(?:_mw)?$")]
    private static partial Regex Border();
}
