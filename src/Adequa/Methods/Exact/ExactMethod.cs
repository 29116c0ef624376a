namespace Adequa;

/// <summary>Generation adequacy by convolution, with frequencies by the frequency and duration method.</summary>
internal sealed class ExactMethod
{
    // The most time to spend on meeting each level with a farm's unrounded output, in nanoseconds.
    private const double MostFarmEffort = 3e9;
    private const int MostListedOutputs = 2000;

    private readonly Demand _demand;
    private readonly Places _places;
    private readonly SeriesWind _wind;
    private readonly Fleet _fleet;
    private readonly CapacityTable _table;
    private readonly ExactTally _tally;
    private readonly (ExactTally Lower, ExactTally Upper)? _bounds;
    private readonly List<FarmModel> _farmsOutsideTable;
    private readonly string[] _varying;
    private readonly bool _hasRates;

    public ExactMethod(Grid grid, Demand demand, Places places, ShedOrder order, CancellationToken cancellation)
    {
        (_demand, _places) = (demand, places);
        _hasRates = grid.HasRates;
        _farmsOutsideTable = [.. grid.Farms.Select(farm => farm.Model).Where(farm => farm.FollowsSeries)];
        var chains = grid.Components.ToLookup(component => component.Elements[0], component => component.Chain);
        _varying = [.. grid.VaryingUnits.Select(varying => grid.Units[varying.Unit].Id)];
        _wind = new SeriesWind(
        [
            .. _farmsOutsideTable.Select(farm => (new Parameter(1, StepValues.Of(farm.GivenPu)), CapacityLevel.Of(farm.Farm.InstalledMw, farm.Turbines is { } turbines ? [turbines] : []))),
            .. grid.VaryingUnits.Select(varying => (varying.OutputPu, CapacityLevel.Of(grid.UnitCapacityMw[varying.Unit], chains[varying.Unit]))),
        ]);
        var (units, farms) = SortUnits(grid, chains);

        // One farm with too many outputs to list need not be rounded, if time allows.
        var lone = farms is [var only] && _wind.IsEmpty ? only.Output : null;
        _fleet = new Fleet(units, lone is null ? farms.Select(farm => farm.Output) : []);
        _table = _fleet.Table(Rounding.Apportion);
        double answers = (double)order.Tiers.Length * demand.Uncertainty.Steps.Length * (_fleet.IsRounded ? 3 : 1);
        if (lone is not null && answers * demand.Years.SelectMany(year => year.NetMw).Distinct().Sum(new TableWithFarm(_table, lone).Effort) > MostFarmEffort)
        {
            _fleet = new Fleet(units, [lone]);
            (_table, lone) = (_fleet.Table(Rounding.Apportion), null);
        }

        _farmsOutsideTable.AddRange(lone is null ? [] : farms);
        _tally = Sum(Rounding.Apportion);
        _bounds = _fleet.IsRounded || _wind.IsRounded ? (Sum(Rounding.Up), Sum(Rounding.Down)) : null;

        ExactTally Sum(Rounding rounding)
        {
            var table = rounding == Rounding.Apportion || !_fleet.IsRounded ? _table : _fleet.Table(rounding);
            return new ExactTally(demand, places, order, lone is null ? table : new TableWithFarm(table, lone), _wind, rounding).AddAllHours(cancellation);
        }
    }

    /// <summary>The step onto which capacities were moved, if they had to be.</summary>
    public double? RoundingStepMw => _fleet.IsRounded ? _fleet.StepMw : null;

    /// <summary>True if frequencies are omitted only because the series farms have too many combinations of outages.</summary>
    public bool HasTooManyTurbinesForFrequencies => _hasRates && _wind.IsRounded;

    /// <summary>The farms that are in the indices but not in the capacity outage table.</summary>
    public IEnumerable<string> FarmsOutsideTable => _farmsOutsideTable.Select(farm => farm.Farm.Id).Concat(_varying);

    public IEnumerable<CapacityOutageRow> OutageTable => _table.Rows(_hasRates);

    public IEnumerable<HourlyRisk> Hours => HourlyRisk.Of(_demand.Years, _tally.HourlyDeficits.Select(deficit => (deficit.Probability, deficit.ShortfallMw)));

