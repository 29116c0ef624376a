using Adequa.Formats;

namespace Adequa.Reports;

/// <summary>Why a run loses load.</summary>
internal static class CauseSection
{
    public static Section[] Of(RunResult run)
    {
        var why = run.Attribution;
        string unit = run.System.Eens?.Unit ?? "";
        return Section.IfAny(
            "why",
            "Why?",
            [
                Block.Lead(Summary(why)),
                why is not { Causes.Count: > 1 } ? null : Chart.Bars(
                    "By cause", "Each is what remains after those before it, in the order capacity, isolation, congestion, voltage.", "eens",
                    why.Causes.Select(share => ($"{CsvWriter.TextOf(share.Cause)}, {Say.Percent(share.Share)}", share.Eens))),
                Chart.Bars(
                    "By outage", "The largest shares. A loss is shared by what the return of each outage would save.", "eens",
                    why?.Outages.Take(8).Select(share => (NameOf(share), share.Eens)) ?? [], Chart.Vermilion, why?.Causes.Count > 1),
                Block.Table("Components", ["outage", "kind", "buses", new("eens", unit), "share"], why?.Outages.Select(share =>
                    new object?[] { share.Outages is [var id] ? id : "no outage", share.Kind?.Replace('_', ' '), share.Buses, share.Eens, Cell.Share(share.Share) }) ?? []) is { } table ? table with { Id = "outage", IsHalf = true } : null,
                Block.Table("Combinations that matter most", ["out together", new("eens", unit), "share"], why?.Combinations.Take(25).Select(share =>
                    new object?[] { share.Outages.Count > 0 ? string.Join(" + ", share.Outages) : "no outage", share.Eens.Value, Cell.Share(share.Share) }) ?? []) is { } combinations ? combinations with { IsHalf = true } : null,
                CapacityAgainstLoad(run), ReactiveSplit(run),
                run.CutSets is null ? null : Block.Table("Minimal cuts", ResultTables.Cuts(run), "Outages that interrupt a bus while no part of them does."),
                run.CutSets?.States.Count > 1 ? Block.Table("Operating states", ResultTables.OperatingStates(run)) : null,
                Block.Table("The worst states met", ResultTables.Maxima(run)),
                .. run.Study.System.WindFarms.Where(farm => farm.InService).Take(6).ToArray() is [_, ..] farms ? WindBlocks.Of(Adequacy.AnalyseWind(new WindStudy { Farms = farms }).Farms) : [],
            ]);
    }

    /// <summary>A connection is named by its ends too, since that is how planners know it.</summary>
    private static string NameOf(LossShare share) => share switch
    {
        { Outages: [var id], Kind: "maintenance" } => $"{id} (planned)",
        { Outages: [var id], Buses: [var from, var to] } when id.Length + from.Length + to.Length < 20 => $"{id} ({from}-{to})",
        { Outages: [var id] } => id,
        _ => "no outage",
    };

    private static string? Summary(LossAttribution? why)
    {
        if (why?.Causes is not [var cause, ..])
        {
            return null;
        }

        string words = cause.Cause switch
        {
            LossCause.Capacity => "a shortage of capacity",
            LossCause.Isolation => "load being cut off",
            LossCause.Congestion => "lines at their limits",
            _ => "voltages that cannot be held",
        };
        string outage = why.Outages switch
        {
            [{ Outages: [var id], Kind: "branch" or "dc_line", Buses: [var from, var to] } first, ..] when id.Length + from.Length + to.Length < 20 => $" The outage that matters most is that of line {from}-{to} ({id}), with {Say.Percent(first.Share)}.",
            [{ Outages: [_] } first, ..] => $" The outage that matters most is that of {NameOf(first)}, with {Say.Percent(first.Share)}.",
            [var first, ..] => $" {Say.Percent(first.Share)} would be lost with no outage at all.",
            _ => "",
        };
        return $"The main cause is {words}, with {Say.Percent(cause.Share)} of the energy.{outage}";
    }

    private static Block? CapacityAgainstLoad(RunResult run)
    {
        var rows = run.CapacityOutageTable.Where(row => row.CumulativeProbability > 1e-9).ToArray();
        double[] loadsMw = rows.Length == 0 ? [] : [.. run.Hours.Select(hour => hour.LoadMw).OrderDescending()];

        // A log axis needs every one of the highest loads, and few of the rest.
        int[] ranks = [.. Enumerable.Range(0, 400).Select(point => (int)Math.Pow(loadsMw.Length, point / 399.0)).Concat(Enumerable.Range(1, 100).Select(point => Math.Max(1, point * loadsMw.Length / 100))).Distinct().Order()];
        rows = [.. rows.Where((_, index) => index % (1 + (rows.Length / 1500)) == 0)];
        return loadsMw.Length == 0 ? null : Chart.Of(
            "Capacity against load",
            "The capacity outage table and the load duration curve. Load is lost where the two overlap."
                + (run.FarmsOutsideTable.Count > 0 ? $" The table leaves out {string.Join(", ", run.FarmsOutsideTable.Take(5))}." : ""),
            [
                new { name = "available capacity is at most", x = rows.Select(row => row.AvailableMw), y = rows.Select(row => row.CumulativeProbability), mode = "lines", line = new { shape = "vh", color = Chart.Blue } },
                new { name = "load is at least", x = ranks.Select(rank => loadsMw[rank - 1]), y = ranks.Select(rank => (double)rank / loadsMw.Length), mode = "lines+markers", marker = new { size = loadsMw[0] == loadsMw[^1] ? 4 : 1 }, line = new { color = Chart.Vermilion, dash = "dash" } },
            ],
            new { height = 360, xaxis = Chart.Axis("power (MW)"), yaxis = Chart.Axis("probability", "log") });
    }

    private static Block? ReactiveSplit(RunResult run)
    {
        var buses = run.System["eens_q"] is null ? [] : run.Buses.Where(bus => bus.Indices.Eens?.Value > 0).OrderByDescending(bus => bus.Indices.Eens?.Value).Take(10).ToArray();
        object Part(string name, string key, string colour) =>
            new { type = "bar", orientation = "h", name, y = Enumerable.Range(0, buses.Length), x = buses.Select(bus => bus.Indices[key]?.Value), marker = new { color = colour }, hovertemplate = "%{x:.3r}" };
        return buses.Length == 0 ? null : Chart.Of(
            "Active and reactive causes, by bus",
            $"{Say.Percent(Math.Max(0, run.System["eens_q"]?.Value / run.System.Eens?.Value ?? 0))} of the energy is lost for want of reactive power.",
            [Part("want of active power or a path", "eens_p", Chart.Blue), Part("want of reactive power", "eens_q", Chart.Orange)],
            new { barmode = "relative", height = 120 + (26 * buses.Length), xaxis = Chart.Axis($"eens ({run.System.Eens?.Unit})"), yaxis = Chart.RowAxis([.. buses.Select(bus => $"bus {bus.Id}")]) });
    }
}
