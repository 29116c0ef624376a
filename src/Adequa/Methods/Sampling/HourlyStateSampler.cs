namespace Adequa;

/// <summary>
/// State sampling: every component takes a fresh, independent state in every hour. The gaps between a component's
/// hours away from its likeliest state are geometric, so they are drawn directly and quiet hours cost nothing.
/// </summary>
internal sealed class HourlyStateSampler(Component[] components) : IHistorySampler
{
    private readonly Law[] _laws = [.. components.Select(component => new Law(component))];

    public static double MeanEventsPerH(Component[] components) => components.Sum(component => 2 * (1 - component.Chain.Probabilities.Max()));

    public void Sample(ulong yearKey, int hours, OutageHistory history)
    {
        double endH = hours;
        for (int component = 0; component < _laws.Length; component++)
        {
            var law = _laws[component];
            var stream = new RandomStream(yearKey, law.StreamKey);
            if (!law.IsUsuallyWhole)
            {
                history.Add(0, component, law.UsualState);
            }

            // An event is overruled by a later one at the same time, as when two unusual hours adjoin.
            for (double hour = 0; (hour += Math.Floor(stream.NextExponential() * law.GapScaleH)) < endH; hour++)
            {
                history.Add(hour, component, law.OnlyOtherState >= 0 ? law.OnlyOtherState : law.OtherStates.Pick(stream.NextUniform()));
                if (hour + 1 < endH)
                {
                    history.Add(hour + 1, component, law.UsualState);
                }
            }
        }
    }

    private sealed class Law
    {
        public Law(Component component)
        {
            double[] probabilities = component.Chain.Probabilities;
            StreamKey = component.StreamKey;
            UsualState = Array.IndexOf(probabilities, probabilities.Max());
            IsUsuallyWhole = UsualState == component.Chain.WholeState;

            // P(⌊E / −ln p⌋ ≥ k) = pᵏ for a unit exponential E.
            GapScaleH = probabilities[UsualState] < 1 ? -1 / Math.Log(probabilities[UsualState]) : double.MaxValue;
            OnlyOtherState = probabilities.Length == 2 ? 1 - UsualState : -1;
            OtherStates = new DiscreteDistribution(probabilities.Select((probability, state) => state == UsualState ? 0 : probability));
        }

        public ulong StreamKey { get; }

        public int UsualState { get; }

        public bool IsUsuallyWhole { get; }

        public double GapScaleH { get; }

        public int OnlyOtherState { get; }

        public DiscreteDistribution OtherStates { get; }
    }
}
