namespace Adequa.Formats;

/// <summary>A matrix of numbers, or a list of texts.</summary>
internal sealed class MatlabValue
{
    /// <summary>Far more numbers than the largest case holds.</summary>
    public const int MostElements = 20_000_000;

    public double[][] Rows { get; init; } = [];

    /// <summary>The line on which each row was written, where it was written out.</summary>
    public int[] Lines { get; init; } = [];

    public string[] Texts { get; init; } = [];

    public int Width => Rows.Length == 0 ? 0 : Rows[0].Length;

    public double? Scalar => Rows is [[double value]] ? value : null;

    public static MatlabValue Of(double value) => new() { Rows = [[value]] };

    public MatlabValue Map(Func<double, double> function) => new() { Rows = [.. Rows.Select(row => row.Select(function).ToArray())], Lines = Lines };

    public MatlabValue Transposed() => new() { Rows = [.. Enumerable.Range(0, Width).Select(column => Rows.Select(row => row[column]).ToArray())], Texts = Texts };

    /// <summary>Element by element; a scalar goes with every element. Null if the shapes differ.</summary>
    public MatlabValue? Combine(MatlabValue other, Func<double, double, double> function) =>
        other.Scalar is { } right ? Map(left => function(left, right))
        : Scalar is { } left ? other.Map(right => function(left, right))
        : Rows.Length == other.Rows.Length && Width == other.Width
            ? new() { Rows = [.. Rows.Zip(other.Rows, (first, second) => first.Zip(second, function).ToArray())], Lines = Lines }
            : null;
}
