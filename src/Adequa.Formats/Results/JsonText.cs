using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace Adequa.Formats;

/// <summary>Short forms for writing JSON. A null value writes no key.</summary>
internal static class JsonText
{
    public static string Of(Action<Utf8JsonWriter> writeMembers)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer, new JsonWriterOptions { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
        {
            json.WriteStartObject();
            writeMembers(json);
            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }

    public static void Member(this Utf8JsonWriter json, string key, object? value)
    {
        switch (value)
        {
            case null:
                break;
            case string text:
                json.WriteString(key, text);
                break;
            case bool flag:
                json.WriteBoolean(key, flag);
                break;
            case double number:
                // Adding zero turns a negative zero into a plain one.
                json.WriteNumber(key, number + 0.0);
                break;
            case IEnumerable<string> texts:
                json.Texts(key, texts);
                break;
            case Enum choice:
                json.WriteString(key, OptionText.Name(choice));
                break;
            default:
                json.WriteNumber(key, Convert.ToInt64(value, System.Globalization.CultureInfo.InvariantCulture));
                break;
        }
    }

    public static void Object(this Utf8JsonWriter json, string key, Action writeMembers)
    {
        json.WriteStartObject(key);
        writeMembers();
        json.WriteEndObject();
    }

    public static void Objects<T>(this Utf8JsonWriter json, string key, IEnumerable<T> items, Action<T> writeMembers)
    {
        json.WriteStartArray(key);
        foreach (var item in items)
        {
            json.WriteStartObject();
            writeMembers(item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    public static void Texts(this Utf8JsonWriter json, string key, IEnumerable<string> texts)
    {
        json.WriteStartArray(key);
        foreach (string text in texts)
        {
            json.WriteStringValue(text);
        }

        json.WriteEndArray();
    }

    /// <summary>A table as a list of objects whose keys are its columns.</summary>
    public static void Rows(this Utf8JsonWriter json, string key, OutputTable table) => json.Objects(key, table.Rows, row =>
    {
        foreach (var (column, cell) in table.Columns.Zip(row))
        {
            json.Member(column, cell);
        }
    });
}
