using Adequa.Formats;

namespace Adequa.Reports;

/// <summary>The headline indices of a run, and how well they are known.</summary>
internal static class ReliabilitySection
{
    private static readonly string[] Bulk = ["eens", "lole", "lolf", "mean_duration", "neue", "interruption_cost", "eens_cvar", "loss_days", "lolp"];
    private static readonly string[] OfCustomers = ["saifi", "saidi", "caidi", "eens", "asai", "interruption_cost", "maifi"];

    public static Section[] Of(RunResult run) => Section.IfAny(
        "reliability",
        "How reliable is it?",
        [
            Block.Lead(Summary(run)), Cards(run), Standards(run), Bounds(run),
            Chart.Spread(run.Distributions.FirstOrDefault(spread => spread.Key == "eens"), "How years differ", "energy not served", "years"),
            Chart.Spread(run.Distributions.FirstOrDefault(spread => spread.Key == "saidi"), "How years differ for a customer", "saidi", "years"),
            Convergence(run),
        ]);

    private static string Summary(RunResult run)
    {
        string period = run.System.Eens?.Unit.EndsWith("/yr", StringComparison.Ordinal) == true ? "a year" : $"in {Say.Number(run.Run.PeriodH, 5)} hours";
        return run.System switch
        {
            { Eens: null } => "The run was interrupted before it had any index.",
            { Eens: { Value: 0, Upper: > 0 } } => "This run met no loss of load. That does not make the risk zero.",
            { Eens.Value: 0 } => "No load is lost.",
            { Eens: { } eens } when run.System["saifi"] is { } saifi && run.System["saidi"] is { } saidi =>
                $"On average a customer is interrupted {Say.Number(saifi.Value)} times {period}, for {Say.Number(saidi.Value)} hours in all, and {Say.Number(eens.Value)} MWh go unserved.",
            { Eens: { } eens } system => $"On average {Say.Number(eens.Value)} MWh {period} go unserved"
                + (system.Lole is { } lole ? $", in {Say.Number(lole.Value)} hours" : "") + (system.Lolf is { Value: > 0 } lolf ? $" and {Say.Number(lolf.Value, 2)} {(Say.Number(lolf.Value, 2) == "1" ? "event" : "events")}." : "."),
        };
    }

    private static Block? Cards(RunResult run)
    {
        Card[] cards = [.. (run.System["saifi"] is null ? Bulk : OfCustomers).SelectMany(key => run.System[key] is { } estimate && (estimate.Value > 0 || key is "eens" or "lole")
            ? new[] { new Card(key, Meaning(key, run), Cell.Of(estimate) with { Text = Headline(key, estimate) }, Say.Unit(estimate.Unit), Say.Interval(estimate)) }
            : []).Take(6)];
        return cards.Length == 0 ? null : new Block("cards") { Cards = cards };
    }

    private static string Headline(string key, Estimate estimate) => estimate is { Value: 0, Upper: > 0 } ? "none seen" : Say.Number(estimate.Value, key == "asai" ? 6 : 3);

    // Each card stands alone, where the lines of a summary lean on the one above.
    private static string Meaning(string key, RunResult run) => key switch
    {
        "saidi" => "hours of interruption for each customer",
        "caidi" => "mean length of an interruption",
        _ => IndexMeanings.Of(key, run.Settings) ?? key,
    };

    private static Block? Standards(RunResult run) => Block.Table("Against the standards", ["index", "limit", "value", "verdict", "confidence"], run.Verdicts.Select(verdict => new object?[]
    {
        verdict.Index, $"{(verdict.IsUpperLimit ? "at most" : "at least")} {Say.Number(verdict.Limit, 8)}", run.System[verdict.Index],
        verdict.Passes switch { true => "pass", false => "fail", null => "undecided" }, verdict.Confidence is { } share ? Cell.Share(share) : null,
    }));

    private static Block? Bounds(RunResult run) => run.Enumeration is not { } states ? null : Block.Table(
        "Bounds of the enumeration",
        ["index", "unit", "lower", "upper"],
        run.System.ByKey().Where(index => index.Key is "eens" or "lole" or "lolp").Select(index => new object?[] { index.Key, Say.Unit(index.Value.Unit), index.Value.Lower, index.Value.Upper }),
        $"{Say.Count(states.StatesSolved)} states were solved. Those left out have a probability of {Say.Number(Math.Max(0, 1 - states.Probability), 2)}; the upper bound counts all their load as lost.");

    private static Block? Convergence(RunResult run)
    {
        var points = run.Convergence.Where(point => point.Eens.StandardError > 0).ToArray();
        object Line(int side, string? fill) => new
        {
            x = points.Select(point => point.Years),
            y = points.Select(point => Math.Max(0, point.Eens.Value + (side * Say.Errors * point.Eens.StandardError ?? 0))),
            mode = "lines",
            line = new { color = Chart.Blue, width = side == 0 ? 2 : 0 },
            fill,
            fillcolor = "rgba(86,180,233,0.3)",
            hovertemplate = "%{y:.4r} after %{x} years<extra></extra>",
        };
        return points.Length < 3 ? null : Chart.Of(
            "How the estimate settled",
            "The running estimate, within its 95\u00a0% interval.",
            [Line(-1, null), Line(1, "tonexty"), Line(0, null)],
            new { xaxis = new { title = new { text = "years simulated" }, type = "log", dtick = points[^1].Years < 100 * points[0].Years ? "D2" : "1", tickformat = ",d" }, yaxis = Chart.Axis($"eens ({points[0].Eens.Unit})") },
            isHalf: true);
    }
}
