namespace Adequa;

/// <summary>A range of speeds over which per-unit output is A + Bv + Cv², and only rises, only falls or is flat.</summary>
internal readonly record struct CurvePiece(double FromMS, double ToMS, double A, double B = 0, double C = 0)
{
    public double At(double speedMS) => Math.Clamp(A + (speedMS * (B + (speedMS * C))), 0, 1);

    /// <summary>The speed in this piece at which output is the given one.</summary>
    public double SpeedAt(double outputPu)
    {
        // A parabola is used only where it rises, which is at the root with the plus sign.
        double root = Math.Sqrt(Math.Max(0, (B * B) - (4 * C * (A - outputPu))));
        double speedMS = C == 0 ? (outputPu - A) / B : B > 0 ? 2 * (outputPu - A) / (B + root) : (root - B) / (2 * C);
        return Math.Clamp(speedMS, FromMS, ToMS);
    }
}

/// <summary>A power curve as adjoining pieces, with no output outside them.</summary>
internal sealed class TurbineCurve
{
    public TurbineCurve(PowerCurve curve, double turbineMw)
    {
        var pieces = curve is { CutInMS: { } cutIn, RatedMS: { } rated }
            ? curve.IsLinear ? [new CurvePiece(cutIn, rated, -cutIn / (rated - cutIn), 1 / (rated - cutIn))] : Parabola(cutIn, rated)
            : Table(curve.Points, turbineMw);
        if (curve.CutOutMS > pieces[^1].ToMS)
        {
            pieces.Add(new CurvePiece(pieces[^1].ToMS, curve.CutOutMS.Value, curve.Points.Count > 0 ? curve.Points[^1].PowerMw / turbineMw : 1));
        }

        Pieces = [.. pieces];
    }

    public CurvePiece[] Pieces { get; }

    public double OutputPu(double speedMS)
    {
        foreach (ref readonly var piece in Pieces.AsSpan())
        {
            if (speedMS < piece.ToMS)
            {
                return speedMS >= piece.FromMS ? piece.At(speedMS) : 0;
            }
        }

        return 0;
    }

    /// <summary>
    /// The parabola through (cut-in, 0), (rated, 1) and the cube law at the speed midway between them
    /// (Giorsetto and Utsurogi 1983). It is cut off where it would dip below 0 or pass 1.
    /// </summary>
    private static List<CurvePiece> Parabola(double cutIn, double rated)
    {
        double k = Math.Pow((cutIn + rated) / (2 * rated), 3);
        double d = (cutIn - rated) * (cutIn - rated);
        var whole = new CurvePiece(cutIn, rated, ((cutIn * (cutIn + rated)) - (4 * cutIn * rated * k)) / d, ((4 * (cutIn + rated) * k) - (3 * cutIn) - rated) / d, (2 - (4 * k)) / d);

        // The two speeds at which a parabola takes one value lie either side of its vertex, and sum to −B / C.
        double fromMS = whole.C > 0 ? Math.Max(cutIn, (-whole.B / whole.C) - cutIn) : cutIn;
        double toMS = whole.C < 0 ? Math.Min(rated, (-whole.B / whole.C) - rated) : rated;
        return [whole with { FromMS = fromMS, ToMS = toMS }, .. toMS < rated ? new[] { new CurvePiece(toMS, rated, 1) } : []];
    }

    private static List<CurvePiece> Table(IReadOnlyList<PowerCurvePoint> points, double turbineMw) => [.. points.Zip(points.Skip(1), (from, to) =>
    {
        double slope = (to.PowerMw - from.PowerMw) / turbineMw / (to.SpeedMS - from.SpeedMS);
        return new CurvePiece(from.SpeedMS, to.SpeedMS, (from.PowerMw / turbineMw) - (slope * from.SpeedMS), slope);
    })];
}
