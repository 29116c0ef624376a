using System.Runtime.InteropServices;

namespace Adequa;

/// <summary>
/// Shares one state's loss among its outages, by what the return of each would save at the state's prices: a unit's missing power times the price
/// at its bus, or a connection's rating times the difference of the prices at its ends.
/// </summary>
internal sealed class Blame(ShareLayout layout)
{
    private readonly Grid _grid = layout.Grid;
    private readonly List<(int Slot, double Share)> _shares = [];

    /// <summary>The shares sum to one. They hold until the next call.</summary>
    public ReadOnlySpan<(int Slot, double Share)> Of(in Loss loss, Explanation why, double shedMw)
    {
        _shares.Clear();
        foreach (var (component, weight) in loss.Faults)
        {
            Add(component, weight);
        }

        if (_shares.Count == 0 && AddReliefs(loss, why) is var (reliefMw, onlyUnits))
        {
            if (reliefMw == 0 && why[LossCause.Capacity] < shedMw)
            {
                AddWithoutPrices(loss.Outages, why);
            }
            else if (onlyUnits && why[LossCause.Voltage] == 0 && reliefMw < shedMw - Conventions.LossThresholdMw)
            {
                // The least shedding is convex in capacity, so at least this much would be lost with every unit back.
                _shares.Add((ShareLayout.NoOutage, shedMw - reliefMw));
            }
        }

        if (_shares.Count == 0)
        {
            _shares.Add((ShareLayout.NoOutage, 1));
        }

        var shares = CollectionsMarshal.AsSpan(_shares);
        double total = 0;
        foreach (var (_, weight) in shares)
        {
            total += weight;
        }

        foreach (ref var share in shares)
        {
            share.Share /= total;
        }

        return shares;
    }

    private (double ReliefMw, bool OnlyUnits) AddReliefs(in Loss loss, Explanation why)
    {
        var (state, totalMw, onlyUnits) = (loss.Outages, 0.0, true);
        for (int index = state.NextImpaired(-1); index >= 0; index = state.NextImpaired(index))
        {
            var (component, reliefMw) = (_grid.Components[index], 0.0);
            for (int position = 0; position < component.Elements.Length && !component.IsWeather; position++)
            {
                var (element, share) = (component.Elements[position], component.SharesOf(position)[state.StateOf(index)]);
                double mw = (1 - share) * (share > 0 ? state.Availability[element] / share : 1) * ReliefMw(component, position, loss, why);
                (reliefMw, onlyUnits) = (reliefMw + mw, onlyUnits && (mw == 0 || element < _grid.Units.Length));
            }

            Add(index, reliefMw);
            totalMw += reliefMw;
        }

        return (totalMw, onlyUnits);
    }

    private double ReliefMw(Component component, int position, in Loss loss, Explanation why)
    {
        int element = component.Elements[position], connection = element - _grid.Units.Length;
        double ByReactive(int unit) => Math.Max(0, why.ReactivePrices[_grid.UnitBus[unit]] is var price && price == 0 ? 0 : price * (price > 0 ? _grid.Units[unit].QMaxMvar : _grid.Units[unit].QMinMvar) ?? 0);
        if (connection < 0)
        {
            return (layout.UnitMw[element] * loss.OutputPu[element] * Math.Max(0, why.BusPrices[_grid.UnitBus[element]])) + (component.Chain.ReactiveShares.Length == 0 ? ByReactive(element) : 0);
        }

        if (connection < _grid.Connections.Length)
        {
            var (from, to) = _grid.Ends[connection];
            return layout.ConnectionMw[connection] * (Math.Abs(why.BusPrices[from] - why.BusPrices[to]) + Math.Abs(why.ReactivePrices[from] - why.ReactivePrices[to]));
        }

        // A unit's reactive parts follow it.
        return element >= _grid.FirstFeeder ? loss.ShedMw[_grid.FeederBus[element - _grid.FirstFeeder]] : position == 2 && component.Chain.ReactiveShares.Length > 0 ? ByReactive(component.Elements[0]) : 0;
    }

    /// <summary>Where an operator's rules leave no prices: the network's outages equally, or else the units by their size.</summary>
    private void AddWithoutPrices(SystemState state, Explanation why)
    {
        for (int pass = 0; pass < 2 && _shares.Count == 0 && !why.BusPrices.ContainsAnyExcept(0); pass++)
        {
            for (int index = state.NextImpaired(-1); index >= 0; index = state.NextImpaired(index))
            {
                var component = _grid.Components[index];
                bool isUnit = component.Owner is PowerSource;
                Add(index, component.IsWeather || isUnit != (pass == 1) ? 0 : isUnit ? Math.Max(1, layout.UnitMw[component.Elements[0]]) : 1);
            }
        }
    }

    private void Add(int component, double weight)
    {
        int slot = layout.SlotOfComponent[component];
        if (weight > 0 && _shares.Count > 0 && _shares[^1].Slot == slot)
        {
            _shares[^1] = (slot, _shares[^1].Share + weight);
        }
        else if (weight > 0)
        {
            _shares.Add((slot, weight));
        }
    }
}
