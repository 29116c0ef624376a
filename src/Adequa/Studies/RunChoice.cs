namespace Adequa;

/// <summary>Picks the method and the stopping rule of a run, and checks that the data can serve them.</summary>
internal static class RunChoice
{
    public const string NoOutageDataRemedy = "Write a table to fill in with `adequa check SOURCE --template outages.csv`, then run with `--outages outages.csv`.";

    private const double DefaultPrecision = 0.01;
    private const int DefaultCutDepth = 2;
    private const long DefaultMaxYears = 1_000_000;

    // A year's events are held in memory.
    private const double MostEventsPerYear = 2e7;

    public static bool HasOutageData(Grid grid) => grid.Elements.Concat(grid.Events).Any(equipment => equipment.Outages is not null);

    /// <summary>Completes the study's settings, and adds to its problems.</summary>
    public static void Complete(PreparedStudy study)
    {
        var settings = study.Settings;
        WarnOfPerfectEquipment(study.Grid, study.Problems);
        var method = ChooseMethod(study);
        bool simulates = method is not (Method.Exact or Method.Enumeration or Method.CutSets);
        bool runsToPrecision = simulates ? settings.Years is null : method == Method.Enumeration && !settings.Enumeration.HasFixedStates;
        CheckEnumeration(study, method);
        CheckCutSets(study, method);
        IdleSettings.Warn(study, method);
        study.Settings = settings with
        {
            Method = method,
            LoadOrder = study.Demand.IsChronological ? LoadOrder.Chronological : LoadOrder.Duration,
            Precision = runsToPrecision ? settings.Precision ?? DefaultPrecision : null,
            Enumeration = method switch
            {
                Method.Enumeration => settings.Enumeration,
                Method.CutSets => settings.Enumeration with { Depth = settings.Enumeration.HasFixedStates ? settings.Enumeration.Depth : study.Radial is null ? DefaultCutDepth : 1, Termination = false, EarlyTermination = null },
                _ => new(),
            },
            MaxYears = runsToPrecision && simulates ? WholeCycles(settings.MaxYears ?? DefaultMaxYears, study.Demand) : null,
            Years = settings.Years is { } years && simulates ? WholeCycles(years, study.Demand) : null,
            Time = method is Method.Sequential or Method.Transition ? settings.Time ?? TimeModel.Continuous : null,
            TailLevel = method is Method.Sequential or Method.Transition ? settings.TailLevel ?? 0.95 : null,
            Estimator = simulates ? settings.Estimator : null,
            Attribution = settings.Attribution ?? true,
            Threads = settings.Threads ?? Environment.ProcessorCount,
        };
        WindChecks.ForRun(study);
        CheckChronology(study, method);
        SeriesChecks.ForMethod(study, method);
        if (settings.StateFilter is not null)
        {
            study.Problems.Warn(default, $"The state filter counts states as safe without solving them, so the indices are too low.", "Remove it unless you are repeating a published study.");
        }

        if (settings.LoadOrder is null && study.Source.System.Load?.IsDurationCurve != true && !study.Demand.IsChronological)
        {
            study.Problems.Warn(
                new Site(study.Source.System.Load?.Origin), $"The load is sorted, so it is taken for a duration curve and frequencies are omitted.",
                "Set --load-order to say which it is.");
        }

        if (study.Source.System.Load?.Series.Any(series => series.Scope != LoadScope.PerUnit) == true && study.Source.System.Exchanges.Any(exchange => exchange.OtherEnd is null))
        {
            study.Problems.Warn(new Site(study.Source.System.Load.Origin), $"A load in MW is taken to include the exchanges: demand plus exports, less imports.", "Give load_pu to scale demand and exchanges alike.");
        }

        if (study.Settings.Years > settings.Years)
        {
            study.Problems.Warn(default, $"The run takes {study.Settings.Years} years, so that each of the {study.Demand.Years.Length} weather years is met equally often.");
        }

        if (study.Source.System.Load is null && study.Source.OperatingStates.Count == 0 && study.Radial is null)
        {
            study.Problems.Warn(default, $"There is no load profile, so each bus holds its load for 8760 hours and the indices are annualized.", "Give one with --load-profile.");
        }
        else if (study.Source.System.Load is { } profile && !study.Demand.IsWholeYear)
        {
            study.Problems.Warn(new Site(profile.Origin), $"The profile covers {study.Demand.MeanHours} hours, so indices are per period of that length and not per year.");
        }

        if (simulates && MeanEventsPerYear(study) > MostEventsPerYear && study.Grid.Components.MaxBy(component => component.Chain.MeanTransitionsPerH) is { } busiest)
        {
            study.Problems.Error(
                new Site(OriginOf(busiest)), $"A simulated year would have more than {MostEventsPerYear:N0} events; {busiest.Owner.Label} changes most often.",
                "Check that failure rates are per year and repair times in hours.");
        }
    }

