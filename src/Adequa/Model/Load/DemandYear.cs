using System.Runtime.CompilerServices;

namespace Adequa;

/// <summary>One year of the profile, or all of another period. Arrays are by step, and times are in hours from its start.</summary>
internal sealed class DemandYear
{
    // Keeps a time that is a step's start from rounding into the step before.
    private const double Rounding = 1e-9;

    private readonly double _stepsPerH;

    // The running sum of each step's weight in the count of daily peaks.
    private readonly double[] _peaksBefore;

    public DemandYear(double[] grossMwByRow, double[] embeddedMwByRow, int firstRow, int[] rows, bool isProportional, double stepH)
    {
        (FirstRow, Rows, StepH, _stepsPerH) = (firstRow, rows, stepH, 1 / stepH);
        GrossMw = Array.ConvertAll(Rows, row => grossMwByRow[row]);
        NetMw = Array.ConvertAll(Rows, row => grossMwByRow[row] - embeddedMwByRow[row]);
        IsConstant = isProportional && GrossMw.AsSpan().IndexOfAnyExcept(GrossMw[0]) < 0;
        Ceiling = new RangeCeiling(GrossMw);
        _peaksBefore = AccumulateDailyPeaks();
    }

    /// <summary>The weather year's name, if it has one.</summary>
    public string? Id { get; init; }

    /// <summary>Its probability.</summary>
    public double Weight { get; init; } = 1;

    public DateTimeOffset? Start { get; init; }

    public int Steps => Rows.Length;

    public double StepH { get; }

    public double Hours => StartH(Steps);

    /// <summary>The profile's row in which the year starts.</summary>
    public int FirstRow { get; }

    /// <summary>The row of the profile whose load each step takes.</summary>
    public int[] Rows { get; }

    /// <summary>The sum of the positive bus loads.</summary>
    public double[] GrossMw { get; }

    /// <summary>The sum of all bus loads.</summary>
    public double[] NetMw { get; }

    /// <summary>True if every bus has one load in all steps.</summary>
    public bool IsConstant { get; }

    /// <summary>Bounds <see cref="GrossMw"/> over a stretch.</summary>
    public RangeCeiling Ceiling { get; }

    /// <summary>The first step of each period of some hours, and then the end.</summary>
    public static IEnumerable<int> PeriodStarts(int steps, double stepH, double periodH) =>
        Enumerable.Range(0, steps).Where(step => step == 0 || (int)((step * stepH / periodH) + Rounding) != (int)(((step - 1) * stepH / periodH) + Rounding)).Append(steps);

    public double StartH(int step) => step * StepH;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int StepAt(double timeH) => Math.Min(double.ConvertToIntegerNative<int>((timeH * _stepsPerH) + Rounding), Rows.Length - 1);

    /// <summary>The first and the last step of an interval.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int First, int Last) StepsOf(double fromH, double toH) =>
        StepAt(fromH) is var first ? (first, Math.Max(first, Math.Min(double.ConvertToIntegerNative<int>((toH * _stepsPerH) - Rounding), Rows.Length - 1))) : default;

    /// <summary>When a step begins. A year of 8760 hours has no leap day, and one with no date starts on 1 January.</summary>
    public DateTimeOffset TimeOf(double timeH)
    {
        var start = Start ?? new DateTimeOffset(Hours > Conventions.HoursPerYear + 1 ? 2000 : 2001, 1, 1, 0, 0, 0, TimeSpan.Zero);
        var time = start.AddSeconds(Math.Round(3600 * timeH));
        bool skipsLeapDay = Math.Abs(Hours - Conventions.HoursPerYear) < 1 && start is { Month: 1, Day: 1 } && DateTime.IsLeapYear(start.Year) && time.DayOfYear >= 60;
        return skipsLeapDay ? time.AddDays(1) : time;
    }

    /// <summary>How many daily peaks lie in an interval. Steps that tie for a day's peak share it.</summary>
    public double DailyPeaksWithin(double fromH, double toH) => PeaksUntil(toH) - PeaksUntil(fromH);

    private double[] AccumulateDailyPeaks()
    {
        var before = new double[Steps + 1];
        int[] starts = [.. PeriodStarts(Steps, StepH, Conventions.HoursPerDay)];
        foreach (var (start, end) in starts.Zip(starts.Skip(1)))
        {
            var day = NetMw.AsSpan(start..end);
            double peakMw = double.NegativeInfinity;
            foreach (double stepMw in day)
            {
                peakMw = Math.Max(peakMw, stepMw);
            }

            int ties = day.Count(peakMw);
            int seen = 0;
            for (int step = 0; step < day.Length; step++)
            {
                seen += day[step] == peakMw ? 1 : 0;
                before[start + step + 1] = before[start] + ((double)seen / ties);
            }
        }

        return before;
    }

    private double PeaksUntil(double timeH)
    {
        int step = StepAt(timeH);
        return _peaksBefore[step] + (((timeH * _stepsPerH) - step) * (_peaksBefore[step + 1] - _peaksBefore[step]));
    }
}
