namespace Adequa;

/// <summary>Adds the firm capacity that the settings ask for.</summary>
internal static class Additions
{
    public static PowerSystem WithFirmCapacity(PowerSystem system, StudySettings settings, ProblemList problems)
    {
        if (settings.AddedAt is { } id && system.Buses.All(bus => bus.Id != id))
        {
            problems.Error(new Site(null, Value: id), $"The setting added-at names no known bus.", $"Use one of {ProblemList.Some(system.Buses.Select(bus => bus.Id))}.");
            problems.ThrowIfErrors();
        }

        if (settings.FirmMw == 0)
        {
            return system;
        }

        double[] shares = settings.AddedAt is null ? new Demand(system.Buses, system.Load, new DemandView()).BusPeakMw : [.. system.Buses.Select(bus => bus.Id == settings.AddedAt ? 1.0 : 0)];
        return system.Adding([.. system.Buses.Zip(shares).Where(bus => bus.Second > 0).Select(bus => new Generator
        {
            Id = $"firm:{bus.First.Id}", Bus = bus.First.Id, CapacityMw = settings.FirmMw * bus.Second / shares.Sum(), QMinMvar = 0, QMaxMvar = 0, Outages = new() { ForcedOutageRate = 0 },
        })]);
    }
}