    public PlaceIndices[] ByWeatherYear() => _demand.Years.Length < 2 ? [] : [.. _demand.Years.Select(year => (Year: year, Steps: _tally.HourlyDeficits[year.FirstRow..][..year.Steps])).Select(one => new PlaceIndices(
        one.Year.Id ?? "",
        new IndexSet { Lole = new(one.Year.StepH * one.Steps.Sum(step => step.Probability), _places.Rate("h")), Eens = new(one.Year.StepH * one.Steps.Sum(step => step.ShortfallMw), _places.Rate("MWh")) }))];

    /// <summary>Every loss is for want of capacity, and a MW anywhere saves as many MWh as there are hours of loss.</summary>
    public LossAttribution? Attribution(IndexSet system)
    {
        if (_places.Shares is not { } layout)
        {
            return null;
        }

        var shares = new ShareTotals(layout);
        shares.Totals[(int)LossCause.Capacity] = system.Eens?.Value ?? 0;
        shares.Totals.AsSpan(layout.FirstPrice, layout.HasPrices ? layout.Grid.Buses.Length : 0).Fill(system.Lole?.Value ?? 0);
        if (!_fleet.IsRounded)
        {
            UnitShares.Add(shares, layout, _table, _demand);
        }

        return shares.Describe(system.Eens);
    }

    public IndexSet IndicesOf(int place)
    {
        var totals = _tally.Totals[place];
        bool hasFrequencies = _hasRates && !_wind.IsRounded;
        return _places.WithDerived(
            new IndexSet
            {
                Lole = Bounded(tally => tally.Totals[place].Hours, "h"),
                LoleDays = Bounded(tally => tally.Totals[place].DailyPeaks, "d"),
                Lolf = hasFrequencies ? new Estimate(Math.Max(0, totals.Entries), _places.Rate("events")) : null,
                MeanDuration = hasFrequencies && totals.Entries > 0 ? new Estimate(totals.Hours / totals.Entries, "h") : null,
                Eens = Bounded(tally => _places.BusesOf(place).Sum(bus => tally.Totals[_places.FirstBus + bus].EnergyMwh), "MWh"),
                InterruptionCost = Bounded(tally => _places.BusesOf(place).Sum(bus => tally.Totals[_places.FirstBus + bus].EnergyMwh * _places.CostPerMwh[bus]), "currency"),
            },
            place);
    }

    private static (List<(double, CapacityLevel[])> Units, List<FarmModel> Farms) SortUnits(Grid grid, ILookup<int, OutageChain> chains)
    {
        var models = grid.Farms.ToDictionary(farm => farm.Unit, farm => farm.Model);
        var (units, farms) = (new List<(double, CapacityLevel[])>(), new List<FarmModel>());
        foreach (var (unit, capacityMw) in grid.UnitCapacityMw.Index().ExceptBy(grid.VaryingUnits.Select(varying => varying.Unit), unit => unit.Index))
        {
            if (!models.TryGetValue(unit, out var farm) || farm.WindChain is not null)
            {
                units.Add((capacityMw, CapacityLevel.Of(capacityMw, chains[unit])));
            }
            else if (!farm.FollowsSeries && farm.Output.Listed(MostListedOutputs) is { } outputs)
            {
                units.Add((capacityMw, [.. outputs.Values.Zip(outputs.Probabilities, (mw, probability) => new CapacityLevel(mw, probability, 0))]));
            }
            else if (!farm.FollowsSeries)
            {
                farms.Add(farm);
            }
        }

        return (units, farms);
    }

    private Estimate Bounded(Func<ExactTally, double> total, string unit)
    {
        double value = Math.Max(0, total(_tally));
        var estimate = new Estimate(value, _places.Rate(unit));

        // The bounds also allow for the rounding of the sums themselves.
        return _bounds is var (lower, upper)
            ? estimate with { Lower = Math.Clamp(total(lower), 0, value) * (1 - 1e-11), Upper = Math.Max(total(upper), value) * (1 + 1e-11) }
            : estimate;
    }
}
