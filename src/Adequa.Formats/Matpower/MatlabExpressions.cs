namespace Adequa.Formats;

/// <summary>Evaluates the part of MATLAB's expressions that case files use: literals, indexing and arithmetic.</summary>
internal sealed class MatlabExpressions(List<Token> tokens, Dictionary<string, MatlabValue> variables)
{
    private const int DeepestNesting = 64;

    private static readonly Dictionary<string, Func<double, double>> Functions = new()
    {
        ["sqrt"] = Math.Sqrt,
        ["abs"] = Math.Abs,
        ["sin"] = Math.Sin,
        ["cos"] = Math.Cos,
        ["tan"] = Math.Tan,
        ["asin"] = Math.Asin,
        ["acos"] = Math.Acos,
        ["atan"] = Math.Atan,
    };

    private int _position;
    private int _depth;
    private bool _isInBrackets;

    public Token Next => tokens[_position];

    public Token Take() => tokens[Next.Kind == TokenKind.EndOfFile ? _position : _position++];

    public bool TryTake(string symbol)
    {
        bool isThere = Next.Is(symbol);
        _position += isThere ? 1 : 0;
        return isThere;
    }

    public void Expect(string symbol)
    {
        if (!TryTake(symbol))
        {
            throw Unexpected();
        }
    }

    public SyntaxException Unexpected() => Next.Kind == TokenKind.EndOfFile || (Next.Kind == TokenKind.EndOfLine && tokens[_position + 1].Kind == TokenKind.EndOfFile)
        ? new SyntaxException(Next.Line, "The file ends in the middle of a statement.", "It looks cut off: copy it again.")
        : Unsupported(Next.Kind is TokenKind.Number or TokenKind.EndOfLine ? $"{Next.Text} here" : $"\"{Next.Text}\" here");

    public SyntaxException Unsupported(string what) => new(
        Next.Line, $"This statement cannot be evaluated because of {what}, and skipping it could change the grid.", "Correct it, or load the case in MATPOWER and write it out with savecase.");

    /// <summary>A name with any fields, such as <c>mpc.bus</c>.</summary>
    public string TakeName()
    {
        string name = Next.Kind == TokenKind.Name ? Take().Text : throw Unexpected();
        while (TryTake("."))
        {
            name += "." + (Next.Kind == TokenKind.Name ? Take().Text : throw Unexpected());
        }

        return name;
    }

    public MatlabValue Variable(string name) => variables.GetValueOrDefault(name) ?? throw Unsupported($"the unknown name {name}");

    public MatlabValue Evaluate()
    {
        var first = Sum();
        if (!TryTake(":"))
        {
            return first;
        }

        return (first.Scalar, Sum().Scalar) is ({ } from, { } to) && to - from < MatlabValue.MostElements
            ? new MatlabValue { Rows = [[.. Enumerable.Range(0, (int)Math.Max(0, to - from + 1)).Select(step => from + step)]] }
            : throw Unsupported("its range");
    }

    /// <summary>After the opening parenthesis: the rows and columns that it picks, counted from 0.</summary>
    public (int[] Rows, int[] Columns) TakeIndices(MatlabValue matrix) => Nested(inBrackets: false, () =>
    {
        int[] rows = TakeIndex(matrix.Rows.Length);
        Expect(",");
        int[] columns = TakeIndex(matrix.Width);
        Expect(")");
        return (long)rows.Length * columns.Length <= MatlabValue.MostElements ? (rows, columns) : throw Unsupported("its size");
    });

    private int[] TakeIndex(int count)
    {
        variables["end"] = MatlabValue.Of(count);
        return TryTake(":")
            ? [.. Enumerable.Range(0, count)]
            : [.. Evaluate().Rows.SelectMany(row => row).Select(index => double.IsInteger(index) && index >= 1 && index <= count ? (int)index - 1 : throw Unsupported("an index outside the matrix"))];
    }

    private MatlabValue Sum()
    {
        var value = Product();

        // In brackets, [1 -2] has two elements, and [1 - 2] has one.
        while ((Next.Is("+") || Next.Is("-")) && !(_isInBrackets && Next.FollowsSpace && !tokens[_position + 1].FollowsSpace))
        {
            double sign = Take().Is("+") ? 1 : -1;
            value = Combine(value, Product(), (left, right) => left + (sign * right));
        }

        return value;
    }

    private MatlabValue Product()
    {
        var value = Signed(Power);
        while (Next is { Kind: TokenKind.Symbol, Text: "*" or "/" or ".*" or "./" })
        {
            string symbol = Take().Text;
            var other = Signed(Power);
            if (other.Scalar is null && (symbol == "/" || (symbol == "*" && value.Scalar is null)))
            {
                throw Unsupported("its matrix algebra");
            }

            value = Combine(value, other, symbol[^1] == '*' ? (left, right) => left * right : (left, right) => left / right);
        }

        return value;
    }

