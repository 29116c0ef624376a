using System.Collections;

namespace Adequa;

/// <summary>A value for each step of a profile. Those that single precision holds exactly, as whole MW do, take half the memory.</summary>
internal sealed class StepValues : IReadOnlyList<double>
{
    private readonly double[]? _exact;
    private readonly float[] _short = [];

    private StepValues(double[] values)
    {
        (Count, Min, Max) = (values.Length, values.DefaultIfEmpty().Min(), values.DefaultIfEmpty().Max());
        Mean = values.DefaultIfEmpty().Average();
        (_exact, _short) = Array.TrueForAll(values, value => (float)value == value) ? (null, Array.ConvertAll(values, value => (float)value)) : (values, _short);
    }

    public StepValues(float[] values) => (_short, Count, Min, Max, Mean) = (values, values.Length, values.Min(), values.Max(), values.Average(value => (double)value));

    public int Count { get; }

    public double Min { get; }

    public double Max { get; }

    public double Mean { get; }

    public double this[int index] => _exact is null ? _short[index] : _exact[index];

    public static StepValues Of(IEnumerable<double> values) => values as StepValues ?? new StepValues(values as double[] ?? [.. values]);

    public IEnumerator<double> GetEnumerator() => (_exact ?? _short.Select(value => (double)value)).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}

/// <summary>A constant, or a multiple of a series.</summary>
internal readonly record struct Parameter(double Scale, StepValues? Values = null)
{
    public bool Varies => Values is not null;

    public double Min => Times(Values?.Min);

    public double Max => Times(Values?.Max);

    public double Mean => Times(Values?.Mean);

    public static implicit operator Parameter(double value) => new(value);

    /// <summary>A function of two, step by step.</summary>
    public static Parameter Combine(Parameter one, Parameter other, Func<double, double, double> function) => (one.Values ?? other.Values) is { Count: var count }
        ? new Parameter(1, StepValues.Of(Enumerable.Range(0, count).Select(row => function(one.At(row), other.At(row)))))
        : function(one.Scale, other.Scale);

    public double At(int row) => Values is null ? Scale : Times(Values[row]);

    // No limit times nothing is nothing.
    private double Times(double? value) => value == 0 ? 0 : Scale * (value ?? 1);
}
