namespace Adequa;

/// <summary>
/// Identical turbines that all see one wind. <see cref="Equipment.Outages"/> is that of one turbine,
/// and turbines fail independently.
/// </summary>
public sealed record WindFarm : PowerSource
{
    /// <summary>How many turbines it has.</summary>
    public required int Turbines { get; init; }

    /// <summary>The rated power of one.</summary>
    public required double TurbineMw { get; init; }

    /// <summary>The share of the turbines' output that wakes and cables leave.</summary>
    public double ArrayEfficiency { get; init; } = 1;

    /// <summary>Power against wind speed. It is not needed where the wind is given as output.</summary>
    public PowerCurve? Curve { get; init; }

    /// <summary>The wind at hub height.</summary>
    public required Wind Wind { get; init; }

    /// <summary>True if an AC network must take all its output, unless an <see cref="ActiveControl"/> curtails it. Otherwise it is spilled at will.</summary>
    public bool MustTake { get; init; }

    /// <summary>If set, the farm is reduced to a table of this many evenly spaced outputs with the same mean, and has no chronology.</summary>
    public int? States { get; init; }

    internal override string Kind => "wind_farm";

    /// <summary>The most that one turbine adds to the farm's output.</summary>
    internal double NetTurbineMw => TurbineMw * ArrayEfficiency;

    internal override double InstalledMw => Turbines * NetTurbineMw;
}

/// <summary>A turbine's power against wind speed: three speeds for the usual parabola, or a manufacturer's table.</summary>
public sealed record PowerCurve
{
    /// <summary>The speed in m/s at which output begins.</summary>
    public double? CutInMS { get; init; }

    /// <summary>The speed in m/s at which it reaches the rated power.</summary>
    public double? RatedMS { get; init; }

    /// <summary>The speed in m/s from which the turbine stands still. A table's last power is held up to it.</summary>
    public double? CutOutMS { get; init; }

    /// <summary>True puts a straight line between the cut-in and the rated speed, in place of the parabola.</summary>
    public bool IsLinear { get; init; }

    /// <summary>The table, by rising speed. Power is linear between points and zero outside them.</summary>
    public IReadOnlyList<PowerCurvePoint> Points { get; init; } = [];
}

/// <summary>One row of a manufacturer's power curve.</summary>
public sealed record PowerCurvePoint
{
    /// <summary>The wind speed in m/s.</summary>
    public required double SpeedMS { get; init; }

    /// <summary>One turbine's output.</summary>
    public required double PowerMw { get; init; }

    /// <summary>Where the point was read, for messages.</summary>
    public InputLocation? Origin { get; init; }
}
