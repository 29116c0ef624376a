using System.Runtime.InteropServices;

namespace Adequa;

/// <summary>
/// Moves numbers to or from bytes, bit for bit and in their order, since the order of a later sum is part of its digits.
/// One method of a type serves both ways: each call writes what it is given, or returns and fills in what it reads.
/// </summary>
internal sealed class Archive(MemoryStream stream, bool isReading)
{
    public bool IsReading => isReading;

    public static Archive Of(byte[] bytes) => new(new MemoryStream(bytes), isReading: true);

    public static byte[] Write(Action<Archive> transfer)
    {
        using var stream = new MemoryStream();
        transfer(new Archive(stream, isReading: false));
        return stream.ToArray();
    }

    /// <summary>Both sides know how many there are.</summary>
    public void Values<T>(Span<T> values)
        where T : unmanaged
    {
        if (isReading)
        {
            stream.ReadExactly(MemoryMarshal.AsBytes(values));
        }
        else
        {
            stream.Write(MemoryMarshal.AsBytes(values));
        }
    }

    public T Value<T>(T value)
        where T : unmanaged
    {
        Values(new Span<T>(ref value));
        return value;
    }

    public T[]? Array<T>(T[]? values)
        where T : unmanaged
    {
        int count = Count(values?.Length ?? -1);
        values = !isReading ? values : count < 0 ? null : new T[count];
        Values<T>(values);
        return values;
    }

    public string Text(string? text) => new(Array(text?.ToCharArray()));

    public void List<T>(List<T> values)
        where T : unmanaged
    {
        CollectionsMarshal.SetCount(values, Count(values.Count));
        Values(CollectionsMarshal.AsSpan(values));
    }

    /// <summary>When reading, the function is given the default.</summary>
    public void List<T>(List<T> items, Func<T?, T> transfer)
    {
        CollectionsMarshal.SetCount(items, Count(items.Count));
        for (int index = 0; index < items.Count; index++)
        {
            items[index] = transfer(items[index]);
        }
    }

    public void Map<TKey, TValue>(Dictionary<TKey, TValue> map)
        where TKey : unmanaged
        where TValue : unmanaged
    {
        var (keys, values) = (Array<TKey>([.. map.Keys]) ?? [], Array<TValue>([.. map.Values]) ?? []);
        map.EnsureCapacity(keys.Length);
        for (int index = 0; isReading && index < keys.Length; index++)
        {
            map[keys[index]] = values[index];
        }
    }

    public void Map<TKey, TValue>(Dictionary<TKey, TValue> map, Func<TKey?, TKey> key, Func<TValue?, TValue> value)
        where TKey : notnull
    {
        var pairs = map.ToList();
        List(pairs, pair => new(key(pair.Key), value(pair.Value)));
        pairs.ForEach(pair => map[pair.Key] = pair.Value);
    }

    /// <summary>Says whether there is one, and makes it if so when reading.</summary>
    public T? Optional<T>(T? item, Func<T> create)
        where T : class => Value(item is not null) ? item ?? create() : null;

    /// <summary>Damaged bytes must not ask for more memory than they could fill.</summary>
    private int Count(int count) => (count = Value(count)) <= stream.Length - stream.Position || !isReading ? count : throw new EndOfStreamException();
}
