namespace Adequa.Reports;

/// <summary>One event of a replayed year: load, capacity and loss, above the outages of that time.</summary>
internal static class Timeline
{
    private const int MostOutages = 8;

    public static Block? Of(ReplayResult year, LossEvent? loss)
    {
        if (loss is null)
        {
            return null;
        }

        double startH = loss.StartH % (year.Steps.Count * year.StepH), marginH = Math.Max(6 * year.StepH, 0.5 * loss.DurationH);
        var steps = year.Steps.Where(step => step.StartH + year.StepH > startH - marginH && step.StartH < startH + loss.DurationH + marginH).ToArray();
        var (fromH, toH) = (steps[0].StartH, steps[^1].StartH + year.StepH);
        var sizes = year.Study.System.Equipment.GroupBy(equipment => equipment.Id).ToDictionary(same => same.Key, same => same.First() is PowerSource source ? source.InstalledMw : double.MaxValue);
        var during = year.Outages.Where(outage => outage.FromH < startH + loss.DurationH && outage.ToH > startH)
            .OrderByDescending(outage => (Math.Abs(outage.FromH - startH) < 1e-6, sizes.GetValueOrDefault(outage.Id, double.MaxValue), outage.FromH)).ToArray();
        var outages = during.Take(MostOutages).ToArray();
        object Line(string name, Func<ReplayStep, double> mw, string colour, string? fill = null, string? dash = null) => new
        {
            name,
            x = steps.Select(step => step.StartH).Append(toH).Select(timeH => timeH - startH),
            y = steps.Append(steps[^1]).Select(mw),
            mode = "lines",
            line = new { shape = "hv", color = colour, width = 2, dash },
            fill,
            yaxis = fill is null ? "y" : "y3",
            hovertemplate = "%{y:.4r} MW",
        };
        object bars = new
        {
            type = "bar",
            orientation = "h",
            yaxis = "y2",
            y = Enumerable.Range(0, outages.Length),
            @base = outages.Select(outage => Math.Max(fromH, outage.FromH) - startH),
            x = outages.Select(outage => Math.Min(toH, outage.ToH) - Math.Max(fromH, outage.FromH)),
            width = 0.6,
            marker = new { color = Chart.Grey },
            showlegend = false,
            hovertext = outages.Select(outage => Chart.Label($"{outage.Id}: out for {Say.Number(outage.ToH - outage.FromH)} h")),
            hoverinfo = "text",
        };

        // A radial network's source is taken to have any capacity.
        bool showsCapacity = steps.All(step => step.AvailableMw < 5 * steps.Max(one => one.LoadMw)) && year.Settings.Network != NetworkModel.Radial;
        double rowsPx = 22 * outages.Length, share = rowsPx / (rowsPx + 320);
        return Chart.Of(
            "The worst event",
            $"It lost {Say.Number(loss.EnergyMwh)} MWh in {Say.Number(loss.DurationH)} h, and up to {Say.Number(loss.DepthMw)} MW, from hour {Say.Count(Math.Floor(startH))} of simulated year {loss.Year}."
                + (startH + loss.DurationH > toH + 1e-6 ? $" The chart and the replay end with that year, {Say.Number(toH - startH)} h into the event." : "")
            + (outages.Length == 0 ? "" : during.Length > outages.Length ? $" The bars are {outages.Length} of the {during.Length} outages at that time." : " The bars are the outages at that time."),
            [
                Line("load", step => step.LoadMw, "#333333"), .. showsCapacity ? new[] { Line("available capacity", step => step.AvailableMw, Chart.Blue, dash: "dot") } : [],
                .. steps.Any(step => step.FromStoresMw != 0) ? new[] { Line("from stores", step => step.FromStoresMw, Chart.Green, dash: "dash") } : [], Line("load lost", step => step.LostMw, Chart.Vermilion, "tozeroy"), bars,
            ],
            new
            {
                height = 390 + rowsPx,
                xaxis = new { title = new { text = "time from the start of the event (h)" }, anchor = "y2", zeroline = false },
                yaxis = new { title = new { text = "power (MW)" }, domain = new[] { share + (0.46 * (1 - share)), 1 } },
                yaxis3 = new { title = new { text = "lost (MW)" }, domain = new[] { share + 0.04, share + (0.4 * (1 - share)) }, rangemode = "tozero", nticks = 4 },
                yaxis2 = Chart.RowAxis([.. outages.Select(outage => outage.Id)], [0, Math.Max(0.01, share)]),
            });
    }
}
