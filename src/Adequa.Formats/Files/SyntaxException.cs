namespace Adequa.Formats;

/// <summary>A fault in a text file that ends its reading.</summary>
internal sealed class SyntaxException(int line, string message, string remedy) : Exception(message)
{
    public int Line { get; } = line;

    public string Remedy { get; } = remedy;
}
