namespace Adequa;

/// <summary>What load the hours of one step take.</summary>
public enum StepValue
{
    /// <summary>The step's top, which overstates the load.</summary>
    Top,

    /// <summary>The mean of its hours, which keeps the energy and understates the peak.</summary>
    Mean,
}

/// <summary>Rounds an hourly profile to a few levels, measured down from its peak. The hours keep their order.</summary>
internal static class LoadSteps
{
    /// <param name="profile">With one series.</param>
    /// <param name="step">In the series' own unit.</param>
    /// <param name="mostSteps">The last step takes all lighter hours.</param>
    /// <param name="value">What each step's hours take.</param>
    public static LoadProfile Apply(LoadProfile profile, double step, int mostSteps, StepValue value)
    {
        var series = profile.Series[0];
        double peak = series.Values.Max();
        double StepOf(double load) => Math.Min(mostSteps - 1, Math.Floor(((peak - load) / step) + 1e-9));
        var levels = series.Values.GroupBy(StepOf).ToDictionary(hours => hours.Key, hours => value == StepValue.Top ? Math.Max(0, peak - (hours.Key * step)) : hours.Average());
        return profile with { Series = [series with { Values = [.. series.Values.Select(load => levels[StepOf(load)])] }] };
    }
}
