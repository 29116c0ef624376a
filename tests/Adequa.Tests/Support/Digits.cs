using System.Text.Json.Nodes;

namespace Adequa.Tests;

internal static class Digits
{
    /// <summary>A whole result, but for the time that it took and the threads that it had.</summary>
    public static string Of(string json)
    {
        var result = JsonNode.Parse(json);
        result["run"].AsObject().Remove("elapsed_s");
        result["settings"].AsObject().Remove("threads");
        return result.ToJsonString();
    }

    public static string Of(StudyResult result) => Of(ResultWriter.ToJson(result));

    public static string OfCommand(params string[] arguments) => Of(Command.Succeed([.. arguments, "--json"]).Output);
}
