using Adequa.Formats;

namespace Adequa.Cli;

/// <summary>The summary of a run.</summary>
internal static class RunPrinter
{
    private const int MostPlacesShown = 20;

    private static readonly string[] PlaceKeys = ["eens", "lole", "lolf", "mean_duration"];
    private static readonly string[] CustomerKeys = ["eens", "saifi", "saidi", "caidi", "maifi"];

    public static void Print(string source, RunResult result, TextWriter output)
    {
        output.WriteLine($"{source}: {Words.Settings(result.Settings, "run")}");
        output.WriteLine(Effort(result.Run, result.Enumeration, result.CutSets));
        if (result.System.Eens is null)
        {
            return;
        }

        if (result.CutSets is not null)
        {
            CutSetPrinter.PrintRanking(result, result.CutSets, output);
        }

        TextTable.Print(output, ["<system", "value", "<unit", "<"], result.System.ByKey().Where(index => IndexMeanings.Of(index.Key, result.Settings) is not null && index is not { Key: "eens_intact", Value.Value: 0 }).Select(index =>
            new[] { index.Key, index.Value is { Value: 0, StandardError: not null, Upper: null } ? "none seen" : index.Value.ToStringWithoutUnit(), index.Value.Unit == "1" ? "" : index.Value.Unit, IndexMeanings.Of(index.Key, result.Settings) ?? "" }));
        PrintVerdicts(result, output);
        PrintPlaces("weather year", "weather years", result.WeatherYears, output);
        PrintPlaces(result.Settings.Network == NetworkModel.Radial ? "feeder" : "area", result.Settings.Network == NetworkModel.Radial ? "feeders" : "areas", result.Areas, output);
        PrintPlaces("bus", "buses", result.Buses, output);
        if (result.CutSets is not null)
        {
            CutSetPrinter.PrintCuts(result, result.CutSets, output);
        }

        foreach (var worst in result.Enumeration?.Maxima.Where(worst => worst is { Bus: null, Quantity: "load" }) ?? [])
        {
            output.WriteLine($"The largest loss met is {Words.Number(worst.Value, 1)} MW, with {(worst.Outages.Count > 0 ? string.Join(", ", worst.Outages) : "nothing")} out.");
        }

        if (result.CompensationRanking.Count > 0)
        {
            TextTable.Print(
                output,
                ["<new compensation\nhelps most at bus", $"evars\n{result.System["evars"]?.Unit}"],
                result.CompensationRanking.Take(5).Select(bus => new[] { bus.Id, bus.Indices["evars"]?.ToStringWithoutUnit() ?? "" }));
        }

        PrintAttribution(result.Attribution, output);
        if (result.WorstEvent is { } worstEvent)
        {
            output.WriteLine($"The worst event lost {Words.Number(worstEvent.EnergyMwh, 1)} MWh in {Words.Number(worstEvent.DurationH, 1)} h. The same options with `adequa replay --year {worstEvent.Year}` show it.");
        }

        if (result.System.Eens.StandardError > 0)
        {
            output.WriteLine("± is one standard error: the true value lies within two of them 19 times in 20.");
        }

        if (result.System.Eens is { Value: > 0, Upper: not null })
        {
            output.WriteLine("Brackets hold the lower and the upper bound.");
        }
    }

    private static void PrintAttribution(LossAttribution? attribution, TextWriter output)
    {
        Line("By cause", attribution?.Causes.Select(share => $"{share.Cause.ToString()?.ToLowerInvariant()} {Words.Percent(share.Share)}"));
        Line("By outage", attribution?.Outages.Select(share => $"{(share.Outages is [var id] ? id : "none")}{(share.Kind == "maintenance" ? " (planned)" : "")} {Words.Percent(share.Share)}"));
        Values("A MW saves most at bus", attribution?.BusValues ?? []);
        Values("A MW of rating saves most on", attribution?.BranchValues ?? []);

        void Values(string heading, IReadOnlyList<MarginalValue> values) =>
            Line(heading, values.Where(value => value.Saved.Value > 0).Take(3).Select((value, index) => $"{value.Id} ({(index == 0 ? value.Saved.ToString() : value.Saved.ToStringWithoutUnit())})"));
        void Line(string heading, IEnumerable<string>? parts) => output.Write(parts?.Any() == true ? $"{heading}: {string.Join(", ", parts.Take(5))}.{output.NewLine}" : "");
    }

    private static void PrintVerdicts(RunResult result, TextWriter output)
    {
        foreach (var verdict in result.Verdicts)
        {
            string confidence = verdict.Confidence is { } share and < 1 ? $", with {(share > 0.999 ? "over 99.9" : Words.Number(100 * share, 1))} % confidence" : "";
            output.WriteLine($"{verdict.Index} {(verdict.IsUpperLimit ? '≤' : '≥')} {Words.Number(verdict.Limit, 8)}: {verdict.Passes switch { true => "pass", false => "FAIL", null => "this run cannot say" }}{confidence}.");
        }

        output.Write(result.Verdicts.Count > 0 ? output.NewLine : "");
    }

    private static string Effort(RunSummary run, EnumerationSummary? states, CutSetSummary? cutSets)
    {
        string periods = run.PeriodH is < 8735.9 or > 8784.1 ? "periods" : "years";
        string precision = run.Precision is { } reached && (states is null || reached < 1) ? $", eens to {Words.Percent(reached)}" : "";
        string work = run.Years is { } years ? $"{Words.Count(years)} {periods} of"
            : cutSets is not null ? CutSetPrinter.Effort(cutSets)
            : states is null ? run.IsApproximate ? "Every single fault over" : "All of" : $"{Words.Count(states.StatesSolved)} states of probability {Words.Number(states.Probability, 8)} over";
        return $"{work} {Words.Number(run.PeriodH, 1)} h in {Words.Duration(run.Elapsed)}{precision}{(run.Complete ? "" : " (interrupted)")}";
    }

    private static void PrintPlaces(string one, string many, IReadOnlyList<PlaceIndices> places, TextWriter output)
    {
        PlaceIndices[] losing = [.. places.Where(place => place.Indices.Eens?.Value > 0).OrderByDescending(place => place.Indices.Eens?.Value)];
        if (places.Count < 2 || losing.Length == 0)
        {
            return;
        }

        var shown = losing.Take(MostPlacesShown).Select(place => (place.Id, Indices: place.Indices.ByKey().ToDictionary())).ToArray();
        string[] keys = [.. (shown[0].Indices.ContainsKey("saifi") ? CustomerKeys : PlaceKeys).Where(shown[0].Indices.ContainsKey)];
        TextTable.Print(
            output,
            ["<" + one, .. keys.Select(key => $"{key}\n{shown[0].Indices[key].Unit}")],
            shown.Select(place => (string[])[place.Id, .. keys.Select(key => place.Indices.GetValueOrDefault(key)?.ToStringWithoutUnit() ?? "")]),
            spacedAbove: false);
        int unseen = places.Count(place => place.Indices.Eens is { Value: 0, Upper: > 0 });
        string[] notes =
        [
            .. losing.Length > MostPlacesShown ? new[] { $"{Words.Count(losing.Length - MostPlacesShown, $"more {one} loses", $"more {many} lose")} less." } : [],
            .. unseen > 0 ? new[] { $"{Words.Count(unseen, one, many)} with load saw no loss." } : [],
        ];
        if (notes.Length > 0)
        {
            output.WriteLine($"{string.Join(' ', notes)} --json and --out give every {one}.");
        }
    }
}
