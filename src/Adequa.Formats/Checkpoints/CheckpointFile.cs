using System.Globalization;
using System.Text;
using System.Text.Json;

namespace Adequa.Formats;

/// <summary>One saved stage: a JSON object whose last member is the SHA-256 of all the bytes before it. docs/long-runs.md gives the format.</summary>
/// <param name="Root">The whole object.</param>
internal sealed record CheckpointFile(JsonElement Root)
{
    public const int OwnFormat = 1;

    // The hash, in quotes, and the end of the object.
    private const int EndLength = 1 + 64 + 1 + 3;

    public int Format => Root.GetProperty("format").GetInt32();

    public int SamplingVersion => Root.GetProperty("sampling_version").GetInt32();

    public string? InputKey => Root.GetProperty("input").GetString();

    public byte[] State => Root.GetProperty("state").GetBytesFromBase64();

    public static byte[] BytesOf(SavedStage stage)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(JsonText.Of(json =>
        {
            json.Member("format", OwnFormat);
            json.Member("version", Provenance.Version);
            json.Member("sampling_version", LongRun.SamplingVersion);
            json.Member("input", stage.InputKey);
            json.Member("saved", DateTime.UtcNow.ToString("yyyy-MM-ddTHH:mm:ss.fffZ", CultureInfo.InvariantCulture));
            json.Objects("results", stage.Results, result =>
            {
                json.Member("name", result.Name);
                json.Member("years", result.Years);
                json.Member("states", result.States);
                json.Object("system", () => ResultJson.WriteIndices(result.System, json));
                ResultJson.WritePlaces("buses", result.Buses.Where(bus => bus.Indices.Eens?.Value > 0), json);
            });
            json.WriteBase64String("state", stage.State);
            json.Member("sha256", new string('0', 64));
        }) + "\n");
        HashOf(bytes).CopyTo(bytes, bytes.Length - EndLength + 1);
        return bytes;
    }

    /// <summary>Null if it is missing or not whole.</summary>
    public static CheckpointFile? Read(string path)
    {
        try
        {
            byte[] bytes = File.ReadAllBytes(path);
            return bytes.Length > EndLength && bytes.AsSpan(bytes.Length - EndLength + 1, 64).SequenceEqual(HashOf(bytes)) ? new CheckpointFile(JsonElement.Parse(bytes)) : null;
        }
        catch (Exception error) when (error is FileNotFoundException or JsonException)
        {
            return null;
        }
    }

    private static byte[] HashOf(byte[] bytes) => Encoding.ASCII.GetBytes(Convert.ToHexStringLower(System.Security.Cryptography.SHA256.HashData(bytes.AsSpan(0, bytes.Length - EndLength))));
}
