namespace Adequa;

internal enum StudyPurpose
{
    /// <summary>Every hour of the load profile.</summary>
    Run,

    /// <summary>Least curtailment at each bus's own load.</summary>
    State,

    /// <summary>A power flow at each bus's own load.</summary>
    Flow,
}

/// <summary>A study that has been validated, with its network and shedding rule chosen and its model indexed.</summary>
internal sealed class PreparedStudy
{
    private readonly Func<double, MemorylessConsequence> _createNetwork;

    /// <param name="study">As the user gave it.</param>
    /// <param name="purpose">What it is prepared for.</param>
    /// <param name="moreChecks">Finds further problems, to be reported with those of the model.</param>
    public PreparedStudy(Study study, StudyPurpose purpose, Action<ProblemList>? moreChecks = null)
    {
        Source = study;
        bool usesProfile = purpose == StudyPurpose.Run;
        var (system, settings) = (study.System, study.Settings with { Strategy = study.Settings.Strategy ?? Strategies.Listed(study.Settings.Strategies ?? "").FirstOrDefault() });
        Problems = new ProblemList(study.Warnings);
        SystemValidator.Validate(system, Problems);
        SettingsValidator.Validate(settings, Problems);
        var network = NetworkChoice.Choose(system, settings, Problems, purpose == StudyPurpose.Flow);
        moreChecks?.Invoke(Problems);
        Problems.ThrowIfErrors();
        bool isRadial = network == NetworkModel.Radial;
        settings = RadialChoice.WithDefaults(settings with { Network = network }, isRadial, system.Buses.Any(bus => bus.Customers > 0));
        bool isAc = settings.Flows == NetworkModel.Ac;
        system = Scaling.Apply(BusFaults.Lower(CommonCauses.Lower(LoadResponses.WithContracts(system), Problems), isRadial), settings);
        system = Additions.WithFirmCapacity(settings.ByArea == true ? AreaMerge.Apply(system, Problems) : system, settings, Problems);
        system = usesProfile ? system : system with { Series = [], Maintenance = [] };
        system = isRadial ? RadialChoice.Complete(system, settings, Problems) : purpose == StudyPurpose.Flow && !system.Generators.Any() ? RadialChoice.WithSources(system, settings) : system;
        system = Exchanges.Lower(usesProfile && settings is { Method: Method.Enumeration, Enumeration.MergeSimilarUnits: true } ? SimilarUnits.Equalise(system, Problems) : system);

        // Equipment that the network model cannot see need not be simulated.
        Grid = new Grid(system, new GridView
        {
            IsModelled = equipment => equipment switch { Compensator or SeriesCompensator or ActiveControl => isAc, Connection or TransferLimit => network != NetworkModel.None, _ => true },
            CanFail = equipment => (settings.Perfect, equipment) is not (
                (PerfectEquipment.Units, PowerSource) or (PerfectEquipment.Generators, Generator or WindFarm) or (PerfectEquipment.Branches, not PowerSource) or (PerfectEquipment.Events, OutageEvent)),
            ListsWind = usesProfile && settings.Method == Method.Enumeration,
            FollowsTime = settings.Method is null or Method.Sequential or Method.Transition,
            HasVoltages = isAc && settings.Strategy is null,
            IsRadial = isRadial,
            LeastRepairH = isRadial && settings.Method != Method.CutSets ? RadialChoice.LeastRepairH(system, settings) : 0,
            Storage = settings.Storage ?? StorageModel.Chronological,
        });
        Demand = usesProfile
            ? new Demand(system.Buses, SteppedLoad(system), new DemandView
            {
                Model = settings.Load,
                Scale = settings.LoadScale,
                Order = settings.LoadOrder,
                Uncertainty = settings.LoadUncertainty,
                LossAllowanceMw = settings.LossAllowanceMw,
                ReserveMw = settings.ReserveMw,
                ReservePu = settings.ReservePu,
                Added = (settings.AddedLoadMw, settings.AddedAt),
                Responses = [.. system.DemandResponses.Where(programme => programme is { InService: true, Type: not ResponseKind.Interruptible }).OrderBy(programme => programme.Type)],
            })
            : Demand.Snapshot(system.Buses, new DemandView
            {
                Scale = settings.LoadScale,
                LossAllowanceMw = settings.LossAllowanceMw,
                ReserveMw = settings.ReserveMw,
                ReservePu = settings.ReservePu,
                Added = (settings.AddedLoadMw, settings.AddedAt),
            });
        SeriesChecks.ForNetwork(Grid, Demand, settings, Problems);
        if (purpose != StudyPurpose.Flow && Demand.BusPeakMw.All(peakMw => peakMw == 0))
        {
            Problems.Error(
                new Site(system.Buses[0].Origin is { } origin ? origin with { Row = null } : system.Load?.Origin), $"No bus has any load.",
                usesProfile ? "Give the buses their load_mw, or a load table in MW." : "Give the buses their load_mw: a single state does not use the load profile.");
        }

        SlackBuses = settings.Islands == IslandRule.Lost && !isRadial ? ChooseSlackBuses(settings.SlackBus) : null;
        Settings = WithAcDefaults(settings, isAc) with
        {
            Overvoltage = Grid.MustTake.Length > 0 ? settings.Overvoltage ?? OvervoltageRule.TripFarm : null,
            Storage = system.Storage.Any(storage => storage.InService) ? settings.Storage ?? StorageModel.Chronological : null,
            Recharge = Grid.Stores.Length > 0 ? settings.Recharge ?? RechargeRule.Spare : null,
            Shed = ChooseShedRule(settings.Shed),
            SlackBus = SlackBuses is [int only] ? Grid.Buses[only].Id : settings.Strategy is null ? null : settings.SlackBus,
        };
        if (Grid.Stores.Length > 0 && settings.Strategy is not null)
        {
            Problems.Error(default, $"An operator's rules have no action for storage.", "Set --storage empty or firm, or --strategy none.");
        }

        Problems.ThrowIfErrors();
        Order = new ShedOrder(Grid, Demand, Settings.Shed ?? ShedRule.Least);
        Radial = isRadial ? new RadialModel(Grid, settings.SwitchingH ?? 0, settings.ReclosingMin / 60 ?? 0, settings.Islands == IslandRule.Lost) : null;
        _createNetwork = NetworkFactory();
    }

