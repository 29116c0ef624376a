namespace Adequa.Reports;

/// <summary>Scenarios side by side: what each changes, and which pays.</summary>
internal static class ComparisonSections
{
    private const int MostDrawn = 30;

    private static readonly string[] Money = ["investment", "upkeep", "risk", "total_cost", "net_benefit", "operator_benefit", "owner_benefit"];

    public static Section[] Of(ComparisonResult result)
    {
        string[] keys = result.Scenarios[0].Years[0].Result.System["saidi"] is null ? ["eens", "lole"] : ["eens", "saidi", "saifi"];
        var drawn = result.Scenarios.Take(MostDrawn).ToArray();
        return
        [
            .. Section.IfAny("changes", "What does each change?", [Block.Lead(Summary(result)), .. keys.Take(2).Select(key => Changes(drawn, key)), Indices(result, keys), Buses(result)]),
            .. Section.IfAny("years", "How does it develop?", Growth(drawn), ReliabilityBar(drawn)),
            .. Section.IfAny("economics", "Which pays?", result.Scenarios.All(scenario => Spending(scenario) == 0) ? [] : [Block.Lead(Verdict(result)), CostAgainstRisk(drawn), Economics(result), Hosting(result)]),
        ];
    }

    private static double Spending(ScenarioResult scenario) => scenario.Economics["investment"]?.Value + scenario.Economics["upkeep"]?.Value ?? 0;

    private static string Summary(ComparisonResult result)
    {
        var (first, best) = (result.Scenarios[0], result.Scenarios.Skip(1).MinBy(scenario => scenario.Years[0].Difference.Eens?.Value));
        string start = first.Years[0].Result.System.Eens is { Value: 0, Upper: > 0 } ? $"With {first.Name}, this run met no loss of load. That does not make the risk zero."
            : $"With {first.Name}, {Say.Amount(first.Years[0].Result.System.Eens ?? new Estimate(0, ""))} go unserved{(first.Years.Count > 1 ? " in the first year" : "")}.";
        return best?.Years[0].Difference.Eens is not { } change ? start
            : change.Value + (Say.Errors * change.StandardError ?? 0) < 0 ? $"{start} The largest saving is that of {best.Name}: {Say.Amount(change.Scaled(-1, change.Unit))}."
            : $"{start} No other scenario is shown to lose less.";
    }

    private static Block? Changes(ScenarioResult[] scenarios, string key) => Chart.Bars(
        $"Change in {key}", $"Against {scenarios[0].Name}, on the same outages. Lines are 95\u00a0% intervals, or bounds.", $"change in {key}",
        scenarios.SelectMany(scenario => scenario.Years[0].Difference[key] is { } change ? new[] { (scenario.Name, change) } : []));

    private static Block? Indices(ComparisonResult result, string[] keys) => Block.Table(
        "Indices",
        ["scenario", .. keys.SelectMany(key => Say.Unit(result.Scenarios[0].Years[0].Result.System[key]?.Unit) is var unit ? new Column[] { new(key, unit), new("change", unit) } : [])],
        result.Scenarios.Select(scenario => (object?[])[scenario.Name, .. keys.SelectMany(key => new[] { scenario.Years[0].Result.System[key], scenario.Years[0].Difference[key] })]),
        result.Run.Years is null ? null : "± is one standard error. A change within two of them may be chance.") is { } table ? table with { Id = "scenario" } : null;

    private static Block? Buses(ComparisonResult result)
    {
        var others = result.Scenarios.Skip(1).Take(6).Select(scenario => (scenario.Name, Changes: scenario.Years[0].BusDifferences.ToDictionary(bus => bus.Id, bus => bus.Indices.Eens))).ToArray();
        var reference = result.Scenarios[0].Years[0].Result;
        return reference.Buses.Count < 2 || others.Length == 0 ? null : Block.Table(
            "Energy not served, by bus",
            ["bus", new(result.Scenarios[0].Name, reference.System.Eens?.Unit), .. others.Select(other => new Column(other.Name, "change"))],
            reference.Buses.Where(bus => bus.Indices.Eens?.Value > 0 || others.Any(other => other.Changes.GetValueOrDefault(bus.Id)?.Value > 0)).OrderByDescending(bus => bus.Indices.Eens?.Value)
                .Select(bus => (object?[])[bus.Id, bus.Indices.Eens, .. others.Select(other => other.Changes.GetValueOrDefault(bus.Id))]));
    }

    private static Block? Growth(ScenarioResult[] scenarios) => scenarios[0].Years.Count < 2 ? null : Chart.Of(
        "Energy not served as the load grows",
        null,
        scenarios.Take(Chart.Colours.Length).Select((scenario, index) => new
        {
            name = Chart.Label(scenario.Name),
            x = scenario.Years.Select(year => year.Year),
            y = scenario.Years.Select(year => year.Result.System.Eens?.Value),
            error_y = Chart.ErrorBars(scenario.Years.Select(year => year.Result.System.Eens)),
            mode = "lines+markers",
            marker = new { symbol = index, size = 8 },
            line = new { color = Chart.Colours[index], width = 1.6 },
        }),
        new { height = 360, xaxis = new { title = new { text = "year of the plan" }, dtick = 1 + (scenarios[0].Years[^1].Year / 12) }, yaxis = Chart.Axis($"eens ({scenarios[0].Years[0].Result.System.Eens?.Unit})", fromZero: true) });

