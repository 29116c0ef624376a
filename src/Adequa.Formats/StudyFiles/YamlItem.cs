using YamlDotNet.RepresentationModel;

namespace Adequa.Formats;

/// <summary>A node of a study file, read as the shape that is expected of it. One of another shape is an error, and reads as empty.</summary>
internal readonly record struct YamlItem(YamlNode Node, InputLocation? File, ProblemList Problems)
{
    public InputLocation? Origin => File is null ? null : File with { Row = (int)Node.Start.Line };

    /// <summary>A null is an empty cell, and a list of words is those words with commas between.</summary>
    public string Text => Node switch
    {
        YamlScalarNode { Style: YamlDotNet.Core.ScalarStyle.Plain, Value: "~" or "null" } => "",
        YamlScalarNode scalar => scalar.Value?.Trim() ?? "",
        YamlSequenceNode list when list.All(item => item is YamlScalarNode) => string.Join(", ", Items.Select(item => item.Text)),
        _ => Refuse("a single value", ""),
    };

    /// <summary>Anything but a list is a list of one.</summary>
    public YamlItem[] Items => Node is YamlSequenceNode list ? [.. list.Select(Child)] : [this];

    public (string Key, YamlItem Value)[] Pairs(string example)
    {
        var parent = this;
        return Node is YamlMappingNode mapping ? [.. mapping.Select(pair => (parent.Child(pair.Key).Text, parent.Child(pair.Value)))] : Refuse<(string, YamlItem)[]>($"keys and values, as in {example}", []);
    }

    public Dictionary<string, string> Cells(string example) => Pairs(example).DistinctBy(pair => pair.Key).ToDictionary(pair => pair.Key, pair => pair.Value.Text);

    private YamlItem Child(YamlNode node) => this with { Node = node };

    private T Refuse<T>(string shape, T empty)
    {
        Problems.Error(new Site(Origin), $"This should be {shape}.", "Check the indentation; docs/compare.md has examples.");
        return empty;
    }
}
