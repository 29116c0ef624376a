namespace Adequa;

/// <summary>What every result holds.</summary>
public abstract record StudyResult
{
    private protected StudyResult(ProblemList problems, IReadOnlyList<string> inputFiles) => (Warnings, InputFiles) = ([.. problems.All], inputFiles);

    /// <summary>Whatever the reader of the numbers should know.</summary>
    public IReadOnlyList<Problem> Warnings { get; }

    internal IReadOnlyList<string> InputFiles { get; }

    internal Provenance Provenance { get; init; } = new();
}

/// <summary>The result of a study of one system.</summary>
public abstract record SystemResult : StudyResult
{
    private protected SystemResult(PreparedStudy study)
        : this(study.Settings, study.Problems, study.Source)
    {
    }

    private protected SystemResult(StudySettings settings, ProblemList problems, Study study)
        : base(problems, study.InputFiles) => (Settings, Study, Provenance) = (settings, study, study.Provenance);

    /// <summary>The settings used, with every default filled in.</summary>
    public StudySettings Settings { get; }

    /// <summary>As it was given.</summary>
    internal Study Study { get; }
}

/// <summary>The indices of a study.</summary>
public sealed record RunResult : SystemResult
{
    internal RunResult(PreparedStudy study, RunSummary run, IndexSet system)
        : this(study, run, Standards.Judge(study, run, system), system)
    {
    }

    private RunResult(PreparedStudy study, RunSummary run, StandardVerdict[] verdicts, IndexSet system)
        : base(study) => (Run, Verdicts, System) = (run, verdicts, system.Eens is null ? system : system with
        {
            Further = [.. system.Further, .. study.Demand.RespondedMwh.Select(kind => KeyValuePair.Create(
                kind.Key == ResponseKind.Shifting ? "shifted_energy" : "reduced_energy", new Estimate(kind.Value, study.Demand.IsWholeYear ? "MWh/yr" : "MWh/period") { IsFixed = true }))],
        });

    /// <summary>How much work stands behind the indices.</summary>
    public RunSummary Run { get; }

    /// <summary>The indices of the whole system.</summary>
    public IndexSet System { get; }

    /// <summary>Those of each area, if buses name any.</summary>
    public IReadOnlyList<PlaceIndices> Areas { get; internal init; } = [];

    /// <summary>Those of each bus.</summary>
    public IReadOnlyList<PlaceIndices> Buses { get; internal init; } = [];

    /// <summary>With a reactive split: the buses that are short of reactive power, most first. New compensation helps most there.</summary>
    public IReadOnlyList<PlaceIndices> CompensationRanking => [.. Buses.Where(bus => bus.Indices["evars"]?.Value > 0).OrderByDescending(bus => bus.Indices["evars"]?.Value)];

    /// <summary>Why energy is lost, and what would help. Null if none is, or if it was not asked.</summary>
    public LossAttribution? Attribution { get; internal init; }

    /// <summary>The system against each standard that was set.</summary>
    public IReadOnlyList<StandardVerdict> Verdicts { get; }

    /// <summary>From a chronological simulation: how yearly totals and the sizes of events are spread.</summary>
    public IReadOnlyList<SpreadSummary> Distributions { get; internal init; } = [];

    /// <summary>From a chronological simulation: the event that lost most energy.</summary>
    public LossEvent? WorstEvent { get; internal init; }

    /// <summary>From a simulation or the exact method: the system's indices in each weather year, if there are several.</summary>
    public IReadOnlyList<PlaceIndices> WeatherYears { get; internal init; } = [];

    /// <summary>From the same: the risk by month and hour of the day, where the load has a calendar.</summary>
    public IReadOnlyList<CalendarRisk> Calendar { get; internal init; } = [];

    /// <summary>From an enumeration: what it visited.</summary>
    public EnumerationSummary? Enumeration { get; internal init; }

    /// <summary>For cut sets: the cuts, the operating states and the ranking of strategies.</summary>
    public CutSetSummary? CutSets { get; internal init; }

    /// <summary>From a simulation: the running means as the years grew.</summary>
    public IReadOnlyList<ConvergencePoint> Convergence { get; internal init; } = [];

    /// <summary>From the exact method: the capacity outage probability table, by rising outage.</summary>
    public IEnumerable<CapacityOutageRow> CapacityOutageTable { get; internal init; } = [];

    /// <summary>The wind farms that are in the indices but not in that table, since their output is hourly or continuous.</summary>
    public IReadOnlyList<string> FarmsOutsideTable { get; internal init; } = [];

    /// <summary>From a simulation or the exact method: the load and the risk in every step.</summary>
    public IEnumerable<HourlyRisk> Hours { get; internal init; } = [];
}

/// <summary>How a run went.</summary>
public sealed record RunSummary
{
    internal RunSummary()
    {
    }