    private MatlabValue Signed(Func<MatlabValue> operand)
    {
        bool isNegative = false;
        while (Next.Is("-") || Next.Is("+"))
        {
            isNegative ^= Take().Is("-");
        }

        return isNegative ? operand().Map(value => -value) : operand();
    }

    private MatlabValue Power()
    {
        var value = Primary();
        while (Next is { Kind: TokenKind.Symbol, Text: "^" or ".^" or "'" })
        {
            string symbol = Take().Text;
            value = symbol == "'" ? value.Transposed()
                : symbol == "^" && value.Scalar is null ? throw Unsupported("its matrix algebra")
                : Combine(value, Signed(Primary), Math.Pow);
        }

        return value;
    }

    private MatlabValue Primary() => Next switch
    {
        { Kind: TokenKind.Number } => MatlabValue.Of(Take().Number),
        { Kind: TokenKind.Text } => new MatlabValue { Texts = [Take().Text] },
        { Kind: TokenKind.Name } => Named(),
        { Text: "[" or "{" } => Nested(inBrackets: true, Literal),
        _ => Parenthesised(),
    };

    private MatlabValue Parenthesised() => Nested(inBrackets: false, () =>
    {
        Expect("(");
        var value = Evaluate();
        Expect(")");
        return value;
    });

    private MatlabValue Named()
    {
        string name = TakeName();
        if (!variables.ContainsKey(name) && Functions.TryGetValue(name, out var function))
        {
            return Parenthesised().Map(function);
        }

        var value = Variable(name);
        if ((_isInBrackets && Next.FollowsSpace) || !TryTake("("))
        {
            return value;
        }

        var (rows, columns) = TakeIndices(value);
        return new MatlabValue { Rows = [.. rows.Select(row => columns.Select(column => value.Rows[row][column]).ToArray())] };
    }

    private MatlabValue Literal()
    {
        var opening = Take();
        string closing = opening.Is("[") ? "]" : "}";
        var (rows, lines, texts, row) = (new List<double[]>(), new List<int>(), new List<string>(), new List<double>());
        while (true)
        {
            if (Next.Kind == TokenKind.EndOfFile)
            {
                throw new SyntaxException(opening.Line, $"The {opening.Text} on this line is never closed.", "The file looks cut off: copy it again.");
            }

            if (Next.Is(closing) || Next.Is(";") || Next.Kind == TokenKind.EndOfLine)
            {
                AddRow([.. row], Next.Line);
                row.Clear();
                if (Take().Is(closing))
                {
                    return Rectangular(new MatlabValue { Rows = [.. rows], Lines = [.. lines], Texts = [.. texts] });
                }
            }
            else if (!TryTake(","))
            {
                var element = Evaluate();
                texts.AddRange(element.Texts);
                if (element.Rows.Length > 1 && row.Count == 0 && (Next.Is(closing) || Next.Is(";") || Next.Kind == TokenKind.EndOfLine))
                {
                    Array.ForEach(element.Rows, whole => AddRow(whole, Next.Line));
                }
                else if (element.Rows.Length > 1 || row.Count > MatlabValue.MostElements || !(Next.FollowsSpace || Next.Kind is TokenKind.Symbol or TokenKind.EndOfLine))
                {
                    throw Unexpected();
                }
                else
                {
                    row.AddRange(element.Rows.FirstOrDefault() ?? []);
                }
            }
        }

        // The numbers in a cell array are never used, and need not make a rectangle.
        void AddRow(double[] values, int line)
        {
            if (values.Length > 0 && closing == "]")
            {
                rows.Add((long)rows.Count * values.Length < MatlabValue.MostElements ? values : throw Unsupported("its size"));
                lines.Add(line);
            }
        }
    }

    private static MatlabValue Rectangular(MatlabValue matrix)
    {
        int width = matrix.Rows.CountBy(row => row.Length).OrderByDescending(group => group.Value).FirstOrDefault().Key;
        int odd = Array.FindIndex(matrix.Rows, row => row.Length != width);
        return odd < 0 ? matrix : throw new SyntaxException(matrix.Lines[odd], $"The row has {matrix.Rows[odd].Length} numbers where others have {width}.", "Give every row the same columns.");
    }

    private MatlabValue Combine(MatlabValue left, MatlabValue right, Func<double, double, double> function) =>
        left.Combine(right, function) ?? throw Unsupported("matrices of different sizes");

    private T Nested<T>(bool inBrackets, Func<T> read)
    {
        bool wasInBrackets = _isInBrackets;
        _isInBrackets = inBrackets;
        var value = ++_depth <= DeepestNesting ? read() : throw Unsupported("its depth of brackets");
        (_depth, _isInBrackets) = (_depth - 1, wasInBrackets);
        return value;
    }
}
