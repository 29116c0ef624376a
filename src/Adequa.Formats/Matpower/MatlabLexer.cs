using System.Globalization;

namespace Adequa.Formats;

internal enum TokenKind
{
    Number,
    Name,
    Text,
    Symbol,
    EndOfLine,
    EndOfFile,
}

/// <summary>A word of MATLAB. Inside brackets, the space before it can separate elements.</summary>
internal readonly record struct Token(TokenKind Kind, string Text, double Number, int Line, bool FollowsSpace)
{
    public bool Is(string symbol) => Kind is TokenKind.Symbol or TokenKind.Name && Text == symbol;
}

/// <summary>Splits MATLAB source into tokens, dropping comments and joining continued lines.</summary>
internal sealed class MatlabLexer
{
    private readonly string _text;
    private readonly List<Token> _tokens = [];
    private int _position;
    private int _line = 1;
    private bool _followsSpace;

    private MatlabLexer(string text) => _text = text.ReplaceLineEndings("\n") + "\n";

    public static List<Token> Split(string text)
    {
        var lexer = new MatlabLexer(text);
        while (lexer._position < lexer._text.Length)
        {
            lexer.ReadNext();
        }

        lexer._tokens.Add(new Token(TokenKind.EndOfFile, "the end of the file", 0, lexer._line - 1, true));
        return lexer._tokens;
    }

    private ReadOnlySpan<char> Rest => _text.AsSpan(_position);

    private void ReadNext()
    {
        char letter = _text[_position];
        if (letter == '\n')
        {
            Add(TokenKind.EndOfLine, 1, "the end of the line");
            _line++;
            _followsSpace = true;
        }
        else if (char.IsWhiteSpace(letter))
        {
            _position++;
            _followsSpace = true;
        }
        else if (letter is '%' or '#')
        {
            SkipComment();
        }
        else if (Rest.StartsWith("..."))
        {
            SkipLine();
        }
        else if (char.IsAsciiDigit(letter) || (letter == '.' && char.IsAsciiDigit(Rest[1])))
        {
            ReadNumber();
        }
        else if (char.IsAsciiLetter(letter))
        {
            Add(TokenKind.Name, Count(0, next => char.IsAsciiLetterOrDigit(next) || next == '_'));
        }
        else if (letter == '"' || (letter == '\'' && !FollowsValue()))
        {
            ReadText(letter);
        }
        else
        {
            Add(TokenKind.Symbol, letter == '.' && Rest[1] is '*' or '/' or '^' ? 2 : 1);
        }
    }

    // After a value, an apostrophe transposes it.
    private bool FollowsValue() => !_followsSpace && _tokens is [.., { Kind: TokenKind.Name or TokenKind.Number } or { Kind: TokenKind.Symbol, Text: ")" or "]" or "}" }];

    private void SkipComment()
    {
        if (!IsAlone("%{"))
        {
            _position += Rest.IndexOf('\n');
            return;
        }

        int depth = 0;
        do
        {
            depth += IsAlone("%{") ? 1 : IsAlone("%}") ? -1 : 0;
            SkipLine();
        }
        while (depth > 0 && _position < _text.Length);
    }

    private bool IsAlone(string marker)
    {
        int start = _position == 0 ? 0 : _text.LastIndexOf('\n', _position - 1) + 1;
        return _text.AsSpan(start, _position - start + Rest.IndexOf('\n')).Trim().SequenceEqual(marker);
    }

    private void SkipLine()
    {
        _position += Rest.IndexOf('\n') + 1;
        _line++;
        _followsSpace = true;
    }

    private void ReadNumber()
    {
        int length = Count(0, char.IsAsciiDigit);
        if (Rest[length] == '.' && Rest[length + 1] is not ('*' or '/' or '^' or '.'))
        {
            length = Count(length + 1, char.IsAsciiDigit);
        }

        if (Rest[length] is 'e' or 'E')
        {
            length = Count(length + (Rest[length + 1] is '+' or '-' ? 2 : 1), char.IsAsciiDigit);
        }

        if (!double.TryParse(Rest[..length], NumberStyles.Float, CultureInfo.InvariantCulture, out double value))
        {
            throw new SyntaxException(_line, $"\"{Rest[..length]}\" is not a number.", "Correct it. The file may be cut off.");
        }

        Add(TokenKind.Number, length, "a number", value);
    }

    private void ReadText(char quote)
    {
        // A doubled quote stands for one.
        int end = 0;
        do
        {
            end = Count(end + 1, next => next != quote && next != '\n');
            if (Rest[end++] == '\n')
            {
                throw new SyntaxException(_line, "A text is opened and not closed.", "Close it. The file may be cut off.");
            }
        }
        while (Rest[end] == quote);

        Add(TokenKind.Text, end, Rest[1..(end - 1)].ToString().Replace($"{quote}{quote}", $"{quote}"));
    }

    private int Count(int length, Func<char, bool> belongs)
    {
        while (belongs(_text[_position + length]))
        {
            length++;
        }

        return length;
    }

    private void Add(TokenKind kind, int length, string? text = null, double number = 0)
    {
        _tokens.Add(new Token(kind, text ?? Rest[..length].ToString(), number, _line, _followsSpace));
        _position += length;
        _followsSpace = false;
    }
}
