using YamlDotNet.Core;
using YamlDotNet.Core.Events;
using YamlDotNet.RepresentationModel;

namespace Adequa.Formats;

/// <summary>Reads the settings of a study: a YAML mapping from their names to their values, or a sheet with a row for each.</summary>
internal static class StudyFileReader
{
    public static readonly string[] Keys = [StudyOptions.Source, StudyOptions.Title, StudyOptions.DataNote, StudyOptions.Scenarios, .. StudyOptions.All.Select(option => option.Name)];

    public static readonly TableSchema SheetSchema = new() { Texts = ["setting", "value"], Required = ["setting", "value"] };

    private const string Remedy = "Write one `key: value` on each line, and quote a value that holds a colon or a #.";

    public static OptionValues Read(InputFile file, InputFolder folder, ReadContext context) => file.Sheet is null ? ReadYaml(file, folder, context) : ReadSheet(file, folder, context);

    private static OptionValues ReadYaml(InputFile file, InputFolder folder, ReadContext context)
    {
        var values = new OptionValues();
        var roots = context.ReadText(file)?.ToString() is { } yaml ? Parse(yaml, mark => LineOf(file, mark), context.Problems) : [];
        if (roots is not ([] or [YamlMappingNode]))
        {
            context.Problems.Error(new Site(LineOf(file, roots[^1].Start)), $"A study file is one set of keys and values.", Remedy);
        }

        foreach (var (key, value) in roots is [YamlMappingNode mapping] ? mapping.Children.AsEnumerable() : [])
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

    /// <summary>The scenarios are YAML in one cell, whose lines messages then count.</summary>
    private static OptionValues ReadSheet(InputFile file, InputFolder folder, ReadContext context)
    {
        var values = new OptionValues();
        foreach (var row in Table.Read(file, SheetSchema, context)?.Rows.Where(row => row.Text("setting") is not ['#', ..]) ?? [])
        {
            var (name, value) = (row.RequiredText("setting"), new OptionValue(row.Text("value") ?? "", row.Location, folder));
            if (OptionValues.PlainKey(name) == StudyOptions.Scenarios)
            {
                var cell = new InputLocation { File = $"{row.Location}", IsText = true };
                value = value with { Text = "", Origin = cell, Node = Parse(value.Text, mark => cell with { Row = (int)mark.Line }, context.Problems).FirstOrDefault() };
            }

            values.Add(name, value, Keys, context.Problems);
        }

        return values;
    }

    private static InputLocation LineOf(InputFile file, Mark mark) => file.Location with { Row = (int)mark.Line, IsText = true };

    /// <summary>The documents that hold anything. There are none after an error.</summary>
    private static YamlNode[] Parse(string text, Func<Mark, InputLocation> lineOf, ProblemList problems)
    {
        try
        {
            CheckLimits(text);
            var stream = new YamlStream();
            stream.Load(new StringReader(text));
            return [.. stream.Documents.Select(document => document.RootNode).Where(root => root is not YamlScalarNode { Value: null or "" })];
        }
        catch (YamlException error)
        {
            problems.Error(new Site(lineOf(error.Start)), $"This is not valid YAML: {error.Message.TrimEnd('.')}.", Remedy);
        }
        catch (Exception error) when (error is InvalidOperationException or ArgumentException)
        {
            problems.Error(new Site(lineOf(Mark.Empty) with { Row = null }), $"This is not valid YAML, or it is cut off.", Remedy);
        }

        return [];
    }

    /// <summary>Building and reading the tree recurse, and so must not meet a file that is nested, or whose aliases multiply, without end.</summary>
    private static void CheckLimits(string text)
    {
        if (text.Length > InputLimits.StudyFileBytes)
        {
            throw new YamlException("it is larger than the limit of 16 MB");
        }

        var (parser, open, sizes, nodes) = (new Parser(new StringReader(text)), new Stack<(AnchorName Anchor, long First)>(), new Dictionary<AnchorName, long>(), 0L);
        while (parser.MoveNext() && parser.Current is { } item)
        {
            if (item.NestingIncrease > 0 || item is Scalar)
            {
                open.Push(((item as NodeEvent)?.Anchor ?? AnchorName.Empty, nodes++));
                sizes.Remove(open.Peek().Anchor);
            }

            if (item.NestingIncrease < 0 || item is Scalar)
            {
                sizes[open.Peek().Anchor] = nodes - open.Pop().First;
            }

            nodes += item is not AnchorAlias alias ? 0 : sizes.TryGetValue(alias.Value, out long size) ? size : throw new YamlException(item.Start, item.End, $"the alias {alias.Value} stands for nothing that is complete above it");
            if (open.Count > InputLimits.YamlDepth || nodes > InputLimits.YamlNodes)
            {
                throw new YamlException(item.Start, item.End, open.Count > InputLimits.YamlDepth ? $"it is nested more than {InputLimits.YamlDepth} deep" : "with its aliases, it has more than the limit of a million values");
            }
        }
    }
}
