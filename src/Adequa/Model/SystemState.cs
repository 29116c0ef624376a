using System.Runtime.CompilerServices;

namespace Adequa;

/// <summary>
/// The present state of every component, and what that leaves of each element: the product of the shares
/// of all components that act on it. Each such action is an effect; those of one component are consecutive.
/// </summary>
internal sealed class SystemState
{
    private readonly Grid _grid;
    private readonly Effect[] _effects;
    private readonly int[] _firstEffects;
    private readonly int[] _wholeStates;
    private readonly int[] _states;
    private readonly double[][] _exitRatesPerH;
    private readonly double[] _availability;
    private readonly double _wholeRatePerH;

    // A bit for each component that is not whole.
    private readonly ulong[] _impaired;

    public SystemState(Grid grid)
    {
        _grid = grid;
        _availability = new double[grid.Elements.Length];
        _effects = [.. grid.Components.SelectMany(component => component.Elements.Index(), (component, element) => new Effect { Element = element.Item, Shares = component.SharesOf(element.Index) })];
        int count = 0;
        _firstEffects = [0, .. grid.Components.Select(component => count += component.Elements.Length)];
        _wholeStates = [.. grid.Components.Select(component => component.Chain.WholeState)];
        _exitRatesPerH = [.. grid.Components.Select(component => component.Chain.ExitRatesPerH)];
        _wholeRatePerH = _exitRatesPerH.Zip(_wholeStates, (rates, whole) => whole < 0 ? 0 : rates[whole]).Sum();
        _states = new int[_wholeStates.Length];
        _impaired = new ulong[(_states.Length / 64) + 1];
        foreach (var siblings in Enumerable.Range(0, _effects.Length).GroupBy(effect => _effects[effect].Element))
        {
            int[] ring = [.. siblings];
            for (int index = 0; index < ring.Length; index++)
            {
                _effects[ring[index]].NextSibling = ring[(index + 1) % ring.Length];
            }
        }

        Restore();
    }

    /// <summary>By element: 1 when whole, 0 when out.</summary>
    public ReadOnlySpan<double> Availability => _availability;

    /// <summary>The one that moved last, or −1 if none has since all were restored.</summary>
    public int LatestComponent { get; private set; }

    public int StateOf(int component) => _states[component];

    public bool IsImpaired(int component) => _states[component] != _wholeStates[component];

    /// <summary>The next component after one that is not whole, or −1. Start after −1.</summary>
    public int NextImpaired(int after)
    {
        int word = (after + 1) >> 6;
        ulong bits = _impaired[word] & (ulong.MaxValue << (after + 1));
        while (bits == 0 && ++word < _impaired.Length)
        {
            bits = _impaired[word];
        }

        return bits == 0 ? -1 : (word << 6) + System.Numerics.BitOperations.TrailingZeroCount(bits);
    }

    public bool IsConnected(int connection) => _availability[_grid.Units.Length + connection] > 0;

    /// <summary>True if nothing is out, whatever the wind and its turbines do.</summary>
    public bool IsIntact()
    {
        for (int element = 0; element < _availability.Length; element++)
        {
            if (_availability[element] != 1 && _grid.Elements[element] is not (WindFarm or Branch { NormallyOpen: true }))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The sum of the rates of all moves that can happen next.</summary>
    public double DepartureRatePerH()
    {
        double ratePerH = _wholeRatePerH;
        for (int component = NextImpaired(-1); component >= 0; component = NextImpaired(component))
        {
            ratePerH += _exitRatesPerH[component][_states[component]] - (_wholeStates[component] < 0 ? 0 : _exitRatesPerH[component][_wholeStates[component]]);
        }

        return ratePerH;
    }

    /// <summary>Makes every element whole. A component with no whole state must then be moved.</summary>
    public void Restore()
    {
        LatestComponent = -1;
        Array.Fill(_availability, 1);
        Array.Clear(_impaired);
        _wholeStates.CopyTo(_states, 0);
        foreach (ref var effect in _effects.AsSpan())
        {
            effect.Share = 1;
        }
    }

    /// <summary>Moves a component, and returns the range of its effects, each of which must then be applied.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int First, int End) Move(int component, int state)
    {
        _states[LatestComponent = component] = state;
        ref ulong bits = ref _impaired[component >> 6];
        bits = (bits & ~(1UL << component)) | ((state != _wholeStates[component] ? 1UL : 0) << component);
        return (_firstEffects[component], _firstEffects[component + 1]);
    }

    /// <summary>Returns the change in the availability of the effect's element.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Apply(int index, int state, out int element)
    {
        ref var effect = ref _effects[index];
        double availability = effect.Share = effect.Shares[state];
        for (int other = effect.NextSibling; other != index; other = _effects[other].NextSibling)
        {
            availability *= _effects[other].Share;
        }

        element = effect.Element;
        return Set(element, availability);
    }

    /// <summary>Sets an element directly, and returns the change.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Set(int element, double availability)
    {
        double change = availability - _availability[element];
        _availability[element] = availability;
        return change;
    }

    private struct Effect
    {
        public double[] Shares;
        public double Share;
        public int Element;

        // The effects on one element form a ring.
        public int NextSibling;
    }
}
