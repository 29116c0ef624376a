namespace Adequa;

/// <summary>
/// Sheds at one delivery point that an overloaded branch feeds, or in a short island: the smallest that covers the excess, else
/// the largest. Partial shedding takes the excess and no more, which seldom clears a branch in a mesh.
/// </summary>
internal sealed class ShedLoad(OperatingGrid grid, OperatorRules rules, bool isPartial) : RemedialAction(grid, ViolationKind.Shortage, ViolationKind.Overload)
{
    protected override Func<string>? Apply(LimitViolation violation)
    {
        int[] fed = [.. FedBy(violation).Where(bus => Grid.Sheddable(bus) > 1e-9)];
        if (fed.Length == 0)
        {
            return null;
        }

        int bus = rules.Steps.Contains(Strategies.PreferClosest) ? fed[0]
            : fed.Where(bus => Grid.Sheddable(bus) >= violation.Excess).OrderBy(Grid.Sheddable).FirstOrDefault(fed.MaxBy(Grid.Sheddable));
        double amount = isPartial ? Math.Min(violation.Excess, Grid.Sheddable(bus)) : Grid.Sheddable(bus);
        int source = violation.Kind == ViolationKind.Overload && rules.Steps.Contains(Strategies.LowerGenerationToo)
            ? Reach(EndsOf(violation.Index).Sending, isDownstream: false).FirstOrDefault(bus => Grid.Planned[bus] > BalanceTolerancePu, -1)
            : -1;
        Grid.Shed[bus] += amount;
        if (source >= 0)
        {
            Grid.Move(source, -Math.Min(amount, Grid.Planned[source]));
        }

        return () => $"Shed {Grid.Mw(amount)} MW at bus {Grid.NameOf(bus)}{(source >= 0 ? $", and lower bus {Grid.NameOf(source)}" : "")}";
    }
}
