namespace Adequa;

/// <summary>
/// Where the given dispatch breaks a limit, finds the dispatch, voltages and compensation that keep all limits with the least
/// further shedding. Exports go only if nothing else will do.
/// </summary>
internal sealed class Optimise : OperatorAction
{
    private readonly AcCurtailment _curtailment;
    private readonly bool _mayShed;
    private readonly double[] _shed;

    /// <param name="grid">The grid.</param>
    /// <param name="mayShed">False answers overloads only, and only if no shedding is needed.</param>
    public Optimise(OperatingGrid grid, bool mayShed)
        : base(grid)
    {
        Optimiser = new AcOptimiser(grid.Model, grid.State);
        (_curtailment, _mayShed, _shed) = (new AcCurtailment(grid.Model, grid.State, Optimiser), mayShed, new double[BusCount]);
    }

    public override AcOptimiser Optimiser { get; }

    public override ActionResult Try()
    {
        if (_mayShed ? Grid.Worst.Kind == ViolationKind.None : Grid.Worst.Kind != ViolationKind.Overload)
        {
            return ActionResult.NotApplied;
        }

        Grid.HandToOptimiser();
        Optimiser.Begin();
        Restrict(bus => _mayShed && Grid.Sheddable(bus) > 0);
        bool keepsExports = Optimiser.Minimise() == AcStatus.Solved;
        _curtailment.ReadShedding(_shed);
        if (!keepsExports && !(_mayShed && _curtailment.Solve(_shed, () => Restrict(_ => true))))
        {
            return _mayShed ? ActionResult.Failed : ActionResult.NotApplied;
        }

        double more = _shed.Sum() - Grid.Shed.Sum();
        Grid.Log?.Add(new CorrectiveStep(Grid.Worst.Describe(Grid), "Optimise the dispatch and the voltages") { Effect = $"All limits hold, with {(more > 0 ? $"{Grid.Mw(more)} MW" : "nothing")} more shed" });
        Grid.Log?.AddRange(keepsExports ? [] : _curtailment.Steps);
        Grid.Marks |= keepsExports ? StateMarks.None : _curtailment.Marks;
        _shed.CopyTo(Grid.Shed, 0);
        return ActionResult.Settled;
    }

    private void Restrict(Func<int, bool> mayShed)
    {
        for (int bus = 0; bus < BusCount; bus++)
        {
            double already = Grid.Shed[bus] > 0 ? Math.Min(1, Grid.Shed[bus] / Grid.State.LoadP[bus]) : 0;
            Optimiser.Shedding[bus] = (already, mayShed(bus) ? 1 : already);
        }
    }
}
