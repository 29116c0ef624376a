using System.Text.Json;
using System.Text.Json.Nodes;

namespace Adequa.Formats;

/// <summary>The JSON schema of study files, by which editors complete and check them.</summary>
public static class StudyFileSchema
{
    private static readonly Dictionary<string, string> OtherKeys = new()
    {
        [StudyOptions.Source] = "The data: a folder, a workbook, a grid file, another study file or an example. Default: this file's folder.",
        [StudyOptions.Title] = "What reports call it.",
        [StudyOptions.DataNote] = "Where to get a grid that is not passed on with the study.",
        ["name"] = "The scenario's name.",
        ["from"] = "An earlier scenario that this one changes further.",
        ["investment"] = "What it costs at the start.",
        ["instalment"] = "What it costs in each of the years of its instalments.",
        ["instalments"] = "How many instalments there are.",
        ["upkeep"] = "What it costs each year.",
        ["added-mw"] = "The capacity that it adds.",
    };

    /// <summary>The schema, in draft 7.</summary>
    public static string ToJson()
    {
        var scenario = Mapping(ScenarioReader.Keys);
        scenario["required"] = new JsonArray("name");
        var changes = scenario["properties"]?.AsObject() ?? [];
        changes["add"] = Described("New rows, by table.", new()
        {
            ["type"] = "object",
            ["properties"] = new JsonObject(RecordTables.All.Select(table => KeyValuePair.Create(table.Name, (JsonNode?)OneOrList(Row(["like", .. table.Columns]))))),
        });
        changes["alter"] = Described("New cells, by id.", new() { ["type"] = "object", ["additionalProperties"] = new JsonObject { ["type"] = "object" } });
        changes[StudyOptions.Sweep] = Described("Values to try, by setting or cell.", new() { ["type"] = "object" });
        foreach (string key in new[] { "remove", StudyOptions.With, StudyOptions.Without, StudyOptions.Contracted })
        {
            changes[key] = Described(DescriptionOf(key) ?? "The ids to take out.", OneOrList(Scalar()));
        }

        var root = Mapping(StudyFileReader.Keys);
        root["properties"]?[StudyOptions.Scenarios] = Described("Alternatives for `adequa compare`, each as changes to the base.", new() { ["type"] = "array", ["items"] = scenario });
        root.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        root.Insert(1, "title", "Adequa study file");
        return root.ToJsonString(new JsonSerializerOptions { WriteIndented = true, NewLine = "\n", Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping });
    }

    private static string? DescriptionOf(string key) => OtherKeys.GetValueOrDefault(key) ?? StudyOptions.All.FirstOrDefault(option => option.Name == key)?.Description;

    private static JsonObject Mapping(IEnumerable<string> keys) => new()
    {
        ["type"] = "object",
        ["additionalProperties"] = false,
        ["properties"] = new JsonObject(keys.Distinct().Select(key => KeyValuePair.Create(key, (JsonNode?)Described(DescriptionOf(key) ?? "", StudyOptions.All.FirstOrDefault(option => option.Name == key) switch
        {
            { IsSwitch: true } => new() { ["type"] = "boolean" },
            { ValueName: var choices } when choices.Contains('|') => new() { ["enum"] = new JsonArray([.. choices.Split('|').Select(choice => (JsonNode)choice)]) },
            _ => Scalar(),
        })))),
    };

    private static JsonObject Row(IEnumerable<string> columns) => new() { ["type"] = "object", ["properties"] = new JsonObject(columns.Select(column => KeyValuePair.Create(column, (JsonNode?)true))) };

    private static JsonObject OneOrList(JsonObject one) => new() { ["anyOf"] = new JsonArray(one, new JsonObject { ["type"] = "array", ["items"] = one.DeepClone() }) };

    private static JsonObject Scalar() => new() { ["type"] = new JsonArray("string", "number") };

    private static JsonObject Described(string description, JsonObject node)
    {
        node.Insert(0, "description", description);
        return node;
    }
}
