using System.Diagnostics;

namespace Adequa;

/// <summary>The indices of a radial network from its failure modes, at each load's mean.</summary>
internal sealed class RadialStudy
{
    private readonly long _start = Stopwatch.GetTimestamp();
    private readonly PreparedStudy _study;
    private readonly Places _places;
    private readonly FeederTree _tree;
    private readonly FailureModes _modes;
    private readonly LossTotals _totals;
    private readonly double _years;
    private readonly bool _hasCosts;

    public RadialStudy(PreparedStudy study, RadialModel model, CancellationToken cancellation)
    {
        (_study, _places, _tree, _modes) = (study, study.CreatePlaces(), model.Tree, new FailureModes(model, cancellation));
        (_totals, _years) = (new LossTotals(_places), _places.Hours / Conventions.HoursPerYear);
        _hasCosts = _places.Damage.Index().All(bus => bus.Item is not null || MeanMw(bus.Index) == 0);
    }

    public RunResult Run()
    {
        AddBuses();
        AddSystem();
        _study.Problems.Warn(default, $"Cut sets take one fault at a time at the mean load, with its mean repair time, so they are approximate.", "A sequential simulation has overlapping faults and the spread between years.");
        if (_study.Grid.Units.Any(unit => unit is not Generator { IsImplied: true }))
        {
            _study.Problems.Warn(default, $"Cut sets take a source to have any capacity, and leave out all other units.", "Use --method sequential.");
        }

        var summary = new RunSummary { StoppedBy = StopReason.Finished, IsApproximate = true, PeriodH = _places.Hours };
        var (system, areas, buses) = (IndicesOf(Places.Whole), _places.Areas(IndicesOf), _places.Buses(IndicesOf));
        return new RunResult(_study, summary with { Elapsed = Stopwatch.GetElapsedTime(_start) }, system) { Areas = areas, Buses = buses, Attribution = Attribute()?.Describe(system.Eens) };
    }

    private ShareTotals? Attribute()
    {
        if (_totals.Shares is not { } shares || _places.Shares is not { } layout)
        {
            return null;
        }

        double sumMw = 0;
        double[] beforeMw = [0, .. _tree.BusOf.Select(bus => sumMw += bus == FeederTree.None ? 0 : MeanMw(bus))];
        foreach (var spell in _modes.Spells)
        {
            double energyMwh = _years * _modes.PerYr[spell.Component] * (spell.ToH - spell.FromH) * (beforeMw[spell.End] - beforeMw[spell.From]);
            shares.Totals[layout.SlotOfComponent[spell.Component]] += energyMwh;
            shares.Totals[(int)LossCause.Isolation] += energyMwh;
        }

        return shares;
    }

    private double MeanMw(int bus) => _places.EnergyMwh[_places.FirstBus + bus] / _places.Hours;

    private void AddBuses()
    {
        double limitH = _places.MomentaryLimitH + 1e-6;
        var (count, hours) = (_modes.Sum(_ => 1), _modes.Sum(lengthH => lengthH));
        var (sustained, sustainedHours) = (_modes.Sum(lengthH => lengthH > limitH ? 1 : 0), _modes.Sum(lengthH => lengthH > limitH ? lengthH : 0));
        int[] loads = [.. Enumerable.Range(0, _tree.NodeOfBus.Length).Where(bus => _tree.NodeOfBus[bus] != FeederTree.None && MeanMw(bus) > 0)];
        foreach (int bus in loads)
        {
            var (node, place) = (_tree.NodeOfBus[bus], _places.FirstBus + bus);
            double customers = _years * _places.Customers[place];
            (_totals.Of(place)[(int)Quantity.Entries], _totals.Of(place)[(int)Quantity.Hours]) = (_years * count[node], _years * hours[node]);
            _totals.AddAtBus(bus, Quantity.Energy, _years * hours[node] * MeanMw(bus));
            _totals.AddAtBus(bus, Quantity.CustomerInterruptions, customers * sustained[node]);
            _totals.AddAtBus(bus, Quantity.CustomerHours, customers * sustainedHours[node]);
            _totals.AddAtBus(bus, Quantity.CustomerMomentaries, count[node] - sustained[node] > 1e-12 * count[node] ? customers * (count[node] - sustained[node]) : 0);
        }

        foreach (var alike in loads.GroupBy(bus => string.Join(' ', _study.Grid.Buses[bus].Damage)))
        {
            var costs = alike.Key.Length > 0 && _places.Damage[alike.First()] is { } damage ? _modes.Sum(damage.CostPerMw) : null;
            foreach (int bus in alike)
            {
                _totals.AddAtBus(bus, Quantity.Cost, _years * MeanMw(bus) * (costs?[_tree.NodeOfBus[bus]] ?? (hours[_tree.NodeOfBus[bus]] * _places.CostPerMwh[bus])));
            }
        }
    }

    /// <summary>The system loses load for as long as any bus does.</summary>
    private void AddSystem()
    {
        int loads = 0;
        int[] loadsBefore = [0, .. _tree.BusOf.Select(bus => loads += bus != FeederTree.None && MeanMw(bus) > 0 ? 1 : 0)];
        var longestH = new double[_modes.PerYr.Length];
        foreach (var spell in _modes.Spells.Where(spell => loadsBefore[spell.End] > loadsBefore[spell.From]))
        {
            longestH[spell.Component] = Math.Max(longestH[spell.Component], spell.ToH);
        }

        _totals.Of(Places.Whole)[(int)Quantity.Hours] = _years * longestH.Zip(_modes.PerYr, (lengthH, perYr) => lengthH * perYr).Sum();
        _totals.Of(Places.Whole)[(int)Quantity.Entries] = _years * _modes.PerYr.Where((_, component) => longestH[component] > 0).Sum();
    }

    private IndexSet IndicesOf(int place)
    {
        Estimate Total(int at, Quantity quantity, string unit) => new(_totals[at, quantity], _places.Rate(unit));
        bool isArea = place != Places.Whole && place < _places.FirstBus;
        var (lole, lolf, eens) = (isArea ? null : Total(place, Quantity.Hours, "h"), isArea ? null : Total(place, Quantity.Entries, "events"), Total(place, Quantity.Energy, "MWh"));
        return IndexSet.From(
        [
            ("lolp", lole?.Scaled(1 / _places.Hours, "1")), ("lole", lole), ("lolf", lolf), ("mean_duration", lolf?.Value > 0 ? lole?.Scaled(1 / lolf.Value, "h") : null),
            ("eens", eens), ("edns", eens.Scaled(1 / _places.Hours, "MW")), ("neue", eens.Scaled(_places.EnergyMwh[place] > 0 ? 1e6 / _places.EnergyMwh[place] : 0, "ppm")),
            ("interruption_cost", _hasCosts ? Total(place, Quantity.Cost, "currency") : null), .. new FurtherIndices(_places, Total).Customers(place),
        ]);
    }
}
