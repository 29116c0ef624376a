namespace Adequa.Reports;

/// <summary>Each farm's wind and output.</summary>
internal static class WindBlocks
{
    public static IEnumerable<Block?> Of(IEnumerable<FarmReport> farms) => farms.SelectMany(farm => new[] { Fit(farm), Output(farm) });

    private static Block? Fit(FarmReport farm) => farm.Fit is not { } fit ? null : Chart.Of(
        $"Wind at {farm.Farm.Id}",
        $"A Weibull law of scale {Say.Number(fit.Law.ScaleMS)} m/s and shape {Say.Number(fit.Law.Shape)}, fitted to {Say.Count(fit.Hours)} hours.",
        [
            new { type = "bar", name = "observed", x = fit.Bands.Select(band => band.FromMS + 0.5), y = fit.Bands.Select(band => 100 * band.Observed), marker = new { color = Chart.Sky } },
            new { mode = "lines", name = "fitted", x = fit.Bands.Select(band => band.FromMS + 0.5), y = fit.Bands.Select(band => 100 * band.Fitted), line = new { color = Chart.Vermilion } },
        ],
        new { xaxis = Chart.Axis("wind speed (m/s)"), yaxis = Chart.Axis("share of hours (%)") },
        isHalf: true);

    private static Block Output(FarmReport farm) => Chart.Of(
        $"Output of {farm.Farm.Id}",
        $"With its outages it gives {Say.Number(farm.EnergyMwh)} MWh a year. Its capacity factor is {Say.Percent(farm.CapacityFactor)}.",
        [new { mode = "lines", x = farm.Output.Select(level => level.OutputMw), y = farm.Output.Select(level => 100 * level.CumulativeProbability), line = new { shape = "hv", color = Chart.Blue } }],
        new { xaxis = Chart.Axis("output (MW)"), yaxis = Chart.Axis("time at or below it (%)", fromZero: true) },
        isHalf: true);
}
