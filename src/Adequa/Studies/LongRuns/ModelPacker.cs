using System.Reflection;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Adequa;

/// <summary>A value as parts that are named by their SHA-256, so that a system or a series which several values share is hashed and sent once.</summary>
/// <param name="Hash">That of the part which refers to the others, and so of the whole.</param>
/// <param name="Parts">Each one's bytes, made when they are wanted.</param>
internal sealed record Parcel(string Hash, IReadOnlyDictionary<string, Func<byte[]>> Parts);

/// <summary>
/// Turns models and settings into JSON and back, bit for bit. Where they were read is left out, and so are members at their defaults:
/// a member that a later version adds then changes no hash.
/// </summary>
internal sealed class ModelPacker
{
    // The first byte of a series says how its numbers are held.
    private const byte Singles = 4;
    private const byte Doubles = 8;

    private readonly JsonSerializerOptions _options;
    private readonly JsonTypeInfo<PowerSystem> _plainSystem;
    private readonly Dictionary<object, Parcel> _packed = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<string, object> _unpacked = [];
    private Dictionary<string, Func<byte[]>> _parts = [];
    private Func<string, byte[]> _partOf = _ => [];

    // Units that share one list are summed together, so equal lists that are not shared must stay apart.
    private Dictionary<string, List<object>> _listsOfHash = [];

    public ModelPacker()
    {
        var plain = new JsonSerializerOptions
        {
            IncludeFields = true,
            NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
            TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { KeepData } },
            Converters = { new JsonStringEnumConverter(), new Reference<IReadOnlyList<double>>(PackList, UnpackList) },
        };
        _options = new JsonSerializerOptions(plain) { Converters = { new Reference<PowerSystem>(PackSystem, UnpackSystem) } };
        _plainSystem = (JsonTypeInfo<PowerSystem>)plain.GetTypeInfo(typeof(PowerSystem));
    }

    public static string HashOf(byte[] part) => Convert.ToHexStringLower(SHA256.HashData(part));

    public Parcel Pack<T>(T value) => Collect(() => JsonSerializer.SerializeToUtf8Bytes(value, _options));

    public T Unpack<T>(string hash, Func<string, byte[]> partOf)
    {
        _partOf = partOf;
        return JsonSerializer.Deserialize<T>(partOf(hash), _options) ?? throw new JsonException();
    }

    /// <summary>Moves a system with all its parts.</summary>
    public PowerSystem Transfer(Archive archive, PowerSystem? system)
    {
        var parcel = archive.IsReading ? null : Pack(system);
        var parts = parcel?.Parts.ToDictionary(part => part.Key, part => part.Value()) ?? [];
        archive.Map(parts, archive.Text, part => archive.Array(part) ?? []);
        string hash = archive.Text(parcel?.Hash);
        return system ?? Unpack<PowerSystem>(hash, name => parts[name]);
    }

    /// <summary>Takes every member that can be set, whether public or not.</summary>
    private static void KeepData(JsonTypeInfo type)
    {
        if (type.Kind != JsonTypeInfoKind.Object || type.Type.Namespace != typeof(ModelPacker).Namespace || type.CreateObject?.Invoke() is not { } blank)
        {
            return;
        }

        type.Properties.Clear();
        foreach (var member in type.Type.GetProperties(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic).OrderBy(member => member.Name, StringComparer.Ordinal))
        {
            if (member.CanWrite && member.PropertyType != typeof(InputLocation) && !member.PropertyType.IsSubclassOf(typeof(Delegate)))
            {
                var (property, usual) = (type.CreateJsonPropertyInfo(member.PropertyType, member.Name), member.GetValue(blank));
                (property.Get, property.Set) = (member.GetValue, member.SetValue);
                property.ShouldSerialize = (_, value) => !Equals(value, usual) && !(IsEmpty(value) && IsEmpty(usual));
                type.Properties.Add(property);
            }
        }

        static bool IsEmpty(object? value) => value is System.Collections.IEnumerable items and not string && !items.GetEnumerator().MoveNext();
    }

    private static byte[] BytesOf(IReadOnlyList<double> values) => values.All(value => (float)value == value)
        ? [Singles, .. MemoryMarshal.AsBytes<float>([.. values.Select(value => (float)value)])]
        : [Doubles, .. MemoryMarshal.AsBytes<double>([.. values])];

    /// <summary>Makes a part, and gathers those that it refers to.</summary>
    private Parcel Collect(Func<byte[]> write)
    {
        var (outerParts, outerLists) = (_parts, _listsOfHash);
        (_parts, _listsOfHash) = ([], []);
        byte[] bytes = write();
        var parcel = new Parcel(HashOf(bytes), _parts);
        _parts[parcel.Hash] = () => bytes;
        (_parts, _listsOfHash) = (outerParts, outerLists);
        return parcel;
    }

    private string Include(object value, Func<Parcel> pack)
    {
        var parcel = _packed[value] = _packed.GetValueOrDefault(value) ?? pack();
        foreach (var (hash, part) in parcel.Parts)
        {
            _parts[hash] = part;
        }

        return parcel.Hash;
    }

    private string PackSystem(PowerSystem system) => Include(system, () => Collect(() => JsonSerializer.SerializeToUtf8Bytes(system, _plainSystem)));

    private string PackList(IReadOnlyList<double> values)
    {
        string hash = Include(values, () =>
        {
            string own = HashOf(BytesOf(values));
            return new Parcel(own, new Dictionary<string, Func<byte[]>> { [own] = () => BytesOf(values) });
        });
        var equal = _listsOfHash[hash] = _listsOfHash.GetValueOrDefault(hash) ?? [];
        equal.AddRange(equal.Contains(values, ReferenceEqualityComparer.Instance) ? [] : [values]);
        return $"{hash}#{equal.FindIndex(list => ReferenceEquals(list, values))}";
    }

    private PowerSystem UnpackSystem(string hash) => (PowerSystem)(_unpacked[hash] = _unpacked.GetValueOrDefault(hash) ?? JsonSerializer.Deserialize(_partOf(hash), _plainSystem) ?? throw new JsonException());

    private IReadOnlyList<double> UnpackList(string name) => (IReadOnlyList<double>)(_unpacked[name] = _unpacked.GetValueOrDefault(name) ?? _partOf(name.Split('#')[0]) switch
    {
        [Singles, _, ..] and var bytes => new StepValues(MemoryMarshal.Cast<byte, float>(bytes.AsSpan(1)).ToArray()),
        var bytes => (object)MemoryMarshal.Cast<byte, double>(bytes.AsSpan(1)).ToArray(),
    });

    /// <summary>Writes a value as the name of its part.</summary>
    private sealed class Reference<T>(Func<T, string> pack, Func<string, T> unpack) : JsonConverter<T>
    {
        public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => unpack(reader.GetString() ?? "");

        public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) => writer.WriteStringValue(pack(value));
    }
}
