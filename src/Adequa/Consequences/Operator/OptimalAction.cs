namespace Adequa;

/// <summary>An action that settles a state by optimal power flow. Load that has been shed stays so.</summary>
internal abstract class OptimalAction : OperatorAction
{
    private readonly AcCurtailment _curtailment;
    private readonly double[] _shed;
    private readonly double _lowestVoltagePu;
    private bool _wasUnrestricted;

    /// <param name="grid">The grid.</param>
    /// <param name="lowestVoltagePu">Replaces every lower voltage limit that is above it.</param>
    protected OptimalAction(OperatingGrid grid, double lowestVoltagePu = double.PositiveInfinity)
        : base(grid)
    {
        Optimiser = new AcOptimiser(grid.Model, grid.State);
        (_curtailment, _shed, _lowestVoltagePu) = (new AcCurtailment(grid.Model, grid.State, Optimiser), new double[BusCount], lowestVoltagePu);
    }

    public sealed override AcOptimiser Optimiser { get; }

    /// <summary>What the latest solution sheds beyond what was shed before.</summary>
    protected double FurtherShed => _shed.Sum() - Grid.Shed.Sum();

    /// <summary>Tries with no more than a given share of each bus's load shed.</summary>
    protected bool SolveWithin(Func<int, double> mostShare)
    {
        _wasUnrestricted = false;
        Optimiser.Begin();
        Restrict(mostShare);
        bool isSolved = Optimiser.Minimise() == AcStatus.Solved;
        _curtailment.ReadShedding(_shed);
        return isSolved;
    }

    /// <summary>Any load may go, and so may shunts and buses if that is not enough.</summary>
    protected bool SolveUnrestricted()
    {
        _wasUnrestricted = true;
        return _curtailment.Solve(_shed, () => Restrict(_ => 1));
    }

    /// <summary>Makes the latest solution's shedding the grid's.</summary>
    protected void Adopt()
    {
        if (_wasUnrestricted)
        {
            Grid.Log?.AddRange(_curtailment.Steps);
            Grid.Marks |= _curtailment.Marks;
        }

        _shed.CopyTo(Grid.Shed, 0);
    }

    private void Restrict(Func<int, double> mostShare)
    {
        Optimiser.LowestVMinPu = _lowestVoltagePu;
        for (int bus = 0; bus < BusCount; bus++)
        {
            double already = Grid.Shed[bus] > 0 ? Math.Min(1, Grid.Shed[bus] / Grid.State.LoadP[bus]) : 0;
            Optimiser.Shedding[bus] = (already, Math.Max(already, mostShare(bus)));
        }
    }
}