    public static double MeanEventsPerYear(PreparedStudy study) => study.Demand.MeanHours * (study.Settings.Method == Method.Sampling
        ? HourlyStateSampler.MeanEventsPerStep(study.Grid.Components) / study.Demand.StepH
        : study.Grid.Components.Sum(component => component.Chain.MeanTransitionsPerH));

    private static void CheckChronology(PreparedStudy study, Method method)
    {
        bool followsTime = method is Method.Sequential or Method.Transition && study.Demand.IsChronological;
        if (study.Grid.Stores.Length > 0 && !followsTime)
        {
            study.Problems.Error(
                default, $"What {study.Grid.Units[study.Grid.Stores[0]].Label} can give depends on the past, which only a sequential simulation of a chronological load knows.",
                "Use --method sequential, or bracket the answer with --storage firm and --storage empty.");
        }

        if (study.Demand.RespondedMwh.ContainsKey(ResponseKind.Shifting) && !study.Demand.IsChronological)
        {
            study.Problems.Error(default, $"Load cannot be shifted along a duration curve.", "Give the hours in their order.");
        }

        if (study.Grid.Buses.Any(bus => bus.Customers > 0) && !(method == Method.CutSets ? study.Radial is not null : followsTime && study.Grid.HasChronology))
        {
            study.Problems.Warn(default, $"SAIFI and the like are omitted, because this run does not know how long each interruption lasts.");
        }

        if (study.Settings.Storage is StorageModel.Firm or StorageModel.Empty)
        {
            study.Problems.Warn(default, $"Storage is taken {(study.Settings.Storage == StorageModel.Firm ? "never to run out, which understates" : "to be empty, which overstates")} the risk.");
        }

        if (study.Grid.Buses.Any(bus => bus.Damage.Count > 0) && method != Method.CutSets && !(followsTime && study.Grid.HasChronology))
        {
            study.Problems.Warn(
                default, $"Damage functions need the length of each interruption, which this run does not know, so costs come from cost_per_mwh alone.",
                followsTime ? "Give the load in time order, or use --method cut-sets." : "Use --method sequential or cut-sets.");
        }
    }

    private static void CheckEnumeration(PreparedStudy study, Method method)
    {
        var states = study.Settings.Enumeration;
        if (method != Method.Enumeration)
        {
            if (states.HasFixedStates && method != Method.CutSets && study.Settings.Method is null)
            {
                study.Problems.Error(default, $"A depth, a cut-off or a list of contingencies is set, but no method that uses them.", "Add --method enumeration.");
            }

            return;
        }

        if ((states.Termination || states.EarlyTermination is not null) && (!states.HasDepth || states.Contingencies is not null))
        {
            study.Problems.Error(default, $"Termination needs a last level.", "Give a depth, and no list of contingencies.");
        }

        if (states.FrequencyCutoffPerYr is not null && !study.Grid.HasRates)
        {
            study.Problems.Error(default, $"A frequency cut-off needs repair times for everything that fails.", "Use --probability-cutoff.");
        }

        foreach (var (_, farm) in study.Grid.Farms.Where(farm => farm.Model.IsApportioned))
        {
            study.Problems.Warn(default, $"The output of {farm.Farm.Label} is apportioned to {FarmModel.ListedStates} states, and the bounds hold for that table.");
        }
    }

