namespace Adequa;

/// <summary>Wind farms to look at by themselves, apart from any grid.</summary>
public sealed record WindStudy
{
    /// <summary>The farms. Their buses do not matter.</summary>
    public required IReadOnlyList<WindFarm> Farms { get; init; }

    /// <summary>The turbine outage rates to tabulate energy against. By default 0 to 0.2 in steps of 0.02.</summary>
    public IReadOnlyList<double> OutageRates { get; init; } = [.. Enumerable.Range(0, 11).Select(step => step / 50.0)];

    /// <summary>A demand per 8760 hours to size each farm for.</summary>
    public double? DemandMwh { get; init; }

    /// <summary>The files that a reader took it from. Writers never overwrite them.</summary>
    public IReadOnlyList<string> InputFiles { get; internal init; } = [];

    internal Provenance Provenance { get; init; } = new();

    /// <summary>What the reader found doubtful. The result repeats it.</summary>
    public IReadOnlyList<Problem> Warnings { get; internal init; } = [];
}