    public Study Source { get; }

    public ProblemList Problems { get; }

    public StudySettings Settings { get; set; }

    public Grid Grid { get; }

    public Demand Demand { get; }

    public ChannelSet Channels => Settings.Strategy is not null ? ChannelSet.Operator : Settings.ReactiveSplit is null or ReactiveSplit.None ? ChannelSet.None : ChannelSet.ReactiveSplit;

    public ShedOrder Order { get; }

    /// <summary>Whether its steps can be told by month and hour.</summary>
    public bool HasCalendar => Source.System.Load is not null && Demand.IsChronological && (Demand.IsWholeYear || Demand.Years[0].Start is not null);

    public RadialModel? Radial { get; }

    private int[]? SlackBuses { get; }

    /// <summary>Whether an optimum prices the very energy that is counted. Contracts and exchanges are shed too, and are not counted.</summary>
    private bool HasPrices => Radial is null && Settings is { Strategy: null, Method: not Method.CutSets } && Grid.Buses.All(bus => bus.Contract.Share == 0 && bus.DemandShare == 1);

    /// <summary>The system with nothing out, in the hour of highest load.</summary>
    public StateDetail IntactAtPeak()
    {
        var year = Demand.Years.MaxBy(year => year.NetMw.Max()) ?? Demand.Years[0];
        var consequence = CreateConsequence();
        consequence.BeginYear(new YearConditions(year) { HasMeanWind = true });
        return consequence.Describe(Array.IndexOf(year.NetMw, year.NetMw.Max()));
    }

    /// <param name="cacheShare">Its share of a thread's usual memory for caches.</param>
    public Consequence CreateConsequence(double cacheShare = 1)
    {
        var network = _createNetwork(cacheShare);
        if (Settings.Attribution == true)
        {
            network.Explain();
        }

        Consequence withStores = Grid.Stores.Length > 0 ? new StorageConsequence(Grid, network, Settings.Recharge ?? default, Demand.StepH, Settings.Time == TimeModel.Discrete) : network;
        return Radial is null ? withStores : new RadialConsequence(Radial, withStores);
    }

    /// <param name="components">The grid's, or a tilted form of them.</param>
    public IHistorySampler CreateSampler(Component[] components)
    {
        IHistorySampler random = Settings.Method switch
        {
            Method.Sampling => new HourlyStateSampler(components),
            Method.Transition => new SystemTransitionSampler(components),
            _ => new StateDurationSampler(components, Settings.Time == TimeModel.Discrete ? Demand.StepH : null),
        };
        return components.Any(component => component.Timetable is not null) ? new PlannedSampler(components, random) : random;
    }

    public Places CreatePlaces() => new(Grid, Demand, Channels, followsTime: Settings.Method is Method.Sequential or Method.Transition)
    {
        FailingMarks = Settings.MvarFailures == true ? StateMarks.MvarViolation : StateMarks.None,
        MomentaryLimitH = Settings.MomentaryLimitMin / 60 ?? 0,
        CustomerCount = Settings.CustomerCount ?? default,
        Shares = Settings.Attribution == true ? new ShareLayout(Grid, Demand.BusPeakMw.Sum(), HasPrices) : null,
        IsWeighted = Settings.Estimator == Estimator.Importance,
        IsRadial = Radial is not null,
        IsCyclic = Settings.Time != TimeModel.Discrete,
        EventLimits = (Settings.EventLimitH, Settings.EventLimitMw, Settings.EventLimitMwh),
    };

