namespace Adequa;

/// <summary>What some consecutive years of one case come to.</summary>
/// <param name="Tally">Their sums.</param>
/// <param name="Years">Their own totals, where cases are to be paired.</param>
internal sealed record SimulatedBatch(SimulationTally Tally, List<YearTotal> Years);

/// <summary>One thread's workspace. A year is a pure function of the model, the seed and its number.</summary>
internal sealed class YearSimulator(Demand demand, Places places, IHistorySampler sampler, Consequence consequence, long seed, bool keepsSteps = false)
{
    // Too short for any outage to begin in.
    private const double InstantH = 1.0 / (1 << 24);

    private readonly OutageHistory _history = new();
    private readonly YearRecorder _recorder = new(places) { KeepsSteps = keepsSteps };

    public static YearConditions ConditionsOf(Demand demand, long seed, long year) =>
        RandomStream.YearKey(seed, year) is var key ? new(demand.Years[year % demand.Years.Length], demand.Uncertainty.Draw(key), key) : default;

    public SimulatedBatch RunBatch(long firstYear, long endYear, bool listsYears, CancellationToken cancellation)
    {
        var batch = new SimulatedBatch(new SimulationTally(places), []);
        consequence.Cancellation = cancellation;
        for (long year = firstYear; year < endYear; year++)
        {
            cancellation.ThrowIfCancellationRequested();
            var (conditions, statistics) = (ConditionsOf(demand, seed, year), batch.Tally.Of((int)(year % demand.Years.Length)));
            _recorder.Begin(conditions.Demand, year, statistics.Details);
            RunYear(conditions);
            statistics.Add(_recorder.Totals);
            if (listsYears)
            {
                YearGroups.List(places, year, _recorder.Totals, batch.Years);
            }
        }

        return batch;
    }

    private void RunYear(YearConditions conditions)
    {
        double hours = conditions.Demand.Hours;
        consequence.BeginYear(conditions);
        double timeH = 0;
        foreach (ref readonly var outage in Sample(conditions, hours))
        {
            if (outage.TimeH > timeH)
            {
                consequence.Advance(timeH, outage.TimeH, _recorder);
                timeH = outage.TimeH;
            }

            consequence.Move(outage.Component, outage.State);
        }

        consequence.Advance(timeH, hours, _recorder);
        if (places.IsCyclic)
        {
            _recorder.PassEnd();
            consequence.Advance(0, InstantH, _recorder);
            if (_recorder.IsMeasuring(InstantH))
            {
                FollowPastEnd(conditions);
            }
        }

        _recorder.Finish();
    }

    /// <summary>Goes on until the losses under way have ended, or for one more year. A longer history begins as the shorter one did.</summary>
    private void FollowPastEnd(YearConditions conditions)
    {
        var (year, hours) = (conditions.Demand, conditions.Demand.Hours);
        var history = Sample(conditions, 2 * hours);
        int next = 0;
        while (next < history.Length && history[next].TimeH < hours)
        {
            next++;
        }

        for (double timeH = InstantH; timeH < hours && _recorder.IsMeasuring(timeH);)
        {
            for (; next < history.Length && history[next].TimeH - hours <= timeH; next++)
            {
                consequence.Move(history[next].Component, history[next].State);
            }

            double untilH = Math.Min(year.StartH(year.StepAt(timeH) + 1), next < history.Length ? history[next].TimeH - hours : hours);
            consequence.Advance(timeH, untilH, _recorder);
            timeH = untilH;
        }
    }

    private ReadOnlySpan<StateChange> Sample(YearConditions conditions, double hours)
    {
        _history.Clear();
        sampler.Sample(conditions, hours, _history);
        return _history.InOrder(hours);
    }
}
