namespace Adequa;

/// <summary>The studies that Adequa can do. Each refuses bad input before any work, with every problem at once.</summary>
public static class Adequacy
{
    /// <summary>Computes the reliability indices of the system, its areas and its buses.</summary>
    /// <param name="study">The system and settings.</param>
    /// <param name="progress">Told of progress, from the threads that do the work.</param>
    /// <param name="cancellation">Ends the run early. It then returns the result so far, marked as not complete.</param>
    /// <exception cref="InvalidInputException">The input was refused.</exception>
    public static RunResult Run(Study study, IProgress<RunProgress>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(study);
        return RunStudy.Run(RunStudy.Prepare(LongRun.Begin(study)), progress, cancellation);
    }

    /// <summary>Runs each of the study's scenarios in each year of its plan, on the same outages, and gives their differences and their economics.</summary>
    /// <param name="study">The base, the scenarios and the settings.</param>
    /// <param name="progress">As for <see cref="Run"/>.</param>
    /// <param name="cancellation">Ends a simulation early, with the result so far.</param>
    /// <exception cref="InvalidInputException">The input was refused.</exception>
    public static ComparisonResult Compare(Study study, IProgress<RunProgress>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(study);
        var changes = study.Scenarios.Select(scenario => new JobCase { System = scenario.System ?? study.System, Settings = LongRun.ForSamples(scenario.Settings ?? study.Settings) });
        return new ComparisonStudy(LongRun.Begin(study, changes)).Run(progress, cancellation);
    }

    /// <summary>Tries one addition at each candidate place, as scenarios named after the places. They follow the base, best first.</summary>
    /// <param name="study">The system and settings. Its own scenarios are not used.</param>
    /// <param name="request">What to add, and where.</param>
    /// <param name="progress">As for <see cref="Run"/>.</param>
    /// <param name="cancellation">As for <see cref="Compare"/>.</param>
    /// <exception cref="InvalidInputException">The input was refused.</exception>
    public static ComparisonResult Site(Study study, SitingRequest request, IProgress<RunProgress>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(study);
        ArgumentNullException.ThrowIfNull(request);
        return Siting.Run(LongRun.Begin(study, new object?[] { request.Device, request.Places }), request, progress, cancellation);
    }

    /// <summary>Finds the capacity credit of a resource, and the firm capacity that the study's standards need, all on the same outages.</summary>
    /// <param name="study">The system and settings.</param>
    /// <param name="request">The resource, and how it is measured.</param>
    /// <param name="progress">Told of the progress of each of its runs.</param>
    /// <param name="cancellation">Abandons the work.</param>
    /// <exception cref="InvalidInputException">The input was refused.</exception>
    public static CreditResult Credit(Study study, CreditRequest request, IProgress<RunProgress>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(study);
        ArgumentNullException.ThrowIfNull(request);
        return new CreditStudy(LongRun.Begin(study, request.Resource), request, progress, cancellation).Run();
    }

    /// <summary>Goes through one year of a simulation again, step by step.</summary>
    /// <param name="study">The system and the settings of that simulation, with its seed.</param>
    /// <param name="year">Counted from 1.</param>
    /// <param name="cancellation">Abandons the work.</param>
    /// <exception cref="InvalidInputException">The input was refused.</exception>
    public static ReplayResult Replay(Study study, long year, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(study);
        return new ReplayStudy(RunStudy.Prepare(study), year).Run(cancellation);
    }

    /// <summary>Solves one outage state at each bus's own load. It needs no outage data.</summary>
    /// <param name="study">The system and settings.</param>
    /// <param name="outages">The ids of the equipment that is out. Write <c>branch:7</c> where tables share an id.</param>
    /// <param name="cancellation">Abandons the work.</param>
    /// <exception cref="InvalidInputException">The input was refused.</exception>
    public static StateResult SolveState(Study study, IEnumerable<string> outages, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(study);
        var (prepared, names, elements) = PrepareSnapshot(study, StudyPurpose.State, outages);
        cancellation.ThrowIfCancellationRequested();
        var consequence = prepared.CreateConsequence();
        consequence.BeginYear(new YearConditions(prepared.Demand.Years[0]) { HasMeanWind = true });
        elements.ForEach(element => consequence.Set(element, 0));
        return new StateResult(prepared, names, consequence.Describe(0));
    }

