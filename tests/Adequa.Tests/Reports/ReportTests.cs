using System.Text.Json.Nodes;
using ClosedXML.Excel;

namespace Adequa.Tests;

public sealed class ReportTests(BrowserFixture browser) : IClassFixture<BrowserFixture>, IDisposable
{
    private const string Numbers = "selector => [...document.querySelectorAll(selector)].map(cell => Number(cell.dataset.number))";
    private const string Texts = "selector => [...document.querySelectorAll(selector)].map(one => one.textContent)";

    private readonly ScratchFolder _folder = new();

    [Theory]
    [InlineData("run rbts-wind --method exact", 1100, "bus", "Capacity against load|Output of W1|By month and hour")]
    [InlineData("run rbts --years 2000", 390, "bus", "The network|By cause|By outage|How the estimate settled|The worst event in 2,000 years|Capacity, by bus")]
    [InlineData("run rbts-bus2 --years 2000", 1100, "bus", "The network|Feeders|How years differ for a customer")]
    [InlineData("compare rts-facts --only svc,tcsc --plan-years 2 --years 200", 1100, "scenario", "Change in eens|Cost against risk|The reliability bar")]
    public async Task A_report_opens_offline_with_its_charts_and_the_figures_of_the_json(string command, int widthPx, string table, string titles)
    {
        Command.Succeed([.. command.Split(' '), "--out", _folder.Root]);
        var json = JsonNode.Parse(File.ReadAllText(_folder["result.json"]));
        var (page, faults) = await browser.OpenAsync(_folder["report.html"], widthPx);
        Assert.Subset((await page.EvaluateFunctionAsync<string[]>(Texts, "h3")).ToHashSet(), titles.Split('|').ToHashSet());
        Assert.All(await page.EvaluateExpressionAsync<int[]>("[...document.querySelectorAll('.figure')].map(one => one.querySelectorAll('.trace path, .hm image').length)"), marks => Assert.True(marks > 0));
        Assert.True(await page.EvaluateExpressionAsync<bool>("document.documentElement.scrollWidth <= innerWidth && [...document.querySelectorAll('section')].every(one => one.querySelector('.block'))"));

        foreach (var (key, value) in (await page.EvaluateExpressionAsync<string[]>("[...document.querySelectorAll('.card')].map(one => one.dataset.key)")).Zip(await page.EvaluateFunctionAsync<double[]>(Numbers, ".card")))
        {
            Assert.Equal((double)json["system"][key]["value"], value);
        }

        var places = table == "bus" ? json["buses"].AsArray() : json["scenarios"].AsArray().Select(scenario => scenario["system"]);
        double[] expected = [.. places.Select(place => (double)place["eens"]["value"]).Where(mwh => mwh > 0).OrderDescending()];
        string column = $"[data-id={table}] td:nth-child(2)", heading = $"[data-id={table}] th:nth-child(2) button";
        await page.ClickAsync(heading);
        Assert.Equal(expected, (await page.EvaluateFunctionAsync<double[]>(Numbers, column)).Where(mwh => mwh > 0));
        await page.ClickAsync(heading);
        Assert.Equal(expected.Reverse(), (await page.EvaluateFunctionAsync<double[]>(Numbers, column)).Where(mwh => mwh > 0));
        Assert.Empty(faults);
    }

    [Fact]
    public void The_RBTS_report_names_line_5_to_6_and_its_command_replays_the_worst_event()
    {
        var result = Adequacy.Run(Given.Read("rbts", "years=500 load-scale=1.01 seed=4"));
        string html = Reports.Report.ToHtml(result);
        Assert.Contains("The main cause is load being cut off", html);
        Assert.Contains("that of line 5-6 (L9)", html);
        string[] words = html[(html.IndexOf("<pre>adequa ", StringComparison.Ordinal) + 12)..html.IndexOf("</pre>", StringComparison.Ordinal)].Split(' ');
        var replayed = Command.Succeed([.. words, "--json"]).Json["events"].AsArray().Single(one => (double)one["start_h"] == result.WorstEvent.StartH);

        // This event outlasts its year, and the page must say where the replay stops.
        Assert.Equal(Math.Min(result.WorstEvent.DurationH, 8736 - result.WorstEvent.StartH), (double)replayed["duration_h"], 1e-6);
        Assert.Equal(result.WorstEvent.StartH + result.WorstEvent.DurationH > 8736, html.Contains("the replay end with that year", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("run rbts --method enumeration --load peak", "Bounds of the enumeration")]
    [InlineData("run four-bus", "Minimal cuts")]
    [InlineData("run rbts-ac --years 2", "Active and reactive causes")]
    [InlineData("run rts79 --years 2 --load-scale 0.5 --perfect branches", "met no loss")]
    [InlineData("credit rts79 --method exact --resource G1", "elcc")]
    [InlineData("replay rbts --year 1", "Replay outages")]
    [InlineData("state rbts --outage L9", "Bus states")]
    [InlineData("wind rbts-wind", "Output of W1")]
    [InlineData("run rbts --method enumeration --unit-depth 1 --perfect branches", "Bounds of the enumeration")]
    public void Every_kind_of_result_has_its_sections(string command, string part)
    {
        Command.Succeed([.. command.Split(' '), "--out", _folder.Root]);
        Assert.Contains(part, File.ReadAllText(_folder["report.html"]));
    }

    [Fact]
    public async Task Names_stay_text_in_the_page_the_charts_the_tables_and_the_workbook()
    {
        string[] names = ["<b>x</b>&amp;", "</script><img src=x>", "=1+1", "Łódź \"Ω\" 北京", "'quoted'"];
        var system = new PowerSystem
        {
            Buses = [.. names.Select(name => Given.Bus(name, 10))],
            Generators = [Given.Unit("@G", names[0], 100, Given.Fails(500, 10))],
            Branches = [.. names.Skip(1).Select((name, index) => Given.Line(name, names[index], name, 0.1, 100) with { Outages = Given.Fails(900, 10) })],
        };
        Reports.Report.Save(Adequacy.Run(system.With(new() { Years = 20 })), _folder.Root, withWorkbook: true);
        var (page, faults) = await browser.OpenAsync(_folder["report.html"]);
        Assert.Equal(names.Order(), (await page.EvaluateFunctionAsync<string[]>(Texts, "[data-id=bus] td:first-child")).Order());
        Assert.Equal(names.Order(), (await page.EvaluateFunctionAsync<string[]>(Texts, ".textpoint text")).Order());
        Assert.Equal(0, await page.EvaluateExpressionAsync<int>("document.querySelectorAll('main b, main img').length"));
        Assert.Empty(faults);

        Assert.Contains(File.ReadAllLines(_folder["bus_indices.csv"]), line => line.StartsWith("'=1+1,", StringComparison.Ordinal));
        Assert.DoesNotContain(Directory.GetFiles(_folder.Root, "*.csv").SelectMany(File.ReadLines).SelectMany(line => line.Split(',')), cell => cell is ['=' or '@', ..]);
        using var workbook = new XLWorkbook(_folder["result.xlsx"]);
        Assert.Equal(Directory.GetFiles(_folder.Root, "*.csv").Select(Path.GetFileNameWithoutExtension).Order(), workbook.Worksheets.Select(sheet => sheet.Name).Order());
        Assert.Equal(names, workbook.Worksheet("bus_indices").Column(1).CellsUsed().Skip(1).Select(cell => cell.GetText()).Distinct());
        Assert.DoesNotContain(workbook.Worksheets.SelectMany(sheet => sheet.CellsUsed()), cell => cell.HasFormula);
    }

    public void Dispose() => _folder.Dispose();
}
