namespace Adequa;

/// <summary>
/// Has a bus's SVC, or if it has load its condenser, give what would bring it to 1 pu or its units to their limit, as far
/// as the device can.
/// </summary>
internal sealed class UseCompensator(OperatingGrid grid, CompensatorKind kind) : RemedialAction(grid, ViolationKind.ReactiveLimit, ViolationKind.Voltage)
{
    protected override Func<string>? Apply(LimitViolation violation)
    {
        int bus = violation.Index;
        ref var room = ref kind == CompensatorKind.Svc ? ref Grid.Controls[bus].Svc : ref Grid.Controls[bus].Condenser;
        double most = violation.WantsReactivePower ? room.Max : room.Min;
        bool isVoltage = violation.Kind == ViolationKind.Voltage;
        if (Math.Abs(most) < 1e-9 || (kind != CompensatorKind.Svc && Grid.Sheddable(bus) == 0) || (isVoltage && Grid.Flow.Roles[bus] != BusRole.Load))
        {
            return null;
        }

        double amount = Math.Clamp(isVoltage ? Grid.ReactiveToHold(bus, 1) ?? most : violation.Excess, room.Min, room.Max);
        Grid.Controls[bus].FixedQ += amount;
        room = (room.Min - amount, room.Max - amount);
        return () => $"Take {Grid.Mw(amount)} Mvar from the {(kind == CompensatorKind.Svc ? "SVC" : "condenser")} at bus {Grid.NameOf(bus)}";
    }
}
