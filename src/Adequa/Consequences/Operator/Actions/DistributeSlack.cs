namespace Adequa;

internal enum SlackRule
{
    Capacity,
    Reserve,
    SlackAlone,
}

/// <summary>Takes a lost unit's own schedule off its bus, and shares each island's imbalance, losses included, among its units.</summary>
internal sealed class DistributeSlack(OperatingGrid grid, SlackRule rule) : OperatorAction(grid)
{
    private const double TolerancePu = 1e-3;

    private bool _isFirst;

    public override bool Prepares => true;

    public override void Begin() => _isFirst = true;

    public override ActionResult Try()
    {
        if (_isFirst)
        {
            for (int bus = 0; bus < BusCount; bus++)
            {
                Grid.Planned[bus] = Grid.Generation[bus] = Grid.IsLive(bus) ? Math.Min(Grid.Base.Generation[bus] * Math.Max(0, 1 - Grid.Controls[bus].LostShare), Grid.State.Capacity[bus]) : 0;
            }

            Grid.EstimateSlacks();
            _isFirst = false;
        }

        bool hasChanged = false;
        for (int island = 0; island < Grid.Slacks.Count && rule != SlackRule.SlackAlone && Grid.Status != FlowStatus.Diverged; island++)
        {
            hasChanged |= Grid.Slacks[island] >= 0 && Distribute(island, Grid.Slacks[island]);
        }

        return hasChanged ? ActionResult.Applied : ActionResult.NotApplied;
    }

    /// <summary>Each turn places all that is left, or brings one more bus to a limit.</summary>
    private bool Distribute(int island, int slack)
    {
        double moved = 0;
        for (int turn = 0; turn < BusCount && Grid.Generation[slack] - Grid.Planned[slack] is var left && Math.Abs(left) > (turn == 0 ? TolerancePu : 1e-9); turn++)
        {
            double total = 0;
            for (int bus = 0; bus < BusCount; bus++)
            {
                total += Weight(island, bus, left);
            }

            if (total == 0)
            {
                break;
            }

            for (int bus = 0; bus < BusCount; bus++)
            {
                double change = Math.CopySign(Math.Min(Math.Abs(left) * Weight(island, bus, left) / total, Room(bus, left)), left);
                Grid.Move(bus, change);
                Grid.Generation[slack] -= change;
                moved += bus == slack ? 0 : change;
            }
        }

        // Only the outage's own imbalance is told: the rest follows from actions and losses.
        bool hasMoved = Math.Abs(moved) > BalanceTolerancePu;
        if (hasMoved && Grid.Status == FlowStatus.Estimated && Grid.Log is [])
        {
            Grid.Log.Add(new CorrectiveStep($"Generation is out of balance around bus {Grid.NameOf(slack)}", $"{(moved > 0 ? "Raise" : "Lower")} the other units by {Grid.Mw(Math.Abs(moved))} MW"));
        }

        return hasMoved;
    }

    private double Room(int bus, double direction) => Math.Max(0, direction > 0 ? Grid.State.Capacity[bus] - Grid.Planned[bus] : Grid.Planned[bus]);

    private double Weight(int island, int bus, double direction) =>
        Grid.Islands.OfBus[bus] != island || Room(bus, direction) < 1e-9 ? 0 : rule == SlackRule.Capacity ? Grid.State.Capacity[bus] : Room(bus, direction);
}