    private static Block? ReliabilityBar(ScenarioResult[] scenarios)
    {
        (ReliabilityZone Zone, string Name, string Colour)[] zones =
        [
            (ReliabilityZone.Improvement, "better", Chart.Sky), (ReliabilityZone.Unchanged, "unchanged", "#DDE2E6"), (ReliabilityZone.ModerateDegradation, "worse", "#F6D48A"), (ReliabilityZone.SignificantDegradation, "unacceptable", "#EE8E50"),
        ];
        var cells = scenarios.Index().SelectMany(row => row.Item.Years.Index(), (row, column) => (Row: row.Index, Column: column.Index, Year: column.Item)).ToLookup(cell => cell.Year.Zone);
        return scenarios[0].Years is not [{ Linwri: not null }, _, ..] ? null : Chart.Of(
            "The reliability bar",
            $"LINWRI in each year: above zero is better than {scenarios[0].Name} in the first year.",
            zones.Where(zone => cells.Contains(zone.Zone)).Select(zone => new
            {
                type = "bar",
                orientation = "h",
                name = zone.Name,
                y = cells[zone.Zone].Select(cell => cell.Row),
                @base = cells[zone.Zone].Select(cell => cell.Column - 0.5),
                x = cells[zone.Zone].Select(_ => 1),
                text = cells[zone.Zone].Select(cell => Say.Number(Math.Round(cell.Year.Linwri?.Value ?? 0, 2) + 0.0)),
                width = 0.85,
                insidetextanchor = "middle",
                textangle = 0,
                hoverinfo = "text+name",
                marker = new { color = zone.Colour, line = new { color = "white", width = 1.5 } },
            }),
            new
            {
                barmode = "overlay",
                height = 110 + (32 * scenarios.Length),
                xaxis = new { title = new { text = "year of the plan" }, tickvals = scenarios[0].Years.Select((_, index) => index), ticktext = scenarios[0].Years.Select(year => year.Year), showgrid = false, zeroline = false },
                yaxis = Chart.RowAxis([.. scenarios.Select(scenario => scenario.Name)]),
            });
    }

    private static string? Verdict(ComparisonResult result)
    {
        if (result.Hosting.Count > 0 || result.Scenarios.Where(scenario => scenario.Economics["total_cost"] is not null).MinBy(scenario => scenario.Economics["total_cost"]?.Value) is not { } best)
        {
            return null;
        }

        string[] close = [.. result.Scenarios.Where(scenario => scenario != best && scenario.Economics["cost_above_least"] is { } more && (more.Lower ?? more.Value) <= Say.Errors * (more.StandardError ?? 0)).Select(scenario => scenario.Name)];
        return $"Over {result.Settings.Plan.LifeYears} years at {Say.Percent(result.Settings.Plan.DiscountRate)}, the least total cost is that of {best.Name}{(close.Length > 0 ? $", but this run cannot tell it from {string.Join(" or ", close)}" : "")}.";
    }

    private static (double Scale, string Unit) MoneyUnit(IEnumerable<ScenarioResult> scenarios) =>
        scenarios.SelectMany(scenario => scenario.Economics.ByKey()).Max(index => Math.Abs(index.Value.Value)) switch { >= 1e7 => (1e-6, "millions"), >= 1e4 => (1e-3, "thousands"), _ => (1, "currency") };

    /// <summary>Names go in a legend, since scenarios of nearly one cost would write over each other.</summary>
    private static Block? CostAgainstRisk(ScenarioResult[] scenarios)
    {
        var (scale, unit) = MoneyUnit(scenarios);
        Estimate? Risk(ScenarioResult scenario) => scenario.Economics["risk"]?.Scaled(scale, unit) ?? scenario.Years[0].Result.System.Eens;
        return Chart.Of(
            "Cost against risk",
            "Present values. A project pays if it lowers the risk by more than it costs.",
            scenarios.Take(12).Select((scenario, index) => new
            {
                name = Chart.Label(scenario.Name),
                x = new[] { scale * Spending(scenario) },
                y = new[] { Risk(scenario)?.Value },
                error_y = Chart.ErrorBars([Risk(scenario)]),
                mode = "markers",
                cliponaxis = false,
                marker = new { color = Chart.Colours[index % Chart.Colours.Length], symbol = index, size = 12 },
            }),
            new { height = 380, xaxis = new { title = new { text = $"investment and upkeep ({unit})" }, range = new[] { -0.04, 1.06 }.Select(share => share * scale * scenarios.Take(12).Max(Spending)) }, yaxis = Chart.Axis($"{(scenarios[0].Economics["risk"] is null ? "eens" : "cost of lost load")} ({Risk(scenarios[0])?.Unit})", fromZero: true) });
    }

    private static Block? Economics(ComparisonResult result)
    {
        var (scale, unit) = MoneyUnit(result.Scenarios);
        object? Amount(Estimate? estimate) => estimate is { StandardError: not > 0, Upper: null } ? scale * estimate.Value : estimate?.Scaled(scale, unit);
        return Block.Table(
            "Present values",
            ["scenario", .. Money.Select(key => new Column(key.Replace('_', ' '), unit)), "ibsr"],
            result.Scenarios.Select(scenario => (object?[])[scenario.Name, .. Money.Select(key => Amount(scenario.Economics[key])), scenario.Economics["ibsr"]]),
            "An ibsr above 1 means that reliability alone pays for the project.");
    }

    private static Block? Hosting(ComparisonResult result) => Block.Table(
        "Hosting capacity", ["sweep", new("hosts", "MW"), new("both gain from", "MW"), new("to", "MW")], result.Hosting.Select(one => new object?[] { one.Sweep, one.HostingCapacityMw, one.BothGainFromMw, one.BothGainToMw }));
}
