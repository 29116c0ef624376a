using YamlDotNet.Core;
using YamlDotNet.RepresentationModel;

namespace Adequa.Formats;

/// <summary>Reads a study file: a YAML mapping from the names of settings to their values.</summary>
internal static class StudyFileReader
{
    private const int DeepestNesting = 32;

    private static readonly string[] Keys = [StudyOptions.Source, StudyOptions.Title, StudyOptions.DataNote, StudyOptions.Scenarios, .. StudyOptions.All.Select(option => option.Name)];

    public static OptionValues Read(InputFile file, InputFolder folder, ReadContext context)
    {
        var values = new OptionValues();
        foreach (var (key, value) in Parse(file, context)?.Children.AsEnumerable() ?? [])
        {
            var origin = LineOf(file, key.Start);
            if (key is YamlScalarNode { Value: { } list } && (value is not YamlScalarNode || OptionValues.PlainKey(list) == StudyOptions.Scenarios) && Spelling.Nearest(list, [StudyOptions.Scenarios]) is not null)
            {
                values.Add(list, new OptionValue("", origin, folder) { Node = value }, Keys, context.Problems);
            }
            else if (key is YamlScalarNode { Value: { } name } && value is YamlScalarNode { Value: var text })
            {
                values.Add(name, new OptionValue(text?.Trim() ?? "", origin, folder), Keys, context.Problems);
            }
            else
            {
                context.Problems.Error(new Site(origin), $"The key \"{(key as YamlScalarNode)?.Value}\" holds a list or further keys.", "Write each setting on its own line, not indented, as in `years: 1000`.");
            }
        }

        return values;
    }

    private static InputLocation LineOf(InputFile file, Mark mark) => file.Location with { Row = (int)mark.Line, IsText = true };

    private static YamlMappingNode? Parse(InputFile file, ReadContext context)
    {
        if (context.ReadText(file)?.ToString() is not { } text)
        {
            return null;
        }

        const string Remedy = "Write one `key: value` on each line, and quote a value that holds a colon or a #.";
        try
        {
            CheckNesting(text);
            var stream = new YamlStream();
            stream.Load(new StringReader(text));
            switch (stream.Documents.Select(document => document.RootNode).Where(root => root is not YamlScalarNode { Value: null or "" }).ToArray())
            {
                case []:
                    return null;
                case [YamlMappingNode mapping]:
                    return mapping;
                case var roots:
                    context.Problems.Error(new Site(LineOf(file, roots[^1].Start)), $"A study file is one set of keys and values.", Remedy);
                    break;
            }
        }
        catch (YamlException error)
        {
            context.Problems.Error(new Site(LineOf(file, error.Start)), $"This is not valid YAML: {error.Message.TrimEnd('.')}.", Remedy);
        }
        catch (Exception error) when (error is InvalidOperationException or ArgumentException)
        {
            context.Problems.Error(new Site(file.Location), $"This is not valid YAML, or it is cut off.", Remedy);
        }

        return null;
    }

    // Building the tree recurses, and so must not meet a file that is nested without end.
    private static void CheckNesting(string text)
    {
        var parser = new Parser(new StringReader(text));
        for (int depth = 0; parser.MoveNext() && parser.Current is { } item;)
        {
            if ((depth += item.NestingIncrease) > DeepestNesting)
            {
                throw new YamlException(item.Start, item.End, $"it is nested more than {DeepestNesting} deep");
            }
        }
    }
}