    /// <summary>The years simulated.</summary>
    public long? Years { get; internal init; }

    /// <summary>Those of them with any loss.</summary>
    public long? YearsWithLoss { get; internal init; }

    /// <summary>False if the run was interrupted.</summary>
    public bool Complete => StoppedBy != StopReason.Interrupted;

    /// <summary>Why it ended.</summary>
    public StopReason StoppedBy { get; internal init; }

    /// <summary>True if the method has an error that it cannot measure.</summary>
    public bool IsApproximate { get; internal init; }

    /// <summary>The precision reached, in the sense of <see cref="StudySettings.Precision"/>. Null if there was no loss.</summary>
    public double? Precision { get; internal init; }

    /// <summary>The share of time spent in states that could not be solved. The indices' bounds allow for it.</summary>
    public double UnsolvedProbability { get; internal init; }

    /// <summary>In an AC network, the share of time in states that needed a fixed shunt switched off.</summary>
    public double? ShuntsSwitchedOffProbability { get; internal init; }

    /// <summary>In an AC network, the share of time in states where buses were de-energised because no curtailment was enough.</summary>
    public double? DeEnergisedProbability { get; internal init; }

    /// <summary>In an AC network, the share of time in states whose reactive split could not be made as asked.</summary>
    public double? SplitIncompleteProbability { get; internal init; }

    /// <summary>With an operator, the share of time in states that had no AC solution and were judged by a DC flow.</summary>
    public double? DcFallbackProbability { get; internal init; }

    /// <summary>The hours that the indices cover: a year, or a shorter profile.</summary>
    public double PeriodH { get; internal init; }

    /// <summary>The time that it took.</summary>
    public TimeSpan Elapsed { get; internal init; }
}

/// <summary>What one outage state loses, where, and which limits bind.</summary>
public sealed record StateResult : SystemResult
{
    internal StateResult(PreparedStudy study, IReadOnlyList<string> outages, StateDetail detail)
        : base(study) => (Outages, IsSolved, Buses, Branches, Steps) = (outages, detail.IsSolved, detail.Buses, detail.Branches, detail.Steps);

    /// <summary>The equipment that is out.</summary>
    public IReadOnlyList<string> Outages { get; }

    /// <summary>False if no dispatch within limits was found, even with all load shed.</summary>
    public bool IsSolved { get; }

    /// <summary>What was done beyond redispatch and shedding, in order.</summary>
    public IReadOnlyList<CorrectiveStep> Steps { get; }

    /// <summary>The total demand.</summary>
    public double LoadMw => Buses.Sum(bus => bus.LoadMw);

    /// <summary>The total capacity that could run.</summary>
    public double AvailableMw => Buses.Sum(bus => bus.AvailableMw);

    /// <summary>The total load shed. Null if the state is unsolved.</summary>
    public double? CurtailmentMw => IsSolved ? Buses.Sum(bus => bus.CurtailmentMw) : null;

    /// <summary>How many connected parts the grid is in.</summary>
    public int IslandCount => Buses.Max(bus => bus.Island);

    /// <summary>Every bus.</summary>
    public IReadOnlyList<BusState> Buses { get; }

    /// <summary>Every branch and DC line in service, where the network is modelled.</summary>
    public IReadOnlyList<BranchState> Branches { get; }
}

/// <summary>What a study's input holds, and how the intact system fares.</summary>
public sealed record CheckResult : SystemResult
{
    internal CheckResult(PreparedStudy study, StateResult intact)
        : base(study) => Intact = intact;

    /// <summary>The system with nothing out, in the hour of peak load.</summary>
    public StateResult Intact { get; }

    /// <summary>The equipment of each kind that the system has.</summary>
    public IReadOnlyList<EquipmentCount> Equipment { get; internal init; } = [];

    /// <summary>The capacity in service.</summary>
    public double InstalledMw { get; internal init; }

    /// <summary>The demand in a mean year, or in a shorter profile.</summary>
    public double EnergyMwh { get; internal init; }

    /// <summary>The hours in it.</summary>
    public double PeriodH { get; internal init; }

    /// <summary>How many years the profile holds.</summary>
    public int WeatherYears { get; internal init; }
}

/// <summary>How much equipment of one kind a system has.</summary>
public sealed record EquipmentCount
{
    internal EquipmentCount(string kind) => Kind = kind;

    /// <summary>Such as <c>generator</c> or <c>branch</c>.</summary>
    public string Kind { get; }

    /// <summary>All that was read.</summary>
    public int Count { get; internal init; }

    /// <summary>Those in service.</summary>
    public int InService { get; internal init; }

    /// <summary>Those in service that have outage data.</summary>
    public int WithOutageData { get; internal init; }
}
