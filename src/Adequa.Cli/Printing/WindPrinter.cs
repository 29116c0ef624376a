namespace Adequa.Cli;

/// <summary>The summary of a wind study.</summary>
internal static class WindPrinter
{
    private const int BarWidth = 30;

    public static void Print(WindResult result, TextWriter output)
    {
        foreach (var report in result.Farms)
        {
            var farm = report.Farm;
            output.WriteLine($"{farm.Id}: {farm.Turbines} x {Words.Number(farm.TurbineMw)} MW, {Curve(farm)}, turbine outage rate {Words.Number(report.ForcedOutageRate, 5)}");
            if (report.Fit is { } fit)
            {
                PrintFit(fit, output);
            }

            string law = farm.Wind.Weibull is { } given ? $" (scale {Words.Number(given.ScaleMS)} m/s, shape {Words.Number(given.Shape)})" : "";
            output.WriteLine(
                $"On the {Formats.StudyOptions.NameOf(farm.Wind.Model)} wind{law}, a working turbine gives {Words.Number(100 * report.CapacityFactor, 1)} % of its rating, "
                + $"and the farm {Words.Count(report.EnergyMwh)} MWh a year.");
            double likeliest = report.Output.Max(level => level.Probability);
            TextTable.Print(output, ["output\nMW", report.IsApportioned ? "probability,\napportioned" : "probability", "probability of\nthis or less", "<"], report.Output.Select(level => new[]
            {
                Words.Number(level.OutputMw), Words.Fixed(level.Probability, 5), Words.Fixed(level.CumulativeProbability, 5), new string('#', (int)Math.Round(BarWidth * level.Probability / likeliest)),
            }));
            bool isSized = result.DemandMwh is not null;
            TextTable.Print(
                output,
                ["turbine\noutage rate", "farm energy\nMWh/yr", isSized ? $"turbines for\n{Words.Count(result.DemandMwh ?? 0)} MWh/yr" : ""],
                report.ByOutageRate.Select(row => new[] { Words.Fixed(row.ForcedOutageRate, 3), Words.Count(row.EnergyMwh), row.Turbines is { } count ? Words.Count(count) : "" }),
                spacedAbove: false);
        }

        output.WriteLine(result.DemandMwh is null
            ? "Add --demand-mwh to size the farm for a yearly demand."
            : "Sizing balances energy as if storage were ideal. It says nothing of loss of load: `adequa run` does.");
    }

    private static string Curve(WindFarm farm) => farm switch
    {
        { Wind.OutputsPu.Count: > 0 } or { Curve: null } => "wind given as output",
        { Curve.Points.Count: > 0 } => $"power curve of {farm.Curve.Points.Count} points",
        _ => $"cut-in {Words.Number(farm.Curve.CutInMS, 2)}, rated {Words.Number(farm.Curve.RatedMS, 2)}, cut-out {Words.Number(farm.Curve.CutOutMS, 2)} m/s",
    };

    private static void PrintFit(WindFit fit, TextWriter output)
    {
        static string Difference(double fitted, double observed) => observed > 0 ? $"{(fitted >= observed ? "+" : "")}{Words.Fixed(100 * ((fitted / observed) - 1), 1)} %" : "";
        output.WriteLine(
            $"Weibull fit to {Words.Count(fit.Hours)} hours: scale {Words.Number(fit.Law.ScaleMS, 4)} m/s, shape {Words.Number(fit.Law.Shape, 4)}, "
            + $"calm {Words.Number(100 * fit.Law.CalmProbability, 2)} % of the time.");
        TextTable.Print(output, ["<", "observed", "fitted", ""],
        [
            ["mean speed, m/s", Words.Fixed(fit.ObservedMeanSpeedMS, 3), Words.Fixed(fit.Law.MeanSpeedMS, 3), Difference(fit.Law.MeanSpeedMS, fit.ObservedMeanSpeedMS)],
            ["one turbine, MWh/yr", Words.Count(fit.ObservedEnergyMwh), Words.Count(fit.FittedEnergyMwh), Difference(fit.FittedEnergyMwh, fit.ObservedEnergyMwh)],
        ]);
    }
}
