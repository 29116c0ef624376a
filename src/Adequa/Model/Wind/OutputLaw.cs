namespace Adequa;

/// <summary>The part of a distribution below some level x.</summary>
/// <param name="Probability">P(output &lt; x).</param>
/// <param name="Shortfall">E[max(0, x − output)].</param>
internal readonly record struct LowerTail(double Probability, double Shortfall);

/// <summary>The distribution of a working turbine's output, as a share of its rating.</summary>
internal interface IOutputLaw
{
    double Mean { get; }

    /// <summary>Roughly what a call to <see cref="Below"/> costs, in nanoseconds.</summary>
    int Effort { get; }

    /// <summary>A value with probability of its own counts only if it is more than the tolerance below the level.</summary>
    LowerTail Below(double level, double tolerance);

    double Sample(double uniform);
}

/// <summary>Finitely many outputs.</summary>
internal sealed class DiscreteOutput : IOutputLaw
{
    private readonly DiscreteDistribution _choice;
    private readonly double[] _probabilityBefore;
    private readonly double[] _meanBefore;

    public DiscreteOutput(IEnumerable<(double Value, double Weight)> atoms)
    {
        var merged = atoms.AggregateBy(atom => atom.Value, 0.0, (sum, atom) => sum + atom.Weight).OrderBy(atom => atom.Key).ToArray();
        double total = merged.Sum(atom => atom.Value);
        Values = [.. merged.Select(atom => atom.Key)];
        Probabilities = [.. merged.Select(atom => atom.Value / total)];
        _choice = new DiscreteDistribution(Probabilities);
        _probabilityBefore = new double[Values.Length + 1];
        _meanBefore = new double[Values.Length + 1];
        for (int index = 0; index < Values.Length; index++)
        {
            _probabilityBefore[index + 1] = _probabilityBefore[index] + Probabilities[index];
            _meanBefore[index + 1] = _meanBefore[index] + (Probabilities[index] * Values[index]);
        }
    }

    /// <summary>In rising order.</summary>
    public double[] Values { get; }

    public double[] Probabilities { get; }

    public double Mean => _meanBefore[^1];

    public int Effort => 80;

    public LowerTail Below(double level, double tolerance)
    {
        int found = Values.AsSpan().BinarySearch(level - tolerance);
        int count = found < 0 ? ~found : found;
        return new LowerTail(_probabilityBefore[count], (level * _probabilityBefore[count]) - _meanBefore[count]);
    }

    public double Sample(double uniform) => Values[_choice.Pick(uniform)];
}
