namespace Adequa;

/// <summary>Sequential simulation: each component draws its own stays, in continuous time, from its own stream.</summary>
internal sealed class StateDurationSampler(Component[] components) : IHistorySampler
{
    private readonly ChainWalker[] _walkers = [.. components.Select(component => new ChainWalker(component))];

    public void Sample(ulong yearKey, int hours, OutageHistory history)
    {
        double endH = hours;
        for (int component = 0; component < _walkers.Length; component++)
        {
            ref readonly var walker = ref _walkers[component];
            var states = walker.States;
            var stream = new RandomStream(yearKey, walker.StreamKey);
            int state = walker.Start(component, stream.NextUniform(), history);
            double timeH = 0;
            while ((timeH += stream.NextExponential() * states[state].MeanStayH) < endH)
            {
                state = states[state].Next(ref stream);
                history.Add(timeH, component, state);
            }
        }
    }
}
