using System.CommandLine;
using Adequa.Formats;

namespace Adequa.Cli;

/// <summary>A study's settings as options of one command.</summary>
internal sealed class SettingOptions
{
    private readonly Dictionary<string, Option> _options;

    /// <summary>A setting that a command has no use for is still accepted, so that one line of options serves them all.</summary>
    public SettingOptions(Command command, IEnumerable<StudyOption> settings)
    {
        _options = settings.ToDictionary(
            setting => setting.Name,
            setting => setting.IsSwitch
                ? (Option)new Option<bool?>("--" + setting.Name) { Description = setting.Description, Hidden = !setting.AppliesTo(command.Name) }
                : new Option<string>("--" + setting.Name) { Description = setting.Description, HelpName = setting.ValueName, Hidden = !setting.AppliesTo(command.Name) });
        _options.Values.ToList().ForEach(command.Add);
    }

    public Dictionary<string, string> Given(ParseResult parsed)
    {
        var given = new Dictionary<string, string>();
        foreach (var (name, option) in _options)
        {
            if (parsed.GetResult(option)?.GetValueOrDefault<object>()?.ToString() is { } text)
            {
                given[name] = text;
            }
        }

        return given;
    }
}
