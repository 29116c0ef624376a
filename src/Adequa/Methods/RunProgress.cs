namespace Adequa;

/// <summary>Why a run ended.</summary>
public enum StopReason
{
    /// <summary>It reached the precision asked for.</summary>
    Precision,

    /// <summary>It simulated the years asked for.</summary>
    Years,

    /// <summary>It reached the limit on years before the precision.</summary>
    MaxYears,

    /// <summary>It was cancelled, and the result is that of the work finished by then.</summary>
    Interrupted,

    /// <summary>It reached the limit on states, or saw that it would, before the precision.</summary>
    MaxStates,

    /// <summary>It did all that there was to do.</summary>
    Finished,
}

/// <summary>The system's running means at one point of a simulation.</summary>
public sealed record ConvergencePoint
{
    internal ConvergencePoint(long years, Estimate lole, Estimate eens) => (Years, Lole, Eens) = (years, lole, eens);

    /// <summary>The years simulated by then.</summary>
    public long Years { get; }

    /// <summary>The hours with loss of load.</summary>
    public Estimate Lole { get; }

    /// <summary>The energy not served.</summary>
    public Estimate Eens { get; }
}

/// <summary>How far a run has come.</summary>
public sealed record RunProgress
{
    internal RunProgress()
    {
    }

    /// <summary>The years simulated so far.</summary>
    public long Years { get; internal init; }

    /// <summary>The states that an enumeration has solved so far.</summary>
    public long States { get; internal init; }

    /// <summary>The precision of the energy not served, once there is some.</summary>
    public double? Precision { get; internal init; }

    /// <summary>The estimated share of the work that is done, from 0 to 1.</summary>
    public double Fraction { get; internal init; }

    /// <summary>The estimated time to the end.</summary>
    public TimeSpan TimeLeft { get; internal init; }

    /// <param name="startTimestamp">When this process began its part.</param>
    /// <param name="fraction">The share that is done.</param>
    /// <param name="resumed">The share that was done by then.</param>
    internal static RunProgress At(long startTimestamp, double fraction, double resumed = 0) => new()
    {
        Fraction = fraction,
        TimeLeft = TimeSpan.FromSeconds(Math.Min(System.Diagnostics.Stopwatch.GetElapsedTime(startTimestamp).TotalSeconds * (1 - fraction) / Math.Max(1e-12, fraction - resumed), int.MaxValue)),
    };
}
