namespace Adequa;

/// <summary>Prepares a run, and hands it to its method.</summary>
internal static class RunStudy
{
    public static PreparedStudy Prepare(Study study, bool needsOutageData = true)
    {
        var prepared = new PreparedStudy(study, StudyPurpose.Run);
        if (needsOutageData && !RunChoice.HasOutageData(prepared.Grid))
        {
            prepared.Problems.Error(default, $"Nothing in this study has outage data, so it would seem perfectly reliable.", RunChoice.NoOutageDataRemedy);
        }

        Complete(prepared);
        return prepared;
    }

    public static RunResult Run(PreparedStudy study, IProgress<RunProgress>? progress, CancellationToken cancellation) => study.Settings.Method switch
    {
        Method.Exact => ExactStudy.Run(study, cancellation),
        Method.Enumeration => new EnumerationStudy(study).Run(progress, cancellation),
        Method.CutSets when study.Radial is { } radial => new RadialStudy(study, radial, cancellation).Run(),
        Method.CutSets => new CutSetStudy(study).Run(progress, cancellation),
        _ => SimulationStudy.Run([study], null, progress, cancellation)[0].Result,
    };

    /// <summary>Chooses the method, and returns the intact system at peak load.</summary>
    public static StateDetail Complete(PreparedStudy study)
    {
        RunChoice.Complete(study);
        study.Problems.ThrowIfErrors();
        Plausibility.Warn(study);
        var intact = study.IntactAtPeak();
        if (study.Source.OperatingStates.Count > 0)
        {
            return intact;
        }

        BusState[] shedding = [.. intact.Buses.Where(bus => bus.CurtailmentMw > Conventions.LossThresholdMw)];
        if (!intact.IsSolved)
        {
            study.Problems.Warn(default, $"With nothing out, no dispatch at peak load keeps every flow within its limit.", "Check the phase shifts, reactances and ratings.");
        }
        else if (intact.Steps.Length > 0 && study.Grid.MustTake.Length == 0 && shedding.Length == 0)
        {
            study.Problems.Warn(default, $"With nothing out, the peak load already needs action. {intact.Steps[0].Violation}.", "Check the schedule, set points and ratings.");
        }
        else if (shedding.Length > 0)
        {
            study.Problems.Warn(
                default,
                $"With nothing out, {shedding.Sum(bus => bus.CurtailmentMw):G5} MW of the peak load is already shed, at bus {ProblemList.Some(shedding.Select(bus => bus.Id))}.",
                "Check the loads, capacities and ratings, and their units.");
        }

        return intact;
    }
}
