namespace Adequa.Formats;

/// <summary>The columns of outage data, which are the same in every table.</summary>
internal static class OutageColumns
{
    public static readonly string[] Names = ["forced_outage_rate", "failure_rate_per_yr", "mttf_h", "mttr_h"];

    /// <summary>Null if all are empty.</summary>
    public static OutageData? Read(TableRow row)
    {
        var data = new OutageData
        {
            ForcedOutageRate = row.Number("forced_outage_rate"),
            FailureRatePerYr = row.Number("failure_rate_per_yr"),
            MttfH = row.Number("mttf_h"),
            MttrH = row.Number("mttr_h"),
        };
        return data.HasTwoStateData ? data with { Origin = row.Location } : null;
    }

    public static object?[] Cells(OutageData? data) => [data?.ForcedOutageRate, data?.FailureRatePerYr, data?.MttfH, data?.MttrH];
}
