using System.Text;
using System.Text.Unicode;

namespace Adequa.Formats;

/// <summary>A file's bytes with their encoding, told by the byte-order mark or else by what they can be. They are decoded as they are read.</summary>
internal sealed class EncodedText
{
    private const int WesternCodePage = 1252;

    // A longer mark comes before one that it starts with.
    private static readonly Encoding[] Marked = [Encoding.UTF32, Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode];

    private readonly ArraySegment<byte> _bytes;
    private readonly Encoding _encoding;

    /// <param name="bytes">The whole file.</param>
    /// <param name="codePage">What to take for text that is not Unicode, if that is known.</param>
    public EncodedText(ArraySegment<byte> bytes, Encoding? codePage)
    {
        // Plain letters in unmarked UTF-16 have a zero in every other byte.
        var unicode = Array.Find(Marked, encoding => bytes.AsSpan().StartsWith(encoding.Preamble))
            ?? bytes switch { [not 0, 0, not 0, 0, ..] => Encoding.Unicode, [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode, _ => Utf8.IsValid(bytes) ? Encoding.UTF8 : null };
        (_encoding, IsGuess) = (unicode ?? codePage ?? CodePagesEncodingProvider.Instance.GetEncoding(WesternCodePage) ?? Encoding.Latin1, (unicode ?? codePage) is null);

        // Joined files have a second mark, and old Windows programs write an end-of-file character.
        while (!_encoding.Preamble.IsEmpty && bytes.AsSpan().StartsWith(_encoding.Preamble))
        {
            bytes = bytes[_encoding.Preamble.Length..];
        }

        for (byte[] end = _encoding.GetBytes("\u001A"); bytes.AsSpan().EndsWith(end);)
        {
            bytes = bytes[..^end.Length];
        }

        _bytes = bytes;
    }

    public bool IsGuess { get; }

    public TextReader Open() => new StreamReader(new MemoryStream(_bytes.Array ?? [], _bytes.Offset, _bytes.Count), _encoding, detectEncodingFromByteOrderMarks: false, 1 << 14);

    /// <summary>The text of the first few bytes.</summary>
    public string Start(int bytes) => _encoding.GetString(_bytes[..Math.Min(bytes, _bytes.Count)]);

    public long Count(char letter)
    {
        using var reader = Open();
        var (buffer, count) = (new char[Math.Min(1 << 14, _bytes.Count + 1)], 0L);
        for (int length; (length = reader.Read(buffer)) > 0;)
        {
            count += buffer.AsSpan(0, length).Count(letter);
        }

        return count;
    }

    public override string ToString() => Start(int.MaxValue);
}
