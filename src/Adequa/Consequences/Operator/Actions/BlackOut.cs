namespace Adequa;

/// <summary>Loses the whole island of a violation that nothing earlier in the strategy has answered.</summary>
internal sealed class BlackOut(OperatingGrid grid) : OperatorAction(grid)
{
    public override ActionResult Try()
    {
        var violation = Grid.Worst;
        if (violation.Kind == ViolationKind.None)
        {
            return ActionResult.NotApplied;
        }

        int island = Grid.Islands.OfBus[violation.Kind == ViolationKind.Overload ? Grid.Model.Network.Branches[violation.Index].From : violation.Index];
        var (mark, cause) = violation.Kind == ViolationKind.Divergence ? (StateMarks.BlackoutByDivergence, "there is no solution")
            : Grid.RoundsLeft == 0 ? (StateMarks.BlackoutByRounds, "the rounds have run out") : (StateMarks.BlackoutForWantOfAction, "no action is left");
        Grid.Log?.Add(new CorrectiveStep(violation.Describe(Grid), $"Black out its island, since {cause}"));
        Grid.Marks |= SumOver(island, Grid.Sheddable) > 0 ? mark | StateMarks.DeEnergised : StateMarks.None;
        ForEachBus(island, bus => Grid.State.Capacity[bus] = 0);
        Grid.FindIslands();
        return ActionResult.Applied;
    }
}
