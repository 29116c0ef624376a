namespace Adequa;

/// <summary>Takes the stretches of loss that a consequence finds, in order of time.</summary>
internal interface ILossSink
{
    void AddLoss(double fromH, double toH, ReadOnlySpan<double> shedMwByBus);

    /// <summary>A stretch that could not be solved, in which any of the given load may be lost.</summary>
    void AddUnsolved(double fromH, double toH, ReadOnlySpan<double> loadMwByBus);
}
