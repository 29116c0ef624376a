namespace Adequa;

/// <summary>Opens the most overloaded branch.</summary>
internal sealed class TripBranch(OperatingGrid grid) : RemedialAction(grid, ViolationKind.Overload)
{
    protected override Func<string> Apply(LimitViolation violation)
    {
        Grid.State.IsIn[violation.Index] = false;
        Grid.FindIslands();
        return () => "Trip it";
    }
}
