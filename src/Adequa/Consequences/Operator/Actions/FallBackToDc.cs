namespace Adequa;

/// <summary>Where no AC solution is found, judges the state by its DC flows. Such states are counted.</summary>
internal sealed class FallBackToDc(OperatingGrid grid) : OperatorAction(grid)
{
    public override ActionResult Try()
    {
        if (Grid.Status != FlowStatus.Diverged)
        {
            return ActionResult.NotApplied;
        }

        Grid.Marks |= StateMarks.DcFallback;
        Grid.Log?.Add(new CorrectiveStep("The flow still diverges", "Use a DC flow"));
        return ActionResult.Applied;
    }
}
