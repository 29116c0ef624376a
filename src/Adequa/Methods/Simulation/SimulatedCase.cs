using System.Collections.Concurrent;
using System.Numerics;

namespace Adequa;

/// <summary>One system to simulate, and what its years have come to so far.</summary>
internal sealed class SimulatedCase
{
    // Events in a batch: some milliseconds of work on a small grid.
    private const double EventsPerBatch = 150_000;

    // Threads that work on different cases share each one's workspace, and so its cache.
    private readonly ConcurrentBag<YearSimulator> _idle = [];

    public required Demand Demand { get; init; }

    public required Places Places { get; init; }

    public required Component[] Components { get; init; }

    public required long Seed { get; init; }

    public required Func<Consequence> CreateConsequence { get; init; }

    public required Func<Component[], IHistorySampler> CreateSampler { get; init; }

    /// <summary>Whether the system's loss is also kept step by step.</summary>
    public bool KeepsSteps { get; init; }

    /// <summary>Whether each year's totals are listed, to be set against another case's.</summary>
    public bool IsPaired { get; init; }

    public IControlVariate? Variate { get; init; }

    /// <summary>For importance sampling: see <see cref="Tilt"/>.</summary>
    public IReadOnlyList<Dictionary<string, double>>? TiltFactors { get; init; }

    /// <summary>The fewest years in which outages that have hardly been met can be trusted not to matter, for a standard error in MWh.</summary>
    public Func<double, double> YearsForRareOutages { get; init; } = _ => 0;

    public required double MeanEventsPerYear { get; init; }

    /// <summary>What an event costs beside one of a small linear network.</summary>
    public required double Effort { get; init; }

    /// <summary>Set where the case is to be paired with others.</summary>
    public YearGroups? Groups { get; set; }

    /// <summary>A case beside whose loss this one's may be too small to need a precision of its own.</summary>
    public SimulatedCase? Reference { get; set; }

    public SimulationTally Tally => field ??= CreateTally();

    public List<ConvergencePoint> Convergence { get; } = [];

    /// <summary>
    /// It follows from the model alone, since it fixes the order of sums and the years at which a run may stop.
    /// Batches end on whole cycles of weather years, or are one year long.
    /// </summary>
    public int YearsPerBatch
    {
        get
        {
            double size = Effort * (1 + Math.Pow(Places.Count / 60.0, 2));
            int years = 1 << BitOperations.Log2((uint)Math.Clamp(EventsPerBatch / size / (MeanEventsPerYear + 30), 1, 4096));
            return Math.Max(1, years - (years % Demand.Years.Length));
        }
    }

    public SimulationTally CreateTally() => new(Places, Variate?.Means);

    /// <summary>Any thread may call it.</summary>
    public SimulatedBatch RunBatch(long firstYear, long endYear, CancellationToken cancellation)
    {
        var simulator = _idle.TryTake(out var idle) ? idle : new YearSimulator(this, CreateConsequence());
        var batch = simulator.RunBatch(firstYear, endYear, cancellation);
        _idle.Add(simulator);
        return batch;
    }

    public void Merge(SimulatedBatch batch)
    {
        Tally.Merge(batch.Tally);
        Groups?.Add(batch.Years);
    }

    public SimulatedBatch Transfer(Archive archive, SimulatedBatch? batch)
    {
        batch ??= new SimulatedBatch(CreateTally(), []);
        batch.Tally.Transfer(archive);
        archive.List(batch.Years);
        return batch;
    }

    /// <summary>All that its years have come to.</summary>
    public void Transfer(Archive archive)
    {
        Tally.Transfer(archive);
        Groups?.Transfer(archive);
        archive.List(Convergence, point => new ConvergencePoint(archive.Value(point?.Years ?? 0), Kept(point?.Lole, "h"), Kept(point?.Eens, "MWh")));

        Estimate Kept(Estimate? estimate, string unit) =>
            new(archive.Value(estimate?.Value ?? 0), Places.Rate(unit)) { StandardError = archive.Value(estimate?.StandardError ?? -1) is >= 0 and double error ? error : null };
    }

    public void NoteConvergence(bool isLast)
    {
        if (Tally.HasValues && (Convergence.Count == 0 || Tally.Years >= 1.2 * Convergence[^1].Years || (isLast && Tally.Years > Convergence[^1].Years)))
        {
            Convergence.Add(new ConvergencePoint(Tally.Years, Running(Quantity.Hours, "h"), Running(Quantity.Energy, "MWh")));
        }

        Estimate Running(Quantity quantity, string unit) =>
            new(Tally.Mean((Places.Whole, quantity)), Places.Rate(unit)) { StandardError = Tally.StandardError((Places.Whole, quantity)) };
    }
}
