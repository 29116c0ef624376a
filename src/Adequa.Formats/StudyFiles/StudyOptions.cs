namespace Adequa.Formats;

/// <summary>A setting that is both an option of the command and a key of the study file.</summary>
public sealed class StudyOption
{
    internal StudyOption(string name, string valueName, string description) => (Name, ValueName, Description) = (name, valueName, description);

    /// <summary>The key, and the option without its dashes.</summary>
    public string Name { get; }

    /// <summary>What the value looks like, such as <c>N</c> or <c>cost|least</c>.</summary>
    public string ValueName { get; }

    /// <summary>What it does.</summary>
    public string Description { get; }

    /// <summary>The commands that it matters to, such as <c>run</c>. Null means all that take it.</summary>
    public IReadOnlyList<string>? Commands { get; internal init; }

    /// <summary>True if giving it with no value means <c>true</c>.</summary>
    public bool IsSwitch => ValueName.Length == 0;

    /// <summary>Whether it matters to a command.</summary>
    public bool AppliesTo(string command) => Commands?.Contains(command) != false;

    /// <summary>Sets it from text, throwing <see cref="FormatException"/> with the remedy. Null for one that the reader uses.</summary>
    internal Func<StudySettings, string, StudySettings>? Apply { get; init; }

    /// <summary>Its value as results record it.</summary>
    internal Func<StudySettings, object?> Get { get; init; } = _ => null;
}

/// <summary>Every setting, defined once for the command, the study file and the results.</summary>
public static class StudyOptions
{
    internal const string Source = "source";
    internal const string Title = "title";
    internal const string LoadProfile = "load-profile";
    internal const string Outages = "outages";
    internal const string Contingencies = "contingencies";
    internal const string DataNote = "data-note";
    internal const string Grid = "grid";
    internal const string Snapshots = "snapshots";
    internal const string Market = "market";
    internal const string StateWeights = "state-weights";
    internal const string LoadRoles = "load-roles";
    internal const string Contracted = "contracted";
    internal const string With = "with";
    internal const string Without = "without";
    internal const string Scenarios = "scenarios";
    internal const string Scenario = "scenario";
    internal const string Only = "only";
    internal const string Sweep = "sweep";
    internal const string DateOrder = "date-order";
    internal const string CodePage = "code-page";
    internal const string OnePeriod = "one-period";
    internal const string StepMin = "step-min";
    internal const string BaseMva = "base-mva";
    internal const string Decimal = "decimal-mark";

    private const string Compare = "compare site";
    private const string Run = Compare + " run check credit replay";
    private const string RunAndState = Run + " state";
    private const string AndFlow = RunAndState + " flow";

