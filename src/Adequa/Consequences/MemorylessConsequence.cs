using System.Runtime.CompilerServices;

namespace Adequa;

internal enum Verdict
{
    NoLoss,
    Loss,
    Unsolved,
}

/// <summary>
/// A consequence that depends on the state and the hour alone. It solves only the hours that no certificate covers.
/// </summary>
internal abstract class MemorylessConsequence(Grid grid, Demand demand, ChannelSet channels = ChannelSet.None) : Consequence(grid)
{
    private readonly bool _hasFeeders = grid.FeederBus.Length > 0;

    public BusBalance Buses { get; } = new(grid, demand, channels);

    /// <summary>
    /// True if the present state, serving some load, is certain to serve any share of it: a dispatch scaled down
    /// stays within limits.
    /// </summary>
    protected abstract bool ServesAnyShareOfServedLoad { get; }

    /// <summary>Null unless losses are to be explained.</summary>
    protected CauseSplit? Causes { get; private set; }

    /// <summary>The buses that the present state loses whatever capacity they have.</summary>
    protected virtual ReadOnlySpan<int> BusesBeyondHelp => [];

    /// <summary>Makes every loss come with its causes and prices.</summary>
    public void Explain() => Causes = new CauseSplit(Buses, Buses.Why = new Explanation(Grid.Buses.Length, Grid.Connections.Length));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public sealed override void Advance(double fromH, double toH, ILossSink sink)
    {
        if (!IsCertified(fromH, toH))
        {
            ExamineSteps(fromH, toH, sink, stopsAtLoss: false);
        }
    }

    /// <summary>Advances as long as all load is served, and returns how far it got.</summary>
    public double AdvanceToFirstLoss(double fromH, double toH, ILossSink sink) => IsCertified(fromH, toH) ? toH : ExamineSteps(fromH, toH, sink, stopsAtLoss: true);

    /// <summary>Solves the present state in one hour, with any offers, and leaves the answer in <see cref="Buses"/>.</summary>
    public Verdict SolveStep(int step)
    {
        Cancellation.ThrowIfCancellationRequested();
        if (!_hasFeeders && CarriesLossOver(step))
        {
            return Buses.TotalShedMw() > Conventions.LossThresholdMw ? Verdict.Loss : Verdict.NoLoss;
        }

        Buses.Fill(State, Conditions, step);
        bool isSolved = Solve(step);
        Buses.ShedCutOffLoad();
        return !isSolved ? Verdict.Unsolved : Buses.TotalShedMw() > Conventions.LossThresholdMw || Buses.Marks != StateMarks.None ? Verdict.Loss : Verdict.NoLoss;
    }

    /// <summary>Tells of what <see cref="Buses"/> holds, as lasting over an interval.</summary>
    public void Report(Verdict verdict, double fromH, double toH, ILossSink sink)
    {
        for (int farm = 0; farm < Buses.AcceptedMw.Length; farm++)
        {
            int unit = Grid.MustTake[farm];
            sink.AddAtBus(Grid.UnitBus[unit], Quantity.WindAccepted, Buses.AcceptedMw[farm] * (toH - fromH));
            sink.AddAtBus(Grid.UnitBus[unit], Quantity.WindCurtailed, Math.Max(0, (Grid.UnitCapacityMw[unit] * State.Availability[unit] * Buses.OutputPu[unit]) - Buses.AcceptedMw[farm]) * (toH - fromH));
        }

        if (verdict == Verdict.Loss)
        {
            sink.AddLoss(fromH, toH, new Loss
            {
                ShedMw = Buses.ShedMw,
                LoadMw = Buses.LoadMw,
                Channels = Buses.ChannelValues,
                Marks = Buses.Marks,
                State = State,
                Outages = State,
                Why = Buses.Why,
                OutputPu = Buses.OutputPu,
                BusesBeyondHelp = BusesBeyondHelp,
            });
        }
        else if (verdict == Verdict.Unsolved)
        {
            sink.AddUnsolved(fromH, toH, Buses.LoadMw);
        }
    }

