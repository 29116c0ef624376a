namespace Adequa.Formats;

/// <summary>
/// Runs the assignments of a case file. Some files convert units after their matrices, so reading the matrices
/// alone would give a wrong grid; a statement that cannot be run is refused, never skipped.
/// </summary>
internal sealed class MatlabScript
{
    private readonly Dictionary<string, MatlabValue> _variables = new()
    {
        ["Inf"] = MatlabValue.Of(double.PositiveInfinity),
        ["inf"] = MatlabValue.Of(double.PositiveInfinity),
        ["NaN"] = MatlabValue.Of(double.NaN),
        ["nan"] = MatlabValue.Of(double.NaN),
        ["pi"] = MatlabValue.Of(Math.PI),
        ["true"] = MatlabValue.Of(1),
        ["false"] = MatlabValue.Of(0),
    };

    private readonly MatlabExpressions _source;
    private bool _hasFunction;
    private string _prefix = "mpc.";

    /// <exception cref="SyntaxException">The script is malformed, or does more than a case file should.</exception>
    public MatlabScript(string text)
    {
        _source = new MatlabExpressions(MatlabLexer.Split(text), _variables);

        // A second function is a helper, which runs only if called; a call to it is refused.
        while (_source.Next.Kind != TokenKind.EndOfFile && !_source.TryTake("return") && !(_hasFunction && _source.Next.Is("function")))
        {
            RunStatement();
        }
    }

    /// <summary>A field of the case, such as <c>bus</c>.</summary>
    public MatlabValue? Field(string name) => _variables.GetValueOrDefault(_prefix + name);

    private void RunStatement()
    {
        if (_source.Next.Kind == TokenKind.EndOfLine || _source.Next is { Kind: not TokenKind.Text, Text: ";" or "," or "end" or "endif" or "endfunction" })
        {
            _source.Take();
        }
        else if (_source.TryTake("function"))
        {
            _hasFunction = true;

            // The first format returns each matrix by itself.
            _prefix = _source.Next.Is("[") ? "" : _source.TakeName() + ".";
            while (_source.Take().Kind is not (TokenKind.EndOfLine or TokenKind.EndOfFile))
            {
            }
        }
        else if (_source.TryTake("define_constants"))
        {
            MatpowerColumns.Constants.Values.SelectMany(constants => constants).ToList().ForEach(constant => _variables[constant.Name] = MatlabValue.Of(constant.Value));
        }
        else if (_source.TryTake("if"))
        {
            SkipBlockUnless(_source.Evaluate().Scalar ?? throw _source.Unsupported("its condition"));
        }
        else if (_source.TryTake("["))
        {
            AssignColumnNumbers();
        }
        else
        {
            Assign();
        }
    }

    private void SkipBlockUnless(double condition)
    {
        for (int depth = condition == 0 ? 1 : 0, parentheses = 0; depth > 0;)
        {
            if (_source.Next.Kind == TokenKind.EndOfFile || (depth == 1 && (_source.Next.Is("else") || _source.Next.Is("elseif"))))
            {
                throw _source.Unexpected();
            }

            var token = _source.Take();
            parentheses += token.Is("(") ? 1 : token.Is(")") ? -1 : 0;
            depth += token.Kind != TokenKind.Name || parentheses > 0 ? 0 : token.Text is "if" or "for" or "while" or "switch" or "try" ? 1 : token.Text is "end" or "endif" ? -1 : 0;
        }
    }

    /// <summary>As in <c>[PQ, PV, ...] = idx_bus</c>, which gives the names their values by position.</summary>
    private void AssignColumnNumbers()
    {
        var names = new List<string>();
        while (!_source.TryTake("]"))
        {
            names.Add(_source.TryTake("~") ? "~" : _source.TakeName());
            _source.TryTake(",");
        }

        _source.Expect("=");
        string function = _source.TakeName();
        var constants = MatpowerColumns.Constants.GetValueOrDefault(function) ?? throw _source.Unsupported($"the call to {function}");
        foreach (var (name, constant) in names.Zip(constants))
        {
            _variables[name] = MatlabValue.Of(constant.Value);
        }
    }

    private void Assign()
    {
        string name = _source.TakeName();
        if (_source.TryTake("("))
        {
            var matrix = _source.Variable(name).Map(value => value);
            var (rows, columns) = _source.TakeIndices(matrix);
            _source.Expect("=");
            var value = _source.Evaluate();
            if (value.Scalar is null && (value.Rows.Length != rows.Length || value.Width != columns.Length))
            {
                throw _source.Unsupported("matrices of different sizes");
            }

            foreach (var (row, column) in rows.Index().SelectMany(_ => columns.Index(), (row, column) => (row, column)))
            {
                matrix.Rows[row.Item][column.Item] = value.Scalar ?? value.Rows[row.Index][column.Index];
            }

            _variables[name] = matrix;
        }
        else
        {
            _source.Expect("=");
            _variables[name] = _source.Evaluate();
        }

        if (!(_source.Next.Is(";") || _source.Next.Is(",") || _source.Next.Kind == TokenKind.EndOfLine))
        {
            throw _source.Unexpected();
        }
    }
}
