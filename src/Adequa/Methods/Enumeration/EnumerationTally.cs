namespace Adequa;

/// <summary>The kinds of state that an enumeration counts.</summary>
internal enum StateKind
{
    Unit,
    Branch,
    Mixed,
    Curtailment,
    FirmCurtailment,
    BusIsolation,
    Split,
    VoltageViolation,
    MvarViolation,
    NonConvergent,
    DcFallback,
    CurtailedEverywhere,
    Unsolved,
}

/// <summary>What an enumeration keeps the largest of, for each place.</summary>
internal enum Extreme
{
    Load,
    Energy,
    Duration,
    Support,
}

/// <summary>What one place has beyond its <see cref="LossTotals"/>.</summary>
internal struct PlaceSums
{
    // Without what states stand for by termination.
    public double ProvenHours;
    public double ProvenEnergyMwh;
    public double EntriesByOutages;
    public double EntriesByLoad;
}

/// <summary>Enumerated states, added up.</summary>
internal sealed class EnumerationTally(Places places)
{
    /// <summary>Curtailment is graded in tenths of a bus's load.</summary>
    public const int Depths = 10;

    private const int ExtremeCount = (int)Extreme.Support + 1;

    public LossTotals Totals { get; } = new(places);

    public PlaceSums[] Sums { get; } = new PlaceSums[places.Count];

    /// <summary>By place and tenth: the hours, and the states left, in which that is the deepest tenth reached.</summary>
    public (double Hours, double States)[] ByDepth { get; } = new (double, double)[places.Count * Depths];

    /// <summary>By place and kind: the largest value, and the first state to reach it.</summary>
    public (double Value, int[]? Key)[] Extremes { get; } = new (double, int[]?)[places.Count * ExtremeCount];

    public double[] Counts { get; } = new double[(int)StateKind.Unsolved + 1];

    /// <summary>How many were solved, with identical units merged.</summary>
    public long Solved { get; set; }

    public double Probability { get; set; }

    /// <summary>With what the failed states stand for by termination.</summary>
    public double TerminatedProbability { get; set; }

    public double StateFrequencyPerYr { get; set; }

    /// <summary>What the visited states account for of the <see cref="ShortageFloor"/>.</summary>
    public (double Hours, double EnergyMwh) Shortage { get; set; }

    public ref (double Value, int[]? Key) Largest(int place, Extreme kind) => ref Extremes[(place * ExtremeCount) + (int)kind];

    public void Transfer(Archive archive)
    {
        Totals.Transfer(archive);
        archive.Values<PlaceSums>(Sums);
        archive.Values<(double, double)>(ByDepth);
        archive.Values<double>(Counts);
        foreach (ref var extreme in Extremes.AsSpan())
        {
            extreme = (archive.Value(extreme.Value), archive.Array(extreme.Key));
        }

        (Solved, Probability, TerminatedProbability, StateFrequencyPerYr, Shortage) =
            (archive.Value(Solved), archive.Value(Probability), archive.Value(TerminatedProbability), archive.Value(StateFrequencyPerYr), archive.Value(Shortage));
    }

    public void Merge(EnumerationTally other)
    {
        Totals.Merge(other.Totals);
        foreach (var (place, sums) in other.Sums.Index())
        {
            ref var own = ref Sums[place];
            (own.ProvenHours, own.ProvenEnergyMwh) = (own.ProvenHours + sums.ProvenHours, own.ProvenEnergyMwh + sums.ProvenEnergyMwh);
            (own.EntriesByOutages, own.EntriesByLoad) = (own.EntriesByOutages + sums.EntriesByOutages, own.EntriesByLoad + sums.EntriesByLoad);
        }

        for (int index = 0; index < ByDepth.Length; index++)
        {
            ByDepth[index] = (ByDepth[index].Hours + other.ByDepth[index].Hours, ByDepth[index].States + other.ByDepth[index].States);
        }

        for (int index = 0; index < Extremes.Length; index++)
        {
            Extremes[index] = other.Extremes[index].Value > Extremes[index].Value ? other.Extremes[index] : Extremes[index];
        }

        for (int kind = 0; kind < Counts.Length; kind++)
        {
            Counts[kind] += other.Counts[kind];
        }

        (Solved, Probability, TerminatedProbability) = (Solved + other.Solved, Probability + other.Probability, TerminatedProbability + other.TerminatedProbability);
        StateFrequencyPerYr += other.StateFrequencyPerYr;
        Shortage = (Shortage.Hours + other.Shortage.Hours, Shortage.EnergyMwh + other.Shortage.EnergyMwh);
    }
}
