namespace Adequa;

/// <summary>
/// Relieves overloads by redispatch and the least further shedding, in the first zone of <see cref="CurtailByPasses"/> that
/// will do. Voltages are the business of other actions, and may sag.
/// </summary>
internal sealed class RelieveOptimally : OperatorAction
{
    private const double LowestVoltagePu = 0.7;

    private readonly AcCurtailment _curtailment;
    private readonly OutageZones _zones;
    private readonly int _chosenPass;
    private readonly double[] _shed;

    public RelieveOptimally(OperatingGrid grid, int chosenPass)
        : base(grid)
    {
        Optimiser = new AcOptimiser(grid.Model, grid.State);
        _curtailment = new AcCurtailment(grid.Model, grid.State, Optimiser);
        (_zones, _chosenPass, _shed) = (new OutageZones(grid), chosenPass, new double[BusCount]);
    }

    public override AcOptimiser Optimiser { get; }

    public override ActionResult Try()
    {
        if (Grid.Status == FlowStatus.Diverged || Grid.MostOverloaded() is not (>= 0 and int branch))
        {
            return ActionResult.NotApplied;
        }

        Grid.HandToOptimiser();

        _zones.Measure();
        bool isLocal = Enumerable.Range(1, _chosenPass).Any(pass => SolveWithin(pass, firmToo: false))
            || Enumerable.Range(_chosenPass, OutageZones.Everywhere - _chosenPass).Any(pass => SolveWithin(pass, firmToo: true));
        bool isSolved = isLocal || _curtailment.Solve(_shed, () => Restrict(OutageZones.Everywhere, firmToo: true));
        Grid.Log?.Add(new CorrectiveStep(
            FormattableString.Invariant($"{Grid.Model.Grid.Connections[branch].Id} is at {100 * Grid.Loading(branch):F0} % of its rating"),
            $"Redispatch, and shed {Grid.Mw(_shed.Sum() - Grid.Shed.Sum())} MW more"));
        Grid.Log?.AddRange(isLocal ? [] : _curtailment.Steps);
        Grid.Marks |= isLocal ? StateMarks.None : _curtailment.Marks;
        _shed.CopyTo(Grid.Shed, 0);
        return isSolved ? ActionResult.Settled : ActionResult.Failed;
    }

    private bool SolveWithin(int pass, bool firmToo)
    {
        Optimiser.Begin();
        Restrict(pass, firmToo);
        bool isSolved = Optimiser.Minimise() == AcStatus.Solved;
        _curtailment.ReadShedding(_shed);
        return isSolved;
    }

    private void Restrict(int pass, bool firmToo)
    {
        Optimiser.LowestVMinPu = LowestVoltagePu;
        for (int bus = 0; bus < BusCount; bus++)
        {
            double already = Grid.Shed[bus] > 0 ? Grid.Shed[bus] / Grid.State.LoadP[bus] : 0;
            Optimiser.Shedding[bus] = (already, Math.Max(already, _zones.PassOf(bus) > pass ? 0 : firmToo ? 1 : Grid.Model.Grid.Buses[bus].CurtailablePu));
        }
    }
}
