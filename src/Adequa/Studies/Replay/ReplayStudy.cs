namespace Adequa;

/// <summary>Takes one year's history through its consequence again, and keeps what happens in each step.</summary>
internal sealed class ReplayStudy(PreparedStudy study, long year) : ILossSink
{
    private readonly LossTotals _observer = new(study.CreatePlaces());
    private readonly List<LossEvent> _events = [];
    private readonly SortedSet<int> _losing = [];
    private (double LostMwh, double GivenMwh, double AvailableMwh, bool IsUnsolved) _step;
    private double _lossEndH = -1;

    public ReplayResult Run(CancellationToken cancellation)
    {
        if (year < 1 || study.Settings.Method is Method.Exact or Method.Enumeration or Method.CutSets)
        {
            throw ProblemList.Refusal(default, $"Only a simulation has years to replay, and they are counted from 1.", "Use the method, the seed and the year that the run gave.");
        }

        var conditions = YearSimulator.ConditionsOf(study.Demand, study.Settings.Seed, year - 1);
        var history = new OutageHistory();
        study.CreateSampler(study.Grid.Components).Sample(conditions, conditions.Demand.Hours, history);
        StateChange[] changes = [.. history.InOrder(conditions.Demand.Hours)];
        var steps = Walk(conditions, new Queue<StateChange>(changes), cancellation);
        return new ReplayResult(study, year)
        {
            WeatherYear = study.Demand.Years.Length > 1 ? conditions.Demand.Id : null,
            StepH = study.Demand.StepH,
            Steps = steps,
            Outages = [.. Outages(changes, conditions.Demand.Hours).OrderBy(outage => outage.FromH)],
            Events = _events,
        };
    }

    public void AddLoss(double fromH, double toH, in Loss loss)
    {
        _observer.Observe(loss);
        var whole = _observer.Latest[Places.Whole];
        if (!whole.IsLoss)
        {
            return;
        }

        _step.LostMwh += whole.Mw * (toH - fromH);
        _losing.UnionWith(_observer.Observed.Where(place => _observer.Latest[place].IsLoss).Select(place => place - 1 - study.Grid.Areas.Length).Where(bus => bus >= 0));
        if (fromH != _lossEndH)
        {
            _events.Add(new LossEvent { Year = year, StartH = fromH });
        }

        var open = _events[^1];
        (_events[^1], _lossEndH) = (open with { DurationH = toH - open.StartH, DepthMw = Math.Max(open.DepthMw, whole.Mw), EnergyMwh = open.EnergyMwh + (whole.Mw * (toH - fromH)) }, toH);
    }

    public void AddUnsolved(double fromH, double toH, ReadOnlySpan<double> loadMwByBus) => _step.IsUnsolved = true;

    public void AddAtBus(int bus, Quantity quantity, double amount) => _step.GivenMwh += quantity switch
    {
        Quantity.Discharged or Quantity.Borrowed => amount,
        Quantity.Charged or Quantity.PaidBack => -amount,
        _ => 0,
    };

    private List<ReplayStep> Walk(YearConditions conditions, Queue<StateChange> changes, CancellationToken cancellation)
    {
        var (demand, consequence, buses, steps) = (conditions.Demand, study.CreateConsequence(), new BusBalance(study.Grid, study.Demand), new List<ReplayStep>());
        consequence.Cancellation = cancellation;
        consequence.BeginYear(conditions);
        for (int step = 0; step < demand.Steps; step++)
        {
            (_step, var timeH) = (default, demand.StartH(step));
            _losing.Clear();
            while (timeH < demand.StartH(step + 1))
            {
                while (changes.TryPeek(out var change) && change.TimeH <= timeH)
                {
                    consequence.Move(changes.Dequeue().Component, change.State);
                }

                double untilH = Math.Min(demand.StartH(step + 1), changes.TryPeek(out var next) ? next.TimeH : demand.Hours);
                consequence.Advance(timeH, untilH, this);
                buses.Fill(consequence.State, conditions, step);
                (_step.AvailableMwh, timeH) = (_step.AvailableMwh + (buses.CapacityMw.Sum() * (untilH - timeH)), untilH);
            }

            steps.Add(new ReplayStep
            {
                StartH = demand.StartH(step),
                Time = demand.Start is null ? null : demand.TimeOf(demand.StartH(step)),
                LoadMw = demand.GrossMw[step] * conditions.LoadFactor,
                AvailableMw = _step.AvailableMwh / demand.StepH,
                FromStoresMw = _step.GivenMwh / demand.StepH,
                StoredMwh = consequence.StoredMwh,
                LostMw = _step.LostMwh / demand.StepH,
                LosingBuses = [.. _losing.Select(bus => study.Grid.Buses[bus].Id)],
                IsSolved = !_step.IsUnsolved,
            });
        }

        return steps;
    }

    /// <summary>The wind is no outage, and a state that leaves everything is none either.</summary>
    private IEnumerable<ReplayOutage> Outages(StateChange[] changes, double endH) => changes.GroupBy(change => change.Component).SelectMany(own =>
    {
        var component = study.Grid.Components[own.Key];
        return own.Zip(own.Skip(1).Select(change => change.TimeH).Append(endH))
            .Select(stay => new ReplayOutage(component.Owner.Id)
            {
                FromH = stay.First.TimeH,
                ToH = Math.Min(endH, stay.Second + (component.Chain.AvailableShares[stay.First.State] == 0 ? component.HoldH : 0)),
                AvailablePu = component.Elements.Select((_, position) => component.SharesOf(position)[stay.First.State]).Min(),
                IsPlanned = component.Timetable is not null,
            })
            .Where(outage => outage.AvailablePu < 1 && outage.ToH > outage.FromH && !component.IsWeather);
    });
}
