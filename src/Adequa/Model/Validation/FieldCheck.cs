namespace Adequa;

/// <summary>Checks the numbers of one row. An absent value passes every check.</summary>
internal readonly struct FieldCheck(ProblemList problems, InputLocation? origin, string subject)
{
    // Far above any real quantity, and low enough that sums keep their megawatts.
    private const double Largest = 1e9;

    public bool Finite(string column, double? value) =>
        Require(column, value, value is null || Math.Abs(value.Value) <= Largest, "is not a number of a usable size", "Give a number within ±1e9.");

    public bool NotNegative(string column, double? value) =>
        Finite(column, value) && Require(column, value, value is not < 0, "is negative", "Give zero or more.");

    public bool Positive(string column, double? value, string remedy = "Give more than zero, or leave the cell empty.") =>
        Finite(column, value) && Require(column, value, value is not <= 0, "is not positive", remedy);

    public void Ordered(string lowColumn, double? low, string highColumn, double? high) =>
        Require(lowColumn, low, !(low > high), $"is above its {highColumn}", "Swap or correct the two.");

    public bool Require(string column, object? value, bool holds, string fault, string remedy)
    {
        if (!holds)
        {
            problems.Error(new Site(origin, column, value), $"The {column} of {subject} {fault}.", remedy);
        }

        return holds;
    }
}
