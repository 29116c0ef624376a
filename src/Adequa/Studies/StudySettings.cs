namespace Adequa;

/// <summary>Which states a run visits.</summary>
public enum Method
{
    /// <summary>Chronological simulation, in which each component draws the length of its own stays.</summary>
    Sequential,

    /// <summary>A fresh, independent state in every hour. It needs no repair times and gives no frequencies.</summary>
    Sampling,

    /// <summary>Chronological simulation of the whole system as one chain.</summary>
    Transition,

    /// <summary>Generation adequacy by convolution: no network, and no sampling error.</summary>
    Exact,

    /// <summary>Outage states one by one, with guaranteed bounds for those left out.</summary>
    Enumeration,

    /// <summary>The minimal cuts of each delivery point, in each operating state. It is approximate.</summary>
    CutSets,
}

/// <summary>What limits the delivery of power.</summary>
public enum NetworkModel
{
    /// <summary>Nothing: generation adequacy.</summary>
    None,

    /// <summary>Branch limits, with flows routed freely.</summary>
    Transport,

    /// <summary>Branch limits, with flows that follow reactances.</summary>
    Dc,

    /// <summary>Branch, voltage and reactive limits, with losses.</summary>
    Ac,

    /// <summary>Protection, isolation and restoration in a network that is run without loops.</summary>
    Radial,
}

/// <summary>A kind of equipment that a study takes as perfect.</summary>
public enum PerfectEquipment
{
    /// <summary>Generators, turbines, compensators and storage.</summary>
    Units,

    /// <summary>Branches, their series compensators, DC lines and events.</summary>
    Branches,

    /// <summary>Events alone, so that all outages are independent.</summary>
    Events,

    /// <summary>Generators and turbines alone, so that the network and its devices are studied.</summary>
    Generators,
}

/// <summary>The choices of a study. One left null is made from the data, and the result says how.</summary>
public sealed record StudySettings
{
    /// <summary>By default sequential. Where repair times are missing, it is exact without a network and sampling with one.</summary>
    public Method? Method { get; init; }

    /// <summary>By default radial given switches, else DC given reactances, else transport given limits, else none.</summary>
    public NetworkModel? Network { get; init; }

    /// <summary>Which load each hour takes.</summary>
    public LoadModel Load { get; init; }

    /// <summary>By default chronological, unless the profile is plainly sorted.</summary>
    public LoadOrder? LoadOrder { get; init; }

    /// <summary>The standard deviation of the load forecast, as a share. It scales a whole year's load, in seven steps.</summary>
    public double LoadUncertainty { get; init; }

    /// <summary>Rounds the hourly load to steps of this size, measured down from its peak.</summary>
    public double? LoadStepMw { get; init; }

    /// <summary>The most steps; the last takes all lighter hours.</summary>
    public int? LoadSteps { get; init; }

    /// <summary>What load a step's hours take. By default its top.</summary>
    public StepValue? LoadStepValue { get; init; }

    /// <summary>Capacity set aside for losses where the network model has none, at the buses' own loads. It varies with the square of the load.</summary>
    public double LossAllowanceMw { get; init; }

    /// <summary>Equipment that is taken never to fail, whatever its data.</summary>
    public PerfectEquipment? Perfect { get; init; }

    /// <summary>An operator's rules in place of the optimum: a strategy's name, or action names in order, with commas between. It implies an AC network.</summary>
    public string? Strategy { get; init; }

    /// <summary>For an operator: how many branches from an outage curtailable load is sought before firm load is cut, from 1 to 3. By default 1.</summary>
    public int? CurtailmentPass { get; init; }

    /// <summary>For an operator: the voltage below which a bus counts as low and gets reactive support. By default its own limit.</summary>
    public double? SupportVoltagePu { get; init; }

    /// <summary>For an operator: whether a slack beyond its reactive limits is a failure of the system.</summary>
    public bool? MvarFailures { get; init; }

    /// <summary>For cut sets: strategies to rank, separated by commas. Each is a name, or <c>label=action+action</c>; <c>all</c> is the usual six.</summary>
    public string? Strategies { get; init; }

    /// <summary>For an operator: how many remedies may be tried in one state. By default 10.</summary>
    public int? MaxRounds { get; init; }

    /// <summary>For cut sets: which operating states are studied. By default all that are accepted.</summary>
    public StateSelection? Select { get; init; }

    /// <summary>The areas of <see cref="StateSelection.LargestImport"/>, separated by commas. By default all.</summary>
    public string? ImportAreas { get; init; }

    /// <summary>False keeps the operating states that break a limit with nothing out.</summary>
    public bool? Screen { get; init; }

    /// <summary>Which states an enumeration visits, or which contingencies cut sets are sought among.</summary>
    public EnumerationSettings Enumeration { get; init; } = new();

    /// <summary>Multiplies all load.</summary>
    public double LoadScale { get; init; } = 1;

    /// <summary>Multiplies the active and reactive limits of every generator.</summary>
    public double CapacityScale { get; init; } = 1;

    /// <summary>One price of energy not served, in place of the buses' own costs and damage functions.</summary>
    public double? CostPerMwh { get; init; }

    /// <summary>What storage can give. By default what its state of charge allows, which only a chronological simulation knows.</summary>
    public StorageModel? Storage { get; init; }

