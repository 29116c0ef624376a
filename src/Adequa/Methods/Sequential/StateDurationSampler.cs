namespace Adequa;

/// <summary>Sequential simulation: each component draws its own stays from its own stream.</summary>
/// <param name="components">What can fail.</param>
/// <param name="discreteStepH">The step of discrete time, or null for continuous time.</param>
internal sealed class StateDurationSampler(Component[] components, double? discreteStepH = null) : IHistorySampler
{
    private readonly ChainWalker[] _walkers = [.. components.Select(component => new ChainWalker(component, discreteStepH))];
    private readonly VaryingRateWalker?[] _varying = [.. components.Select(component => component.Rates is var (failures, repairs) ? new VaryingRateWalker(failures, repairs, discreteStepH) : null)];

    public void Sample(in YearConditions year, double hours, OutageHistory history)
    {
        for (int component = 0; component < _walkers.Length; component++)
        {
            ref readonly var walker = ref _walkers[component];
            var states = walker.States;
            var stream = new RandomStream(year.Key, walker.StreamKey);
            if (_varying[component] is { } varying)
            {
                varying.Walk(component, stream, year.Demand, hours, history);
                continue;
            }

            int state = walker.Start(component, stream.NextUniform(), history);
            if (discreteStepH is { } stepH)
            {
                for (double step = 0; (step += 1 + Math.Floor(stream.NextExponential() * states[state].GeometricScale)) * stepH < hours;)
                {
                    history.Add(step * stepH, component, state = states[state].Next(ref stream));
                }

                continue;
            }

            for (double timeH = 0; (timeH += stream.NextExponential() * states[state].MeanStayH) < hours;)
            {
                history.Add(timeH, component, state = states[state].Next(ref stream));
            }
        }
    }
}
