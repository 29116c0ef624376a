using System.Globalization;

namespace Adequa.Benchmarks;

/// <summary>Regions, storage and weather years.</summary>
internal static class RegionSuite
{
    public static void Run(Scoreboard board)
    {
        if (SharedData.Find("pras/rts.pras") is { } path)
        {
            Scoreboard.Heading("rts.pras with load times 1.25, on one thread");
            var study = StudyReader.Read(path, new Dictionary<string, string> { ["load-scale"] = "1.25", ["years"] = "40" });
            double plainMwh = 0;
            double[] rates = Race.BestRates(3, Race.Years(study, 4000), () => (plainMwh = EveryStepLoop.Run(study)) > 0 ? 40 : 0);
            board.AtLeast("samples", rates[0], "/s", 1000);
            Scoreboard.Figure("solving every hour", rates[1], "/s");
            board.AtLeast("the first over the second", rates[0] / rates[1], "times", 10);
            board.AtMost("their difference in eens, over 40 samples", Math.Abs(plainMwh - (Adequacy.Run(study).System.Eens?.Value ?? 0)), "MWh", 1e-6);
        }

        Scoreboard.Heading("The command on 2,000 units in 20 regions, 200 of them with series, and 30 weather years");
        using var folder = new Scratch();
        WriteLargeSystem(folder);
        var (seconds, peakMb) = Race.Command("run", folder.Root, "--years", "60");
        Scoreboard.Figure("60 years, with the reading of tables", seconds, "s");
        board.AtMost("peak memory", peakMb, "MB", 2000);
    }

    private static void WriteLargeSystem(Scratch folder)
    {
        var random = new Random(1);
        int[] regions = [.. Enumerable.Range(0, 20)], farms = [.. Enumerable.Range(0, 200)];
        var hours = Enumerable.Range(0, 30 * 8760);
        Write("buses.csv", "id", regions.Select(region => $"R{region}"));
        Write("dc_lines.csv", "id,from_bus,to_bus,forward_mw,backward_mw,mttf_h,mttr_h", regions.Select(region => $"D{region},R{region},R{(region + 1) % 20},600,600,4000,20"));
        Write("storage.csv", "id,bus,discharge_mw,energy_mwh,mttf_h,mttr_h", regions.Select(region => $"S{region},R{region},100,400,2000,24"));
        Write("generators.csv", "id,bus,capacity_mw,mttf_h,mttr_h", Enumerable.Range(0, 2000).Select(unit => $"G{unit},R{unit % 20},{(unit < 200 ? 200 : 20 + (unit / 20 % 10 * 20))},{random.Next(600, 2000)},{random.Next(30, 90)}"));
        Write("load.csv", "weather_year," + string.Join(',', regions.Select(region => $"R{region}")), hours.Select(hour => $"{1990 + (hour / 8760)}," + string.Join(',', regions.Select(_ =>
            (int)(7800 + (1200 * Math.Cos(hour * Math.Tau / 8760)) - (1200 * Math.Cos(hour * Math.Tau / 24)) + random.Next(300))))));
        Write("series.csv", string.Join(',', farms.Select(farm => $"G{farm}.capacity_pu")), hours.Select(hour =>
            string.Join(',', farms.Select(_ => (0.35 + (0.25 * Math.Sin(hour / 31.0)) + (0.1 * random.NextDouble())).ToString("F2", CultureInfo.InvariantCulture)))));

        void Write(string name, string header, IEnumerable<string> rows) => folder.Write(name, rows.Prepend(header));
    }
}
