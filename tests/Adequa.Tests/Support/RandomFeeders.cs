namespace Adequa.Tests;

/// <summary>Radial networks with every kind of device, and their failure modes by a plain search that shares no code with the product.</summary>
internal static class RandomFeeders
{
    public static PowerSystem System(Random random)
    {
        var (count, sources) = (random.Next(4, 25), random.Next(1, 3));
        SwitchKind? Device() => random.Pick<SwitchKind?>(null, null, null, SwitchKind.Disconnect, SwitchKind.Disconnect, SwitchKind.Disconnect, SwitchKind.Fuse, SwitchKind.Breaker, SwitchKind.Recloser);
        OutageData Faults(double share) => new() { FailureRatePerYr = share * random.NextDouble(), MttrH = random.Pick(0.7, 4, 30), MomentaryRatePerYr = random.Pick(0, share) };
        Branch Between(string id, int one, int other) => random.Next(2) == 0 ? new() { Id = id, FromBus = $"B{one}", ToBus = $"B{other}" } : new() { Id = id, FromBus = $"B{other}", ToBus = $"B{one}" };
        return new PowerSystem
        {
            Buses = [.. Enumerable.Range(0, count).Select(bus => new Bus
            {
                Id = $"B{bus}", IsSlack = bus < sources, LoadMw = bus < sources ? 0 : 0.1 + random.NextDouble(), Customers = bus < sources ? 0 : random.Next(1, 50), Outages = random.Next(4) == 0 ? Faults(0.1) : null,
                Damage = [new() { DurationH = 1, CostPerMw = random.Pick(10, 20) }, new() { DurationH = 5, CostPerMw = 200 }],
            })],
            Branches =
            [
                .. Enumerable.Range(sources, count - sources).Select(bus =>
                    Between($"L{bus}", bus, random.Next(Math.Max(0, bus - 4), bus)) with { FromDevice = Device(), ToDevice = Device(), SwitchingH = random.Pick<double?>(null, 0.05, 0.5), Outages = Faults(0.5) }),
                .. Enumerable.Range(0, random.Next(5)).Select(tie => (tie, From: random.Next(count))).Select(tie =>
                    Between($"T{tie.tie}", tie.From, (tie.From + random.Next(1, count)) % count) with { NormallyOpen = true, SwitchingH = random.Pick<double?>(null, 0.05, 0.5) }),
            ],
        };
    }

    /// <summary>Every interruption that one fault causes. A tie or a disconnect with no time of its own takes an hour, and a recloser a minute.</summary>
    public static IEnumerable<(string Bus, double PerYr, double LengthH)> Interruptions(PowerSystem system)
    {
        string[] sources = [.. system.Buses.Where(bus => bus.IsSlack).Select(bus => bus.Id)];
        var joints = system.Branches.Where(branch => !branch.NormallyOpen).SelectMany(branch => new[] { (branch, Bus: branch.FromBus, Device: branch.FromDevice), (branch, Bus: branch.ToBus, Device: branch.ToDevice) })
            .Select(end => (One: end.branch.Id, Other: end.Bus, Device: sources.Contains(end.Bus) && end.Device is null or SwitchKind.Disconnect ? SwitchKind.Breaker : end.Device, TimeH: end.branch.SwitchingH ?? 1)).ToArray();
        var faults = system.Buses.Select(bus => (bus.Id, bus.Outages)).Concat(system.Branches.Select(branch => (branch.Id, branch.Outages))).Where(fault => fault.Outages is not null);
        foreach (var (place, data) in faults)
        {
            foreach (var bus in system.Buses)
            {
                double[] times = [0, 0.05, 0.5, 1];
                double restoredH = times.Where(timeH => Supplied(place, timeH).Contains(bus.Id)).Append(data.MttrH.Value).Min();
                if (restoredH > 0)
                {
                    yield return (bus.Id, data.FailureRatePerYr.Value, restoredH);
                }
            }

            // The devices on the way to the source are those whose opening cuts the fault off, and the nearest cuts off least.
            var above = joints.Where(joint => joint.Device > SwitchKind.Disconnect)
                .Select(joint => (joint, Supplied: Reach(sources, joints.Except([joint]).Select(other => (other.One, other.Other)))))
                .Where(cut => !cut.Supplied.Contains(place)).OrderByDescending(cut => cut.Supplied.Count).ToArray();
            var trip = above.Where(cut => cut.joint.Device != SwitchKind.Fuse).Take(1).Where(cut => cut.joint.Device == SwitchKind.Recloser).Concat(above).FirstOrDefault();
            var dark = trip.Supplied is null ? Reach([place], joints.Select(joint => (joint.One, joint.Other))) : [.. system.Buses.Select(bus => bus.Id).Except(trip.Supplied)];
            foreach (var bus in system.Buses.Where(bus => dark.Contains(bus.Id)))
            {
                yield return (bus.Id, data.MomentaryRatePerYr ?? 0, trip.Supplied is null || trip.joint.Device == SwitchKind.Recloser ? 1 / 60.0 : trip.joint.TimeH);
            }
        }

        HashSet<string> Supplied(string place, double timeH)
        {
            var zone = Reach([place], joints.Where(joint => joint.Device is null || (joint.Device == SwitchKind.Disconnect && joint.TimeH > timeH)).Select(joint => (joint.One, joint.Other)));
            var ties = system.Branches.Where(branch => branch.NormallyOpen && (branch.SwitchingH ?? 1) <= timeH).Select(tie => (tie.FromBus, tie.ToBus));
            return Reach(sources.Except(zone), joints.Select(joint => (joint.One, joint.Other)).Concat(ties).Where(edge => !zone.Contains(edge.Item1) && !zone.Contains(edge.Item2)));
        }
    }

    private static HashSet<string> Reach(IEnumerable<string> starts, IEnumerable<(string, string)> edges)
    {
        var next = edges.SelectMany(edge => new[] { edge, (edge.Item2, edge.Item1) }).ToLookup(edge => edge.Item1, edge => edge.Item2);
        var reached = starts.ToHashSet();
        for (var open = new Stack<string>(reached); open.TryPop(out string node);)
        {
            next[node].Where(reached.Add).ToList().ForEach(open.Push);
        }

        return reached;
    }
}
