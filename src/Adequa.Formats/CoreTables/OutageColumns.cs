namespace Adequa.Formats;

/// <summary>The columns of outage data, which are the same in every table.</summary>
internal static class OutageColumns
{
    public static readonly string[] Names = ["forced_outage_rate", "failure_rate_per_yr", "mttf_h", "mttr_h"];

    /// <summary>Those of branches, busbars and events.</summary>
    public static readonly string[] OfFaults = [.. Names, "replacement_h", "momentary_rate_per_yr"];

    /// <summary>Null if all are empty.</summary>
    public static OutageData? Read(TableRow row)
    {
        var data = new OutageData
        {
            ForcedOutageRate = row.Number("forced_outage_rate"),
            FailureRatePerYr = row.Number("failure_rate_per_yr"),
            MttfH = row.Number("mttf_h"),
            MttrH = row.Number("mttr_h"),
            ReplacementH = row.Number("replacement_h"),
            MomentaryRatePerYr = row.Number("momentary_rate_per_yr"),
        };
        return data.HasTwoStateData || (data.ReplacementH ?? data.MomentaryRatePerYr) is not null ? data with { Origin = row.Location } : null;
    }

    public static object?[] Cells(OutageData? data) => [data?.ForcedOutageRate, data?.FailureRatePerYr, data?.MttfH, data?.MttrH];
}
