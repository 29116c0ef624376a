using System.Text.Json;

namespace Adequa.Formats;

/// <summary>The JSON and the tables of why energy is lost, and what would help.</summary>
internal static class AttributionTables
{
    private const string Prefix = "loss_by_";

    private static readonly string[] Keys = ["causes", "outages", "combinations", "bus_values", "branch_values"];

    public static void Write(LossAttribution attribution, Utf8JsonWriter json) => json.Object("attribution", () =>
    {
        foreach (var (key, table) in Keys.Zip(Of(attribution)))
        {
            json.Rows(key, table);
        }
    });

    public static OutputTable[] Of(LossAttribution? attribution) => attribution is null ? [] :
    [
        Shares("cause", ["cause"], attribution.Causes, share => [share.Cause]),
        Shares("outage", ["id", "kind", "buses"], attribution.Outages, share => [share.Outages is [var id] ? id : null, share.Kind ?? "none", share.Buses]),
        Shares("combination", ["outages"], attribution.Combinations, share => [share.Outages]),
        Values("bus_values", attribution.BusValues),
        Values("branch_values", attribution.BranchValues),
    ];

    private static OutputTable Shares(string name, string[] columns, IEnumerable<LossShare> shares, Func<LossShare, object?[]> cells) =>
        new(Prefix + name, [.. columns, "eens_mwh", "standard_error", "share"], shares.Select(share => (object?[])[.. cells(share), share.Eens.Value, share.Eens.StandardError, share.Share]));

    private static OutputTable Values(string name, IEnumerable<MarginalValue> values) =>
        new(name, ["id", "saved_mwh_per_mw", "standard_error"], values.Select(value => new object?[] { value.Id, value.Saved.Value, value.Saved.StandardError }));
}
