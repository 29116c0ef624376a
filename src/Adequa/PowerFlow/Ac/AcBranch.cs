using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Adequa;

/// <summary>
/// Four quantities of a branch that each have the form A·Vf² + B·Vt² + Vf·Vt·(C·cos θ + S·sin θ), with θ the angle
/// from its from bus to its to bus. One set of formulas then gives all their derivatives.
/// </summary>
internal readonly record struct BranchForm(Vector256<double> A, Vector256<double> B, Vector256<double> C, Vector256<double> S)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public BranchPoint At(double fromPu, double toPu, double cos, double sin)
    {
        var even = (C * cos) + (S * sin);
        var odd = (S * cos) - (C * sin);
        return new BranchPoint
        {
            Value = (A * (fromPu * fromPu)) + (B * (toPu * toPu)) + (even * (fromPu * toPu)),
            ByAngle = odd * (fromPu * toPu),
            ByFrom = (A * (2 * fromPu)) + (even * toPu),
            ByTo = (B * (2 * toPu)) + (even * fromPu),
            Even = even,
            Odd = odd,
        };
    }

    /// <summary>The second derivatives of a weighted sum of the four.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public BranchCurvature Curvature(in BranchPoint point, double fromPu, double toPu, Vector256<double> weights)
    {
        double even = VectorMath.Sum(weights * point.Even);
        double odd = VectorMath.Sum(weights * point.Odd);
        return new BranchCurvature
        {
            AngleAngle = -fromPu * toPu * even,
            AngleFrom = toPu * odd,
            AngleTo = fromPu * odd,
            FromFrom = 2 * VectorMath.Sum(weights * A),
            FromTo = even,
            ToTo = 2 * VectorMath.Sum(weights * B),
        };
    }
}

/// <summary>The values of a <see cref="BranchForm"/>, and their derivatives by θ, Vf and Vt.</summary>
internal struct BranchPoint
{
    public Vector256<double> Value;
    public Vector256<double> ByAngle;
    public Vector256<double> ByFrom;
    public Vector256<double> ByTo;

    // C·cos θ + S·sin θ, and its derivative.
    public Vector256<double> Even;
    public Vector256<double> Odd;

    /// <summary>The gradient of a weighted sum of the four.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly BranchSlope Slope(Vector256<double> weights) => new(VectorMath.Sum(weights * ByAngle), VectorMath.Sum(weights * ByFrom), VectorMath.Sum(weights * ByTo));
}

/// <summary>A gradient in θ, Vf and Vt.</summary>
internal readonly record struct BranchSlope(double Angle, double From, double To);

/// <summary>A symmetric matrix in θ, Vf and Vt.</summary>
internal struct BranchCurvature
{
    public double AngleAngle;
    public double AngleFrom;
    public double AngleTo;
    public double FromFrom;
    public double FromTo;
    public double ToTo;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in BranchCurvature other)
    {
        (AngleAngle, AngleFrom, AngleTo) = (AngleAngle + other.AngleAngle, AngleFrom + other.AngleFrom, AngleTo + other.AngleTo);
        (FromFrom, FromTo, ToTo) = (FromFrom + other.FromFrom, FromTo + other.FromTo, ToTo + other.ToTo);
    }

    /// <summary>Adds weight × slope × slopeᵀ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddOuter(double weight, BranchSlope slope)
    {
        var (angle, from, to) = (weight * slope.Angle, weight * slope.From, weight * slope.To);
        (AngleAngle, AngleFrom, AngleTo) = (AngleAngle + (angle * slope.Angle), AngleFrom + (angle * slope.From), AngleTo + (angle * slope.To));
        (FromFrom, FromTo, ToTo) = (FromFrom + (from * slope.From), FromTo + (from * slope.To), ToTo + (to * slope.To));
    }

    /// <summary>Adds Σ weight × gradient × gradientᵀ over the four quantities of a point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddOuter(Vector256<double> weights, in BranchPoint point)
    {
        var (angle, from) = (weights * point.ByAngle, weights * point.ByFrom);
        AngleAngle += VectorMath.Sum(angle * point.ByAngle);
        AngleFrom += VectorMath.Sum(angle * point.ByFrom);
        AngleTo += VectorMath.Sum(angle * point.ByTo);
        FromFrom += VectorMath.Sum(from * point.ByFrom);
        FromTo += VectorMath.Sum(from * point.ByTo);
        ToTo += VectorMath.Sum(weights * point.ByTo * point.ByTo);
    }
}

/// <summary>The power into a branch at each end, and the size of its series current.</summary>
internal readonly record struct BranchLoad(Complex FromPower, Complex ToPower, double SeriesCurrent)
{
    /// <summary>What a rating limits.</summary>
    public double Size(BranchLimit limit) => limit == BranchLimit.Current ? SeriesCurrent : Math.Sqrt(Math.Max(Squared(FromPower), Squared(ToPower)));

    private static double Squared(Complex power) => (power.Real * power.Real) + (power.Imaginary * power.Imaginary);
}

/// <summary>A pi section behind an ideal transformer at the from bus, in per unit.</summary>
internal sealed class AcBranch
{
    private readonly Complex _impedance;
    private readonly Complex _charging;
    private readonly double _tap;
    private readonly Complex _ratio;
    private readonly (Complex From, Complex To) _endShunts;
    private Complex _series;
    private BranchForm _power;
    private BranchForm _seriesCurrentSquared;

