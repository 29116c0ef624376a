namespace Adequa;

/// <summary>
/// Relieves overloads by redispatch and the least further shedding, in the first zone of <see cref="CurtailByPasses"/> that
/// will do. Voltages are the business of other actions, and may sag.
/// </summary>
internal sealed class RelieveOptimally(OperatingGrid grid, int chosenPass) : OptimalAction(grid, lowestVoltagePu: 0.7)
{
    private readonly OutageZones _zones = new(grid);

    public override ActionResult Try()
    {
        if (Grid.Status == FlowStatus.Diverged || Grid.MostOverloaded() is not (>= 0 and int branch))
        {
            return ActionResult.NotApplied;
        }

        Grid.HandToOptimiser();
        _zones.Measure();
        bool isSolved = Enumerable.Range(1, chosenPass).Any(pass => SolveWithin(bus => _zones.PassOf(bus) <= pass ? Grid.Model.Grid.Buses[bus].CurtailablePu : 0))
            || Enumerable.Range(chosenPass, OutageZones.Everywhere - chosenPass).Any(pass => SolveWithin(bus => _zones.PassOf(bus) <= pass ? 1 : 0))
            || SolveUnrestricted();
        Grid.Log?.Add(new CorrectiveStep(
            FormattableString.Invariant($"{Grid.Model.Grid.Connections[branch].Id} is at {100 * Grid.Loading(branch):F0} % of its rating"),
            $"Redispatch, and shed {Grid.Mw(FurtherShed)} MW more"));
        Adopt();
        return isSolved ? ActionResult.Settled : ActionResult.Failed;
    }
}
