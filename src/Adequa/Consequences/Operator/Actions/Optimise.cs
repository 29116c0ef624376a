namespace Adequa;

/// <summary>
/// Where the given dispatch breaks a limit, finds the dispatch, voltages and compensation that keep all limits with the least
/// further shedding. Exports go only if nothing else will do.
/// </summary>
/// <param name="grid">The grid.</param>
/// <param name="mayShed">False answers overloads only, and only if no shedding is needed.</param>
internal sealed class Optimise(OperatingGrid grid, bool mayShed) : OptimalAction(grid)
{
    public override ActionResult Try()
    {
        if (mayShed ? Grid.Worst.Kind == ViolationKind.None : Grid.Worst.Kind != ViolationKind.Overload)
        {
            return ActionResult.NotApplied;
        }

        Grid.HandToOptimiser();
        if (!SolveWithin(bus => mayShed && Grid.Sheddable(bus) > 0 ? 1 : 0) && !(mayShed && SolveUnrestricted()))
        {
            return mayShed ? ActionResult.Failed : ActionResult.NotApplied;
        }

        Grid.Log?.Add(new CorrectiveStep(Grid.Worst.Describe(Grid), "Optimise the dispatch and the voltages")
        {
            Effect = $"All limits hold, with {(FurtherShed > 0 ? $"{Grid.Mw(FurtherShed)} MW" : "nothing")} more shed",
        });
        Adopt();
        return ActionResult.Settled;
    }
}
