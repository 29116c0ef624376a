namespace Adequa;

/// <summary>
/// Shares lost generation, and then whatever overloads a slack, among the buses of an island in proportion to their
/// reserve. A slack that would run backwards lowers the others in proportion to their output.
/// </summary>
internal sealed class ShareByReserve(OperatingGrid grid) : OperatorAction(grid)
{
    private bool _hasSharedLoss;

    public override bool Prepares => true;

    public override void Begin() => _hasSharedLoss = false;

    public override ActionResult Try()
    {
        bool hasChanged = false;
        for (int island = 0; island < Grid.Slacks.Count && Grid.Status != FlowStatus.Diverged; island++)
        {
            hasChanged |= Grid.Slacks[island] >= 0 && (_hasSharedLoss ? RelieveSlack(island) : ShareLoss(island) | RelieveSlack(island));
        }

        _hasSharedLoss = true;
        return hasChanged ? ActionResult.Applied : ActionResult.NotApplied;
    }

    private bool ShareLoss(int island)
    {
        int slack = Grid.Slacks[island];
        double lost = SumOver(island, bus => Math.Max(0, Grid.Base.Generation[bus] - Grid.State.Capacity[bus]));
        double reserve = SumOver(island, bus => Math.Max(0, Grid.State.Capacity[bus] - Grid.Base.Generation[bus]));
        if (lost <= BalanceTolerancePu || reserve <= 0)
        {
            return false;
        }

        Grid.Log?.Add(new CorrectiveStep($"{Grid.Mw(lost)} MW of scheduled generation is lost", "Share it in proportion to reserve"));
        return Shift(island, slack, bus => Grid.Reserve(bus) * Math.Min(1, lost / reserve));
    }

    private bool RelieveSlack(int island)
    {
        int slack = Grid.Slacks[island];
        double output = Grid.Generation[slack];
        double excess = output - Math.Clamp(output, 0, Grid.State.Capacity[slack]);
        double Room(int bus) => bus == slack ? 0 : excess > 0 ? Grid.Reserve(bus) : Grid.Generation[bus];
        if (Math.Abs(excess) <= BalanceTolerancePu || SumOver(island, Room) is not (> BalanceTolerancePu and double room))
        {
            return false;
        }

        Grid.Log?.Add(new CorrectiveStep($"Slack bus {Grid.NameOf(slack)} is {Grid.Mw(Math.Abs(excess))} MW {(excess > 0 ? "over its capacity" : "below zero")}", "Pass that to the other buses"));
        return Shift(island, slack, bus => Room(bus) * Math.Clamp(excess / room, -1, 1));
    }

    private bool Shift(int island, int slack, Func<int, double> change)
    {
        ForEachBus(island, bus =>
        {
            double amount = bus == slack ? 0 : change(bus);
            Grid.Generation[bus] += amount;
            Grid.Generation[slack] -= amount;
        });
        return true;
    }
}
