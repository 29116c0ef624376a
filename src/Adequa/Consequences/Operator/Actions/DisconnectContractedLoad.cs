namespace Adequa;

/// <summary>Cuts the curtailable load of the nearest delivery point that an overloaded branch feeds, or that is in a short island.</summary>
internal sealed class DisconnectContractedLoad(OperatingGrid grid) : RemedialAction(grid, ViolationKind.Shortage, ViolationKind.Overload)
{
    protected override Func<string>? Apply(LimitViolation violation)
    {
        double Left(int bus) => Grid.Sheddable(bus) > 0 ? (Grid.Model.Grid.Buses[bus].CurtailablePu * Grid.State.LoadP[bus]) - Grid.Shed[bus] : 0;
        int bus = FedBy(violation).FirstOrDefault(bus => Left(bus) > 1e-9, -1);
        if (bus < 0)
        {
            return null;
        }

        double amount = Left(bus);
        Grid.Shed[bus] += amount;
        return () => $"Disconnect the {Grid.Mw(amount)} MW under contract at bus {Grid.NameOf(bus)}";
    }
}