    /// <summary>In the order of the help text.</summary>
    public static IReadOnlyList<StudyOption> All { get; } =
    [
        Choice<Method>("method", "Which states are visited. Default: sequential, if the data has repair times.", s => s.Method, (s, v) => s with { Method = v }, Run),
        Choice<NetworkModel>("network", "What limits delivery. Default: radial given switches, else dc given reactances, else transport given limits, else none.", s => s.Network, (s, v) => s with { Network = v }),
        Choice<LoadModel>("load", "Each hour takes the peak of this period. Default: hourly.", s => s.Load, (s, v) => s with { Load = v }, Run),
        Choice<LoadOrder>("load-order", "Whether the load is a duration curve. Default: chronological, unless it is sorted.", s => s.LoadOrder, (s, v) => s with { LoadOrder = v }, Run),
        Value("load-uncertainty", "5%", "The standard deviation of the load forecast. Default: 0.", s => s.LoadUncertainty, (s, text) => s with { LoadUncertainty = OptionText.Share(text) }, Run),
        Value("load-step-mw", "MW", "Round the hourly load to steps of this size below its peak.", s => s.LoadStepMw, (s, text) => s with { LoadStepMw = OptionText.Number(text) }, Run),
        Value("load-steps", "N", "The most such steps, or without a size, their number.", s => s.LoadSteps, (s, text) => s with { LoadSteps = OptionText.Count(text) }, Run),
        Choice<StepValue>("load-step-value", "What load a step's hours take. Default: top.", s => s.LoadStepValue, (s, v) => s with { LoadStepValue = v }, Run),
        Value("loss-allowance-mw", "MW", "Capacity set aside for losses at the buses' own load, outside AC.", s => s.LossAllowanceMw, (s, text) => s with { LossAllowanceMw = OptionText.Number(text) }),
        Choice<PerfectEquipment>("perfect", "Take this equipment never to fail.", s => s.Perfect, (s, v) => s with { Perfect = v }, Run),
        Value("load-scale", "X", "Multiplies all load.", s => s.LoadScale, (s, text) => s with { LoadScale = OptionText.Number(text) }, AndFlow),
        Value("capacity-scale", "X", "Multiplies the limits of every generator.", s => s.CapacityScale, (s, text) => s with { CapacityScale = OptionText.Number(text) }, AndFlow),
        Value("cost-per-mwh", "PRICE", "One price of energy not served, in place of the buses' own.", s => s.CostPerMwh, (s, text) => s with { CostPerMwh = OptionText.Number(text) }),
        Choice<StorageModel>("storage", "What storage can give. Default: chronological, by its state of charge.", s => s.Storage, (s, v) => s with { Storage = v }),
        Choice<RechargeRule>("recharge", "When storage recharges. Default: spare, whenever power is to spare.", s => s.Recharge, (s, v) => s with { Recharge = v }, Run),
        Choice<TimeModel>("time", "How a simulation treats time. Default: continuous, but discrete for a .pras file.", s => s.Time, (s, v) => s with { Time = v }, Run),
        Value("by-area", "", "Make each area one bus, in a transport network.", s => s.ByArea, (s, text) => s with { ByArea = OptionText.Flag(text) }),
        Amount("reserve-mw", "MW", "Operating reserve, held before any load is served.", s => s.ReserveMw, (s, v) => s with { ReserveMw = v }),
        Amount("reserve", "3%", "Further reserve, as a share of the load.", s => s.ReservePu, (s, v) => s with { ReservePu = v }),
        Amount("added-load-mw", "MW", "Load to add in every step.", s => s.AddedLoadMw, (s, v) => s with { AddedLoadMw = v }),
        Amount("firm-mw", "MW", "Capacity to add that never fails.", s => s.FirmMw, (s, v) => s with { FirmMw = v }),
        Value("added-at", "BUS", "Where those two, and a credit's load and capacity, are added. Default: shared by peak load.", s => s.AddedAt, (s, text) => s with { AddedAt = text }),
        Value("standard", "LIMITS", "Limits to judge the system by, as in lole=3,neue=20.", s => s.Standard, (s, text) => s with { Standard = text }, Run),
        Value("tail", "95%", "The level of the percentiles and the CVaR of yearly loss. Default: 95%.", s => s.TailLevel, (s, text) => s with { TailLevel = OptionText.Share(text) }, Run),
        Value("event-limit-h", "H", "Count events that last longer as large_events.", s => s.EventLimitH, (s, text) => s with { EventLimitH = OptionText.Number(text) }, Run),
        Value("event-limit-mw", "MW", "Or that lose more at once.", s => s.EventLimitMw, (s, text) => s with { EventLimitMw = OptionText.Number(text) }, Run),
        Value("event-limit-mwh", "MWH", "Or that lose more energy.", s => s.EventLimitMwh, (s, text) => s with { EventLimitMwh = OptionText.Number(text) }, Run),
        new(StepMin, "MIN", "The length of a row of a series that has no timestamps. Default: 60.") { Commands = Run.Split(' ') },
        new(OnePeriod, "", "Take a load profile longer than a year as one period, and not as weather years.") { Commands = Run.Split(' ') },
        new(LoadProfile, "FILE", "A table of hourly load, in place of the source's.") { Commands = [.. Run.Split(' '), "convert"] },
        new(Outages, "FILE", "A table of outage data, matched by id or by rule.") { Commands = [.. Run.Split(' '), "convert"] },
        Choice<ShedRule>("shed", "What curtailment minimises. Default: cost where buses have one, else least; local for a .pras file.", s => s.Shed, (s, v) => s with { Shed = v }),
        Choice<IslandRule>("islands", "Whether a part cut off from the slack bus balances itself or is lost. Default: balance, but lost in a radial network.", s => s.Islands, (s, v) => s with { Islands = v }),
        Value("flow-check", "none|transport|dc|ac", "What limits the supplied part of a radial network. Default: none.", s => s.FlowCheck is { } check ? OptionText.Name(check) : null, (s, text) => s with { FlowCheck = OptionText.Choice<NetworkModel>(text) }),
        Value("switching-h", "H", "The switching time of a branch that has none of its own. Default: 1.", s => s.SwitchingH, (s, text) => s with { SwitchingH = OptionText.Number(text) }, Run),
        Value("reclosing-min", "MIN", "How long a recloser stays open. Default: 1.", s => s.ReclosingMin, (s, text) => s with { ReclosingMin = OptionText.Number(text) }, Run),
        Value("momentary-limit-min", "MIN", "The longest interruption that counts as momentary. Default: 5.", s => s.MomentaryLimitMin, (s, text) => s with { MomentaryLimitMin = OptionText.Number(text) }, Run),
        Choice<CustomerCount>("customer-count", "How many of a bus's customers partial shedding interrupts. Default: all.", s => s.CustomerCount, (s, v) => s with { CustomerCount = v }, Run),
        Value("spares", "", "Replace failed equipment that has a replacement_h, in place of repairing it.", s => s.Spares, (s, text) => s with { Spares = OptionText.Flag(text) }, Run),
        Choice<OvervoltageRule>("overvoltage", "What happens when wind that must be taken breaks a limit. Default: trip-farm.", s => s.Overvoltage, (s, v) => s with { Overvoltage = v }),
        Value("slack-bus", "ID", "The bus that balances a power flow, and survives under --islands lost. Default: the marked one.", s => s.SlackBus, (s, text) => s with { SlackBus = text }, AndFlow),
        Choice<RatingSet>("ratings", "Which branch ratings apply. Default: normal.", s => s.Ratings, (s, v) => s with { Ratings = v }, AndFlow),
        Choice<BranchLimit>("branch-limit", "What a rating limits in AC. Default: mva.", s => s.BranchLimit, (s, v) => s with { BranchLimit = v }, AndFlow),
        Choice<ShedPrice>("shed-price", "What the cost of shedding applies to in AC. Default: mw.", s => s.ShedPrice, (s, v) => s with { ShedPrice = v }),
        Choice<ReactiveSplit>("reactive-split", "How AC curtailment is split by cause. Default: order-free.", s => s.ReactiveSplit, (s, v) => s with { ReactiveSplit = v }),
        Value("relaxed-v-min-pu", "PU", "The lower voltage limit of the split's relaxed problem. Default: 0.7.", s => s.RelaxedVMinPu, (s, text) => s with { RelaxedVMinPu = OptionText.Number(text) }),
        Value("state-filter", "K,M", "Skip AC states with no branch out, capacity K times the load and at most M units out. It understates the risk.", s => OptionText.Of(s.StateFilter), (s, text) => s with { StateFilter = OptionText.Filter(text) }, Run),
        Value("q-limits", "", "Enforce reactive limits on all units but the slack.", s => s.QLimits, (s, text) => s with { QLimits = OptionText.Flag(text) }, "flow"),
        Value("strategy", "NAME", "An operator's rules in place of the optimum: a strategy, a list of actions, or none.", s => s.Strategy, (s, text) => s with { Strategy = text == "none" ? null : text }),
        Value("strategies", "LIST", "Strategies to rank by cut sets, such as trip-next,mine=reschedule+black-out; or all.", s => s.Strategies, (s, text) => s with { Strategies = text }, Run),
        Value("max-rounds", "N", "How many remedies an operator may try in one state. Default: 10.", s => s.MaxRounds, (s, text) => s with { MaxRounds = OptionText.Count(text) }),
        new(Contracted, "IDS", "Units that an operator may disconnect by contract.") { Commands = RunAndState.Split(' ') },
        new(Grid, "FILE", "A .raw or .m file as the grid, to which the source's tables of outages, compensators and the like are added."),
        new(LoadRoles, "FILE", "A table that tells the exchanges among a PSS/E file's loads."),
        new(Snapshots, "DIR", "A folder of grid files as operating states, for cut sets.") { Commands = Run.Split(' ') },
        new(Market, "PATH", "A table of market hours, or a folder of Nord Pool's workbooks, to which the grid is scaled, as operating states.") { Commands = Run.Split(' ') },
        new(StateWeights, "FILE", "A table of the operating states' weights. Default: equal.") { Commands = Run.Split(' ') },
        Value("screen", "", "Reject operating states that break a limit with nothing out. Default: true.", s => s.Screen, (s, text) => s with { Screen = OptionText.Flag(text) }, Run),
        Choice<StateSelection>("select", "Which accepted operating states to study. Default: all.", s => s.Select, (s, v) => s with { Select = v }, Run),
        Value("import-areas", "AREAS", "Whose import --select largest-import means. Default: the whole grid's.", s => s.ImportAreas, (s, text) => s with { ImportAreas = text }, Run),
        Value("curtailment-pass", "N", "How far from an outage the operator seeks curtailable load, 1 to 3. Default: 1.", s => s.CurtailmentPass, (s, text) => s with { CurtailmentPass = OptionText.Count(text) }),
        Value("support-voltage-pu", "PU", "The voltage that the operator's reactive support aims for. Default: v_min_pu.", s => s.SupportVoltagePu, (s, text) => s with { SupportVoltagePu = OptionText.Number(text) }),
        Value("mvar-failures", "", "Count a slack beyond its reactive limits as a failure.", s => s.MvarFailures, (s, text) => s with { MvarFailures = OptionText.Flag(text) }, Run),
        States("depth", "N", "The most outages at once. Default: 2 for cut sets, and for enumeration as many as the precision takes.", e => e.Depth, (e, text) => e with { Depth = OptionText.Count(text) }),
        States("unit-depth", "N", "The most units out.", e => e.UnitDepth, (e, text) => e with { UnitDepth = OptionText.Count(text) }),
        States("branch-depth", "N", "The most branches and events out.", e => e.BranchDepth, (e, text) => e with { BranchDepth = OptionText.Count(text) }),
        States("mixed-depth", "N", "The most outages where both kinds are out.", e => e.MixedDepth, (e, text) => e with { MixedDepth = OptionText.Count(text) }),
        States("probability-cutoff", "P", "Leave out less probable states.", e => e.ProbabilityCutoff, (e, text) => e with { ProbabilityCutoff = OptionText.Number(text) }),
        States("frequency-cutoff-per-yr", "F", "Leave out less frequent states.", e => e.FrequencyCutoffPerYr, (e, text) => e with { FrequencyCutoffPerYr = OptionText.Number(text) }),
        States("termination", "", "Let last-level states stand for deeper ones.", e => e.Termination ? true : null, (e, text) => e with { Termination = OptionText.Flag(text) }),
        States("merge-similar-units", "", "Merge units whose rates differ by under 10 %, with the worst rates.", e => e.MergeSimilarUnits ? true : null, (e, text) => e with { MergeSimilarUnits = OptionText.Flag(text) }),
        States("early-termination", "N", "From this order on, a failed state stands for all deeper ones.", e => e.EarlyTermination, (e, text) => e with { EarlyTermination = OptionText.Count(text) }),
        new(Contingencies, "FILE", "A table whose members column lists the only states to enumerate.") { Commands = Run.Split(' ') },
        States("max-states", "N", "The most states that an enumeration solves. Default: 3000000, or fewer with many loads.", e => e.MaxStates, (e, text) => e with { MaxStates = OptionText.Whole(text) }),
        Value("precision", "1%", "Stop at this standard error of eens, relative to its value, or at this gap between its bounds. Default: 1%.", s => s.Precision, (s, text) => s with { Precision = OptionText.Share(text) }, Run),
        Value("years", "N", "Stop after this many years instead.", s => s.Years, (s, text) => s with { Years = OptionText.Whole(text) }, Run),
        Choice<Estimator>("estimator", "How years become estimates. Default: plain with --years, else whichever suits the system.", s => s.Estimator, (s, v) => s with { Estimator = v }, Run),
        Value("attribution", "", "Lay the loss to its causes and outages, and value additions. Default: true, but false in comparisons.", s => s.Attribution, (s, text) => s with { Attribution = OptionText.Flag(text) }, Run),
        Value("min-years", "N", "The fewest years that a run to a precision takes.", s => s.MinYears, (s, text) => s with { MinYears = OptionText.Whole(text) }, Run),
        Value("max-years", "N", "The most years that a run to a precision takes. Default: 1000000.", s => s.MaxYears, (s, text) => s with { MaxYears = OptionText.Whole(text) }, Run),
        Value("seed", "N", "Chooses the random outages. Default: 1.", s => s.Seed, (s, text) => s with { Seed = OptionText.Whole(text) }, Run),
        Value("threads", "N", "How many cores to use; it changes no digit. Default: all.", s => s.Threads, (s, text) => s with { Threads = OptionText.Count(text) }, Run),
        Plan("plan-years", "N", "How many years of growth to study, or which, as in 1,10,20. Default: 1.", p => OptionText.Of(p.Years), (p, text) => p with { Years = OptionText.Years(text) }),
        Plan("load-growth", "2%", "How much load grows in a year.", p => p.LoadGrowth, (p, text) => p with { LoadGrowth = OptionText.Share(text) }),
        Plan("capacity-growth", "2%", "How much the generators' limits grow in a year.", p => p.CapacityGrowth, (p, text) => p with { CapacityGrowth = OptionText.Share(text) }),
        Plan("discount-rate", "5%", "The interest rate for present values. Default: 5%.", p => p.DiscountRate, (p, text) => p with { DiscountRate = OptionText.Share(text) }),
        Plan("life-years", "N", "The years over which upkeep and risk count. Default: 25.", p => p.LifeYears, (p, text) => p with { LifeYears = OptionText.Count(text) }),
        Plan("risk-basis", OptionText.Choices<RiskBasis>(), "Which years' risk is discounted. Default: yearly.", p => OptionText.Name(p.RiskBasis), (p, text) => p with { RiskBasis = OptionText.Choice<RiskBasis>(text) }),
        Plan("linwri", "WEIGHTS", "The indices that LINWRI weighs, as in eens=0.8,lole=0.2. Default: eens.", p => OptionText.Of(p.Weights), (p, text) => p with { Weights = OptionText.Weights(text) }),
        Plan("unacceptable-linwri", "LEVEL", "The LINWRI at which reinforcement can wait no longer, such as -0.4.", p => p.UnacceptableLinwri, (p, text) => p with { UnacceptableLinwri = OptionText.Number(text) }),
        Plan("shifted-weight", "X", "For DRICB: what a MWh shifted counts beside one reduced. Default: 1.", p => p.ShiftedWeight, (p, text) => p with { ShiftedWeight = OptionText.Number(text) }),
        Wind("hosting-limit-mwh", "The most eens at which a network can host a farm.", w => w.HostingLimitMwh, (w, v) => w with { HostingLimitMwh = v }),
        Wind("wind-price-per-mwh", "What a farm's owner earns on the energy accepted.", w => w.EnergyPricePerMwh, (w, v) => w with { EnergyPricePerMwh = v }),
        Wind("wind-investment-per-mw", "What a farm costs at the start.", w => w.InvestmentPerMw, (w, v) => w with { InvestmentPerMw = v }),
        Wind("wind-upkeep", "What the farms cost each year whatever their size.", w => w.UpkeepPerYr, (w, v) => w with { UpkeepPerYr = v }),
        Wind("wind-upkeep-per-mw", "What they cost each year for their size.", w => w.UpkeepPerMwYr, (w, v) => w with { UpkeepPerMwYr = v }),
        Wind("connection-charge-per-mw", "What the owner pays the operator at the start.", w => w.ConnectionChargePerMw, (w, v) => w with { ConnectionChargePerMw = v }),
        Wind("management-charge-per-mwh", "What the owner pays for active management.", w => w.ManagementChargePerMwh, (w, v) => w with { ManagementChargePerMwh = v }),
        new(Only, "NAMES", "Compare these scenarios alone with the first.") { Commands = ["compare"] },
        new(Sweep, "KEY=LIST", "Add a scenario for each value of a setting or a cell, as in load-scale=1.05,1.1 or L7.mttr_h=100,400.") { Commands = ["compare"] },
        new(Scenario, "NAME", "Study this scenario of the study file in place of its base."),
        new(With, "IDS", "Put this equipment in service, such as a candidate that the tables list as out."),
        new(Without, "IDS", "Leave this equipment out of the whole study."),
        new(BaseMva, "MVA", "The base of per-unit values in tables. Default: 100."),
        new(CodePage, "N", "The Windows code page of text that is not Unicode, such as 1250, 1251 or 1254. Default: 1252."),
        new(DateOrder, OptionText.Choices<DateOrder>(), "What a date such as 03/04/2027 means where its column does not tell."),
        new(Decimal, OptionText.Choices<DecimalMark>(), "What a number such as 1,234 means where its table does not tell."),
    ];

