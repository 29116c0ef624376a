using System.Diagnostics;

namespace Adequa;

/// <summary>Runs a prepared study by convolution.</summary>
internal static class ExactStudy
{
    public static RunResult Run(PreparedStudy study, CancellationToken cancellation)
    {
        long start = Stopwatch.GetTimestamp();
        var places = study.CreatePlaces();
        var summary = new RunSummary { PeriodH = places.Hours, StoppedBy = StopReason.Finished };
        ExactMethod method;
        try
        {
            method = new ExactMethod(study.Grid, study.Demand, places, study.Order, cancellation);
        }
        catch (OperationCanceledException)
        {
            study.Problems.Warn(default, $"The run was interrupted before it had any index.");
            return new RunResult(study, summary with { StoppedBy = StopReason.Interrupted, Elapsed = Stopwatch.GetElapsedTime(start) }, new IndexSet());
        }

        var system = method.IndicesOf(Places.Whole);
        if (method.RoundingStepMw is { } stepMw)
        {
            study.Problems.Warn(
                default, $"Outages have too many distinct sizes to list, so each is shared between multiples of {stepMw} MW, keeping its mean.",
                "The bounds come from rounding all up and all down; frequencies have none.");
        }

        if (method.HasTooManyTurbinesForFrequencies)
        {
            study.Problems.Warn(default, $"Frequencies are omitted: the farms have too many combinations of turbines out.", "Use --method sequential for them.");
        }

        summary = summary with { Precision = system.Eens is { Lower: > 0 } eens ? (eens.Upper - eens.Lower) / eens.Lower : null, Elapsed = Stopwatch.GetElapsedTime(start) };
        return new RunResult(study, summary, system)
        {
            Attribution = method.Attribution(system),
            Areas = places.Areas(method.IndicesOf),
            Buses = places.Buses(method.IndicesOf),
            CapacityOutageTable = method.OutageTable,
            FarmsOutsideTable = [.. method.FarmsOutsideTable],
            Hours = method.Hours,
            WeatherYears = method.ByWeatherYear(),
            Calendar = study.HasCalendar ? CalendarRisk.Of(study.Demand.Years, method.Hours) : [],
        };
    }
}
