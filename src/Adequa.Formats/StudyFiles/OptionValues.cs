namespace Adequa.Formats;

/// <summary>A setting as it was given.</summary>
/// <param name="Text">Its value.</param>
/// <param name="Origin">Its line in a study file; null for an option of the command.</param>
/// <param name="Folder">What a path in it is relative to.</param>
internal sealed record OptionValue(string Text, InputLocation? Origin, InputFolder Folder)
{
    /// <summary>The value of a key that holds a list or further keys.</summary>
    public YamlDotNet.RepresentationModel.YamlNode? Node { get; init; }

    public Site Site => new(Origin, Value: Text);
}

/// <summary>The settings given in one place: on the command line, or in one study file.</summary>
internal sealed class OptionValues
{
    // Settings of which one takes the place of the other.
    private static readonly string[][] Alternatives = [["precision", "years"], ["strategy", "strategies"], [StudyOptions.Snapshots, StudyOptions.Market]];

    // A precision takes the place of these too.
    private static readonly string[] FixedStates =
        ["depth", "unit-depth", "branch-depth", "mixed-depth", "probability-cutoff", "frequency-cutoff-per-yr", "termination", "early-termination", StudyOptions.Contingencies];

    private readonly Dictionary<string, OptionValue> _values = [];

    public static string PlainKey(string key) => ColumnName.Of(key).Name.Replace('_', '-');

    public OptionValue? Find(string name) => _values.GetValueOrDefault(name);

    public static OptionValues FromCaller(IReadOnlyDictionary<string, string>? given, IEnumerable<StudyOption> known, ProblemList problems)
    {
        var values = new OptionValues();
        foreach (var (name, text) in given?.AsEnumerable() ?? [])
        {
            values.Add(name, new OptionValue(text, null, InputFolder.Current), [.. known.Select(option => option.Name)], problems);
        }

        return values;
    }

    public void Add(string key, OptionValue value, string[] known, ProblemList problems)
    {
        string name = PlainKey(key);
        if (!known.Contains(name))
        {
            problems.Error(new Site(value.Origin), $"The key \"{key}\" is unknown.", Spelling.Suggest(name, known, $"The keys are {string.Join(", ", known)}."));
        }
        else if (value.Node is not null && name == StudyOptions.Scenario)
        {
            problems.Error(new Site(value.Origin), $"The key scenario names one scenario, and holds a list.", "Did you mean \"scenarios\"?");
        }
        else if (value is { Text: "", Node: null })
        {
            problems.Error(new Site(value.Origin), $"The setting {name} has no value.", "Give one, or remove it.");
        }
        else if (!_values.TryAdd(name, value))
        {
            problems.Error(value.Site, $"The setting {name} is given twice.", "Keep one.");
        }
    }

    /// <summary>Takes from a weaker place whatever is not given here.</summary>
    public void FallBackOn(OptionValues weaker)
    {
        string[] replaced = [.. Alternatives.Where(names => names.Any(_values.ContainsKey)).SelectMany(names => names)];
        bool hasPrecision = _values.ContainsKey("precision");
        foreach (var (name, value) in weaker._values.Where(pair => !replaced.Contains(pair.Key) && !(hasPrecision && FixedStates.Contains(pair.Key))))
        {
            _values.TryAdd(name, value);
        }
    }

    public T? Parse<T>(string name, Func<string, T> parse, ProblemList problems)
    {
        try
        {
            return Find(name) is { } value ? parse(value.Text) : default;
        }
        catch (FormatException remedy)
        {
            problems.Error(_values[name].Site, $"This is not a valid {name}.", remedy.Message);
            return default;
        }
    }

    public double? Number(string name, ProblemList problems) => Parse<double?>(name, text => OptionText.Number(text), problems);

    public T? Choice<T>(string name, ProblemList problems)
        where T : struct, Enum => Parse<T?>(name, text => OptionText.Choice<T>(text), problems);

    /// <summary>Some settings, with those that are given here changed.</summary>
    public StudySettings ToSettings(StudySettings settings, ProblemList problems)
    {
        foreach (var option in StudyOptions.All)
        {
            if (option.Apply is { } apply && Parse(option.Name, text => apply(settings, text), problems) is { } changed)
            {
                // Each is checked as it comes, so that an error names its line.
                int errorsBefore = problems.ErrorCount;
                SettingsValidator.Validate(changed, problems, _values[option.Name].Origin);
                settings = problems.ErrorCount == errorsBefore ? changed : settings;
            }
        }

        return settings;
    }

    public InputFile? File(string name, ProblemList problems)
    {
        var value = Find(name);
        var file = value?.Folder.File(value.Text);
        if (value is not null && file is null)
        {
            problems.Error(value.Site, $"The {name} file does not exist.", value.Origin is null ? "Check the path." : "Check the path, which starts from the study file's folder.");
        }

        return file;
    }
}
