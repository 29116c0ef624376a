using System.Globalization;

namespace Adequa.Benchmarks;

/// <summary>How long a large table takes to read.</summary>
internal static class TableSuite
{
    public const string Worker = "--read";

    public static void Run(Scoreboard board)
    {
        using var folder = new Scratch();
        folder.Write("generators.csv", ["id,capacity_mw,forced_outage_rate", "G,4000,0.05"]);
        var (baseS, baseMb) = Read(folder, years: 1);
        var (millionS, millionMb) = Read(folder, years: 115);
        var (tenS, tenMb) = Read(folder, years: 1150);
        Scoreboard.Heading("A load table of weather year, timestamp, load and price, in a process of its own");
        board.AtMost($"1,007,400 rows in {millionMb:F0} MB, start-up included", millionS, "s", 2);
        Scoreboard.Figure($"10,074,000 rows in {tenMb:F0} MB", tenS, "s");
        board.AtMost("ten times the rows: time beyond start-up", (tenS - baseS) / (millionS - baseS), "times", 12);
        board.AtMost("  memory beyond start-up", (tenMb - baseMb) / (millionMb - baseMb), "times", 12);
    }

    public static void RunWorker(string source) => Console.WriteLine(StudyReader.Read(source).System.Load?.Series[0].Values.Count);

    private static (double Seconds, double PeakMb) Read(Scratch folder, int years)
    {
        var random = new Random(1);
        string[] times = [.. Enumerable.Range(0, 8760).Select(hour => new DateTime(2030, 1, 1).AddHours(hour).ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture))];
        folder.Write("load.csv", Enumerable.Range(1, years).SelectMany(_ => times, (year, time) => FormattableString.Invariant($"{year},{time},{2000 + (1000 * random.NextDouble()):F2},{100 * random.NextDouble():F2}"))
            .Prepend("weather_year,timestamp,load_mw,price_per_mwh"));
        return Enumerable.Range(0, 3).Select(_ => Race.Process("Adequa.Benchmarks.dll", Worker, folder[""])).Min();
    }
}
