namespace Adequa;

/// <summary>
/// State sampling: every component takes a fresh, independent state in every hour. The gaps between a component's
/// hours away from its likeliest state are geometric, so they are drawn directly and quiet hours cost nothing.
/// </summary>
internal sealed class HourlyStateSampler(Component[] components) : IHistorySampler
{
    private readonly Law[] _laws = [.. components.Select(component => new Law(component))];

    public static double MeanEventsPerStep(Component[] components) => components.Sum(component => 2 * (1 - component.Chain.Probabilities.Max()));

    public void Sample(in YearConditions year, double hours, OutageHistory history)
    {
        var (stepH, end) = (year.Demand.StepH, Math.Round(hours / year.Demand.StepH));
        for (int component = 0; component < _laws.Length; component++)
        {
            var law = _laws[component];
            var stream = new RandomStream(year.Key, law.StreamKey);
            if (!law.IsUsuallyWhole)
            {
                history.Add(0, component, law.UsualState);
            }

            // An event is overruled by a later one at the same time, as when two unusual hours adjoin.
            for (double step = 0; (step += Math.Floor(stream.NextExponential() * law.GapScale)) < end; step++)
            {
                history.Add(step * stepH, component, law.OnlyOtherState >= 0 ? law.OnlyOtherState : law.OtherStates.Pick(stream.NextUniform()));
                if (step + 1 < end)
                {
                    history.Add((step + 1) * stepH, component, law.UsualState);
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
            GapScale = probabilities[UsualState] < 1 ? -1 / Math.Log(probabilities[UsualState]) : double.MaxValue;
            OnlyOtherState = probabilities.Length == 2 ? 1 - UsualState : -1;
            OtherStates = new DiscreteDistribution(probabilities.Select((probability, state) => state == UsualState ? 0 : probability));
        }

        public ulong StreamKey { get; }

        public int UsualState { get; }

        public bool IsUsuallyWhole { get; }

        public double GapScale { get; }

        public int OnlyOtherState { get; }

        public DiscreteDistribution OtherStates { get; }
    }
}
