namespace Adequa;

/// <summary>Where an output between two levels goes.</summary>
internal enum Rounding
{
    /// <summary>To both, in the shares that keep the mean.</summary>
    Apportion,
    Down,
    Up,
}

/// <summary>The distribution of a farm's output in MW: the capacity of its working turbines times the output that they share.</summary>
internal sealed class FarmOutput
{
    private const double TieMw = 1e-9;

    private readonly IOutputLaw _turbine;
    private readonly (double CapacityMw, double Probability)[] _working;

    public FarmOutput(IOutputLaw turbine, OutageChain? turbines, double installedMw)
    {
        (_turbine, InstalledMw) = (turbine, installedMw);
        _working = [.. (turbines ?? OutageChain.Perfect).LikelyStates().Select(state => (state.Share * installedMw, state.Probability))];
    }

    public double InstalledMw { get; }

    public double MeanMw => _turbine.Mean * _working.Sum(state => state.CapacityMw * state.Probability);

    /// <summary>Roughly what a call to <see cref="Below"/> costs, in nanoseconds.</summary>
    public double Effort => (double)_turbine.Effort * _working.Length;

    /// <summary>Every output by rising size, if there are few enough to list.</summary>
    public DiscreteOutput? Listed(int most) => _turbine is DiscreteOutput turbine && (long)turbine.Values.Length * _working.Length <= most
        ? new DiscreteOutput(_working.SelectMany(state => turbine.Values.Zip(turbine.Probabilities, (value, probability) => (Math.Round(value * state.CapacityMw, 9), probability * state.Probability))))
        : null;

    public LowerTail Below(double levelMw, double toleranceMw)
    {
        double probability = 0;
        double shortfallMw = 0;
        foreach (var (capacityMw, weight) in _working)
        {
            var tail = capacityMw > 0 ? _turbine.Below(levelMw / capacityMw, toleranceMw / capacityMw) : levelMw > toleranceMw ? new LowerTail(1, levelMw) : default;
            probability += weight * tail.Probability;
            shortfallMw += weight * tail.Shortfall * (capacityMw > 0 ? capacityMw : 1);
        }

        return new LowerTail(probability, shortfallMw);
    }

    public double ProbabilityOfAtMost(double levelMw) => Math.Min(1, Below(levelMw, -TieMw).Probability);

    /// <summary>The probabilities of outages of 0, 1, 2, ... steps.</summary>
    public double[] OnSteps(double stepMw, Rounding rounding)
    {
        // The share that ends at or below each level. For apportioning, it is the mean of the distribution function
        // over the step above the level, which is the slope of the shortfall.
        int steps = (int)Math.Ceiling((InstalledMw / stepMw) - 1e-9);
        var tails = Enumerable.Range(0, steps + 1).Select(step => Below(InstalledMw - (step * stepMw), rounding == Rounding.Up ? -TieMw : TieMw)).ToArray();
        double AtMost(int step) => step == 0 ? 1 : step > steps ? 0 : rounding switch
        {
            Rounding.Down => tails[step - 1].Probability,
            Rounding.Up => tails[step].Probability,
            _ => (tails[step - 1].Shortfall - tails[step].Shortfall) / stepMw,
        };
        return [.. Enumerable.Range(0, steps + 1).Select(step => Math.Max(0, AtMost(step) - AtMost(step + 1)))];
    }
}
