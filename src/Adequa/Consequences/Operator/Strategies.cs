namespace Adequa;

/// <summary>The choices of a study with an operator.</summary>
/// <param name="Steps">The names of its actions and modifiers, in order.</param>
/// <param name="CurtailmentPass">How many branches from an outage curtailable load is sought before firm load is cut.</param>
/// <param name="MostRounds">How many remedies may be tried before a blackout.</param>
/// <param name="SupportVoltagePu">The voltage that reactive support aims for, in place of each bus's lower limit.</param>
/// <param name="SlackBus">The slack, in place of the marked one.</param>
internal sealed record OperatorRules(string[] Steps, int CurtailmentPass, int MostRounds, double? SupportVoltagePu, string? SlackBus);

/// <summary>The actions by name, and the strategies that are made of them.</summary>
internal static class Strategies
{
    public const string SolveDecoupled = "solve-decoupled";
    public const string HoldReactiveLimits = "hold-reactive-limits";
    public const string PreferClosest = "prefer-closest";
    public const string LowerGenerationToo = "lower-generation-too";

    /// <summary>These change how flows are solved or how load is shed, wherever they stand.</summary>
    public static readonly string[] Modifiers = [SolveDecoupled, HoldReactiveLimits, PreferClosest, LowerGenerationToo];

    public static readonly Dictionary<string, Func<OperatingGrid, OperatorRules, OperatorAction>> Actions = new()
    {
        ["share-by-reserve"] = (grid, _) => new ShareByReserve(grid),
        ["curtail-by-passes"] = (grid, rules) => new CurtailByPasses(grid, rules.CurtailmentPass),
        ["reschedule-by-angles"] = (grid, _) => new RescheduleByAngles(grid),
        ["size-reactive-support"] = (grid, rules) => new SizeReactiveSupport(grid, rules.SupportVoltagePu),
        ["fall-back-to-dc"] = (grid, _) => new FallBackToDc(grid),
        ["relieve-optimally"] = (grid, rules) => new RelieveOptimally(grid, rules.CurtailmentPass),
        ["distribute-slack"] = (grid, _) => new DistributeSlack(grid, SlackRule.Capacity),
        ["distribute-slack-by-reserve"] = (grid, _) => new DistributeSlack(grid, SlackRule.Reserve),
        ["keep-slack"] = (grid, _) => new DistributeSlack(grid, SlackRule.SlackAlone),
        ["reschedule"] = (grid, _) => new Reschedule(grid),
        ["reschedule-optimally"] = (grid, _) => new Optimise(grid, mayShed: false),
        ["reschedule-reactive"] = (grid, _) => new RescheduleReactive(grid, absorbs: true, injects: true),
        ["inject-reactive"] = (grid, _) => new RescheduleReactive(grid, absorbs: false, injects: true),
        ["absorb-reactive"] = (grid, _) => new RescheduleReactive(grid, absorbs: true, injects: false),
        ["disconnect-contracted-load"] = (grid, _) => new DisconnectContractedLoad(grid),
        ["disconnect-contracted-units"] = (grid, _) => new DisconnectContractedUnits(grid),
        ["shed-whole"] = (grid, rules) => new ShedLoad(grid, rules, isPartial: false),
        ["shed-partly"] = (grid, rules) => new ShedLoad(grid, rules, isPartial: true),
        ["trip-branch"] = (grid, _) => new TripBranch(grid),
        ["switch-shunt"] = (grid, _) => new SwitchShunt(grid, isAdjacent: false),
        ["switch-adjacent-shunt"] = (grid, _) => new SwitchShunt(grid, isAdjacent: true),
        ["use-svc"] = (grid, _) => new UseCompensator(grid, CompensatorKind.Svc),
        ["use-condenser"] = (grid, _) => new UseCompensator(grid, CompensatorKind.Condenser),
        ["drop-bus"] = (grid, _) => new DropBus(grid),
        ["optimise"] = (grid, _) => new Optimise(grid, mayShed: true),
        ["black-out"] = (grid, _) => new BlackOut(grid),
    };

    public static readonly Dictionary<string, string> Named = new()
    {
        ["passes"] = $"{SolveDecoupled},{HoldReactiveLimits},share-by-reserve,curtail-by-passes,reschedule-by-angles,size-reactive-support,fall-back-to-dc,relieve-optimally",
        ["trip-next"] = "distribute-slack,trip-branch,drop-bus,black-out",
        ["shed-load"] = "distribute-slack,shed-whole,trip-branch,drop-bus,black-out",
        ["shed-load-partial"] = "distribute-slack,shed-partly,trip-branch,drop-bus,black-out",
        ["shed-load-reschedule"] = "distribute-slack,reschedule,shed-whole,trip-branch,drop-bus,black-out",
        ["shed-load-reschedule-reactivecomp"] = "distribute-slack,reschedule,shed-whole,trip-branch,switch-shunt,use-svc,switch-adjacent-shunt,drop-bus,black-out",
        ["optimal"] = "distribute-slack,optimise,black-out",
    };

    /// <summary>The names in a strategy, with those of other strategies replaced by their actions. A label before = is dropped.</summary>
    public static IEnumerable<string> Expand(string strategy) => Split(strategy[(strategy.IndexOf('=') + 1)..], ',', '+')
        .SelectMany(name => Named.TryGetValue(name, out string? actions) ? Expand(actions) : [name]);

    /// <summary>The strategies of a list that is separated by commas.</summary>
    public static string[] Listed(string list) =>
        [.. Split(list, ',').SelectMany(strategy => strategy == "all" ? Named.Keys.Where(name => name != "passes") : [strategy]).Distinct()];

    public static string LabelOf(string strategy) => strategy.Split('=')[0].Trim();

    private static string[] Split(string text, params char[] marks) => text.Replace('_', '-').Split(marks, StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
}
