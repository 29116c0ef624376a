namespace Adequa;

/// <summary>One thread's workspace. A year is a pure function of the model, the seed and its number.</summary>
internal sealed class YearSimulator(Demand demand, Places places, IHistorySampler sampler, Consequence consequence, long seed)
{
    private readonly OutageHistory _history = new();
    private readonly YearRecorder _recorder = new(places);

    public SimulationTally RunBatch(long firstYear, long endYear, CancellationToken cancellation)
    {
        var tally = new SimulationTally(places, demand.Years.Length);
        consequence.Cancellation = cancellation;
        for (long year = firstYear; year < endYear; year++)
        {
            cancellation.ThrowIfCancellationRequested();
            int weatherYear = (int)(year % demand.Years.Length);
            ulong key = RandomStream.YearKey(seed, year);
            RunYear(new YearConditions(demand.Years[weatherYear], demand.Uncertainty.Draw(key), key));
            _recorder.AddTo(tally.Of(weatherYear));
        }

        return tally;
    }

    private void RunYear(YearConditions conditions)
    {
        int hours = conditions.Demand.Hours;
        _history.Clear();
        sampler.Sample(conditions.Key, hours, _history);
        _recorder.Begin(conditions.Demand);
        consequence.BeginYear(conditions);
        double timeH = 0;
        foreach (ref readonly var outage in _history.InOrder(hours))
        {
            if (outage.TimeH > timeH)
            {
                consequence.Advance(timeH, outage.TimeH, _recorder);
                timeH = outage.TimeH;
            }

            consequence.Move(outage.Component, outage.State);
        }

        consequence.Advance(timeH, hours, _recorder);
        _recorder.PassEnd();
        consequence.Advance(0, 1, _recorder);
    }
}
