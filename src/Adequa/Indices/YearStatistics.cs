namespace Adequa;

/// <summary>One yearly total: a place's quantity, or in the row after the places a slot of the attribution.</summary>
internal readonly record struct Tallied(int Row, int Column)
{
    public static implicit operator Tallied((int Place, Quantity Quantity) of) => new(of.Place, (int)of.Quantity);
}

/// <summary>Sums, squares and products of yearly totals, over simulated years of one stratum. A row that never has any takes no memory.</summary>
internal sealed class YearStatistics(Places places)
{
    // For each total: its sum, its sum of squares, and its sum of products with its control. Then the products that ratios need.
    private const int Stride = 3;

    private readonly double[]?[] _rows = new double[]?[places.Count + 1];
    private readonly double[] _controls = new double[4];

    public long Years { get; private set; }

    /// <param name="year">Its totals.</param>
    /// <param name="control">What the control came to in it, if there is one.</param>
    public void Add(LossTotals year, ControlTotals control)
    {
        Years++;
        (_controls[0], _controls[1], _controls[2], _controls[3]) =
            (_controls[0] + control.EnergyMwh, _controls[1] + (control.EnergyMwh * control.EnergyMwh), _controls[2] + control.Hours, _controls[3] + (control.Hours * control.Hours));
        foreach (int place in year.Touched)
        {
            var totals = year.Of(place);
            var sums = AddRow(place, totals, control).AsSpan(Stride * totals.Length);
            for (int ratio = 0; ratio < Quantities.Ratios.Length; ratio++)
            {
                sums[ratio] += totals[(int)Quantities.Ratios[ratio].Above] * totals[(int)Quantities.Ratios[ratio].Below];
            }
        }

        if (year.Shares is { IsEmpty: false } shares)
        {
            AddRow(places.Count, shares.Totals, control);
        }
    }

    public void Merge(YearStatistics other)
    {
        Years += other.Years;
        Add(_controls, other._controls);
        for (int row = 0; row < _rows.Length; row++)
        {
            if (other._rows[row] is { } sums)
            {
                Add(_rows[row] ??= new double[sums.Length], sums);
            }
        }
    }

    public void Transfer(Archive archive)
    {
        Years = archive.Value(Years);
        archive.Values<double>(_controls);
        for (int row = 0; row < _rows.Length; row++)
        {
            _rows[row] = archive.Array(_rows[row]);
        }
    }

    public double Mean(Tallied total) => Sum(total, 0) / Years;

    public double MeanSquare(Tallied total) => Sum(total, 1) / Years;

    /// <summary>The mean of the control that goes with a total.</summary>
    public double ControlMean(Tallied total) => _controls[ControlOf(total)] / Years;

    public double ControlVariance(Tallied total) => Covariance(_controls[ControlOf(total) + 1], ControlMean(total) * ControlMean(total));

    public double CovarianceWithControl(Tallied total) => Covariance(Sum(total, 2), Mean(total) * ControlMean(total));

    /// <summary>Of a total with itself, or of the two of one of <see cref="Quantities.Ratios"/>.</summary>
    public double Covariance(Tallied one, Tallied other) => Covariance(
        one == other ? Sum(one, 1) : _rows[one.Row]?[(Stride * places.QuantityCount) + Array.IndexOf(Quantities.Ratios, ((Quantity)one.Column, (Quantity)other.Column))] ?? 0, Mean(one) * Mean(other));

    private static void Add(double[] sums, double[] more)
    {
        for (int index = 0; index < sums.Length; index++)
        {
            sums[index] += more[index];
        }
    }

    private int ControlOf(Tallied total) => places.FollowsHours(total) ? 2 : 0;

    private double Sum(Tallied total, int kind) => _rows[total.Row]?[(Stride * total.Column) + kind] ?? 0;

    private double[] AddRow(int row, ReadOnlySpan<double> totals, ControlTotals control)
    {
        double[] sums = _rows[row] ??= new double[(Stride * totals.Length) + Quantities.Ratios.Length];
        for (int column = 0; column < totals.Length; column++)
        {
            if (totals[column] is not 0 and double value)
            {
                sums[Stride * column] += value;
                sums[(Stride * column) + 1] += value * value;
                sums[(Stride * column) + 2] += control is { Hours: 0, EnergyMwh: 0 } ? 0 : value * (places.FollowsHours(new Tallied(row, column)) ? control.Hours : control.EnergyMwh);
            }
        }

        return sums;
    }

    private double Covariance(double sumOfProducts, double productOfMeans)
    {
        // Years that are all alike leave only rounding.
        double covariance = (sumOfProducts / Years) - productOfMeans;
        return Math.Abs(covariance) <= 1e-12 * Math.Abs(productOfMeans) ? 0 : covariance * Years / (Years - 1);
    }
}
