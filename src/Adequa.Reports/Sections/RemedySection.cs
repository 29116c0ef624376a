namespace Adequa.Reports;

/// <summary>What would lower a run's risk most.</summary>
internal static class RemedySection
{
    private const int MostBars = 10;

    public static Section[] Of(RunResult run)
    {
        var buses = run.Attribution?.BusValues.Where(value => value.Saved.Value > 0).ToArray() ?? [];
        var branches = run.Attribution?.BranchValues.Where(value => value.Saved.Value > 0).ToArray() ?? [];
        bool isAnywhere = buses.Length == run.Buses.Count && buses.All(value => value.Saved.Value > (1 - 1e-9) * buses[0].Saved.Value);
        var ends = run.Study.System.Connections.OfType<Connection>().DistinctBy(line => line.Id).ToDictionary(line => line.Id, line => $"{line.Id} ({line.FromBus}-{line.ToBus})");
        string[] sentences =
        [
            .. buses is [var bus, ..] ? new[] { $"Firm capacity {(isAnywhere ? "anywhere" : $"at bus {bus.Id}")} would at first save {Saved(bus)} for each MW." } : [],
            .. branches is [var branch, ..] ? new[] { $"A higher rating of {ends.GetValueOrDefault(branch.Id, branch.Id)} would at first save {Saved(branch)} for each MW." } : [],
            .. run.Attribution?.Outages.FirstOrDefault(share => share.Outages.Count > 0) is { } outage && buses.Length == 0
                ? new[] { $"Fewer or shorter outages of {outage.Outages[0]} would help most: they account for {Say.Amount(outage.Eens)}." }
                : [],
        ];
        return Section.IfAny(
            "remedies",
            "What would help most?",
            Block.Lead(sentences.Length == 0 ? null : string.Join(' ', sentences) + " To value a whole project, use adequa compare."),
            isAnywhere ? null : Chart.Bars("Capacity, by bus", "The rate for a small addition. A larger one saves less for each MW.", "energy saved", buses.Take(MostBars).Select(value => ($"bus {value.Id}", value.Saved)), Chart.Green),
            Chart.Bars(
                "Rating, by branch", "At the same reactance. Twin lines must be raised together.", "energy saved", branches.Take(MostBars).Select(value => (ends.GetValueOrDefault(value.Id, value.Id), value.Saved)), Chart.Green),
            Chart.Bars("Reactive power, by bus", "What each bus is short of. New compensation helps most there.", "evars", Named(run.CompensationRanking.Take(MostBars), "evars", "bus "), Chart.Orange),
            Chart.Bars("The operator's strategies", "The same outages under each.", "eens", Named(run.CutSets?.Ranking ?? [], "eens", "")));
    }

    private static string Saved(MarginalValue value) => $"{Say.Number(value.Saved.Value)} {value.Saved.Unit.Replace(" per MW", "")}";

    private static IEnumerable<(string, Estimate)> Named(IEnumerable<PlaceIndices> places, string key, string prefix) =>
        places.SelectMany(place => place.Indices[key] is { } estimate ? new[] { (prefix + place.Id, estimate) } : []);
}
