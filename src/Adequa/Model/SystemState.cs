using System.Runtime.CompilerServices;

namespace Adequa;

/// <summary>
/// The present state of every component, and what that leaves of each element: the product of the shares
/// of all components that act on it.
/// </summary>
internal sealed class SystemState
{
    private const int Untouched = -1;

    private readonly Grid _grid;
    private readonly Slot[] _slots;
    private readonly double[] _availability;

    public SystemState(Grid grid)
    {
        _grid = grid;
        _availability = new double[grid.Elements.Length];
        _slots = [.. grid.Components.Select(component => new Slot { Element = component.Element, Shares = component.Chain.AvailableShares })];
        foreach (var siblings in Enumerable.Range(0, _slots.Length).GroupBy(component => _slots[component].Element))
        {
            int[] ring = [.. siblings];
            for (int index = 0; index < ring.Length; index++)
            {
                _slots[ring[index]].NextSibling = ring[(index + 1) % ring.Length];
            }
        }

        Restore();
    }

    /// <summary>By element: 1 when whole, 0 when out.</summary>
    public ReadOnlySpan<double> Availability => _availability;

    public bool IsConnected(int connection) => _availability[_grid.Units.Length + connection] > 0;

    public int StateOf(int component) => _slots[component].State is not Untouched and int state ? state : _grid.Components[component].Chain.WholeState;

    /// <summary>The sum of the rates of all moves that can happen next.</summary>
    public double DepartureRatePerH()
    {
        double ratePerH = 0;
        for (int component = 0; component < _slots.Length; component++)
        {
            ratePerH += _grid.Components[component].Chain.ExitRatesPerH[StateOf(component)];
        }

        return ratePerH;
    }

    /// <summary>Makes every element whole.</summary>
    public void Restore()
    {
        Array.Fill(_availability, 1);
        foreach (ref var slot in _slots.AsSpan())
        {
            (slot.Share, slot.State) = (1, Untouched);
        }
    }

    /// <summary>Moves a component, and returns the change in its element's availability.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Move(int component, int state, out int element)
    {
        ref var slot = ref _slots[component];
        slot.State = state;
        double availability = slot.Share = slot.Shares[state];
        for (int other = slot.NextSibling; other != component; other = _slots[other].NextSibling)
        {
            availability *= _slots[other].Share;
        }

        element = slot.Element;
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

    private struct Slot
    {
        public double[] Shares;
        public double Share;
        public int Element;
        public int State;

        // The components of one element form a ring.
        public int NextSibling;
    }
}
