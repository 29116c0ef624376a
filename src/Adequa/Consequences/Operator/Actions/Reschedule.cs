namespace Adequa;

/// <summary>
/// Moves generation from the nearest bus upstream of an overload to the nearest downstream: first the excess, and then
/// what the effect of that shows to be needed.
/// </summary>
internal sealed class Reschedule(OperatingGrid grid) : RemedialAction(grid, ViolationKind.Overload)
{
    private const double Margin = 1.05;

    private readonly Dictionary<int, (double Excess, double Moved, bool IsLast)> _tried = [];

    public override void Begin() => _tried.Clear();

    protected override Func<string>? Apply(LimitViolation violation)
    {
        bool isSecond = _tried.TryGetValue(violation.Index, out var first);
        var (sending, receiving) = EndsOf(violation.Index);
        int from = Reach(sending, isDownstream: false).FirstOrDefault(bus => Grid.Planned[bus] > BalanceTolerancePu, -1);
        int to = Reach(receiving, isDownstream: true).FirstOrDefault(bus => Grid.Reserve(bus) > BalanceTolerancePu, -1);
        if (from < 0 || to < 0 || from == to || (isSecond && (first.IsLast || violation.Excess >= first.Excess)))
        {
            return null;
        }

        double wanted = isSecond ? Margin * violation.Excess * first.Moved / (first.Excess - violation.Excess) : violation.Excess;
        double amount = Math.Min(wanted, Math.Min(Grid.Planned[from], Grid.Reserve(to)));
        _tried[violation.Index] = (violation.Excess, amount, isSecond);
        Grid.Move(from, -amount);
        Grid.Move(to, amount);
        return () => $"Move {Grid.Mw(amount)} MW from bus {Grid.NameOf(from)} to bus {Grid.NameOf(to)}";
    }
}
