namespace Adequa;

/// <summary>Relieves overloads by redispatch and the least further shedding. Voltages are the business of other actions, and may sag.</summary>
internal sealed class RelieveOptimally : OperatorAction
{
    private const double LowestVoltagePu = 0.7;

    private readonly AcCurtailment _curtailment;
    private readonly double[] _shed;

    public RelieveOptimally(OperatingGrid grid)
        : base(grid)
    {
        Optimiser = new AcOptimiser(grid.Model, grid.State);
        _curtailment = new AcCurtailment(grid.Model, grid.State, Optimiser);
        _shed = new double[BusCount];
    }

    public AcOptimiser Optimiser { get; }

    public override ActionResult Try()
    {
        if (Grid.Status == FlowStatus.Diverged || Grid.MostOverloaded() is not (>= 0 and int branch))
        {
            return ActionResult.NotApplied;
        }

        for (int bus = 0; bus < BusCount; bus++)
        {
            Grid.State.Reactive[bus].Max += Grid.Support[bus];
        }

        bool isSolved = _curtailment.Solve(_shed, () =>
        {
            Optimiser.LowestVMinPu = LowestVoltagePu;
            for (int bus = 0; bus < BusCount; bus++)
            {
                Optimiser.Shedding[bus] = (Grid.Shed[bus] > 0 ? Grid.Shed[bus] / Grid.State.LoadP[bus] : 0, 1);
            }
        });
        Grid.Log?.Add(new CorrectiveStep(
            FormattableString.Invariant($"{Grid.Model.Grid.Connections[branch].Id} is at {100 * Grid.Loading(branch):F0} % of its rating"),
            $"Redispatch, and shed {Grid.Mw(_shed.Sum() - Grid.Shed.Sum())} MW more"));
        Grid.Log?.AddRange(_curtailment.Steps);
        Grid.Marks |= _curtailment.Marks;
        _shed.CopyTo(Grid.Shed, 0);
        return isSolved ? ActionResult.Settled : ActionResult.Failed;
    }
}
