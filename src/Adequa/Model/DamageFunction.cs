namespace Adequa;

/// <summary>One point of a customer damage function. All points of a bus give the same one of the two costs.</summary>
public sealed record DamagePoint
{
    /// <summary>The length of the interruption.</summary>
    public required double DurationH { get; init; }

    /// <summary>The cost of the energy not served in it. Beyond the last point this stays level.</summary>
    public double? CostPerMwh { get; init; }

    /// <summary>Its whole cost for each MW interrupted. Beyond the last point this keeps its last rise.</summary>
    public double? CostPerMw { get; init; }
}

/// <summary>What an interruption at one bus costs, by its length.</summary>
internal sealed class DamageFunction
{
    private readonly (double DurationH, double Cost)[] _points;
    private readonly bool _isPerMw;

    private DamageFunction(IReadOnlyList<DamagePoint> points)
    {
        _points = [.. points.Select(point => (point.DurationH, point.CostPerMw ?? point.CostPerMwh ?? 0)).Order()];
        _isPerMw = points[0].CostPerMw is not null;
    }

    /// <summary>A flat price is a function of one point. Null if the bus has no cost.</summary>
    public static DamageFunction? Of(Bus bus) => bus.Damage.Count > 0 ? new(bus.Damage) : bus.CostPerMwh is { } price ? new([new() { DurationH = 0, CostPerMwh = price }]) : null;

    public static void Validate(Bus bus, FieldCheck check)
    {
        check.Require(
            "damage", null, bus.Damage.All(point => point.DurationH is >= 0 and <= 1e9 && (point.CostPerMwh ?? point.CostPerMw) is >= 0 and <= 1e12) && bus.Damage.DistinctBy(point => point.DurationH).Count() == bus.Damage.Count,
            "has a missing or negative value, or a repeated duration", "Give one cost of zero or more for each duration.");
        check.Require("damage", null, bus.Damage.All(point => point.CostPerMw is null) || bus.Damage.All(point => point.CostPerMwh is null), "is given both per MW and per MWh", "Keep one.");
    }

    public static void WarnWhereLongerIsCheaper(IEnumerable<Bus> buses, ProblemList problems)
    {
        string[] falling = [.. buses.Where(bus => bus.Damage.Count > 1 && new DamageFunction(bus.Damage).Falls()).Select(bus => bus.Id)];
        if (falling.Length > 0)
        {
            problems.Warn(default, $"By the damage function of bus {ProblemList.Some(falling)}, a longer interruption costs less than a shorter one.", "Check whether its costs are per MW or per MWh.");
        }
    }

    /// <summary>The whole cost of interrupting one MW.</summary>
    public double CostPerMw(double durationH)
    {
        int next = 0;
        while (next < _points.Length && _points[next].DurationH <= durationH)
        {
            next++;
        }

        bool isLevel = next == 0 || (next == _points.Length && (!_isPerMw || next == 1 || _points[^1].Cost < _points[^2].Cost));
        var (below, above) = isLevel ? default : (_points[Math.Min(next, _points.Length - 1) - 1], _points[Math.Min(next, _points.Length - 1)]);
        double cost = isLevel ? _points[Math.Max(0, next - 1)].Cost : double.Lerp(below.Cost, above.Cost, (durationH - below.DurationH) / (above.DurationH - below.DurationH));
        return _isPerMw ? cost : cost * durationH;
    }

    private bool Falls() => _points.Zip(_points.Skip(1)).Any(pair => CostPerMw(pair.Second.DurationH) < CostPerMw(pair.First.DurationH));
}
