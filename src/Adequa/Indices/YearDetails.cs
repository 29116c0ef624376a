namespace Adequa;

/// <summary>One loss of the system, from its start to its end.</summary>
public sealed record LossEvent
{
    internal LossEvent()
    {
    }

    /// <summary>The simulated year, counted from 1.</summary>
    public long Year { get; internal init; }

    /// <summary>When it begins, from the start of that year.</summary>
    public double StartH { get; internal init; }

    /// <summary>How long it lasts.</summary>
    public double DurationH { get; internal init; }

    /// <summary>The most load that it loses at once.</summary>
    public double DepthMw { get; internal init; }

    /// <summary>The energy that it loses.</summary>
    public double EnergyMwh { get; internal init; }
}

/// <summary>What has a distribution. The first four are totals of a year, and the rest are sizes of an event.</summary>
internal enum Spread
{
    Energy,
    Hours,
    CustomerHours,
    CustomerInterruptions,
    EventDuration,
    EventDepth,
    EventEnergy,
}

/// <summary>What simulated years of one weather year show of the system beyond their means.</summary>
internal sealed class YearDetails
{
    public long Years { get; private set; }

    public long YearsWithLoss { get; private set; }

    public Histogram[] Spreads { get; } = [.. Enum.GetValues<Spread>().Select(_ => new Histogram())];

    /// <summary>The hours and the energy lost in each step that has any.</summary>
    public Dictionary<int, (double Hours, double EnergyMwh)> BySteps { get; } = [];

    /// <summary>The event of most energy.</summary>
    public LossEvent? Worst { get; private set; }

    /// <param name="totals">Its totals, which may be weighted.</param>
    /// <param name="own">The loss of its own history.</param>
    public void AddYear(LossTotals totals, ControlTotals own)
    {
        (Years, YearsWithLoss) = (Years + 1, YearsWithLoss + (own.Hours > 0 ? 1 : 0));
        Spreads[(int)Spread.Energy].Add(own.EnergyMwh);
        Spreads[(int)Spread.Hours].Add(own.Hours);
        Spreads[(int)Spread.CustomerHours].Add(totals[Places.Whole, Quantity.CustomerHours]);
        Spreads[(int)Spread.CustomerInterruptions].Add(totals[Places.Whole, Quantity.CustomerInterruptions]);
    }

    public void AddEvent(long year, double startH, double durationH, double depthMw, double energyMwh)
    {
        Spreads[(int)Spread.EventDuration].Add(durationH);
        Spreads[(int)Spread.EventDepth].Add(depthMw);
        Spreads[(int)Spread.EventEnergy].Add(energyMwh);
        if (!(energyMwh <= Worst?.EnergyMwh))
        {
            Worst = new LossEvent { Year = year + 1, StartH = startH, DurationH = durationH, DepthMw = depthMw, EnergyMwh = energyMwh };
        }
    }

    public void AddToStep(int step, double hours, double energyMwh)
    {
        ref var sums = ref System.Runtime.InteropServices.CollectionsMarshal.GetValueRefOrAddDefault(BySteps, step, out _);
        sums = (sums.Hours + hours, sums.EnergyMwh + energyMwh);
    }

    public void Transfer(Archive archive)
    {
        (Years, YearsWithLoss) = archive.Value((Years, YearsWithLoss));
        Array.ForEach(Spreads, spread => archive.Map(spread.Classes));
        archive.Map(BySteps);
        Worst = archive.Optional(Worst, () => new LossEvent()) is not { } worst ? null : new LossEvent
        {
            Year = archive.Value(worst.Year),
            StartH = archive.Value(worst.StartH),
            DurationH = archive.Value(worst.DurationH),
            DepthMw = archive.Value(worst.DepthMw),
            EnergyMwh = archive.Value(worst.EnergyMwh),
        };
    }

    public void Merge(YearDetails other)
    {
        (Years, YearsWithLoss) = (Years + other.Years, YearsWithLoss + other.YearsWithLoss);
        for (int spread = 0; spread < Spreads.Length; spread++)
        {
            Spreads[spread].Merge(other.Spreads[spread]);
        }

        foreach (var (step, (hours, energyMwh)) in other.BySteps)
        {
            AddToStep(step, hours, energyMwh);
        }

        Worst = other.Worst is null || other.Worst.EnergyMwh <= Worst?.EnergyMwh ? Worst : other.Worst;
    }
}
