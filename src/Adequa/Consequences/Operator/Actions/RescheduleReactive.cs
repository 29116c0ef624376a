namespace Adequa;

/// <summary>Once for each overloaded branch, assumes shunts at its unregulated ends that take over its reactive flow.</summary>
internal sealed class RescheduleReactive(OperatingGrid grid, bool absorbs, bool injects) : RemedialAction(grid, ViolationKind.Overload)
{
    private readonly HashSet<int> _tried = [];

    public override void Begin() => _tried.Clear();

    protected override Func<string>? Apply(LimitViolation violation)
    {
        var (branch, flow) = (Grid.Model.Network.Branches[violation.Index], Grid.FlowOn(violation.Index));
        (int Bus, double Q)[] ends = [.. new[] { (Bus: branch.From, Q: -flow.FromPower.Imaginary), (Bus: branch.To, Q: -flow.ToPower.Imaginary) }
            .Where(end => Grid.Flow.Roles[end.Bus] == BusRole.Load && Math.Abs(end.Q) > BalanceTolerancePu && (end.Q > 0 ? injects : absorbs))];
        if (ends.Length == 0 || !_tried.Add(violation.Index))
        {
            return null;
        }

        Array.ForEach(ends, end => Grid.State.FixedSusceptance[end.Bus] += end.Q / (Grid.Flow.Vm[end.Bus] * Grid.Flow.Vm[end.Bus]));
        return () => $"Assume a shunt of {string.Join(" and ", ends.Select(end => $"{Grid.Mw(end.Q)} Mvar at bus {Grid.NameOf(end.Bus)}"))}";
    }
}
