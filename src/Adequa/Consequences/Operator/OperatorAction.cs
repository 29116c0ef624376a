namespace Adequa;

internal enum ActionResult
{
    /// <summary>Nothing that it answers is wrong, or it can do no more.</summary>
    NotApplied,

    /// <summary>It changed the grid, which must be solved again.</summary>
    Applied,

    /// <summary>It brought the state to its end.</summary>
    Settled,

    /// <summary>It was needed and found no answer.</summary>
    Failed,
}

/// <summary>One thing that an operator can do. A strategy tries its actions in order after each power flow, and takes the first that applies.</summary>
internal abstract class OperatorAction(OperatingGrid grid)
{
    /// <summary>Smaller imbalances are left to the slack.</summary>
    protected const double BalanceTolerancePu = 1e-4;

    protected OperatingGrid Grid => grid;

    protected int BusCount { get; } = grid.Model.Network.BusCount;

    /// <summary>True if it also acts on estimated balances, before a flow that follows the outage or a round.</summary>
    public virtual bool Prepares => false;

    /// <summary>True if it uses up one of the operator's rounds.</summary>
    public virtual bool TakesRound => false;

    /// <summary>What holds the solution of a state that it has settled.</summary>
    public virtual AcOptimiser? Optimiser => null;

    /// <summary>Forgets the last state.</summary>
    public virtual void Begin()
    {
    }

    public abstract ActionResult Try();

    protected double SumOver(int island, Func<int, double> ofBus)
    {
        double sum = 0;
        for (int bus = 0; bus < BusCount; bus++)
        {
            sum += grid.Islands.OfBus[bus] == island ? ofBus(bus) : 0;
        }

        return sum;
    }

    protected void ForEachBus(int island, Action<int> act)
    {
        for (int bus = 0; bus < BusCount; bus++)
        {
            if (grid.Islands.OfBus[bus] == island)
            {
                act(bus);
            }
        }
    }
}
