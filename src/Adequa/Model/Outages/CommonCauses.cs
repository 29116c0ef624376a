namespace Adequa;

/// <summary>Checks events, and turns trees of them and their beta factors into plain members and rates.</summary>
internal static class CommonCauses
{
    public static void Validate(PowerSystem system, HashSet<string> busIds, ProblemList problems)
    {
        var names = new MemberNames(system);
        int errorsBefore = problems.ErrorCount;
        foreach (var cause in system.Events)
        {
            var check = new FieldCheck(problems, cause.Origin, cause.Label);
            check.Require("members", null, cause.Members.Count + cause.Loads.Count > 0, "are missing", "List the equipment or the loads that it takes out.");
            check.Require("forced_outage_rate", null, cause.Outages is not null, "is missing", "Give its outage data.");
            check.Require("beta", cause.Beta, cause.Beta is null or (>= 0 and <= 1), "is not a share from 0 to 1", "Give a fraction, such as 0.1.");
            check.Require("beta", cause.Beta, cause.Beta is null || cause.Outages is { MttrH: > 0, ForcedOutageRate: null, FailureRatePerYr: null, MttfH: null }, "goes with mttr_h alone", "Give beta or a failure rate.");
            foreach (string id in cause.Members)
            {
                names.Find(id, new Site(cause.Origin, "members", id), problems);
            }

            foreach (string bus in cause.Loads)
            {
                check.Require("loads", bus, busIds.Contains(bus), "name a bus that is not known", $"Use one of {ProblemList.Some(busIds)}.");
            }
        }

        foreach (var cause in system.Events.Where(cause => problems.ErrorCount == errorsBefore && names.Under(cause).Contains(cause)))
        {
            problems.Error(new Site(cause.Origin, "members"), $"The members of {cause.Label} lead back to it.", "Let a control unit list its channels, and a channel what lies beyond it.");
        }

        if (problems.ErrorCount == 0)
        {
            Lower(system, problems);
        }
    }

    /// <summary>The same system with no event among an event's members, and no beta factor.</summary>
    public static PowerSystem Lower(PowerSystem system, ProblemList problems)
    {
        var names = new MemberNames(system);
        var rates = new Dictionary<Equipment, double>(ReferenceEqualityComparer.Instance);
        foreach (var cause in system.Events.Where(cause => cause is { Beta: not null, InService: true }))
        {
            Equipment[] members = [.. names.Under(cause).Where(member => member is not OutageEvent)];
            double perYr = rates[cause] = cause.Beta * ObservedPerYr(members.FirstOrDefault()) ?? 0;
            foreach (var member in members)
            {
                rates[member] = rates.GetValueOrDefault(member, ObservedPerYr(member) ?? -1) - perYr;
                new FieldCheck(problems, cause.Origin, cause.Label).Require(
                    "beta", cause.Beta, rates[member] >= -1e-12, $"takes more than the observed failure rate of {member.Label}", "Give that equipment failure_rate_per_yr and mttr_h, and betas that sum to one at most.");
            }
        }

        return system.Events.Count == 0 ? system : system.Map(equipment =>
        {
            var changed = rates.TryGetValue(equipment, out double perYr)
                ? equipment with { Outages = new OutageData { FailureRatePerYr = Math.Max(0, perYr), MttrH = equipment.Outages?.MttrH, Origin = equipment.Outages?.Origin } }
                : equipment;
            return changed is not OutageEvent cause ? changed : cause with
            {
                Beta = null,
                Members = [.. names.Under(cause).Where(member => member is not OutageEvent).Select(member => member.QualifiedId)],
                Loads = [.. names.Under(cause).OfType<OutageEvent>().Prepend(cause).SelectMany(one => one.Loads).Distinct()],
            };
        });
    }

    // A module's rate, or a turbine's, is not that of the whole.
    private static double? ObservedPerYr(Equipment? equipment) =>
        equipment is { Outages: { MttrH: not null, ForcedOutageRate: null } data } and not (Compensator { Modules: not null } or WindFarm) ? OutageChain.FailuresPerH(data) * Conventions.HoursPerYear : null;

    /// <summary>An id means an event only if nothing else has it.</summary>
    private sealed class MemberNames(PowerSystem system)
    {
        private readonly EquipmentNames _plain = new(system with { Events = [] });
        private readonly EquipmentNames _all = new(system);

        public Equipment? Find(string id, Site site, ProblemList problems) => (_plain.Has(id) ? _plain : _all).Find(id, site, problems);

        /// <summary>Its members, then theirs, each once.</summary>
        public List<Equipment> Under(OutageEvent cause)
        {
            var found = new List<Equipment>();
            var seen = new HashSet<Equipment>(ReferenceEqualityComparer.Instance);
            for (int next = -1; next < found.Count; next++)
            {
                var members = (next < 0 ? cause : found[next] as OutageEvent)?.Members ?? [];
                found.AddRange(members.Select(id => Find(id, default, new ProblemList())).OfType<Equipment>().Where(seen.Add));
            }

            return found;
        }
    }
}
