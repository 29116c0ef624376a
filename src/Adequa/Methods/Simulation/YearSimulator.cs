namespace Adequa;

/// <summary>What some consecutive years of one case come to.</summary>
/// <param name="Tally">Their sums.</param>
/// <param name="Years">Their own totals, where cases are to be paired.</param>
internal sealed record SimulatedBatch(SimulationTally Tally, List<YearTotal> Years);

/// <summary>One thread's workspace. A year is a pure function of the model, the seed and its number.</summary>
internal sealed class YearSimulator
{
    /// <summary>Years from this one on serve to choose an estimator, and enter no estimate.</summary>
    public const long FirstPilotYear = long.MaxValue / 2;

    // Too short for any outage to begin in.
    private const double InstantH = 1.0 / (1 << 24);

    // Gives the tilted histories of a year streams of their own.
    private const ulong TiltedKey = 0x5851F42D4C957F2D;

    private readonly SimulatedCase _case;
    private readonly Consequence _consequence;
    private readonly IHistorySampler _sampler;
    private readonly IHistorySampler[] _tilted;
    private readonly Tilt? _tilt;
    private readonly OutageHistory _history = new();
    private readonly YearRecorder _recorder;
    private readonly Func<YearConditions, ReadOnlySpan<StateChange>, ControlTotals>? _meter;

    public YearSimulator(SimulatedCase simulated, Consequence consequence)
    {
        (_case, _consequence, _sampler) = (simulated, consequence, simulated.CreateSampler(simulated.Components));
        _tilted = [.. (simulated.TiltFactors ?? []).Select(factors => simulated.CreateSampler(Tilt.Apply(simulated.Components, factors)))];
        _tilt = simulated.TiltFactors is { } tilts ? new Tilt(simulated.Components, tilts, consequence.State) : null;
        _recorder = new YearRecorder(simulated.Places) { KeepsSteps = simulated.KeepsSteps, Weights = _tilt };
        _meter = simulated.Variate?.CreateMeter();
    }

    public static YearConditions ConditionsOf(Demand demand, long seed, long year) =>
        RandomStream.YearKey(seed, year) is var key ? new(demand.Years[year % demand.Years.Length], demand.Uncertainty.Draw(key), key) : default;

    /// <summary>Takes a consequence through one year's history.</summary>
    public static void Walk(Consequence consequence, in YearConditions conditions, ReadOnlySpan<StateChange> history, ILossSink sink, Tilt? tilt = null)
    {
        consequence.BeginYear(conditions);
        tilt?.NoteMove(-1, 0);
        double timeH = 0;
        foreach (ref readonly var outage in history)
        {
            if (outage.TimeH > timeH)
            {
                consequence.Advance(timeH, outage.TimeH, sink);
                timeH = outage.TimeH;
            }

            tilt?.NoteMove(timeH, outage.Component);
            consequence.Move(outage.Component, outage.State);
        }

        consequence.Advance(timeH, conditions.Demand.Hours, sink);
    }

    public SimulatedBatch RunBatch(long firstYear, long endYear, CancellationToken cancellation)
    {
        var batch = new SimulatedBatch(_case.CreateTally(), []);
        _consequence.Cancellation = cancellation;
        for (long year = firstYear; year < endYear; year++)
        {
            cancellation.ThrowIfCancellationRequested();
            var conditions = ConditionsOf(_case.Demand, _case.Seed, year);
            var history = _history.Draw(_sampler, conditions, conditions.Demand.Hours);
            var control = _meter?.Invoke(conditions, history) ?? default;
            _recorder.Begin(conditions.Demand, year, batch.Tally.DetailsOf(year));
            RunHistory(conditions, history);
            _recorder.Finish();
            for (uint index = 0; index < _tilted.Length; index++)
            {
                _recorder.BeginTilted();
                RunHistory(conditions, _history.Draw(_tilted[index], conditions with { Key = conditions.Key ^ (TiltedKey + index) }, conditions.Demand.Hours));
            }

            batch.Tally.Add(year, _recorder.Totals, control);
            if (_case.IsPaired)
            {
                YearGroups.List(_case.Places, year, _recorder.Totals, control, batch.Years);
            }
        }

        return batch;
    }

    private void RunHistory(in YearConditions conditions, ReadOnlySpan<StateChange> history)
    {
        Walk(_consequence, conditions, history, _recorder, _tilt);
        if (_case.Places.IsCyclic)
        {
            _recorder.PassEnd();
            _consequence.PassEnd();
            ResumePlan(history);
            _consequence.Advance(0, InstantH, _recorder);
            if (_recorder.IsMeasuring(InstantH))
            {
                FollowPastEnd(conditions);
            }
        }
    }

    /// <summary>Planned work is as it was at the start of the year, so that a loss which it begins then is counted.</summary>
    private void ResumePlan(ReadOnlySpan<StateChange> history)
    {
        for (int component = _case.Components.Length - 1; component >= 0 && _case.Components[component].Timetable is not null; component--)
        {
            int state = 0;
            for (int index = 0; index < history.Length && history[index].TimeH == 0; index++)
            {
                state = history[index].Component == component ? history[index].State : state;
            }

            _consequence.Move(component, state);
        }
    }

    /// <summary>Goes on until the losses under way have ended, or for one more year. A longer history begins as the shorter one did.</summary>
    private void FollowPastEnd(YearConditions conditions)
    {
        var (year, hours) = (conditions.Demand, conditions.Demand.Hours);
        var history = _history.Draw(_sampler, conditions, 2 * hours);
        int next = 0;
        while (next < history.Length && history[next].TimeH < hours)
        {
            next++;
        }

        for (double timeH = InstantH; timeH < hours && _recorder.IsMeasuring(timeH);)
        {
            for (; next < history.Length && history[next].TimeH - hours <= timeH; next++)
            {
                _consequence.Move(history[next].Component, history[next].State);
            }

            double untilH = Math.Min(year.StartH(year.StepAt(timeH) + 1), next < history.Length ? history[next].TimeH - hours : hours);
            _consequence.Advance(timeH, untilH, _recorder);
            timeH = untilH;
        }
    }
}
