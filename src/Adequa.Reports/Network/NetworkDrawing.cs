namespace Adequa.Reports;

/// <summary>The network with its buses coloured by the energy that they lose, and the connections whose outages matter drawn bold.</summary>
internal static class NetworkDrawing
{
    private const int MostBuses = 12_000;
    private const int MostNamed = 40;
    private const double LeastShareInBold = 0.05;

    public static Block? Of(RunResult run)
    {
        var system = run.Study.System;
        bool byArea = run.Settings.ByArea == true;
        var index = run.Buses.Index().ToDictionary(bus => bus.Item.Id, bus => bus.Index);
        var placeOf = system.Buses.ToDictionary(bus => bus.Id, bus => index.GetValueOrDefault((byArea ? bus.Area : null) ?? bus.Id));
        var lines = system.Connections.OfType<Connection>().Where(line => line.InService && placeOf[line.FromBus] != placeOf[line.ToBus]).Select(line => (Line: line, From: placeOf[line.FromBus], To: placeOf[line.ToBus])).ToArray();
        if (run.Settings.Network == NetworkModel.None || lines.Length == 0 || run.Buses.Count > MostBuses || !run.Buses.Any(bus => bus.Indices.Eens?.Value > 0))
        {
            return null;
        }

        bool isPlaced = !byArea && system.Buses.Count == run.Buses.Count && system.Buses.All(bus => bus is { X: not null, Y: not null });
        var points = isPlaced
            ? [.. system.Buses.Select(bus => (X: bus.X ?? 0, Y: bus.Y ?? 0))]
            : StressLayout.Of(run.Buses.Count, lines.Where(line => line.Line is not Branch { NormallyOpen: true }).Select(line => (line.From, line.To)));
        var bold = run.Attribution?.Outages.Where(share => share is { Kind: "branch" or "dc_line", Share: >= LeastShareInBold }).Select(share => share.Outages[0]).ToHashSet() ?? [];
        var kinds = lines.ToLookup(line => bold.Contains(line.Line.Id) ? 2 : line.Line is Branch { NormallyOpen: true } ? 1 : 0);
        object Lines(int kind, string? name, object line) => new
        {
            name,
            showlegend = name is not null,
            x = kinds[kind].SelectMany(one => new double?[] { Math.Round(points[one.From].X, 4), Math.Round(points[one.To].X, 4), null }),
            y = kinds[kind].SelectMany(one => new double?[] { Math.Round(points[one.From].Y, 4), Math.Round(points[one.To].Y, 4), null }),
            mode = "lines",
            line,
            hoverinfo = "skip",
        };
        object hidden = new { visible = false };
        return Chart.Of(
            "The network",
            $"Darker and larger buses lose more energy; grey ones lose none.{(isPlaced ? "" : " The layout is automatic, and not a map.")}",
            [
                Lines(0, null, new { color = Chart.Grey, width = points.Length > 300 ? 0.6 : 1.3 }),
                .. kinds.Contains(1) ? new[] { Lines(1, "normally open", new { color = Chart.Grey, width = 1.3, dash = "dot" }) } : [],
                .. kinds.Contains(2) ? new[] { Lines(2, "outages cause 5\u00a0% of the loss or more", new { color = Chart.Blue, width = 4 }) } : [],
                .. Buses(run, points),
            ],
            new { height = points.Length < 10 ? 320 : points.Length < 40 ? 460 : 600, xaxis = hidden, yaxis = new { visible = false, scaleanchor = isPlaced ? "x" : null } });
    }

    /// <summary>Colours span three decades below the largest loss.</summary>
    private static IEnumerable<object> Buses(RunResult run, (double X, double Y)[] points)
    {
        double Eens(int bus) => run.Buses[bus].Indices.Eens?.Value ?? 0;
        var byLoss = Enumerable.Range(0, points.Length).OrderBy(Eens).ToLookup(bus => Eens(bus) > 0);
        var (top, size) = (Math.Log10(byLoss[true].Max(Eens)), points.Length > 300 ? 3.0 : points.Length > 40 ? 7 : 10);
        double bottom = Math.Clamp(Math.Log10(byLoss[true].Min(Eens)), top - 3, top - 1);
        double[] ticks = [.. Enumerable.Range((int)Math.Floor(bottom), 5).SelectMany(power => top - bottom < 2 ? new[] { power, power + Math.Log10(3) } : [power]).Where(tick => tick >= bottom && tick <= top)];
        bool IsNamed(bool loses) => points.Length <= 30 || (loses && byLoss[true].Count() <= MostNamed && points.Length <= 150);
        return byLoss.Select(group => new
        {
            x = group.Select(bus => Math.Round(points[bus].X, 4)),
            y = group.Select(bus => Math.Round(points[bus].Y, 4)),
            mode = IsNamed(group.Key) ? "markers+text" : "markers",
            meta = points.Length > 30 ? "crowded" : null,
            text = IsNamed(group.Key) ? group.Select(bus => Chart.Label(run.Buses[bus].Id)) : null,
            textposition = "top center",
            textfont = new { size = points.Length > 30 ? 10 : 12 },
            cliponaxis = false,
            showlegend = false,
            hovertext = group.Select(bus => Chart.Label($"{run.Buses[bus].Id}: {(group.Key ? run.Buses[bus].Indices.Eens : "no loss")}")),
            hoverinfo = "text",
            marker = !group.Key ? (object)new { color = Chart.Grey, size = 0.8 * size } : new
            {
                color = group.Select(bus => Math.Round(Math.Log10(Eens(bus)), 3)),
                size = group.Select(bus => Math.Round(size + ((points.Length > 40 ? 9 : 16) * Math.Sqrt(Eens(bus) / Math.Pow(10, top))), 1)),
                colorscale = Chart.RiskScale,
                cmin = bottom,
                cmax = top,
                opacity = 1,
                line = new { color = "#566069", width = points.Length > 300 ? 0.3 : 0.8 },
                colorbar = new { title = new { text = $"eens ({run.System.Eens?.Unit})", side = "right" }, tickvals = ticks, ticktext = ticks.Select(tick => Say.Number(Math.Pow(10, tick), 1)), thickness = 12, len = 0.7, outlinewidth = 0 },
            },
        });
    }
}
