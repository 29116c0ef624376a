using System.Diagnostics;
using System.Numerics;

namespace Adequa;

/// <summary>Simulates years in batches until the stopping rule is met.</summary>
internal sealed class Simulation
{
    // Events in a batch: some milliseconds of work on a small grid.
    private const double EventsPerBatch = 150_000;

    public required Demand Demand { get; init; }

    public required Places Places { get; init; }

    public required Func<IHistorySampler> CreateSampler { get; init; }

    public required Func<Consequence> CreateConsequence { get; init; }

    public required double MeanEventsPerYear { get; init; }

    /// <summary>What an event costs beside one of a small linear network.</summary>
    public required double Effort { get; init; }

    public required long Seed { get; init; }

    /// <summary>
    /// It follows from the model alone, since it fixes the order of sums and the years at which a run may stop.
    /// Batches end on whole cycles of weather years, or are one year long.
    /// </summary>
    private int YearsPerBatch
    {
        get
        {
            double size = Effort * (1 + Math.Pow(Places.Count / 60.0, 2));
            int years = 1 << BitOperations.Log2((uint)Math.Clamp(EventsPerBatch / size / (MeanEventsPerYear + 30), 1, 4096));
            return Math.Max(1, years - (years % Demand.Years.Length));
        }
    }

    public (SimulationTally Tally, StopReason Reason, List<ConvergencePoint> Convergence) Run(
        StoppingRule rule, int threads, IProgress<RunProgress>? progress, CancellationToken cancellation)
    {
        var total = new SimulationTally(Places, Demand.Years.Length);
        var convergence = new List<ConvergencePoint>();
        StopReason? reason = null;
        int batchYears = YearsPerBatch;
        long start = Stopwatch.GetTimestamp();
        using var firstYears = Enumerable.Sequence(0, rule.MostYears - 1, batchYears).GetEnumerator();
        new BatchRunner<long, SimulationTally>(firstYears, threads, Accept).Run(CreateWorker, cancellation);
        return (total, reason ?? StopReason.Interrupted, convergence);

        Func<long, CancellationToken, SimulationTally> CreateWorker()
        {
            var simulator = new YearSimulator(Demand, Places, CreateSampler(), CreateConsequence(), Seed);
            return (firstYear, token) => simulator.RunBatch(firstYear, Math.Min(firstYear + batchYears, rule.MostYears), token);
        }

        bool Accept(SimulationTally batch)
        {
            total.Merge(batch);
            reason = rule.Decide(total);
            if (total.HasValues && (convergence.Count == 0 || total.Years >= 1.2 * convergence[^1].Years || reason is not null))
            {
                convergence.Add(new ConvergencePoint(total.Years, Running(Quantity.Hours, "h"), Running(Quantity.Energy, "MWh")));
            }

            progress?.Report(RunProgress.At(start, reason is null ? total.Years / rule.ExpectedYears(total) : 1) with { Years = total.Years, Precision = total.Precision });
            return reason is null;
        }

        Estimate Running(Quantity quantity, string unit) =>
            new(total.Mean(Places.Whole, quantity), Places.Rate(unit)) { StandardError = total.StandardError(Places.Whole, quantity) };
    }
}
