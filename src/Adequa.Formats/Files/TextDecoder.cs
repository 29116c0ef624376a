using System.Text;
using System.Text.Unicode;

namespace Adequa.Formats;

/// <summary>Turns bytes into text by their byte-order mark, or else by what they can be.</summary>
internal static class TextDecoder
{
    private const int WesternCodePage = 1252;

    // A longer mark comes before one that it starts with.
    private static readonly Encoding[] Marked = [Encoding.UTF32, Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode];

    public static string Decode(ReadOnlySpan<byte> bytes, out bool isGuess)
    {
        isGuess = false;
        foreach (var encoding in Marked)
        {
            if (bytes.StartsWith(encoding.Preamble))
            {
                return Tidy(encoding.GetString(bytes[encoding.Preamble.Length..]));
            }
        }

        // Plain letters in unmarked UTF-16 have a zero in every other byte.
        if (bytes is [not 0, 0, not 0, 0, ..] or [0, not 0, 0, not 0, ..])
        {
            return Tidy((bytes[0] == 0 ? Encoding.BigEndianUnicode : Encoding.Unicode).GetString(bytes));
        }

        isGuess = !Utf8.IsValid(bytes);
        return Tidy(((isGuess ? CodePagesEncodingProvider.Instance.GetEncoding(WesternCodePage) : null) ?? Encoding.UTF8).GetString(bytes));
    }

    // A second mark from joined files, and the end-of-file character of old Windows programs.
    private static string Tidy(string text) => text.TrimStart('\uFEFF').TrimEnd('\u001A');
}
