namespace Adequa;

/// <summary>Makes the independent causes of outages in a grid.</summary>
internal sealed class ComponentBuilder(Grid grid, GridView view)
{
    public Component[] All(PowerSystem system)
    {
        var sustained = grid.Elements.Concat(grid.Events).SelectMany(ComponentsOf).Select(component => WithLeastRepair(component, view.LeastRepairH));
        var momentary = grid.Connections.Concat<Equipment>(grid.Events).Where(equipment => view.IsRadial && equipment.Outages?.MomentaryRatePerYr > 0).Select(MomentaryFaults);
        return [.. sustained.Concat(momentary).Where(component => component.Elements.Length > 0 && (view.CanFail(component.Owner) || component.IsWeather)), .. Planned(system)];
    }

    private IEnumerable<Component> Planned(PowerSystem system)
    {
        var names = new EquipmentNames(system);
        return system.Maintenance.GroupBy(outage => (Equipment: names.Find(outage.Equipment, default, new ProblemList()), outage.AvailablePu))
            .SelectMany(same => same.Key.Equipment is { } equipment && grid.ElementsOf(equipment) is [_, ..] elements
                ? new[] { new Component(equipment, "", new OutageChain([1, same.Key.AvailablePu], [1, 0], []), elements) { Timetable = new Timetable(same) } }
                : []);
    }

    private static Component WithLeastRepair(Component component, double leastH)
    {
        if (leastH == 0 || component is not { Owner: Connection or OutageEvent, Chain: { HasRates: true, AvailableShares: [1, 0], ExitRatesPerH: [var failures, var repairs] } }
            || (component.Owner is OutageEvent { Loads: [], Members: var members } && !members.Any(id => id.StartsWith("branch:", StringComparison.Ordinal))))
        {
            return component;
        }

        double holdH = Math.Min(leastH, 0.999 / (component.Rates?.RepairsPerH.Max ?? repairs));
        return component with
        {
            HoldH = holdH,
            Chain = OutageChain.From(new OutageData { MttfH = 1 / failures, MttrH = (1 / repairs) - holdH }) ?? component.Chain,
            Rates = component.Rates is var (failuresPerH, repairsPerH) ? (failuresPerH, Parameter.Combine(repairsPerH, holdH, (rate, hours) => rate / (1 - (rate * hours)))) : null,
        };
    }

    // The chain gives the moments alone. How long each lasts is up to the protection.
    private Component MomentaryFaults(Equipment equipment) => new(
        equipment, $"{equipment.QualifiedId}:momentary", OutageChain.From(new OutageData { FailureRatePerYr = equipment.Outages?.MomentaryRatePerYr, MttrH = 1e-7 }) ?? OutageChain.Perfect, grid.ElementsOf(equipment))
    {
        IsMomentary = true,
    };

    private IEnumerable<Component> ComponentsOf(Equipment equipment)
    {
        if (grid.Series.RatesOf(equipment) is var (failuresPerH, repairsPerH))
        {
            if (OutageChain.From(new OutageData { FailureRatePerYr = Conventions.HoursPerYear * failuresPerH.Mean, MttrH = 1 / Math.Max(repairsPerH.Mean, 1e-9) }) is { } mean)
            {
                yield return new Component(equipment, equipment.QualifiedId, mean, grid.ElementsOf(equipment)) { Rates = (failuresPerH, repairsPerH) };
            }

            yield break;
        }

        var farm = equipment is WindFarm ? grid.Farms.First(farm => ReferenceEquals(farm.Model.Farm, equipment)).Model : null;
        foreach (var (index, chain) in (farm is null ? DeviceChains.Of(equipment, view.FollowsTime) : farm.Turbines is { } turbines ? [turbines] : []).Index())
        {
            yield return new Component(equipment, index == 0 ? equipment.QualifiedId : $"{equipment.QualifiedId}:{index}", chain, grid.ElementsOf(equipment));
        }

        if (farm?.WindChain is { } wind)
        {
            yield return new Component(equipment, $"{equipment.QualifiedId}:wind", wind, grid.ElementsOf(equipment)) { IsWeather = true };
        }
    }
}
