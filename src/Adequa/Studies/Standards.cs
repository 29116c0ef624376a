using System.Globalization;
using System.Text.RegularExpressions;
using MathNet.Numerics.Distributions;

namespace Adequa;

/// <summary>One of the system's indices against its limit.</summary>
public sealed record StandardVerdict
{
    internal StandardVerdict(string index, double limit, bool isUpperLimit) => (Index, Limit, IsUpperLimit) = (index, limit, isUpperLimit);

    /// <summary>Its key in results.</summary>
    public string Index { get; }

    /// <summary>In the index's own unit.</summary>
    public double Limit { get; }

    /// <summary>False if the index must be at least the limit.</summary>
    public bool IsUpperLimit { get; }

    /// <summary>Whether the estimate meets it. Null if the run cannot say.</summary>
    public bool? Passes { get; internal init; }

    /// <summary>The probability that this verdict is right, from a half to one. Null if the method cannot measure its error.</summary>
    public double? Confidence { get; internal init; }
}

/// <summary>Reads reliability standards, and judges a result by them.</summary>
internal static partial class Standards
{
    public static readonly string[] Indices =
    [
        "lolp", "lole", "lole_days", "loss_days", "lolf", "mean_duration", "eens", "edns", "neue", "interruption_cost", "eens_percentile", "eens_cvar", "lole_percentile", "lole_cvar", "large_events",
        "saifi", "saidi", "caidi", "caifi", "maifi", "asai", "aens", "severity", "bpii", "bpeci", "modified_bpeci", "nlc", "elc", "firm_lolp", "firm_nlc", "eens_intact", "lole_intact", "eens_p", "eens_q", "evars",
        "eens_unpaid", "borrowed_energy", "voluntary_energy", "contract_cost", "vecl", "wind_curtailed", "wind_accepted", "violation_hours", "failure_probability", "voltage_violations", "interrupted_power",
    ];

    public static StandardVerdict[] Parse(string? text, ProblemList problems, InputLocation? origin = null)
    {
        var standards = new List<StandardVerdict>();
        foreach (string term in (text ?? "").Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
        {
            var parts = Term().Match(term).Groups;
            string index = parts[1].Value.ToLowerInvariant();
            if (!double.TryParse(parts[3].Value, NumberStyles.Float, CultureInfo.InvariantCulture, out double limit) || !(limit is >= 0 and <= 1e15))
            {
                problems.Error(new Site(origin, Value: term), $"This is not a standard.", "Give an index and its limit with no unit, as in lole=3 or asai>=0.9999.");
            }
            else if (!Indices.Contains(index))
            {
                problems.Error(new Site(origin, Value: term), $"A standard cannot name this index.", Spelling.Suggest(index, Indices, $"Use one of {string.Join(", ", Indices)}."));
            }
            else
            {
                standards.Add(new StandardVerdict(index, limit, parts[2].Value == "=" ? index is not ("asai" or "wind_accepted") : parts[2].Value[0] == '<'));
            }
        }

        return [.. standards];
    }

    public static StandardVerdict[] Judge(PreparedStudy study, RunSummary run, IndexSet system) => system.Eens is null ? [] : [.. Parse(study.Settings.Standard, new ProblemList()).Select(standard =>
    {
        if (system[standard.Index] is not { } estimate)
        {
            study.Problems.Warn(default, $"This run has no {standard.Index}, so that standard is not judged.", "docs/results.md says which methods give it.");
            return standard;
        }

        bool Meets(double value) => standard.IsUpperLimit ? value <= standard.Limit : value >= standard.Limit;
        bool passes = Meets(estimate.Value);
        if (run is { Years: { } years } && estimate.StandardError is null or 0 && (estimate.Value == 0 || estimate.StandardError is null))
        {
            // With none seen, events at the limit's rate would all have been missed with probability exp(−rate × years).
            return standard.Index is "lolf" or "large_events" && standard.IsUpperLimit && estimate.Value == 0 && standard.Limit * years >= 1
                ? standard with { Passes = true, Confidence = 1 - Math.Exp(-standard.Limit * years) }
                : estimate.Upper is { } most && Meets(most) == passes ? standard with { Passes = passes, Confidence = 0.95 } : standard;
        }

        // Where there are bounds too, the one nearer to the limit counts.
        double[] ends = [estimate.Lower ?? estimate.Value, estimate.Upper ?? estimate.Value];
        double margin = ends.Min(end => Math.Abs(end - standard.Limit));
        return ends.Any(end => Meets(end) != passes) ? standard
            : standard with { Passes = passes, Confidence = run.IsApproximate ? null : estimate.StandardError > 0 ? Normal.CDF(0, 1, margin / estimate.StandardError.Value) : 1 };
    })];

    [GeneratedRegex(@"^(\w+)\s*(<=|>=|<|>|=)\s*(.*)$")]
    private static partial Regex Term();
}