    private static void CheckCutSets(PreparedStudy study, Method method)
    {
        var (problems, hasStates) = (study.Problems, study.Source.OperatingStates.Count > 0);
        if (method != Method.CutSets)
        {
            if (hasStates || study.Settings.Strategies is not null)
            {
                problems.Error(default, $"Only cut sets take operating states, or several strategies.", "Use --method cut-sets, or give one grid and one --strategy.");
            }

            return;
        }

        if (study.Grid.Components.FirstOrDefault(component => !component.Chain.HasRates) is { } timeless)
        {
            problems.Error(new Site(OriginOf(timeless), "mttr_h"), $"Cut sets need repair times, and {timeless.Owner.Label} has none.", "Give mttr_h, or use --method enumeration.");
        }

        if (study.Radial is not null && (hasStates || study.Source.Settings.Enumeration is { Depth: not (null or 1) } or { Contingencies: not null }))
        {
            problems.Error(default, $"Cut sets of a radial network take each fault by itself, in one grid.", "Remove the depth, the list or the operating states; a sequential simulation has overlapping faults.");
        }

        if (study.Grid.Farms.Length > 0 && study.Radial is null)
        {
            problems.Error(default, $"Cut sets take outages as rare, and a calm at a wind farm is not.", "Use --method enumeration or sequential, or give each operating state its wind as a unit.");
        }

        if (hasStates && (study.Source.System.Load is not null || study.Settings.LoadUncertainty > 0))
        {
            problems.Error(default, $"Operating states have loads of their own, so a load profile or its uncertainty has no place.", "Remove one or the other.");
        }
    }

    private static InputLocation? OriginOf(Component component) => component.Owner.Outages?.Origin ?? component.Owner.Origin;

    private static long WholeCycles(long years, Demand demand) => (((years - 1) / demand.Years.Length) + 1) * demand.Years.Length;

    private static Method ChooseMethod(PreparedStudy study)
    {
        Component[] timeless = [.. study.Grid.Components.Where(component => !component.Chain.HasRates)];
        if (timeless.Length > 0 && study.Settings.Method is null or Method.Exact or Method.Enumeration && study.Grid.HasChronology)
        {
            study.Problems.Warn(
                default, $"Frequencies and durations are omitted, because these have no repair time: {ProblemList.Some(timeless.Select(component => component.Owner.Id))}.",
                "Give each its mttr_h, or rates between its states.");
        }

        var method = study.Settings.Method ?? (study.Source.OperatingStates.Count > 0 || study.Settings.Strategies is not null ? Method.CutSets
            : timeless.Length == 0 || study.Radial is not null || study.Grid.Stores.Length > 0 || study.Source.System.Series.Any(series => series.Column.StartsWith("failure", StringComparison.Ordinal)) ? Method.Sequential
            : study.Settings.Network == NetworkModel.None && study.Grid.Events.Length + study.Source.System.Maintenance.Count == 0 && study.Grid.Buses.All(bus => bus.Contract.Share == 0 && bus.DemandShare == 1) ? Method.Exact : Method.Sampling);
        foreach (var component in timeless.Where(_ => method is Method.Sequential or Method.Transition))
        {
            study.Problems.Error(
                new Site(OriginOf(component), "mttr_h"), $"A chronological simulation needs a repair time, and {component.Owner.Label} has an outage rate alone.",
                $"Give {(component.Owner.Outages?.States.Count > 0 ? "rates between its states" : "mttr_h or failure_rate_per_yr")}, or use --method sampling or exact.");
        }

        return method;
    }

    private static void WarnOfPerfectEquipment(Grid grid, ProblemList problems)
    {
        if (!HasOutageData(grid))
        {
            return;
        }

        var perfect = grid.Elements.Where(equipment => equipment.Outages is null && equipment is not (Generator { CapacityMw: 0 } or Generator { IsImplied: true } or Branch { NormallyOpen: true } or ActiveControl or DeferrableLoad or LoadFeeder or ReactivePart or DcLine { IsExchange: true }));
        foreach (var kind in perfect.GroupBy(equipment => equipment.Kind))
        {
            problems.Warn(
                default, $"No outage data is given for {kind.Key.Replace('_', ' ')} {ProblemList.Some(kind.Select(equipment => equipment.Id))}, which therefore never fail.",
                "Give their data, or a forced_outage_rate of 0 if that is meant.");
        }
    }
}