    /// <summary>Solves one AC power flow of the scheduled dispatch, at each bus's own load. It needs no outage data.</summary>
    /// <param name="study">The system and settings.</param>
    /// <param name="outages">As for <see cref="SolveState"/>.</param>
    /// <param name="cancellation">Abandons the work.</param>
    /// <exception cref="InvalidInputException">The input was refused.</exception>
    public static FlowResult SolveFlow(Study study, IEnumerable<string> outages, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(study);
        var (prepared, names, elements) = PrepareSnapshot(study with { Settings = study.Settings with { Method = null, Network = NetworkModel.Ac, FlowCheck = null, Strategy = null, Strategies = null } }, StudyPurpose.Flow, outages);
        cancellation.ThrowIfCancellationRequested();
        return new FlowStudy(prepared, elements).Solve(names);
    }

    /// <summary>Finds every problem that a run would, and solves the intact system at peak load.</summary>
    /// <param name="study">The system and settings.</param>
    /// <param name="cancellation">Abandons the work.</param>
    /// <exception cref="InvalidInputException">The input was refused.</exception>
    public static CheckResult Check(Study study, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(study);
        var prepared = new PreparedStudy(study, StudyPurpose.Run);
        cancellation.ThrowIfCancellationRequested();
        if (!RunChoice.HasOutageData(prepared.Grid))
        {
            prepared.Problems.Warn(default, $"Nothing in this study has outage data, which a run needs.", RunChoice.NoOutageDataRemedy);
        }

        var intact = RunStudy.Complete(prepared);
        return new CheckResult(prepared, new StateResult(prepared, [], intact))
        {
            Equipment = [.. study.System.Equipment.GroupBy(equipment => equipment.Kind).Select(kind => new EquipmentCount(kind.Key)
            {
                Count = kind.Count(),
                InService = kind.Count(equipment => equipment.InService),
                WithOutageData = kind.Count(equipment => equipment is { InService: true, Outages: not null }),
            })],
            InstalledMw = prepared.Grid.UnitCapacityMw.Where((_, unit) => prepared.Grid.Units[unit] is not Generator { IsImplied: true }).Sum(),
            EnergyMwh = prepared.Demand.BusEnergyMwh.Sum(),
            PeriodH = prepared.Demand.MeanHours,
            WeatherYears = prepared.Demand.Years.Length,
        };
    }

    /// <summary>Fits each farm's wind, and gives its output distribution, its energy against turbine outage rate, and its size for a demand.</summary>
    /// <param name="study">The farms.</param>
    /// <param name="cancellation">Abandons the work.</param>
    /// <exception cref="InvalidInputException">The input was refused.</exception>
    public static WindResult AnalyseWind(WindStudy study, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(study);
        return WindAnalysis.Run(study, cancellation);
    }

    private static (PreparedStudy Study, string[] Names, List<int> Elements) PrepareSnapshot(Study study, StudyPurpose purpose, IEnumerable<string> outages)
    {
        var names = new EquipmentNames(study.System.Adding([.. BusFaults.Of(study.System)]));
        Equipment[] failed = [];
        var prepared = new PreparedStudy(study, purpose, problems => failed = [.. outages.Select(id => names.Find(id, default, problems)).OfType<Equipment>().Distinct()]);
        if (study.OperatingStates.Count > 0)
        {
            prepared.Problems.Warn(default, $"This is the study's own grid, and not each of its operating states.", "Name a snapshot with --grid to see it.");
        }

        if (prepared.Grid.Farms.Length > 0)
        {
            prepared.Problems.Warn(default, $"A single state has no weather, so each wind farm gives its mean output.", "Put a farm in --outage to see a calm.");
        }

        if (prepared.Grid.Stores.Length > 0)
        {
            prepared.Problems.Warn(default, $"A single state has no past, so storage gives its full power unless it starts empty.", "Set --storage empty to see it run out.");
        }

        foreach (var equipment in failed.Where(equipment => prepared.Grid.ElementsOf(equipment).Length == 0))
        {
            prepared.Problems.Warn(
                default, $"The outage of {equipment.Label} changes nothing: {(equipment.InService ? "this network model does not have it" : "it is already out of service")}.");
        }

        return (prepared, [.. failed.Select(names.NameOf)], [.. failed.SelectMany(prepared.Grid.ElementsOf)]);
    }
}
