using System.Globalization;

namespace Adequa.Cli;

/// <summary>Numbers as a summary prints them, alike in every locale.</summary>
internal static class Words
{
    public static string Count(double count) => count.ToString("#,0", CultureInfo.InvariantCulture);

    public static string Count(long count, string one, string many) => $"{Count(count)} {(count == 1 ? one : many)}";

    public static string Number(double? value, int decimals = 3) =>
        value is { } number ? (Math.Round(number, decimals) + 0.0).ToString("0.########", CultureInfo.InvariantCulture) : "";

    public static string Fixed(double value, int decimals) => (Math.Round(value, decimals) + 0.0).ToString($"F{decimals}", CultureInfo.InvariantCulture);

    public static string Percent(double share) => Number(100 * share, share >= 0.1 ? 0 : share >= 0.01 ? 1 : share >= 0.001 ? 2 : 4) + " %";

    public static string Duration(TimeSpan time) => time.TotalSeconds switch
    {
        < 0.0995 => $"{Number(time.TotalMilliseconds, 0)} ms",
        < 10 => $"{Number(time.TotalSeconds, 1)} s",
        < 120 => $"{Number(time.TotalSeconds, 0)} s",
        < 7200 => $"{Number(time.TotalMinutes, 0)} min",
        < 172_800 => $"{Number(time.TotalHours, 0)} h",
        _ => $"{Number(time.TotalDays, 0)} days",
    };

    /// <summary>The settings that shaped a result, as the options that would repeat them.</summary>
    public static string Settings(StudySettings settings, string command)
    {
        var texts = Formats.StudyOptions.Describe(settings);
        string[] hidden =
        [
            settings.Strategies is null || command != "run" ? "" : "strategy", "threads", "max-years", "precision", "years", .. settings.Network == NetworkModel.None ? new[] { "islands", "ratings" } : [],
            settings.LoadScale == 1 ? "load-scale" : "", settings.CapacityScale == 1 ? "capacity-scale" : "", "min-years", "attribution", settings.Estimator == Estimator.Plain ? "estimator" : "", "tail", "standard", settings.Time == TimeModel.Continuous ? "time" : "", "reclosing-min",
            .. settings.Network == NetworkModel.Radial && settings.FlowCheck == NetworkModel.None ? new[] { "islands", "ratings", "shed" } : [], settings.LoadUncertainty == 0 ? "load-uncertainty" : "",
            settings.LoadOrder == LoadOrder.Chronological ? "load-order" : "", settings.LossAllowanceMw == 0 ? "loss-allowance-mw" : "", settings.Method is Method.Exact or Method.Enumeration or Method.CutSets ? "seed" : "", settings.ShedPrice == ShedPrice.Mw ? "shed-price" : "", "relaxed-v-min-pu",
        ];
        return string.Join(", ", Formats.StudyOptions.All
            .Where(option => option.AppliesTo(command) && texts.ContainsKey(option.Name) && !hidden.Contains(option.Name))
            .Select(option => option.IsSwitch && texts[option.Name].Equals("true", StringComparison.OrdinalIgnoreCase) ? option.Name : $"{option.Name} {texts[option.Name]}"));
    }
}
