using System.Globalization;

namespace Adequa.Cli;

/// <summary>The summary of a replayed year: its losses, and the worst of them step by step.</summary>
internal static class ReplayPrinter
{
    private const int MostShown = 40;

    public static void Print(string source, ReplayResult replay, TextWriter output)
    {
        output.WriteLine($"{source}: {Words.Settings(replay.Settings, "run")}");
        output.WriteLine(
            $"Year {replay.Year}{(replay.WeatherYear is { } weather ? $", in the weather of {weather}," : "")} has {Words.Count(replay.Outages.Count, "outage", "outages")} and {Words.Count(replay.Events.Count, "loss", "losses")}"
            + $" of {Words.Number(replay.Events.Sum(loss => loss.EnergyMwh))} MWh in all.");
        if (replay.Events.MaxBy(loss => loss.EnergyMwh) is not { } worst)
        {
            return;
        }

        TextTable.Print(output, ["starts\nh", "lasts\nh", "depth\nMW", "energy\nMWh", "<out at its start"], replay.Events.OrderByDescending(loss => loss.EnergyMwh).Take(MostShown / 4).OrderBy(loss => loss.StartH).Select(loss => new[]
        {
            Words.Fixed(loss.StartH, 2), Words.Fixed(loss.DurationH, 2), Words.Fixed(loss.DepthMw, 1), Words.Fixed(loss.EnergyMwh, 1),
            string.Join(", ", replay.Outages.Where(outage => outage.FromH <= loss.StartH && loss.StartH < outage.ToH).Select(outage => outage.Id).Distinct()),
        }));
        output.WriteLine("The worst, step by step. --json and --out give the whole year.");
        bool hasStores = replay.Steps.Any(step => step.StoredMwh != 0);
        int first = Math.Max(0, (int)(worst.StartH / replay.StepH) - 3);
        TextTable.Print(
            output,
            ["<starts", "load\nMW", "available\nMW", .. hasStores ? (string[])["from stores\nMW", "stored\nMWh"] : [], "lost\nMW", "<at buses"],
            replay.Steps.Skip(first).TakeWhile(step => step.StartH < worst.StartH + worst.DurationH + (2 * replay.StepH)).Take(MostShown).Select(step => (string[])
            [
                step.Time?.ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture) ?? $"{Words.Number(step.StartH)} h", Words.Fixed(step.LoadMw, 1), Words.Fixed(step.AvailableMw, 1),
                .. hasStores ? new[] { Words.Fixed(step.FromStoresMw, 1), Words.Fixed(step.StoredMwh, 1) } : [], Words.Fixed(step.LostMw, 1),
                step.LosingBuses.Count > 8 ? $"{step.LosingBuses.Count} buses" : string.Join(", ", step.LosingBuses),
            ]));
    }
}
