using System.Diagnostics;

namespace Adequa;

/// <summary>Capacity credits by repeated runs. The first sets how many years they all take, so that all meet the same outages.</summary>
internal sealed class CreditStudy(Study study, CreditRequest request, IProgress<RunProgress>? progress, CancellationToken cancellation)
{
    // Those that rise with the load, and are means over years.
    private static readonly string[] Metrics = ["eens", "lole", "lolp", "edns", "neue", "lolf", "loss_days", "lole_days", "interruption_cost", "severity", "large_events"];

    private readonly long _start = Stopwatch.GetTimestamp();
    private readonly ProblemList _problems = new(study.Warnings);
    private StudySettings _settings = study.Settings with { Standard = null, Attribution = false, Estimator = study.Settings.Estimator ?? Estimator.Plain };
    private double _peakMw;
    private PowerSystem? _without;

    public CreditResult Run()
    {
        var (resource, standards) = Check();
        var (with, without) = (InService(resource, true), _without = InService(resource, false));
        var prepared = RunStudy.Prepare(study with { System = with, Settings = _settings });
        _peakMw = prepared.Demand.Years.Max(year => year.GrossMw.Max());
        var first = Run(resource.Length > 0 ? without : with, _settings);
        _problems.Add(first.Result.Warnings.Except(_problems.All));
        _settings = first.Result.Run.Years is { } years ? _settings with { Years = years, Precision = null, MinYears = null, MaxYears = null } : _settings;
        double nameplateMw = resource.Sum(equipment => NameplateMw(equipment, prepared.Grid));
        var credits = resource.Length > 0 ? Credits(first, with, without, nameplateMw) : default;
        FirmNeed[] needs = [.. standards.Select(standard => NeedOf(standard, with))];
        return new CreditResult(first.Result.Settings with { Standard = study.Settings.Standard }, _problems, study, first.Result.Run with { Elapsed = Stopwatch.GetElapsedTime(_start) }, request)
        {
            NameplateMw = nameplateMw,
            Without = resource.Length > 0 ? first.Result.System[request.Metric] : null,
            With = credits.With,
            Elcc = credits.Elcc,
            Efc = credits.Efc,
            Needs = needs,
        };
    }

    private static double NameplateMw(Equipment equipment, Grid grid) => equipment switch
    {
        Storage storage => Math.Min(storage.InjectionMw ?? double.MaxValue, storage.DischargeMw + storage.InflowMw),
        DeferrableLoad load => load.BorrowMw,
        PowerSource source => grid.ElementsOf(source) is [var unit, ..] ? grid.UnitCapacityMw[unit] : 0,
        Branch branch => branch.RatingMva ?? 0,
        DcLine line => Math.Max(line.ForwardMw, line.BackwardMw),
        _ => 0,
    };

    private (Equipment[] Resource, StandardVerdict[] Standards) Check()
    {
        var names = new EquipmentNames(study.System);
        Equipment[] resource = [.. request.Resource.SelectMany(id => names.FindAll(id, default, _problems)).Distinct()];
        var standards = Standards.Parse(study.Settings.Standard, _problems);
        foreach (string index in standards.Select(standard => standard.IsUpperLimit ? standard.Index : standard.Index + " from below").Prepend(request.Metric).Except(Metrics))
        {
            _problems.Error(new Site(null, Value: index), $"A credit cannot be measured on this index.", $"Use one of {string.Join(", ", Metrics)}.");
        }

        if (request.Resource.Count + standards.Length == 0)
        {
            _problems.Error(default, $"There is nothing to find.", "Name a resource with --resource, or a standard with --standard lole=3.");
        }

        _problems.ThrowIfErrors();
        return (resource, standards);
    }

    private PowerSystem InService(Equipment[] resource, bool isIn) => study.System.Map(equipment => resource.Contains(equipment) ? equipment with { InService = isIn } : equipment);

