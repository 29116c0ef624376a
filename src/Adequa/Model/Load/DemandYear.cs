namespace Adequa;

/// <summary>One year of the profile, or all of a shorter one. Arrays are by hour from its start.</summary>
internal sealed class DemandYear
{
    // The running sum of each hour's weight in the count of daily peaks.
    private readonly double[] _peaksBefore;

    public DemandYear(double[] grossMwByRow, double[] embeddedMwByRow, int firstRow, int[] rows, bool isProportional)
    {
        (FirstRow, Rows) = (firstRow, rows);
        GrossMw = Array.ConvertAll(Rows, row => grossMwByRow[row]);
        NetMw = Array.ConvertAll(Rows, row => grossMwByRow[row] - embeddedMwByRow[row]);
        IsConstant = isProportional && GrossMw.AsSpan().IndexOfAnyExcept(GrossMw[0]) < 0;
        Ceiling = new RangeCeiling(GrossMw);
        _peaksBefore = AccumulateDailyPeaks(NetMw);
    }

    public int Hours => Rows.Length;

    /// <summary>The profile's row in which the year starts.</summary>
    public int FirstRow { get; }

    /// <summary>The row of the profile whose load each hour takes.</summary>
    public int[] Rows { get; }

    /// <summary>The sum of the positive bus loads.</summary>
    public double[] GrossMw { get; }

    /// <summary>The sum of all bus loads.</summary>
    public double[] NetMw { get; }

    /// <summary>True if every bus has one load in all hours.</summary>
    public bool IsConstant { get; }

    /// <summary>Bounds <see cref="GrossMw"/> over a stretch.</summary>
    public RangeCeiling Ceiling { get; }

    /// <summary>How many daily peaks lie in an interval. Hours that tie for a day's peak share it.</summary>
    public double DailyPeaksWithin(double fromH, double toH) => PeaksUntil(toH) - PeaksUntil(fromH);

    private static double[] AccumulateDailyPeaks(double[] loadMw)
    {
        var before = new double[loadMw.Length + 1];
        for (int start = 0; start < loadMw.Length; start += Conventions.HoursPerDay)
        {
            var day = loadMw.AsSpan(start, Math.Min(Conventions.HoursPerDay, loadMw.Length - start));
            double peakMw = double.NegativeInfinity;
            foreach (double hourMw in day)
            {
                peakMw = Math.Max(peakMw, hourMw);
            }

            int ties = day.Count(peakMw);
            int seen = 0;
            for (int hour = 0; hour < day.Length; hour++)
            {
                seen += day[hour] == peakMw ? 1 : 0;
                before[start + hour + 1] = before[start] + ((double)seen / ties);
            }
        }

        return before;
    }

    private double PeaksUntil(double timeH)
    {
        int hour = Math.Min((int)timeH, Hours - 1);
        return _peaksBefore[hour] + ((timeH - hour) * (_peaksBefore[hour + 1] - _peaksBefore[hour]));
    }
}
