namespace Adequa;

/// <summary>The joint output, hour by hour, of the farms and units that follow a series, over their outages.</summary>
internal sealed class SeriesWind
{
    private const int MostLevels = 2000;
    private const int RoundedSteps = 256;

    private readonly (Parameter SeriesPu, CapacityLevel[] Working)[] _farms;
    private CapacityLevel[] _levels;
    private CapacityLevel[] _next;

    public SeriesWind((Parameter SeriesPu, CapacityLevel[] Working)[] farms)
    {
        _farms = farms;
        double combinations = _farms.Aggregate(1.0, (product, farm) => product * farm.Working.Length);
        IsRounded = combinations > MostLevels;
        LevelCount = IsRounded ? RoundedSteps + _farms.Length + 2 : (int)combinations;
        (_levels, _next) = (new CapacityLevel[LevelCount], new CapacityLevel[LevelCount]);
    }

    public bool IsEmpty => _farms.Length == 0;

    /// <summary>
    /// True if there are too many combinations to list, and outputs are moved onto steps. Otherwise each position
    /// is the same turbines out in every hour, which frequencies need.
    /// </summary>
    public bool IsRounded { get; }

    public int LevelCount { get; }

    public ReadOnlySpan<CapacityLevel> At(int row, Rounding rounding)
    {
        _levels[0] = new CapacityLevel(0, 1, 0);
        if (IsRounded)
        {
            return OnSteps(row, rounding);
        }

        int count = 1;
        foreach (var (seriesPu, working) in _farms)
        {
            int position = 0;
            foreach (var state in working)
            {
                foreach (var before in _levels.AsSpan(0, count))
                {
                    _next[position++] = before.With(state, before.Mw + (state.Mw * seriesPu.At(row)));
                }
            }

            (_levels, _next, count) = (_next, _levels, position);
        }

        return _levels;
    }

    private CapacityLevel[] OnSteps(int row, Rounding rounding)
    {
        double mostMw = _farms.Sum(farm => farm.Working[0].Mw * farm.SeriesPu.At(row));
        double stepMw = Math.Max(1e-6, _farms.Sum(farm => (farm.Working[0].Mw - farm.Working[^1].Mw) * farm.SeriesPu.At(row)) / RoundedSteps);
        var convolution = new StepConvolution(stepMw);
        foreach (var (seriesPu, working) in _farms)
        {
            convolution.Add(Array.ConvertAll(working, state => state with { Mw = state.Mw * seriesPu.At(row) }), working[0].Mw * seriesPu.At(row), rounding);
        }

        return convolution.Levels(mostMw);
    }
}
