namespace Adequa.Cli;

/// <summary>The summary of capacity credits.</summary>
internal static class CreditPrinter
{
    public static void Print(string source, CreditResult result, TextWriter output)
    {
        output.WriteLine($"{source}: {Words.Settings(result.Settings, "run")}");
        output.WriteLine($"{(result.Run.Years is { } years ? $"Each run took the same {Words.Count(years)} years of outages; all" : "All runs")} took {Words.Duration(result.Run.Elapsed)}.");
        if (result.Without is not null)
        {
            output.WriteLine($"{string.Join(", ", result.Request.Resource)} ({Words.Number(result.NameplateMw)} MW) takes {result.Request.Metric} from {result.Without} to {result.With}.");
        }

        (string Name, Estimate? Mw, bool IsShare, string Meaning)[] rows =
        [
            ("elcc", result.Elcc, true, $"{(result.Request.Load == AddedLoad.Flat ? "flat load" : "peak load, by scaling,")} that it lets the system add at the same risk"),
            ("efc", result.Efc, true, "firm capacity that would do as much"),
            .. result.Needs.Select(need => ($"{need.Index} ≤ {Words.Number(need.Limit, 8)}", (Estimate?)need.Firm, false, need.Firm.Value > 0 ? "firm capacity that this needs" : "met, with this much flat load to spare")),
        ];
        TextTable.Print(output, ["<", "MW", result.Run.Years is null ? "bounds" : "95 % interval", "of rating", "<"], rows.Where(row => row.Mw is not null).Select(row => new[]
        {
            row.Name, row.Mw switch { { Lower: not null, Upper: null } => "over ", { Lower: null, Upper: not null } => "under ", _ => "" } + Words.Fixed(row.Mw?.Value ?? 0, 2),
            row.Mw is { Lower: { } lower, Upper: { } upper } ? $"{Words.Fixed(lower, 2)} to {Words.Fixed(upper, 2)}" : "",
            row.IsShare && result.NameplateMw > 0 ? $"{Words.Fixed(100 * row.Mw?.Value / result.NameplateMw ?? 0, 1)} %" : "", row.Meaning,
        }));
    }
}
