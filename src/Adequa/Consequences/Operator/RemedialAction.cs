namespace Adequa;

/// <summary>An action that answers the worst violation, and takes a round.</summary>
internal abstract class RemedialAction(OperatingGrid grid, params ViolationKind[] answers) : OperatorAction(grid)
{
    public sealed override bool TakesRound => true;

    public sealed override ActionResult Try()
    {
        var violation = Grid.Worst;
        if (Array.IndexOf(answers, violation.Kind) < 0)
        {
            return ActionResult.NotApplied;
        }

        string before = Grid.Log is null ? "" : violation.Describe(Grid);
        if (Apply(violation) is not { } action)
        {
            return ActionResult.NotApplied;
        }

        Grid.Log?.Add(new CorrectiveStep(before, action()));
        return ActionResult.Applied;
    }

    /// <summary>Null if it can do nothing, else a way to say what it did.</summary>
    protected abstract Func<string>? Apply(LimitViolation violation);

    /// <summary>The buses of an overloaded branch, in the direction of its active flow.</summary>
    protected (int Sending, int Receiving) EndsOf(int index) =>
        Grid.Model.Network.Branches[index] is var branch && Grid.FlowOn(index).FromPower.Real >= 0 ? (branch.From, branch.To) : (branch.To, branch.From);

    /// <summary>The buses whose load bears on an overload or a shortage, nearest first.</summary>
    protected IEnumerable<int> FedBy(LimitViolation violation) => violation.Kind == ViolationKind.Overload
        ? Reach(EndsOf(violation.Index).Receiving, isDownstream: true)
        : Reach(violation.Index, isDownstream: true).Union(Enumerable.Range(0, BusCount).Where(bus => Grid.Islands.OfBus[bus] == Grid.Islands.OfBus[violation.Index]));

    /// <summary>A bus and those that it feeds, or that feed it, along the active flow, nearest first.</summary>
    protected List<int> Reach(int start, bool isDownstream)
    {
        var reached = new List<int> { start };
        for (int next = 0; next < reached.Count; next++)
        {
            for (int index = 0; index < Grid.Model.Network.Branches.Length; index++)
            {
                var (near, far) = EndsOf(index) is var ends && isDownstream ? ends : (ends.Receiving, ends.Sending);
                if (near == reached[next] && Grid.Flow.IsIn[index] && !reached.Contains(far))
                {
                    reached.Add(far);
                }
            }
        }

        return reached;
    }
}
