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

    /// <summary>True if it also acts on estimated balances, before the first flow.</summary>
    public virtual bool Prepares => false;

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

/// <summary>The choices of a study with an operator.</summary>
/// <param name="Strategy">A strategy's name, or the names of actions.</param>
/// <param name="CurtailmentPass">How many branches from an outage curtailable load is sought before firm load is cut.</param>
/// <param name="SupportVoltagePu">The voltage that reactive support aims for, in place of each bus's lower limit.</param>
/// <param name="SlackBus">The slack, in place of the marked one.</param>
internal sealed record OperatorRules(string Strategy, int CurtailmentPass, double? SupportVoltagePu, string? SlackBus);

/// <summary>The actions by name, and the strategies that are made of them.</summary>
internal static class Strategies
{
    public static readonly Dictionary<string, Func<OperatingGrid, OperatorRules, OperatorAction>> Actions = new()
    {
        ["share-by-reserve"] = (grid, _) => new ShareByReserve(grid),
        ["curtail-by-passes"] = (grid, rules) => new CurtailByPasses(grid, rules.CurtailmentPass),
        ["reschedule-by-angles"] = (grid, _) => new RescheduleByAngles(grid),
        ["size-reactive-support"] = (grid, rules) => new SizeReactiveSupport(grid, rules.SupportVoltagePu),
        ["fall-back-to-dc"] = (grid, _) => new FallBackToDc(grid),
        ["relieve-optimally"] = (grid, rules) => new RelieveOptimally(grid, rules.CurtailmentPass),
    };

    public static readonly Dictionary<string, string> Named = new()
    {
        ["passes"] = "share-by-reserve,curtail-by-passes,reschedule-by-angles,size-reactive-support,fall-back-to-dc,relieve-optimally",
    };

    /// <summary>The names in a strategy, with those of other strategies replaced by their actions.</summary>
    public static IEnumerable<string> Expand(string strategy) => strategy.Replace('_', '-').Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
        .SelectMany(name => Named.TryGetValue(name, out string? actions) ? Expand(actions) : [name]);
}
