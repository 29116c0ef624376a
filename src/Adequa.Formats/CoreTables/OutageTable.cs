namespace Adequa.Formats;

/// <summary>
/// Gives outage data to equipment from a table of its own. A row with an id is for that equipment; any other row
/// is a rule, and the first rule that matches applies. Both replace data that the equipment had,
/// but a rule leaves a table of states alone.
/// </summary>
internal static class OutageTable
{
    private const string PerKm = "failure_rate_per_km_yr";

    private static readonly string[] Kinds = ["generator", "wind_farm", "storage", "deferrable_load", "compensator", "line", "transformer", "branch", "dc_line"];

    private static readonly TableSchema Schema = new()
    {
        Texts = ["id", "kind", "fuel"],
        Numbers = ["min_kv", "max_kv", "min_mw", "max_mw", PerKm, "r_ohm_per_km", "x_ohm_per_km", .. OutageColumns.OfFaults],
    };

    public static PowerSystem Apply(PowerSystem system, InputFile file, ReadContext context)
    {
        if (Table.Read(file, Schema, context) is not { } table)
        {
            return system;
        }

        var traits = EquipmentTraits.Of(system);
        var traitsOf = traits.ToDictionary<EquipmentTraits, Equipment>(own => own.Equipment, ReferenceEqualityComparer.Instance);
        var names = new EquipmentNames(system);
        var byId = new Dictionary<Equipment, OutageData>(ReferenceEqualityComparer.Instance);
        var byRule = new Dictionary<Equipment, OutageData>(ReferenceEqualityComparer.Instance);
        foreach (var row in table.Rows.OrderBy(row => row.Text("id") is null))
        {
            var data = OutageColumns.Read(row);
            string? kind = ReadKind(row);
            if (row.Text("id") is { } id)
            {
                string? owner = kind is "line" or "transformer" ? "branch" : kind;
                if (names.Find(id, new Site(row.Location, "id", id), context.Problems, owner) is { } equipment && data is not null && !byId.TryAdd(equipment, ForLength(data, row, traitsOf.GetValueOrDefault(equipment), system.BaseMva)))
                {
                    row.Refuse("id", $"The id is repeated (first at {byId[equipment].Origin}).", "Keep one row for each.");
                }
            }
            else if (data is null || kind is null)
            {
                row.Refuse(kind is null ? "kind" : "forced_outage_rate", $"A row with no id is a rule, and needs a kind and outage data.", $"Give an id, or a kind: {string.Join(", ", Kinds)}.");
            }
            else
            {
                int matchedBefore = byRule.Count;
                traits.Where(ReadRule(row, kind)).Where(match => match.Equipment.Outages?.States.Count is null or 0).ToList().ForEach(match => byRule.TryAdd(match.Equipment, byId.ContainsKey(match.Equipment) || byRule.ContainsKey(match.Equipment) ? data : ForLength(data, row, match, system.BaseMva)));
                if (byRule.Count == matchedBefore)
                {
                    context.Problems.Warn(new Site(row.Location), $"This rule applies to nothing.", "Check its kind, fuel and ranges, and whether an earlier rule covers it.");
                }
            }
        }

        return system.Map(equipment => (byId.GetValueOrDefault(equipment) ?? byRule.GetValueOrDefault(equipment)) is { } data ? equipment with { Outages = data } : equipment);
    }

    /// <summary>A row for each piece of equipment, with what it has of outage data, and with remarks to know it by.</summary>
    public static OutputTable Template(PowerSystem system) => new(
        "outages",
        ["id", "kind", "#buses", "#kv", "#mw", "fuel", .. OutageColumns.Names, "min_kv", "max_kv", "min_mw", "max_mw"],
        EquipmentTraits.Of(system).Where(traits => traits.Equipment.InService).Select(traits => (object?[])
            [traits.Equipment.Id, traits.Kind, traits.Buses, traits.Kv, traits.SizeMw, traits.Fuel, .. OutageColumns.Cells(traits.Equipment.Outages), null, null, null, null]));

    /// <summary>A line with no length is as long as its resistance makes it, or if it has none, its reactance.</summary>
    private static OutageData ForLength(OutageData data, TableRow row, EquipmentTraits? traits, double baseMva)
    {
        if (row.Number(PerKm) is not { } perKm)
        {
            return data;
        }

        double? baseOhm = traits?.Kv * traits?.Kv / baseMva;
        double? km = traits?.Equipment is not Branch branch ? null
            : branch.LengthKm ?? (branch.RPu > 0 ? branch.RPu * baseOhm / (row.Number("r_ohm_per_km") ?? 0.02) : Math.Abs(branch.XPu ?? double.NaN) * baseOhm / (row.Number("x_ohm_per_km") ?? 0.32));
        if (km is not (> 0 and < double.PositiveInfinity) || (data.FailureRatePerYr ?? data.MttfH ?? data.ForcedOutageRate) is not null)
        {
            row.Refuse(PerKm, $"A rate per kilometre goes with mttr_h alone, and needs a length for {traits?.Equipment.Label}.", "Give it to lines that have length_km, or an impedance and base_kv.");
        }

        return data with { FailureRatePerYr = perKm * (km is > 0 and < double.PositiveInfinity ? km : 1) };
    }

    private static string? ReadKind(TableRow row)
    {
        string? kind = row.Text("kind") is { } text ? ColumnName.Of(text).Name : null;
        if (kind is not null && !Kinds.Contains(kind))
        {
            row.Refuse("kind", $"This is not a kind of equipment.", Spelling.Suggest(kind, Kinds, $"Use one of {string.Join(", ", Kinds)}."));
            return null;
        }

        return kind;
    }

    private static Func<EquipmentTraits, bool> ReadRule(TableRow row, string kind)
    {
        string? fuel = row.Text("fuel");
        var (minKv, maxKv, minMw, maxMw) = (row.Number("min_kv"), row.Number("max_kv"), row.Number("min_mw"), row.Number("max_mw"));
        return traits => (traits.Kind == kind || traits.Equipment.Kind == kind)
            && (fuel is null || fuel.Equals(traits.Fuel, StringComparison.OrdinalIgnoreCase))
            && Within(traits.Kv, minKv, maxKv)
            && Within(traits.SizeMw, minMw, maxMw);
    }

    private static bool Within(double? value, double? least, double? most) => (least is null || value >= least) && (most is null || value <= most);
}
