namespace Adequa;

/// <summary>The last resort for a bus beyond its reactive or voltage limits: sheds all its load, or if it has none, opens all its branches.</summary>
internal sealed class DropBus(OperatingGrid grid) : RemedialAction(grid, ViolationKind.ReactiveLimit, ViolationKind.Voltage)
{
    protected override Func<string> Apply(LimitViolation violation)
    {
        int bus = violation.Index;
        if (Grid.Sheddable(bus) is > 1e-9 and double amount)
        {
            Grid.Shed[bus] += amount;
            return () => $"Shed all {Grid.Mw(amount)} MW at bus {Grid.NameOf(bus)}";
        }

        Grid.State.Disconnect(bus);
        Grid.State.Capacity[bus] = 0;
        Grid.FindIslands();
        return () => $"Open all branches of bus {Grid.NameOf(bus)}";
    }
}
