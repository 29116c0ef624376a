namespace Adequa;

/// <summary>Something that varies with a year's loss, and whose mean is known. Threads share it.</summary>
internal interface IControlVariate
{
    /// <summary>By weather year.</summary>
    ControlTotals[] Means { get; }

    /// <summary>One thread's function from a year's load and its ordered outages.</summary>
    Func<YearConditions, ReadOnlySpan<StateChange>, ControlTotals> CreateMeter();
}

/// <summary>
/// For a costly network: the loss of a cheap one on the same outages. Its own mean is not known, so what it adds to the loss of capacity alone is
/// measured on some further histories and taken off again. What is left has the known mean of that loss.
/// </summary>
/// <param name="demand">The cheap system's load, of the same weather years.</param>
/// <param name="capacity">Its control.</param>
/// <param name="createSampler">Draws its outages, from the streams that the costly one uses.</param>
/// <param name="createConsequence">Solves it.</param>
internal sealed class NetworkControl(Demand demand, CapacityControl capacity, Func<IHistorySampler> createSampler, Func<Consequence> createConsequence) : IControlVariate
{
    // Together they cost about a tenth of an AC year.
    private const int FurtherHistories = 6;

    public ControlTotals[] Means => capacity.Means;

    public Func<YearConditions, ReadOnlySpan<StateChange>, ControlTotals> CreateMeter()
    {
        var (sampler, consequence, meter, history, sink) = (createSampler(), createConsequence(), capacity.CreateMeter(), new OutageHistory(), new SystemLoss());
        return (costly, _) =>
        {
            var year = costly with { Demand = demand.Years.First(own => own.FirstRow == costly.Demand.FirstRow) };
            ControlTotals total = default;
            for (ulong index = 0; index <= FurtherHistories; index++)
            {
                var changes = history.Draw(sampler, year with { Key = year.Key + index }, year.Demand.Hours);
                sink.Totals = default;
                YearSimulator.Walk(consequence, year, changes, sink);
                var alone = index == 0 ? default : meter(year, changes);
                var (energyMwh, hours) = ((alone.EnergyMwh - sink.Totals.EnergyMwh) / FurtherHistories, (alone.Hours - sink.Totals.Hours) / FurtherHistories);
                total = index == 0 ? sink.Totals : new ControlTotals(total.EnergyMwh + energyMwh, total.Hours + hours) { OthersMwh = total.OthersMwh + energyMwh };
            }

            return total;
        };
    }
}

/// <summary>Adds up all that is shed, and for how long.</summary>
internal sealed class SystemLoss : ILossSink
{
    public ControlTotals Totals { get; set; }

    public void AddLoss(double fromH, double toH, in Loss loss) => Totals = new(Totals.EnergyMwh + (VectorMath.Total(loss.ShedMw) * (toH - fromH)), Totals.Hours + (toH - fromH));

    public void AddUnsolved(double fromH, double toH, ReadOnlySpan<double> loadMwByBus)
    {
    }
}
