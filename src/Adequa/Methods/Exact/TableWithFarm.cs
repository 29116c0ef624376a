namespace Adequa;

/// <summary>A capacity table and one farm whose output is not rounded: each level meets the farm's own distribution.</summary>
internal sealed class TableWithFarm(CapacityTable table, FarmOutput farm) : ISupply
{
    private readonly Dictionary<double, Deficit> _known = [];
    private readonly double _meanMw = farm.MeanMw;

    /// <summary>Roughly what the answer for one load costs, in nanoseconds.</summary>
    public double Effort(double loadMw) => farm.Effort * (table.CountBelow(loadMw) - table.CountBelow(loadMw - farm.InstalledMw));

    public Deficit Against(double loadMw)
    {
        if (_known.TryGetValue(loadMw, out var known))
        {
            return known;
        }

        // The lowest levels fall short whatever the wind.
        int hopeless = table.CountBelow(loadMw - farm.InstalledMw - Conventions.LossThresholdMw);
        var (probability, shortfallMw, _) = table.OfLowest(hopeless, loadMw - _meanMw);
        foreach (var level in table.Levels.AsSpan(hopeless..table.CountBelow(loadMw - Conventions.LossThresholdMw)))
        {
            var tail = farm.Below(loadMw - level.Mw, Conventions.LossThresholdMw);
            probability += level.Probability * tail.Probability;
            shortfallMw += level.Probability * tail.Shortfall;
        }

        return _known[loadMw] = new Deficit(probability, shortfallMw, 0);
    }
}