    public AcBranch(Branch branch, int from, int to, double limitPu, (int Edge, bool IsForward) position)
    {
        (From, To, LimitPu, Edge, IsForward) = (from, to, limitPu, position.Edge, position.IsForward);
        _impedance = new Complex(branch.RPu ?? 0, branch.XPu ?? 0);
        _charging = new Complex(0, (branch.BPu ?? 0) / 2);
        (_tap, DcSusceptance, Shift) = (branch.Tap ?? 1, 1 / (branch.XPu ?? 0), double.DegreesToRadians(branch.ShiftDeg));
        _ratio = Complex.FromPolarCoordinates(_tap, Shift);
        _endShunts = (new Complex(branch.GFromPu, branch.BFromPu), new Complex(branch.GToPu, branch.BToPu));
        AddReactance(0);
    }

    public double AddedReactance { get; private set; }

    public int From { get; }

    public int To { get; }

    /// <summary>Infinite if there is none. Only that of a <see cref="Copy"/> may be set.</summary>
    public double LimitPu { get; set; }

    public double DcSusceptance { get; }

    /// <summary>In radians.</summary>
    public double Shift { get; }

    /// <summary>Its place in the network's elimination plan.</summary>
    public int Edge { get; }

    public bool IsForward { get; }

    /// <summary>P and Q into the branch at its from end, and then at its to end.</summary>
    public ref readonly BranchForm Power => ref _power;

    /// <summary>In the first of its four places.</summary>
    public ref readonly BranchForm SeriesCurrentSquared => ref _seriesCurrentSquared;

    public AcBranch Copy() => (AcBranch)MemberwiseClone();

    /// <summary>Sets what a series compensator adds. Only a <see cref="Copy"/> may be changed, since threads share the rest.</summary>
    public void AddReactance(double reactancePu)
    {
        AddedReactance = reactancePu;
        _series = 1 / (_impedance + new Complex(0, reactancePu));
        _power = PowerForm(_series, _charging, _endShunts);

        // |I|² = |y|² (Vf² / tap² + Vt² − 2 Vf Vt cos(θ − shift) / tap).
        double size = _series.Magnitude * _series.Magnitude;
        _seriesCurrentSquared = new BranchForm(
            Vector256.CreateScalar(size / (_tap * _tap)),
            Vector256.CreateScalar(size),
            Vector256.CreateScalar(-2 * size * _ratio.Real / (_tap * _tap)),
            Vector256.CreateScalar(-2 * size * _ratio.Imaginary / (_tap * _tap)));
    }

    /// <summary>The first two derivatives of <see cref="Power"/> by the reactance. It is linear in y, with y′ = −j y² and y″ = −2 y³.</summary>
    public (BranchForm First, BranchForm Second) PowerByReactance() =>
        (PowerForm(-Complex.ImaginaryOne * _series * _series, 0, default), PowerForm(-2 * _series * _series * _series, 0, default));

    /// <summary>The same of <see cref="SeriesCurrentSquared"/>, as multiples of it.</summary>
    public (double First, double Second) CurrentByReactance() =>
        (2 * _series.Imaginary, (8 * _series.Imaginary * _series.Imaginary) - (2 * _series.Magnitude * _series.Magnitude));

    /// <summary>The cosine and sine of the angle across it, from those of its buses.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double Cos, double Sin) Phase((double Sin, double Cos)[] phases)
    {
        var (from, to) = (phases[From], phases[To]);
        return ((from.Cos * to.Cos) + (from.Sin * to.Sin), (from.Sin * to.Cos) - (from.Cos * to.Sin));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public BranchPoint PowerAt(double[] voltages, (double Sin, double Cos)[] phases)
    {
        var (cos, sin) = Phase(phases);
        return _power.At(voltages[From], voltages[To], cos, sin);
    }

    public BranchLoad LoadAt(double[] voltages, (double Sin, double Cos)[] phases)
    {
        var (cos, sin) = Phase(phases);
        var power = _power.At(voltages[From], voltages[To], cos, sin).Value;
        return new BranchLoad(new Complex(power[0], power[1]), new Complex(power[2], power[3]), Math.Sqrt(Math.Max(0, _seriesCurrentSquared.At(voltages[From], voltages[To], cos, sin).Value[0])));
    }

    /// <summary>Adds the power into it to its buses' P and Q.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddTo(Span<double> injections, Vector256<double> power)
    {
        injections[2 * From] += power[0];
        injections[(2 * From) + 1] += power[1];
        injections[2 * To] += power[2];
        injections[(2 * To) + 1] += power[3];
    }

    /// <summary>The same quantities by circuit laws alone, with which solutions are checked and reported.</summary>
    public BranchLoad Flow(Complex fromVoltage, Complex toVoltage)
    {
        var inner = fromVoltage / _ratio;
        var current = _series * (inner - toVoltage);
        return new BranchLoad(
            (inner * Complex.Conjugate(current + (_charging * inner))) + (fromVoltage * Complex.Conjugate(_endShunts.From * fromVoltage)),
            toVoltage * Complex.Conjugate(((_charging + _endShunts.To) * toVoltage) - current),
            current.Magnitude);
    }

    private BranchForm PowerForm(Complex series, Complex charging, (Complex From, Complex To) endShunts)
    {
        var (toTo, fromTo, toFrom) = (series + charging + endShunts.To, -series / Complex.Conjugate(_ratio), -series / _ratio);
        var fromFrom = ((series + charging) / (_tap * _tap)) + endShunts.From;
        return new BranchForm(
            Vector256.Create(fromFrom.Real, -fromFrom.Imaginary, 0, 0),
            Vector256.Create(0, 0, toTo.Real, -toTo.Imaginary),
            Vector256.Create(fromTo.Real, -fromTo.Imaginary, toFrom.Real, -toFrom.Imaginary),
            Vector256.Create(fromTo.Imaginary, fromTo.Real, -toFrom.Imaginary, -toFrom.Real));
    }
}
