namespace Adequa;

/// <summary>For a bus with load: switches in all that its shunts have left in the direction wanted, or for a voltage, a neighbour's.</summary>
internal sealed class SwitchShunt(OperatingGrid grid, bool isAdjacent) : RemedialAction(grid, ViolationKind.Voltage, isAdjacent ? ViolationKind.Voltage : ViolationKind.ReactiveLimit)
{
    protected override Func<string>? Apply(LimitViolation violation)
    {
        double Step(int bus) => violation.WantsReactivePower ? Grid.Controls[bus].Shunt.Max : Grid.Controls[bus].Shunt.Min;
        var buses = isAdjacent
            ? Grid.Model.Network.Branches.Where((branch, index) => Grid.Flow.IsIn[index] && (branch.From == violation.Index || branch.To == violation.Index)).Select(branch => branch.From + branch.To - violation.Index)
            : [violation.Index];
        if (Grid.Sheddable(violation.Index) == 0 || buses.FirstOrDefault(bus => Math.Abs(Step(bus)) > 1e-9, -1) is not (>= 0 and int chosen))
        {
            return null;
        }

        double step = Step(chosen);
        Grid.State.FixedSusceptance[chosen] += step;
        Grid.Controls[chosen].Shunt = (Grid.Controls[chosen].Shunt.Min - step, Grid.Controls[chosen].Shunt.Max - step);
        return () => $"Switch {Grid.Mw(step)} Mvar of shunts at bus {Grid.NameOf(chosen)}";
    }
}
