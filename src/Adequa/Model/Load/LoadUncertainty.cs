namespace Adequa;

/// <summary>Load forecast uncertainty: a whole year's load is scaled by 1 + kσ, for the usual seven steps of a normal law.</summary>
internal sealed class LoadUncertainty
{
    private static readonly double[] NormalWeights = [0.006, 0.061, 0.242, 0.382, 0.242, 0.061, 0.006];
    private static readonly ulong StreamKey = RandomStream.NameKey("load");

    private readonly DiscreteDistribution _choice;

    public LoadUncertainty(double standardDeviation)
    {
        Steps = standardDeviation == 0 ? [(1, 1)] : [.. NormalWeights.Select((weight, index) => (1 + ((index - 3) * standardDeviation), weight))];
        _choice = new DiscreteDistribution(Steps.Select(step => step.Probability));
    }

    /// <summary>By rising factor.</summary>
    public (double Factor, double Probability)[] Steps { get; }

    public double Draw(ulong yearKey) => Steps[_choice.Pick(new RandomStream(yearKey, StreamKey).NextUniform())].Factor;
}
