namespace Adequa;

/// <summary>What cuts add up to.</summary>
internal readonly record struct CutSums(double Frequency, double Hours, double Mw, double EnergyMwh, double Cost)
{
    public double MeanDurationH => Frequency > 0 ? Hours / Frequency : 0;

    public static CutSums operator +(CutSums left, CutSums right) =>
        new(left.Frequency + right.Frequency, left.Hours + right.Hours, left.Mw + right.Mw, left.EnergyMwh + right.EnergyMwh, left.Cost + right.Cost);

    public static CutSums operator *(double weight, CutSums sums) => new(weight * sums.Frequency, weight * sums.Hours, weight * sums.Mw, weight * sums.EnergyMwh, weight * sums.Cost);
}

/// <summary>The minimal cuts of operating states, added up by their weights. All states have the same buses.</summary>
internal sealed class CutSetTally(Grid grid, Places places)
{
    private readonly CutSums[] _own = new CutSums[places.Count];
    private readonly CutSums[] _ofBuses = new CutSums[places.Count];
    private readonly CutSums[] _unsolved = new CutSums[places.Count];
    private readonly ShareTotals? _shares = places.Shares is { } layout ? new(layout) : null;
    private readonly ILookup<string, int> _slotsOfId = (places.Shares?.Culprits ?? []).Index().ToLookup(culprit => culprit.Item.Owner.Id, culprit => ShareLayout.FirstCulprit + culprit.Index);

    /// <summary>The share of all weight that has been added.</summary>
    public double Weight { get; private set; }

    public double UnsolvedHours { get; private set; }

    /// <summary>By bus and outages.</summary>
    public Dictionary<(int Bus, string Outages), (CutSums Sums, StateMarks Marks)> ByCut { get; } = [];

    /// <summary>Returns the state's own sum over buses, as if it lasted the whole period.</summary>
    public CutSums Add(CutList state, double weight)
    {
        CutSums total = default;
        Weight += weight;
        foreach (var cut in state.Cuts)
        {
            var sums = SumsOf(cut);
            _own[cut.Place] += weight * sums;
            if (cut.Place - places.FirstBus is >= 0 and int bus)
            {
                total += sums;
                Attribute(cut, weight * sums.EnergyMwh);
                Array.ForEach(places.OfBus[bus], place => _ofBuses[place] += weight * sums);
                var before = ByCut.GetValueOrDefault((bus, cut.Outages));
                ByCut[(bus, cut.Outages)] = (before.Sums + (weight * sums), before.Marks | cut.Marks);
            }
        }

        foreach (var cut in state.Unsolved)
        {
            Array.ForEach(places.OfBus[cut.Place - places.FirstBus], place => _unsolved[place] += weight * SumsOf(cut));
        }

        UnsolvedHours += weight * state.Unsolved.DistinctBy(cut => cut.Outages).Sum(cut => SumsOf(cut).Hours);
        return total;
    }

    public void Transfer(Archive archive)
    {
        Array.ForEach([_own, _ofBuses, _unsolved], sums => archive.Values<CutSums>(sums));
        _shares?.Transfer(archive);
        (Weight, UnsolvedHours) = archive.Value((Weight, UnsolvedHours));
        archive.Map(ByCut, key => (archive.Value(key.Bus), archive.Text(key.Outages)), cut => (archive.Value(cut.Sums), archive.Value(cut.Marks)));
    }

    /// <summary>Frequency and time come from a place's own minimal cuts, and energy and cost from those of its buses.</summary>
    public IndexSet Of(int place)
    {
        double scale = Weight > 0 ? 1 / Weight : 0;
        var (own, buses, unsolved) = (scale * _own[place], scale * _ofBuses[place], scale * _unsolved[place]);
        Estimate Rate(double value, string unit, double doubt = 0) => new(value, places.Rate(unit)) { Lower = doubt > 0 ? value : null, Upper = doubt > 0 ? value + doubt : null };
        KeyValuePair<string, Estimate>[] sums = place >= places.FirstBus ? [] :
            [new("lolf_sum", Rate(buses.Frequency, "events")), new("lole_sum", Rate(buses.Hours, "h")), new("mean_duration_sum", new Estimate(buses.MeanDurationH, "h"))];
        var energy = Rate(buses.EnergyMwh, "MWh", unsolved.EnergyMwh);
        return new IndexSet
        {
            Lolp = Rate(own.Hours, "h", unsolved.Hours).Scaled(1 / places.Hours, "1"),
            Lole = Rate(own.Hours, "h", unsolved.Hours),
            Lolf = Rate(own.Frequency, "events"),
            MeanDuration = own.Frequency > 0 ? new Estimate(own.MeanDurationH, "h") : null,
            Eens = energy,
            Edns = energy.Scaled(1 / places.Hours, "MW"),
            InterruptionCost = HasCosts ? Rate(buses.Cost, "currency", unsolved.Cost) : null,
            Further = [new("interrupted_power", Rate(buses.Mw, "MW")), .. sums],
        };
    }

    public bool HasCosts { get; } = grid.Buses.Index().All(bus => DamageFunction.Of(bus.Item) is not null || places.PeakMw[places.FirstBus + bus.Index] == 0);

    public LossAttribution? Attribution(Estimate? eens) => _shares?.Describe(eens);

    /// <summary>A minimal cut needs every one of its outages, so they share it equally. Where ids repeat between tables, the first stands for both.</summary>
    private void Attribute(Cut cut, double energyMwh)
    {
        int[] slots = [.. cut.Outages.Split(',', StringSplitOptions.RemoveEmptyEntries).Select(id => _slotsOfId[id].FirstOrDefault(ShareLayout.NoOutage)).DefaultIfEmpty(ShareLayout.NoOutage)];
        _shares?.AddOutages([.. slots.Select(slot => (slot, 1.0 / slots.Length))], energyMwh);
        foreach (var (cause, share) in cut.Causes.Index())
        {
            _shares?.Totals[cause] += share * energyMwh;
        }
    }

    private CutSums SumsOf(Cut cut)
    {
        double costPerMw = HasCosts && cut.Place >= places.FirstBus ? places.Damage[cut.Place - places.FirstBus]?.CostPerMw(cut.PerYr > 0 ? cut.HoursPerYr / cut.PerYr : cut.HoursPerYr) ?? 0 : 0;
        return places.Hours / Conventions.HoursPerYear * new CutSums(cut.PerYr, cut.HoursPerYr, cut.PerYr * cut.Mw, cut.HoursPerYr * cut.Mw, costPerMw * (cut.PerYr > 0 ? cut.PerYr : 1) * cut.Mw);
    }
}