    public AcModel CreateAcModel() => new(
        Grid, Demand, Order, new AcNetwork(Grid, Settings.Ratings), SlackBuses,
        new AcRules(Settings.BranchLimit ?? default, Settings.ShedPrice ?? default, Settings.ReactiveSplit ?? default, Settings.RelaxedVMinPu ?? 0, Settings.StateFilter)
        {
            Overvoltage = Settings.Overvoltage ?? default,
            SlackAbsorbs = Radial is not null,
        });

    private Func<double, MemorylessConsequence> NetworkFactory()
    {
        if (Settings.Flows == NetworkModel.None)
        {
            var series = Grid.VariesByHour ? RegionalSeries.For(Grid, Demand, new int[Grid.Buses.Length]) : null;
            return _ => new NoNetworkConsequence(Grid, Demand, Order, series);
        }

        if (Settings.Flows == NetworkModel.Ac)
        {
            var ac = new Lazy<AcModel>(CreateAcModel);
            return Settings.Strategy is { } strategy
                ? _ => new OperatorConsequence(ac.Value, new OperatorRules([.. Strategies.Expand(strategy)], Settings.CurtailmentPass ?? 1, Settings.MaxRounds ?? 10, Settings.SupportVoltagePu, Settings.SlackBus))
                : share => new AcConsequence(ac.Value, (long)(share * PatternConsequence.CacheBudget));
        }

        var model = new LinearModel(Grid, Demand, Order, new LinearNetwork(Grid, Settings.Flows == NetworkModel.Dc, Settings.Ratings), SlackBuses);
        return share => new LinearConsequence(model, (int)Math.Ceiling(share * LinearConsequence.TopologiesKept));
    }

    private static StudySettings WithAcDefaults(StudySettings settings, bool isAc) => settings with
    {
        BranchLimit = isAc ? settings.BranchLimit ?? BranchLimit.Mva : null,
        ShedPrice = isAc ? settings.ShedPrice ?? ShedPrice.Mw : null,
        ReactiveSplit = isAc && settings.Strategy is null ? settings.ReactiveSplit ?? (settings.Method == Method.CutSets || settings.Network == NetworkModel.Radial ? ReactiveSplit.None : ReactiveSplit.OrderFree) : null,
        RelaxedVMinPu = isAc && settings.Strategy is null && settings.ReactiveSplit != ReactiveSplit.None ? settings.RelaxedVMinPu ?? 0.7 : null,
        StateFilter = isAc && settings.Strategy is null ? settings.StateFilter : null,
        CurtailmentPass = settings.CurtailmentPass ?? (Strategies.Expand(settings.Strategy ?? "").Contains("curtail-by-passes") ? 1 : null),
    };

    private LoadProfile? SteppedLoad(PowerSystem system)
    {
        var settings = Source.Settings;
        if (system.Load is not { } profile || (settings.LoadStepMw ?? settings.LoadSteps) is null)
        {
            return system.Load;
        }

        if (profile.Series is not [{ Scope: LoadScope.PerUnit or LoadScope.System } series])
        {
            throw ProblemList.Refusal(new Site(profile.Origin), $"Load steps need one series for the whole system.", "Give the steps themselves, with a duration_h column.");
        }

        double mwPerUnit = settings.LoadScale * (series.Scope == LoadScope.PerUnit ? system.Buses.Sum(bus => bus.LoadMw) : 1);
        double step = (settings.LoadStepMw / mwPerUnit) ?? ((series.Values.Max() - series.Values.Min() + 1e-12) / settings.LoadSteps) ?? 1;
        return LoadSteps.Apply(profile, step, settings.LoadSteps ?? int.MaxValue, settings.LoadStepValue ?? StepValue.Top);
    }

    private int[] ChooseSlackBuses(string? asked)
    {
        int[] marked = [.. Enumerable.Range(0, Grid.Buses.Length).Where(bus => Grid.Buses[bus].IsSlack)];
        return asked is not null ? [Grid.BusIndex(asked)] : marked.Length > 0 ? marked : [0];
    }

    private ShedRule ChooseShedRule(ShedRule? asked)
    {
        Bus[] loads = [.. Grid.Buses.Where((_, bus) => Demand.BusPeakMw[bus] > 0)];
        Bus[] unpriced = [.. loads.Where(bus => DamageFunction.Of(bus) is null)];
        if (unpriced.Length == 0)
        {
            return asked ?? ShedRule.Cost;
        }

        var site = new Site(unpriced[0].Origin, "cost_per_mwh");
        string names = ProblemList.Some(unpriced.Select(bus => bus.Id));
        if (asked == ShedRule.Cost)
        {
            Problems.Error(site, $"Shedding by cost needs a cost at every bus with load, and these have none: {names}.", "Give each a cost, or use --shed least.");
        }
        else if (unpriced.Length < loads.Length)
        {
            Problems.Warn(site, $"These buses have load but no cost, so no bus's cost is used: {names}.", "Give each a cost.");
        }

        return asked ?? ShedRule.Least;
    }
}
