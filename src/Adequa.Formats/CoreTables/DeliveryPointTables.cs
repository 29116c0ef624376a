namespace Adequa.Formats;

/// <summary>The tables that give buses what grid files lack: costs, contracts and damage functions.</summary>
internal static class DeliveryPointTables
{
    private static readonly TableSchema PointSchema = new() { Texts = ["id"], Numbers = ["cost_per_mwh", "curtailable_pu", "customers"], Required = ["id"] };
    private static readonly TableSchema DamageSchema = new() { Texts = ["bus"], Numbers = ["duration_h", "cost_per_mwh", "cost_per_mw"], Required = ["duration_h"] };

    /// <summary>Reads them once, for any number of systems.</summary>
    public static Func<PowerSystem, ProblemList, PowerSystem> Read(TableSet? tables)
    {
        var points = tables?.Read("delivery_points", PointSchema, row => (Bus: row.RequiredText("id"), row.Location, Cost: row.Number("cost_per_mwh"), Curtailable: row.Number("curtailable_pu"), Customers: row.Whole("customers"))) ?? [];
        var damage = tables?.Read("damage", DamageSchema, row =>
            (Bus: row.Text("bus") ?? "", row.Location, Point: new DamagePoint { DurationH = row.RequiredNumber("duration_h"), CostPerMwh = row.Number("cost_per_mwh"), CostPerMw = row.Number("cost_per_mw") })) ?? [];

        // A cell that could not be read has had its error.
        var (pointOf, damageOf) = (points.Where(point => point is not ({ Cost: double.NaN } or { Curtailable: double.NaN })).ToLookup(point => point.Bus), damage.Where(row => !double.IsNaN(row.Point.DurationH + (row.Point.CostPerMwh ?? 0) + (row.Point.CostPerMw ?? 0))).ToLookup(row => row.Bus, row => row.Point));
        return (system, problems) =>
        {
            SystemValidator.CheckIds(points.Select(point => (point.Bus, (InputLocation?)point.Location)), "bus", problems);
            var known = system.Buses.Select(bus => bus.Id).ToHashSet();
            foreach (var (bus, location) in points.Select(point => (point.Bus, point.Location)).Concat(damage.Select(row => (row.Bus, row.Location))).Where(row => row.Bus != "" && !known.Contains(row.Bus)))
            {
                problems.Error(new Site(location, Value: bus), $"This is not a known bus.", $"Use one of {ProblemList.Some(known)}.");
            }

            return points.Length + damage.Length == 0 ? system : system with
            {
                Buses = [.. system.Buses.Select(bus => bus with
                {
                    CostPerMwh = pointOf[bus.Id].FirstOrDefault().Cost ?? bus.CostPerMwh,
                    CurtailablePu = pointOf[bus.Id].FirstOrDefault().Curtailable ?? bus.CurtailablePu,
                    Customers = pointOf[bus.Id].FirstOrDefault().Customers ?? bus.Customers,
                    Damage = [.. damageOf[damageOf.Contains(bus.Id) ? bus.Id : ""]],
                })],
            };
        };
    }
}
