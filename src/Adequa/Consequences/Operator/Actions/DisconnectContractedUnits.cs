namespace Adequa;

/// <summary>Trips the units under contract at the nearest bus upstream of an overload, with their share of its output and reactive range.</summary>
internal sealed class DisconnectContractedUnits(OperatingGrid grid) : RemedialAction(grid, ViolationKind.Overload)
{
    protected override Func<string>? Apply(LimitViolation violation)
    {
        int bus = Reach(EndsOf(violation.Index).Sending, isDownstream: false).FirstOrDefault(bus => Grid.Controls[bus].ContractedCapacity > 0 && Grid.Planned[bus] > 0, -1);
        if (bus < 0)
        {
            return null;
        }

        ref var controls = ref Grid.Controls[bus];
        double kept = Math.Max(0, Math.Round(1 - (controls.ContractedCapacity / Grid.State.Capacity[bus]), 12));
        double amount = (1 - kept) * Grid.Planned[bus];
        Grid.Move(bus, -amount);
        Grid.State.Capacity[bus] *= kept;
        Grid.State.Reactive[bus] = (Grid.State.Reactive[bus].Min - ((1 - kept) * controls.Regulation.Min), Grid.State.Reactive[bus].Max - ((1 - kept) * controls.Regulation.Max));
        (controls.ContractedCapacity, controls.Regulation) = (0, (kept * controls.Regulation.Min, kept * controls.Regulation.Max));
        Grid.FindIslands();
        return () => $"Disconnect the units under contract at bus {Grid.NameOf(bus)}, which give {Grid.Mw(amount)} MW";
    }
}
