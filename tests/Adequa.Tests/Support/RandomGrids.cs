namespace Adequa.Tests;

/// <summary>Small grids with everything that makes curtailment hard.</summary>
internal static class RandomGrids
{
    public static T Pick<T>(this Random random, params T[] choices) => choices[random.Next(choices.Length)];

    /// <summary>Half have round numbers, which make ties and degenerate vertices. Many are in pieces from the start.</summary>
    public static Study Study(Random random, int mostBuses = 9)
    {
        bool isRound = random.Next(2) == 0;
        bool isExotic = random.Next(3) == 0;
        int count = random.Next(2, mostBuses + 1);
        Bus[] buses = [.. Enumerable.Range(0, count).Select(bus => new Bus
        {
            Id = $"B{bus}",
            LoadMw = bus > 0 && random.Next(4) == 0 ? isExotic && random.Next(2) == 0 ? -Size(20) : 0 : Size(50),
            CostPerMwh = isRound ? random.Pick(1000, 1000, 2000, 5000) : Size(5000),
            Area = random.Pick("north", "south"),
        })];
        var pairs = Enumerable.Range(1, count - 1).Where(bus => bus == 1 || random.Next(12) > 0).Select(bus => (bus, random.Next(bus)))
            .Concat(Enumerable.Range(0, random.Next(count + 2)).Select(_ => Pair()));
        var system = new PowerSystem
        {
            Buses = buses,
            Generators = [.. Enumerable.Range(0, random.Next(1, count + 3)).Select(unit => Given.Unit($"G{unit}", random.Pick(buses).Id, Size(120), Outages()))],
            Branches = [.. pairs.Select((pair, index) => Given.Line($"L{index}", $"B{pair.Item1}", $"B{pair.Item2}", Size(50) / 100, random.Next(6) == 0 ? null : Size(60)) with
            {
                Tap = isExotic && random.Next(4) == 0 ? 1.05 : null,
                ShiftDeg = isExotic && random.Next(5) == 0 ? random.Next(-6, 7) : 0,
                EmergencyRatingMva = random.Next(3) == 0 ? Size(90) : null,
                Outages = Outages(),
            }).Select(branch => isExotic && random.Next(8) == 0 ? branch with { XPu = -0.01 - (0.02 * random.NextDouble()) } : branch)],
            DcLines = [.. Enumerable.Range(0, isExotic ? random.Next(3) : 0).Select(_ => Pair()).Select((pair, index) =>
                new DcLine { Id = $"D{index}", FromBus = $"B{pair.Item1}", ToBus = $"B{pair.Item2}", ForwardMw = Size(40), BackwardMw = random.Pick(0, Size(40)), Outages = Outages() })],
        };
        return system.With(new StudySettings
        {
            Network = random.Pick(NetworkModel.Dc, NetworkModel.Dc, NetworkModel.Dc, NetworkModel.Dc, NetworkModel.Transport, NetworkModel.None),
            Shed = random.Pick(ShedRule.Cost, ShedRule.Least),
            Islands = random.Pick(IslandRule.Balance, IslandRule.Balance, IslandRule.Lost),
            Ratings = random.Pick(RatingSet.Normal, RatingSet.Emergency),
            SlackBus = "B0",
        });

        double Size(double largest) => isRound ? 10 * random.Next(1, (int)(largest / 10) + 1) : largest * (0.1 + (0.9 * random.NextDouble()));

        OutageData Outages() => Given.Fails(random.Next(20, 200), random.Next(2, 20));

        (int, int) Pair()
        {
            int from = random.Next(count);
            return (from, (from + random.Next(1, count)) % count);
        }
    }

    public static string[] Outages(Random random, PowerSystem system, double share = 0.15) =>
        [.. system.Equipment.Where(_ => random.NextDouble() < share).Select(equipment => equipment.Id)];

    /// <summary>The same system with the rows of every table in another order.</summary>
    public static PowerSystem Shuffled(Random random, PowerSystem system) => system with
    {
        Buses = [.. system.Buses.OrderBy(_ => random.Next())],
        Generators = [.. system.Generators.OrderBy(_ => random.Next())],
        Branches = [.. system.Branches.OrderBy(_ => random.Next())],
        DcLines = [.. system.DcLines.OrderBy(_ => random.Next())],
    };
}
