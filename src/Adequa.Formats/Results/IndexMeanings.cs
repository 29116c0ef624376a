namespace Adequa.Formats;

/// <summary>The main indices in plain words.</summary>
public static class IndexMeanings
{
    private static readonly Dictionary<string, string> Meanings = new()
    {
        ["lolp"] = "share of time with load lost",
        ["lole"] = "hours with load lost",
        ["lole_days"] = "daily peaks not met",
        ["loss_days"] = "days with any loss",
        ["lolf"] = "times that loss begins",
        ["mean_duration"] = "mean length of a loss",
        ["eens"] = "energy not served",
        ["edns"] = "mean demand not served",
        ["neue"] = "share of energy not served",
        ["interruption_cost"] = "cost of energy not served",
        ["large_events"] = "events beyond the limit of size",
        ["eens_unpaid"] = "part of eens that was put off and never paid back",
        ["saifi"] = "sustained interruptions for each customer",
        ["saidi"] = "their hours for each customer",
        ["caidi"] = "their mean length",
        ["caifi"] = "their number for each customer who has any",
        ["maifi"] = "momentary interruptions for each customer",
        ["asai"] = "share of time that a customer is supplied",
        ["aens"] = "energy not served for each customer",
        ["reduced_energy"] = "load reduced by demand response",
        ["shifted_energy"] = "load shifted by demand response",
        ["voluntary_energy"] = "load given up by contract",
        ["contract_cost"] = "what is paid for it",
        ["vecl"] = "its share of all load curtailed",
        ["wind_accepted"] = "wind energy taken",
        ["wind_curtailed"] = "wind energy not taken",
        ["violation_hours"] = "hours in which a farm broke a limit and was tripped",
        ["eens_intact"] = "part of eens with nothing out",
        ["storage_discharge"] = "energy that storage gave",
        ["interrupted_power"] = "power lost, summed over interruptions",
        ["lolf_sum"] = "interruptions, summed over buses",
        ["severity"] = "eens in minutes of peak load",
        ["severity_enumerated"] = "the same from the visited states alone",
        ["firm_lolp"] = "share of time with firm load lost",
        ["voltage_violations"] = "states with a voltage too low",
        ["eens_p"] = "part of eens for want of active power or a path",
        ["eens_q"] = "part of eens for want of reactive power",
        ["evars"] = "reactive energy that would avoid eens_q",
    };

    /// <summary>What an index means, by its key in results. Null for one that a summary leaves out.</summary>
    /// <param name="key">The key.</param>
    /// <param name="settings">Those of the result.</param>
    public static string? Of(string key, StudySettings settings) =>
        key == "eens_cvar" ? FormattableString.Invariant($"mean eens of the worst {100 * (1 - settings?.TailLevel):0.##} % of years") : Meanings.GetValueOrDefault(key);
}
