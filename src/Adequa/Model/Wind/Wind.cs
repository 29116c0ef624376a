namespace Adequa;

/// <summary>How the wind of each hour is found.</summary>
public enum WindModel
{
    /// <summary>Hour t of the series meets hour t of the load.</summary>
    Series,

    /// <summary>An independent draw from a Weibull law, given or fitted to the series.</summary>
    Weibull,

    /// <summary>An independent draw from the values given.</summary>
    Distribution,

    /// <summary>A Markov chain of output levels fitted to the series. It keeps persistence, but not seasons.</summary>
    Markov,
}

/// <summary>The wind at one farm.</summary>
public sealed record Wind
{
    /// <summary>How it is used.</summary>
    public required WindModel Model { get; init; }

    /// <summary>Speeds in m/s: one for each hour, or one for each of <see cref="Probabilities"/>.</summary>
    public IReadOnlyList<double> SpeedsMS { get; init; } = [];

    /// <summary>In place of speeds: a working turbine's output as a share of its rating.</summary>
    public IReadOnlyList<double> OutputsPu { get; init; } = [];

    /// <summary>For a distribution, the probability of each value. Empty makes them equally likely.</summary>
    public IReadOnlyList<double> Probabilities { get; init; } = [];

    /// <summary>For the Weibull model. Null fits the law to the speeds.</summary>
    public WeibullLaw? Weibull { get; init; }

    /// <summary>For the Markov model, the most levels of output: none, rated, and equal bands between.</summary>
    public int MarkovStates { get; init; } = 12;

    /// <summary>For the Markov model: makes its states bands of speed of this width, in place of levels of output.</summary>
    public double? MarkovStepMS { get; init; }

    /// <summary>Where the values were read, for messages.</summary>
    public InputLocation? Origin { get; init; }

    /// <summary>When the first hour of a series begins, if known.</summary>
    public DateTimeOffset? Start { get; init; }

    /// <summary>The length of a series' steps, if known.</summary>
    public double? StepH { get; init; }

    /// <summary>The years that a series holds, if it names them. They must be the load's.</summary>
    public IReadOnlyList<WeatherYear> WeatherYears { get; init; } = [];

    internal Func<int, InputLocation>? OriginOfValue { get; init; }
}

/// <summary>Wind that is calm for a share of the time, and otherwise exceeds v with probability exp(−(v / scale)^shape).</summary>
public sealed record WeibullLaw
{
    /// <summary>The scale in m/s.</summary>
    public required double ScaleMS { get; init; }

    /// <summary>The shape.</summary>
    public required double Shape { get; init; }

    /// <summary>The share of hours with a speed of exactly zero.</summary>
    public double CalmProbability { get; init; }

    /// <summary>The mean speed in m/s, calms included.</summary>
    public double MeanSpeedMS => (1 - CalmProbability) * ScaleMS * MathNet.Numerics.SpecialFunctions.Gamma(1 + (1 / Shape));
}
