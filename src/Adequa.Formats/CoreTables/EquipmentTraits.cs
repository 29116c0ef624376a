namespace Adequa.Formats;

/// <summary>What an outage rule can ask of a piece of equipment.</summary>
/// <param name="Equipment">The equipment.</param>
/// <param name="Kind">Its kind, with branches told apart as lines and transformers.</param>
/// <param name="Buses">Where it is, in words.</param>
/// <param name="Kv">The highest nominal voltage among its buses.</param>
/// <param name="SizeMw">A unit's capacity, or a connection's rating.</param>
/// <param name="Fuel">A unit's fuel.</param>
internal sealed record EquipmentTraits(Equipment Equipment, string Kind, string Buses, double? Kv, double? SizeMw, string? Fuel)
{
    public static EquipmentTraits[] Of(PowerSystem system)
    {
        var kvOfBus = system.Buses.DistinctBy(bus => bus.Id).ToDictionary(bus => bus.Id, bus => bus.BaseKv);
        return [.. system.Sources.Select(OfSource), .. system.Connections.Select(OfConnection)];

        EquipmentTraits OfSource(PowerSource source) =>
            new(source, source.Kind, source.Bus, kvOfBus.GetValueOrDefault(source.Bus), source.InstalledMw, (source as Generator)?.Fuel);

        EquipmentTraits OfConnection(Connection connection)
        {
            double?[] kv = [kvOfBus.GetValueOrDefault(connection.FromBus), kvOfBus.GetValueOrDefault(connection.ToBus)];
            var (kind, sizeMw) = connection switch
            {
                Branch branch => (branch.IsTransformer || branch.Tap is not (null or 1) || branch.ShiftDeg != 0 || kv[0] < kv[1] || kv[0] > kv[1] ? "transformer" : "line", branch.RatingMva),
                _ => (connection.Kind, (connection as DcLine)?.ForwardMw),
            };
            return new(connection, kind, $"{connection.FromBus} to {connection.ToBus}", kv.Max(), sizeMw, null);
        }
    }
}
