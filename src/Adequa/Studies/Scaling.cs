namespace Adequa;

/// <summary>Applies the settings that change the system's data.</summary>
internal static class Scaling
{
    public static PowerSystem Apply(PowerSystem system, StudySettings settings)
    {
        if (settings.CostPerMwh is { } price)
        {
            system = system with { Buses = [.. system.Buses.Select(bus => bus with { CostPerMwh = price, Damage = [] })] };
        }

        if (settings.Spares == true)
        {
            system = system.Map(equipment => equipment.Outages is { ReplacementH: { } hours } data && OutageChain.From(data) is { HasRates: true } chain
                ? equipment with { Outages = data with { ForcedOutageRate = null, FailureRatePerYr = null, MttfH = 1 / chain.ExitRatesPerH[0], MttrH = hours } }
                : equipment);
        }

        double scale = settings.CapacityScale;
        return scale == 1 ? system : system with
        {
            Generators = [.. system.Generators.Select(unit => unit with { CapacityMw = scale * unit.CapacityMw, PMw = scale * unit.PMw, QMinMvar = scale * unit.QMinMvar, QMaxMvar = scale * unit.QMaxMvar })],
        };
    }
}
