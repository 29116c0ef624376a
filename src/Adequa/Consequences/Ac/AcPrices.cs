namespace Adequa;

/// <summary>What a MW or a Mvar at each bus, or a MW of each limit, saves in MW shed at an AC optimum.</summary>
internal sealed class AcPrices(AcOptimiser optimiser)
{
    // An interior point leaves prices of this size where there are none.
    private const double Least = 1e-4;

    private readonly double[] _costs = new double[optimiser.Program.Solver.X.Length];
    private readonly double[] _equalities = new double[optimiser.Program.EqualityCount];
    private readonly double[] _inequalities = new double[optimiser.Program.Solver.Z.Length];

    /// <summary>Call with the optimiser at the least curtailment. Returns what causes the shedding that no shortage explains.</summary>
    public LossCause Write(Explanation why, BusBalance buses)
    {
        var (program, problem) = (optimiser.Program, optimiser.Problem);
        Array.Clear(why.Values);
        Array.Clear(_costs);
        foreach (var (index, control) in problem.Controls.Index())
        {
            _costs[program.FirstControl + index] = control is { Kind: ControlKind.Shedding, P: > 0 } ? 1 : 0;
        }

        bool isPriced = program.Solver.Objective > AcCurtailment.ThresholdPu / 10 && program.Solver.Reprice(_costs, _equalities, _inequalities);
        for (int bus = 0; bus < why.BusPrices.Length; bus++)
        {
            bool hasPrices = isPriced && problem.IsEnergised[bus];
            why.BusPrices[bus] = hasPrices ? program.Solver.Lambda[2 * bus] > Least / 10 ? Clean(_equalities[2 * bus]) : 0 : !problem.IsEnergised[bus] && buses.ShedMw[bus] > 0 ? 1 : 0;
            why.ReactivePrices[bus] = hasPrices ? Clean(_equalities[(2 * bus) + 1]) : 0;
        }

        if (isPriced)
        {
            program.AddLimitPrices(_inequalities, why.ConnectionPrices);
        }

        bool isLow = (buses.Marks & StateMarks.DeEnergised) != 0 || program.ActiveBounds.Any(bound => bound.Variable < program.FirstControl && !bound.IsUpper);

        // With no limit of the network met, the rest goes to its losses.
        return why.ConnectionPrices.ContainsAnyExcept(0) ? LossCause.Congestion : isLow ? LossCause.Voltage : isPriced ? LossCause.Capacity : LossCause.Isolation;
    }

    private static double Clean(double price) => Math.Abs(price) > Least ? price : 0;
}
