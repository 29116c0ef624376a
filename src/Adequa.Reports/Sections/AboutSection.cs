using Adequa.Formats;

namespace Adequa.Reports;

/// <summary>What a reader needs to judge a result, and to get it again.</summary>
internal static class AboutSection
{
    public static Section Of(StudyResult result)
    {
        var summary = result switch { RunResult run => run.Run, ComparisonResult comparison => comparison.Run, CreditResult credit => credit.Run, _ => null };
        string command = result switch { StateResult => "state", FlowResult => "flow", ComparisonResult => "compare", _ => "run" };
        var settings = result is SystemResult system ? StudyOptions.Describe(system.Settings).Where(setting => StudyOptions.All.Any(option => option.Name == setting.Key && option.AppliesTo(command))) : [];
        object?[][] facts =
        [
            ["version", Provenance.Version], ["years simulated", summary?.Years is { } years ? Say.Count(years) : null],
            ["hours in each", summary is null ? null : Say.Number(summary.PeriodH, 6)], ["stopped by", summary?.StoppedBy],
            ["precision of eens", summary?.Precision is { } precision ? Say.Number(100 * precision, 2) + " %" : null], ["approximate", summary?.IsApproximate == true ? "yes" : null],
            ["probability of unsolved states", summary is null ? null : Say.Number(summary.UnsolvedProbability, 2)], ["time taken", summary is null ? null : Say.Number(summary.Elapsed.TotalSeconds, 2) + " s"],
        ];
        return new Section("about", "About this study",
        [
            result is not RunResult { System: var indices, Settings: var own } ? null
                : Block.Table("Every index of the system", ["index", "value", "unit", "meaning"], indices.ByKey().Select(index => new object?[] { index.Key, index.Value, Say.Unit(index.Value.Unit), IndexMeanings.Of(index.Key, own) })) is { } table
                ? table with { Id = "system" }
                : null,
            Half(Block.Table("The run", ["fact", "value"], facts.Where(fact => fact[1] is not null))),
            Half(Block.Table("Settings", ["setting", "value"], settings.Select(setting => new object?[] { setting.Key, setting.Value is "True" or "False" ? setting.Value.ToLowerInvariant() : setting.Value }))),
            Block.Table("Input files", ResultTables.Inputs(result)),
        ]);

        static Block? Half(Block? block) => block is null ? null : block with { IsHalf = true };
    }
}
