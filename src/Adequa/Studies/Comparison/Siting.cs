namespace Adequa;

/// <summary>What to try at each of several places.</summary>
public sealed record SitingRequest
{
    /// <summary>
    /// A unit, a compensator or storage to try at buses, or a series compensator to try on branches. Its own place is ignored,
    /// and it replaces any equipment of its kind and id. Null tries a second circuit beside each branch.
    /// </summary>
    public Equipment? Device { get; init; }

    /// <summary>The ids of the buses or branches. Empty means all: for a compensator, the buses with no generator.</summary>
    public IReadOnlyList<string> Places { get; init; } = [];
}

/// <summary>Turns a <see cref="SitingRequest"/> into scenarios, and ranks them by the energy that they leave unserved in the first year.</summary>
internal static class Siting
{
    public static ComparisonResult Run(Study study, SitingRequest request, IProgress<RunProgress>? progress, CancellationToken cancellation)
    {
        var device = request.Device is null ? null : request.Device with { InService = true };
        var system = study.System.Map(equipment => equipment.QualifiedId == device?.QualifiedId ? equipment with { InService = false } : equipment);
        var without = system.Map(equipment => equipment.QualifiedId == device?.QualifiedId ? null : equipment);
        var problems = new ProblemList(study.Warnings);
        Scenario[] scenarios = [new() { Name = "base", System = system }, .. PlacesOf(system, request, problems).Select(place => new Scenario { Name = place, System = without.Adding(Placed(system, device, place)) })];
        var result = new ComparisonStudy(study with { Scenarios = scenarios, Warnings = problems.All }).Run(progress, cancellation);
        return result with { Scenarios = [result.Scenarios[0], .. result.Scenarios.Skip(1).OrderBy(scenario => scenario.Years[0].Result.System.Eens?.Value)], IsRanked = true };
    }

    private static string[] PlacesOf(PowerSystem system, SitingRequest request, ProblemList problems)
    {
        string[] known = request.Device is PowerSource ? [.. system.Buses.Select(bus => bus.Id)] : [.. system.Branches.Where(branch => branch.InService).Select(branch => branch.Id)];
        foreach (string place in request.Places.Except(known))
        {
            problems.Error(new Site(null, Value: place), $"This is not a {(request.Device is PowerSource ? "known bus" : "branch in service")}.", $"Use one of {ProblemList.Some(known)}.");
        }

        string[] places = request.Places.Count > 0 ? [.. request.Places.Distinct()] : request.Device switch
        {
            Compensator => [.. known.Except(system.Generators.Where(unit => unit.InService).Select(unit => unit.Bus))],
            SeriesCompensator series => [.. system.Branches
                .Where(branch => branch.InService && (branch.XPu + series.XMinPu) * (branch.XPu + series.XMaxPu) > 0 && !system.SeriesCompensators.Any(other => other.InService && other.Branch == branch.Id))
                .Select(branch => branch.Id)],
            _ => known,
        };
        if (request.Device is not (null or PowerSource or SeriesCompensator) || places.Length == 0)
        {
            problems.Error(default, $"There is no place to try {request.Device?.Label ?? "a second circuit"}.", "Try a unit, a compensator, storage or a second circuit, and name the places.");
        }

        if (request is { Device: SeriesCompensator, Places: [] } && places.Length < known.Length)
        {
            problems.Warn(default, $"It is not tried where it could cancel the branch's reactance, or where there is another: {ProblemList.Some(known.Except(places))}.");
        }

        problems.ThrowIfErrors();
        return places;
    }

    /// <summary>A device has one id at all places, and so one history.</summary>
    private static Equipment Placed(PowerSystem system, Equipment? device, string place) => device switch
    {
        PowerSource source => source with { Bus = place },
        SeriesCompensator series => series with { Branch = place },
        _ => system.Branches.First(branch => branch.Id == place) with { Id = $"{place}-second" },
    };
}