    public sealed override StateDetail Describe(int step)
    {
        Buses.Fill(State, Conditions, step);
        var detail = DescribeFilled(step);
        foreach (var (bus, cutOffMw) in Grid.FeederBus.Zip(Buses.CutOffMw))
        {
            detail.Buses[bus] = detail.Buses[bus] with { LoadMw = detail.Buses[bus].LoadMw + cutOffMw, CurtailmentMw = detail.Buses[bus].CurtailmentMw + cutOffMw };
        }

        foreach (var (index, bus) in Grid.Buses.Index().Where(bus => bus.Item.DemandShare != 1))
        {
            var net = detail.Buses[index];
            detail.Buses[index] = net with
            {
                LoadMw = net.LoadMw * bus.DemandShare,
                CurtailmentMw = net.CurtailmentMw * bus.DemandShare,
                ReactiveCurtailmentMw = net.ReactiveCurtailmentMw * bus.DemandShare,
                AvailableMw = net.AvailableMw + (net.LoadMw * Math.Max(0, bus.DemandShare - 1)),
                ExportMw = net.LoadMw * Math.Max(0, 1 - bus.DemandShare),
            };
        }

        return detail;
    }

    /// <summary>A total load up to which a dispatch within limits is known for the present state, in any hour.</summary>
    protected abstract double CertifiedLoadMw();

    /// <summary>Sets the generation and shedding in <see cref="Buses"/>. False if no answer could be verified.</summary>
    protected abstract bool Solve(int step);

    /// <summary>Solves the hour that <see cref="Buses"/> holds, in full.</summary>
    protected abstract StateDetail DescribeFilled(int step);

    /// <summary>Brings what the last solve shed up to date for another step, if that takes no look at the other buses. Only the loads that are shed are then current.</summary>
    protected virtual bool CarriesLossOver(int step) => false;

    /// <summary>Whether a step is shown to lose nothing by means that cost much less than a solve.</summary>
    protected virtual bool IsScreened(int step) => false;

    private bool IsLoadCutOff => _hasFeeders && State.Availability[Grid.FirstFeeder..].Contains(0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double SafeLoadMw() => IsLoadCutOff ? 0 : CertifiedLoadMw();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsCertified(double fromH, double toH) =>
        Conditions.Demand.StepsOf(fromH, toH) is var (first, last) && Conditions.Demand.Ceiling.Over(first, last) * Conditions.LoadFactor <= SafeLoadMw();

    private bool AreAlike(int step, int other) => !Grid.VariesByHour && (Conditions.Demand.Rows[step] == Conditions.Demand.Rows[other] || (demand.HasOneLevel && Conditions.Demand.GrossMw[step] == Conditions.Demand.GrossMw[other]));

    /// <summary>Returns how far it got.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private double ExamineSteps(double fromH, double toH, ILossSink sink, bool stopsAtLoss)
    {
        var year = Conditions.Demand;
        var (first, last) = year.StepsOf(fromH, toH);
        bool screens = !IsLoadCutOff;
        double safeMw = SafeLoadMw() / Conditions.LoadFactor;
        int solved = -1;
        var verdict = Verdict.NoLoss;
        bool lighterStepsAreSafe = demand.HasOneLevel && !Grid.VariesByHour && ServesAnyShareOfServedLoad;
        if (lighterStepsAreSafe)
        {
            solved = first;
            for (int step = first + 1; step <= last && !year.IsConstant; step++)
            {
                solved = year.GrossMw[step] > year.GrossMw[solved] ? step : solved;
            }

            if (year.GrossMw[solved] <= safeMw || (screens && IsScreened(solved)) || (verdict = SolveStep(solved)) == Verdict.NoLoss)
            {
                return toH;
            }
        }

        for (int step = first; step <= last; step++)
        {
            if (year.GrossMw[step] <= safeMw || (screens && IsScreened(step)))
            {
                continue;
            }

            if (solved < 0 || !AreAlike(step, solved))
            {
                verdict = SolveStep(solved = step);
            }

            double startH = step == first ? fromH : year.StartH(step);
            step = year.IsConstant && !Grid.VariesByHour ? last : step;
            while (step < last && AreAlike(step + 1, solved))
            {
                step++;
            }

            if (stopsAtLoss && verdict != Verdict.NoLoss)
            {
                return startH;
            }

            Report(verdict, startH, step == last ? toH : year.StartH(step + 1), sink);
            safeMw = lighterStepsAreSafe && verdict == Verdict.NoLoss ? year.GrossMw[step] : safeMw;
        }

        return toH;
    }
}