    /// <summary>When storage recharges. By default whenever it can.</summary>
    public RechargeRule? Recharge { get; init; }

    /// <summary>How a chronological simulation treats time. By default it is continuous.</summary>
    public TimeModel? Time { get; init; }

    /// <summary>True makes each area one bus, and keeps the connections between areas.</summary>
    public bool? ByArea { get; init; }

    /// <summary>Operating reserve, which is held before any load is served.</summary>
    public double ReserveMw { get; init; }

    /// <summary>Further reserve, as a share of the load.</summary>
    public double ReservePu { get; init; }

    /// <summary>Load that is added in every step.</summary>
    public double AddedLoadMw { get; init; }

    /// <summary>Capacity that is added, and never fails.</summary>
    public double FirmMw { get; init; }

    /// <summary>The bus at which those two are added. By default they are shared by the buses' peaks.</summary>
    public string? AddedAt { get; init; }

    /// <summary>The share of probability above which a year is in the tail, for percentiles and CVaR. By default 0.95.</summary>
    public double? TailLevel { get; init; }

    /// <summary>An event that lasts longer is large.</summary>
    public double? EventLimitH { get; init; }

    /// <summary>So is one that loses more at once.</summary>
    public double? EventLimitMw { get; init; }

    /// <summary>So is one that loses more energy.</summary>
    public double? EventLimitMwh { get; init; }

    /// <summary>Limits on the system's indices, separated by commas, as in <c>lole&lt;=3,neue&lt;=20</c>.</summary>
    public string? Standard { get; init; }

    /// <summary>For a comparison: the years of the plan, and how scenarios are valued.</summary>
    public PlanSettings Plan { get; init; } = new();

    /// <summary>By default cost where every load has one, else least.</summary>
    public ShedRule? Shed { get; init; }

    /// <summary>What happens to parts that are cut off. By default they balance themselves, but are lost in a radial network.</summary>
    public IslandRule? Islands { get; init; }

    /// <summary>For a radial network: what limits the part that is supplied. By default nothing.</summary>
    public NetworkModel? FlowCheck { get; init; }

    /// <summary>For a radial network: the switching time of a branch that has none of its own. By default an hour.</summary>
    public double? SwitchingH { get; init; }

    /// <summary>For a radial network: how long a recloser stays open. By default a minute.</summary>
    public double? ReclosingMin { get; init; }

    /// <summary>The longest interruption that counts as momentary. By default five minutes.</summary>
    public double? MomentaryLimitMin { get; init; }

    /// <summary>How many customers partial shedding interrupts. By default all at the bus.</summary>
    public CustomerCount? CustomerCount { get; init; }

    /// <summary>True replaces failed equipment that has a time for it, in place of repairing it.</summary>
    public bool? Spares { get; init; }

    /// <summary>What happens when output that must be taken breaks a limit. By default the farm is tripped.</summary>
    public OvervoltageRule? Overvoltage { get; init; }

    /// <summary>The bus that survives under <see cref="IslandRule.Lost"/>. By default those marked as slack, else the first.</summary>
    public string? SlackBus { get; init; }

    /// <summary>Which ratings limit flows.</summary>
    public RatingSet Ratings { get; init; }

    /// <summary>What a rating limits in an AC network. By default apparent power.</summary>
    public BranchLimit? BranchLimit { get; init; }

    /// <summary>What the cost of shedding applies to in an AC network. By default active power.</summary>
    public ShedPrice? ShedPrice { get; init; }

    /// <summary>How an AC network's curtailment is split. By default order-free.</summary>
    public ReactiveSplit? ReactiveSplit { get; init; }

    /// <summary>The lower voltage limit of the split's relaxed problem. By default 0.7.</summary>
    public double? RelaxedVMinPu { get; init; }

    /// <summary>A rule of thumb for skipping AC states, which understates the risk. By default none.</summary>
    public StateFilter? StateFilter { get; init; }

    /// <summary>Whether a power flow enforces reactive limits on all units but the slack.</summary>
    public bool QLimits { get; init; }

    /// <summary>Stops at this standard error of the energy not served, relative to its value, or at this gap between its bounds. By default 0.01, unless <see cref="Years"/> is set.</summary>
    public double? Precision { get; init; }

    /// <summary>Stops after this many years, each one pass over a year of the profile or over a shorter profile.</summary>
    public long? Years { get; init; }

    /// <summary>By default plain for a number of years, and for a precision whichever suits the system. The result names the one that its figures come from.</summary>
    public Estimator? Estimator { get; init; }

    /// <summary>Whether the loss is laid to its causes. By default it is, except in comparisons.</summary>
    public bool? Attribution { get; init; }

    /// <summary>The fewest years that a run to a precision takes.</summary>
    public long? MinYears { get; init; }

    /// <summary>The most years that a run to a precision may take. By default a million.</summary>
    public long? MaxYears { get; init; }

    /// <summary>One seed gives the same digits on any number of threads.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>By default all cores.</summary>
    public int? Threads { get; init; }

    /// <summary>What limits flows: the network, or a radial one's check.</summary>
    internal NetworkModel? Flows => Network == NetworkModel.Radial ? FlowCheck ?? NetworkModel.None : Network;
}
