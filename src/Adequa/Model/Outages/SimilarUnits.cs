namespace Adequa;

/// <summary>Makes units identical that differ only a little in their rates, so that an enumeration can merge them.</summary>
internal static class SimilarUnits
{
    private const double MostRatio = 1.1;

    /// <summary>Each class takes its highest failure rate and its lowest repair rate, which overstates its outages.</summary>
    public static PowerSystem Equalise(PowerSystem system, ProblemList problems)
    {
        var classes = new List<List<(Generator Unit, double FailuresPerH, double RepairsPerH)>>();
        foreach (var unit in system.Generators.Where(unit => unit.InService))
        {
            if (OutageChain.From(unit.Outages) is { HasRates: true, AvailableShares: [1, 0], ExitRatesPerH: [var failures, var repairs] })
            {
                var own = classes.Find(members => members.TrueForAll(member => member.Unit.WithoutIdentity == unit.WithoutIdentity && AreClose(member.FailuresPerH, failures) && AreClose(member.RepairsPerH, repairs)));
                if (own is null)
                {
                    classes.Add(own = []);
                }

                own.Add((unit, failures, repairs));
            }
        }

        var changed = classes.Where(members => members.DistinctBy(member => (member.FailuresPerH, member.RepairsPerH)).Count() > 1)
            .SelectMany(members => members, (members, member) => (member.Unit, Outages: new OutageData { MttfH = 1 / members.Max(one => one.FailuresPerH), MttrH = 1 / members.Min(one => one.RepairsPerH) }))
            .ToDictionary(unit => unit.Unit.Id, unit => unit.Outages);
        if (changed.Count > 0)
        {
            problems.Warn(default, $"These similar units take the worst rates among them, and the bounds hold for that data: {ProblemList.Some(changed.Keys)}.");
        }

        return system with { Generators = [.. system.Generators.Select(unit => changed.TryGetValue(unit.Id, out var outages) ? unit with { Outages = outages } : unit)] };
    }

    private static bool AreClose(double one, double other) => Math.Max(one, other) < MostRatio * Math.Min(one, other);
}