    private PairedRun Run(PowerSystem system, StudySettings settings)
    {
        string name = FormattableString.Invariant($"{(ReferenceEquals(system, _without) ? "without" : "with")} the resource, added-load-mw {settings.AddedLoadMw}, firm-mw {settings.FirmMw}, load-scale {settings.LoadScale}");
        var prepared = RunStudy.Prepare(study with { System = system, Settings = settings, CaseName = name }, needsOutageData: false);
        return PairedRuns.Run([prepared], _ => 0, progress, cancellation).Runs[0] is { Result.Run.Complete: true } run ? run : throw new OperationCanceledException(cancellation);
    }

    private Uncertain Risk(PowerSystem system, StudySettings settings, string metric) => RiskOf(Run(system, settings), metric);

    private static Uncertain RiskOf(PairedRun run, string metric) =>
        run[metric] ?? throw ProblemList.Refusal(default, $"This method does not give {metric}.", "Use --method sequential, or another index.");

    /// <summary>Less load is more capacity, and the other way round.</summary>
    private StudySettings WithLoad(double mw) => mw >= 0 ? _settings with { AddedLoadMw = _settings.AddedLoadMw + mw } : _settings with { FirmMw = _settings.FirmMw - mw };

    private (Estimate? With, Estimate? Elcc, Estimate? Efc) Credits(PairedRun first, PowerSystem with, PowerSystem without, double nameplateMw)
    {
        var (before, second) = (RiskOf(first, request.Metric), Run(with, _settings));
        var after = RiskOf(second, request.Metric);
        if (before.Value == 0)
        {
            throw ProblemList.Refusal(default, $"No loss was seen without the resource, so there is no risk to hold level.", "Raise the load with --load-scale or --added-load-mw, or simulate more years.");
        }

        // With no network a resource is worth its rating at most. In one it may relieve more, or do harm.
        bool isCapped = first.Result.Settings.Network == NetworkModel.None && nameplateMw > 0 && request is { Load: AddedLoad.Flat, Metric: not ("neue" or "severity") } && _settings.LoadUncertainty == 0;
        var (guessMw, mostMw, leastMw) = (nameplateMw > 0 ? nameplateMw : 0.02 * _peakMw, isCapped ? nameplateMw : _peakMw, after.Value > before.Value ? -_peakMw / 2 : 0);
        StudySettings Loaded(double mw) => request.Load == AddedLoad.Flat ? WithLoad(mw) : _settings with { LoadScale = _settings.LoadScale * (1 + (mw / _peakMw)) };
        var elcc = Search(mw => mw == 0 ? after : Risk(with, Loaded(mw), request.Metric), before, guessMw, (leastMw, mostMw), "ELCC");
        var efc = Search(mw => mw == 0 ? before : Risk(without, WithLoad(mw), request.Metric), after, guessMw, (-mostMw, -leastMw), "EFC");
        if (after.Value == 0)
        {
            _problems.Warn(default, $"No loss was seen with the resource, so its EFC is only the least that removes every loss seen.", "Simulate more years.");
        }

        return (second.Result.System[request.Metric], elcc, Negated(efc));
    }

    private FirmNeed NeedOf(StandardVerdict standard, PowerSystem system) => new(
        standard.Index, standard.Limit, Negated(Search(mw => Risk(system, WithLoad(mw), standard.Index), standard.Limit, 0.03 * _peakMw, (-2 * _peakMw, 2 * _peakMw), $"the need of {standard.Index}")));

    private static Estimate Negated(Estimate estimate) => estimate with { Value = 0 - estimate.Value, Lower = 0 - estimate.Upper, Upper = 0 - estimate.Lower };

    private Estimate Search(Func<double, Uncertain> riskAt, Uncertain target, double guessMw, (double, double) range, string name)
    {
        var search = new CrossingSearch(riskAt, target, guessMw, range);
        var found = search.Find("MW");
        if (search.IsOutOfRange)
        {
            _problems.Warn(default, $"No size up to {Math.Abs(found.Value):G5} MW brings the risk level, so {name} is only known to be beyond that.", "Look for losses that capacity there cannot cure, and try --added-at.");
        }

        return found;
    }
}
