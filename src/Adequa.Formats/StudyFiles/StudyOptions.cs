namespace Adequa.Formats;

/// <summary>A setting that is both an option of the command and a key of the study file.</summary>
public sealed class StudyOption
{
    internal StudyOption(string name, string valueName, string description) => (Name, ValueName, Description) = (name, valueName, description);

    /// <summary>The key, and the option without its dashes.</summary>
    public string Name { get; }

    /// <summary>What the value looks like, such as <c>N</c> or <c>cost|least</c>.</summary>
    public string ValueName { get; }

    /// <summary>What it does.</summary>
    public string Description { get; }

    /// <summary>True if it matters only to a run over time, and not to a single state.</summary>
    public bool IsForRunsOnly { get; internal init; }

    /// <summary>Sets it from text, throwing <see cref="FormatException"/> with the remedy. Null for one that the reader uses.</summary>
    internal Func<StudySettings, string, StudySettings>? Apply { get; init; }

    /// <summary>Its value as results record it.</summary>
    internal Func<StudySettings, object?> Get { get; init; } = _ => null;
}

/// <summary>Every setting, defined once for the command, the study file and the results.</summary>
public static class StudyOptions
{
    internal const string Source = "source";
    internal const string Title = "title";
    internal const string LoadProfile = "load-profile";
    internal const string Outages = "outages";
    internal const string BaseMva = "base-mva";
    internal const string Decimal = "decimal-mark";

    /// <summary>In the order of the help text.</summary>
    public static IReadOnlyList<StudyOption> All { get; } =
    [
        Choice<Method>("method", "Which states are visited. Default: sequential, if the data has repair times.", s => s.Method, (s, v) => s with { Method = v }, runsOnly: true),
        Choice<NetworkModel>("network", "What limits delivery. Default: dc given reactances, else transport given limits, else none.", s => s.Network, (s, v) => s with { Network = v }),
        Choice<LoadModel>("load", "Each hour takes the peak of this period. Default: hourly.", s => s.Load, (s, v) => s with { Load = v }, runsOnly: true),
        Choice<LoadOrder>("load-order", "Whether the load is a duration curve. Default: chronological, unless it is sorted.", s => s.LoadOrder, (s, v) => s with { LoadOrder = v }, runsOnly: true),
        Value("load-uncertainty", "5%", "The standard deviation of the load forecast. Default: 0.", s => s.LoadUncertainty, (s, text) => s with { LoadUncertainty = OptionText.Share(text) }, runsOnly: true),
        Value("load-scale", "X", "Multiplies all load.", s => s.LoadScale, (s, text) => s with { LoadScale = OptionText.Number(text) }),
        new(LoadProfile, "FILE", "A table of hourly load, in place of the source's.") { IsForRunsOnly = true },
        new(Outages, "FILE", "A table of outage data, matched by id or by rule.") { IsForRunsOnly = true },
        Choice<ShedRule>("shed", "What curtailment minimises. Default: cost where buses have one, else least.", s => s.Shed, (s, v) => s with { Shed = v }),
        Choice<IslandRule>("islands", "Whether a part cut off from the slack bus balances itself or is lost. Default: balance.", s => s.Islands, (s, v) => s with { Islands = v }),
        Value("slack-bus", "ID", "The bus that survives under --islands lost. Default: the marked one, else the first.", s => s.SlackBus, (s, text) => s with { SlackBus = text }),
        Choice<RatingSet>("ratings", "Which branch ratings apply. Default: normal.", s => s.Ratings, (s, v) => s with { Ratings = v }),
        Value("precision", "1%", "Stop at this standard error of eens, relative to its value. Default: 1%.", s => s.Precision, (s, text) => s with { Precision = OptionText.Share(text) }, runsOnly: true),
        Value("years", "N", "Stop after this many years instead.", s => s.Years, (s, text) => s with { Years = OptionText.Whole(text) }, runsOnly: true),
        Value("max-years", "N", "The most years that a run to a precision takes. Default: 1000000.", s => s.MaxYears, (s, text) => s with { MaxYears = OptionText.Whole(text) }, runsOnly: true),
        Value("seed", "N", "Chooses the random outages. Default: 1.", s => s.Seed, (s, text) => s with { Seed = OptionText.Whole(text) }, runsOnly: true),
        Value("threads", "N", "How many cores to use; it changes no digit. Default: all.", s => s.Threads, (s, text) => s with { Threads = int.CreateSaturating(OptionText.Whole(text)) }, runsOnly: true),
        new(BaseMva, "MVA", "The base of per-unit values in tables. Default: 100."),
        new(Decimal, OptionText.Choices<DecimalMark>(), "What a number such as 1,234 means where its table does not tell."),
    ];

    /// <summary>The name of a choice as options and results spell it, such as <c>dc</c>.</summary>
    public static string NameOf(Enum choice) => OptionText.Name(choice);

    /// <summary>The settings that are set, by option name, as the text that would set them again.</summary>
    public static IReadOnlyDictionary<string, string> Describe(StudySettings settings) => All
        .Select(option => (option.Name, Text: Convert.ToString(option.Get(settings), System.Globalization.CultureInfo.InvariantCulture) ?? ""))
        .Where(option => option.Text.Length > 0)
        .ToDictionary(option => option.Name, option => option.Text);

    private static StudyOption Value(
        string name, string valueName, string description, Func<StudySettings, object?> get, Func<StudySettings, string, StudySettings> apply, bool runsOnly = false) =>
        new(name, valueName, description) { Get = get, Apply = apply, IsForRunsOnly = runsOnly };

    private static StudyOption Choice<T>(string name, string description, Func<StudySettings, T?> get, Func<StudySettings, T, StudySettings> set, bool runsOnly = false)
        where T : struct, Enum =>
        Value(name, OptionText.Choices<T>(), description, s => get(s) is { } choice ? OptionText.Name(choice) : null, (s, text) => set(s, OptionText.Choice<T>(text)), runsOnly);
}