    /// <summary>The name of a choice as options and results spell it, such as <c>dc</c>.</summary>
    public static string NameOf(Enum choice) => OptionText.Name(choice);

    /// <summary>The settings that are set, by option name, as the text that would set them again.</summary>
    public static IReadOnlyDictionary<string, string> Describe(StudySettings settings) => All
        .Select(option => (option.Name, Text: Convert.ToString(option.Get(settings), System.Globalization.CultureInfo.InvariantCulture) ?? ""))
        .Where(option => option.Text.Length > 0)
        .ToDictionary(option => option.Name, option => option.Text);

    private static StudyOption Value(
        string name, string valueName, string description, Func<StudySettings, object?> get, Func<StudySettings, string, StudySettings> apply, string commands = RunAndState) =>
        new(name, valueName, description) { Get = get, Apply = apply, Commands = commands.Split(' ') };

    private static StudyOption States(string name, string valueName, string description, Func<EnumerationSettings, object?> get, Func<EnumerationSettings, string, EnumerationSettings> apply) =>
        Value(name, valueName, description, s => get(s.Enumeration), (s, text) => s with { Enumeration = apply(s.Enumeration, text) }, Run);

    private static StudyOption Plan(string name, string valueName, string description, Func<PlanSettings, object?> get, Func<PlanSettings, string, PlanSettings> apply) =>
        Value(name, valueName, description, s => get(s.Plan), (s, text) => s with { Plan = apply(s.Plan, text) }, Compare);

    private static StudyOption Amount(string name, string valueName, string description, Func<StudySettings, double> get, Func<StudySettings, double, StudySettings> set) =>
        Value(name, valueName, description, s => get(s) is not 0 and var value ? value : null, (s, text) => set(s, valueName.EndsWith('%') ? OptionText.Share(text) : OptionText.Number(text)));

    private static StudyOption Wind(string name, string description, Func<WindTerms, double?> get, Func<WindTerms, double, WindTerms> set) =>
        Plan(name, "X", description, p => get(p.Wind) is not 0 and var value ? value : null, (p, text) => p with { Wind = set(p.Wind, OptionText.Number(text)) });

    private static StudyOption Choice<T>(string name, string description, Func<StudySettings, T?> get, Func<StudySettings, T, StudySettings> set, string commands = RunAndState)
        where T : struct, Enum =>
        Value(name, OptionText.Choices<T>(), description, s => get(s) is { } choice ? OptionText.Name(choice) : null, (s, text) => set(s, OptionText.Choice<T>(text)), commands);
}
