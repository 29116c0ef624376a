namespace Adequa;

/// <summary>
/// Against a flow that diverges with angles running away: once, raises to full output the buses whose angle has fallen
/// behind the mean, and lowers the others by as much.
/// </summary>
internal sealed class RescheduleByAngles(OperatingGrid grid) : OperatorAction(grid)
{
    // Doubling says nothing about an angle that starts near zero, so it must also move this far, in radians.
    private const double LeastMove = 0.35;

    private bool _isDone;

    public override void Begin() => _isDone = false;

    public override ActionResult Try()
    {
        double Move(int bus) => Grid.Flow.Va[bus] - Grid.Base.Va[bus];
        int runaway = _isDone || Grid.Status != FlowStatus.Diverged ? -1 : Enumerable.Range(0, BusCount)
            .FirstOrDefault(bus => Grid.IsLive(bus) && Math.Abs(Grid.Flow.Va[bus]) > 2 * Math.Abs(Grid.Base.Va[bus]) && Math.Abs(Move(bus)) > LeastMove, -1);
        if (runaway < 0)
        {
            return ActionResult.NotApplied;
        }

        _isDone = true;
        int island = Grid.Islands.OfBus[runaway];
        double mean = SumOver(island, bus => Grid.State.Capacity[bus] > 0 ? Move(bus) : 0) / SumOver(island, bus => Grid.State.Capacity[bus] > 0 ? 1 : 0);
        double up = SumOver(island, bus => Move(bus) < mean ? Grid.Reserve(bus) : 0);
        double down = SumOver(island, bus => Move(bus) >= mean ? Math.Max(0, Grid.Generation[bus]) : 0);
        double amount = Math.Min(up, down);
        if (!(amount > BalanceTolerancePu))
        {
            return ActionResult.NotApplied;
        }

        ForEachBus(island, bus => Grid.Generation[bus] += Move(bus) < mean ? amount * Grid.Reserve(bus) / up : -amount * Math.Max(0, Grid.Generation[bus]) / down);
        Grid.Log?.Add(new CorrectiveStep($"The flow diverges, with the angle at bus {Grid.NameOf(runaway)} running away", $"Move {Grid.Mw(amount)} MW to the buses whose angles lag"));
        return ActionResult.Applied;
    }
}
