namespace Adequa;

/// <summary>
/// Finds the size at which a risk that rises with it meets a target. On shared outages the risk is a fixed, rising function of the size.
/// The interval is the sizes at which the two differ by less than 1.96 errors of their difference (Fieller 1954). It divides by no
/// estimated slope, and never leaves the range in which a credit can lie.
/// </summary>
/// <param name="riskAt">Each call is a whole run.</param>
/// <param name="target">What the risk is to equal.</param>
/// <param name="firstGuess">A size at which it is likely to be past that.</param>
/// <param name="range">What the size can be.</param>
internal sealed class CrossingSearch(Func<double, Uncertain> riskAt, Uncertain target, double firstGuess, (double Least, double Most) range)
{
    private const double Errors = 1.96;
    private const int MostRuns = 40;

    private readonly SortedList<double, Uncertain> _risks = [];

    /// <summary>True if the value lies at the far end of the range, because the risk never meets the target.</summary>
    public bool IsOutOfRange { get; private set; }

    public Estimate Find(string unit)
    {
        double value = Crossing(0);
        IsOutOfRange = (value == range.Most && Excess(value, 0) < 0) || (value == range.Least && value != 0 && Excess(value, 0) > 0);
        bool hasDoubt = _risks.Values.Any(risk => Doubt(risk, 1) != 0 || Doubt(risk, -1) != 0);
        return IsOutOfRange
            ? new Estimate(value, unit) { Lower = value == range.Most ? value : null, Upper = value == range.Most ? null : value }
            : new Estimate(value, unit) { Lower = hasDoubt ? Math.Min(value, Crossing(1)) : null, Upper = hasDoubt ? Math.Max(value, Crossing(-1)) : null };
    }

    /// <summary>How far the difference from the target may be off, upwards or downwards.</summary>
    private double Doubt(Uncertain risk, int side) => risk - target is var difference && side != 0 ? side * ((Errors * (difference.StandardError ?? 0)) + (side > 0 ? difference.Above : difference.Below)) : 0;

    /// <summary>Positive beyond the crossing. Risk grows about exponentially with size, so this is nearly a straight line.</summary>
    private double Excess(double size, int side)
    {
        var risk = _risks.TryGetValue(size, out var known) ? known : _risks[size] = riskAt(size);
        double floor = (1e-3 * target.Value) + 1e-12;
        double excess = (risk - target).Value + Doubt(risk, side) is var whole && Math.Abs(whole) > 1e-9 * target.Value ? whole : 0;
        return Math.Log((Math.Max(0, target.Value + excess) + floor) / (target.Value + floor));
    }

    private double Crossing(int side)
    {
        // It goes outwards from zero until it has passed the target.
        bool rises = Excess(0, side) <= 0;
        for (double reach = firstGuess; !_risks.Keys.ToArray().Any(size => Excess(size, side) > 0 == rises); reach *= 2)
        {
            double size = Math.Clamp(rises ? reach : -reach, range.Least, range.Most);
            if (Excess(size, side) > 0 != rises && (size == range.Least || size == range.Most))
            {
                return size;
            }
        }

        return Refine(side);
    }

    /// <summary>False position, with a halving wherever one end has stood for two rounds.</summary>
    private double Refine(int side)
    {
        bool hasProbed = false;
        for (int run = 0, standing = 0; ; run++)
        {
            double high = _risks.Keys.First(size => Excess(size, side) > 0);
            double low = _risks.Keys.LastOrDefault(size => size < high, high);
            var (below, above) = (Excess(low, side), Excess(high, side));
            double guess = low == high ? low : low + ((high - low) * -below / (above - below));

            // A sampled risk need not be met much more closely than it is known.
            double tolerance = Math.Max(1e-9, 0.05 * ((_risks[high] - target).StandardError ?? 0) / Math.Max(target.Value, _risks[high].Value));
            if (run == MostRuns || high - low <= 1e-5 * firstGuess || (Math.Min(-below, above) <= 3 * tolerance && below < 0))
            {
                return guess;
            }


            // Where the risk is at the target, it may stay there: the size sought is the end of that level stretch.
            double size = below == 0 && !hasProbed ? low + (0.9e-5 * firstGuess) : Math.Abs(standing) >= 2 || below == 0 ? (low + high) / 2 : guess;
            hasProbed |= below == 0;
            int moved = Excess(size, side) > 0 ? 1 : -1;
            standing = Math.Abs(standing) >= 2 || Math.Sign(standing) != moved ? moved : standing + moved;
        }
    }
}
