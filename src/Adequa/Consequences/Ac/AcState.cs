namespace Adequa;

/// <summary>What one state leaves of the grid, and the load that it meets, in per unit by bus.</summary>
internal sealed class AcState(AcModel model)
{
    private readonly double[] _loadMw = new double[model.Network.BusCount];
    private readonly bool[] _isCutOff = new bool[model.Network.BusCount];

    public double[] Capacity { get; } = new double[model.Network.BusCount];

    public (double Min, double Max)[] Reactive { get; } = new (double, double)[model.Network.BusCount];

    /// <summary>The range of the switched shunts and SVCs.</summary>
    public (double Min, double Max)[] Susceptance { get; } = new (double, double)[model.Network.BusCount];

    public double[] FixedSusceptance { get; } = new double[model.Network.BusCount];

    /// <summary>By series compensator: the range of the reactance that it adds.</summary>
    public (double Min, double Max)[] SeriesReactance { get; } = new (double, double)[model.Grid.SeriesCompensators.Count];

    /// <summary>For each farm that must be taken: its output, and whether a control can curtail it.</summary>
    public (int Bus, double OutputPu, bool IsControlled)[] Farms { get; } = new (int, double, bool)[model.Grid.MustTake.Length];

    /// <summary>The tap changers that work.</summary>
    public List<(int Bus, ActiveControl Control)> Taps { get; } = [];

    /// <summary>By bus: the range that a tap changer is given, in place of the bus's own limits.</summary>
    public (double Min, double Max)?[] VoltageRange { get; } = new (double, double)?[model.Network.BusCount];

    /// <summary>The offers that may be used, in MW, with costs on the scale of shedding.</summary>
    public List<(int Index, Offer Offer)> Offers { get; } = [];

    /// <summary>The row whose limits apply. Null takes the lowest of all.</summary>
    public int? SeriesRow { get; set; }

    /// <summary>By connection.</summary>
    public bool[] IsIn { get; } = new bool[model.Network.Ends.Length];

    /// <summary>Buses that have been cut off on purpose.</summary>
    public bool[] IsDisconnected { get; } = new bool[model.Network.BusCount];

    public double[] LoadP { get; } = new double[model.Network.BusCount];

    public double[] LoadQ { get; } = new double[model.Network.BusCount];

    /// <param name="availability">By element.</param>
    /// <param name="outputPu">By unit: what the weather lets it give. Empty takes none from any unit that depends on it.</param>
    public void SetEquipment(ReadOnlySpan<double> availability, ReadOnlySpan<double> outputPu)
    {
        var (grid, baseMva) = (model.Grid, model.Network.BaseMva);
        Array.Clear(Capacity);
        Array.Clear(Reactive);
        Array.Clear(Susceptance);
        Array.Clear(IsDisconnected);
        Offers.Clear();
        for (int unit = 0; unit < grid.Units.Length; unit++)
        {
            var (minMvar, maxMvar) = grid.ReactiveRange(unit, availability);
            ref var range = ref (grid.Units[unit] is Compensator { IsSusceptance: true } ? Susceptance : Reactive)[grid.UnitBus[unit]];
            range = (range.Min + (minMvar / baseMva), range.Max + (maxMvar / baseMva));
            double capacity = availability[unit] * (outputPu.IsEmpty ? grid.UnitFirmMw[unit] : grid.UnitCapacityMw[unit] * outputPu[unit]) / baseMva;
            int farm = Array.IndexOf(grid.MustTake, unit);
            Capacity[grid.UnitBus[unit]] += farm < 0 ? capacity : 0;
            if (farm >= 0)
            {
                Farms[farm] = (grid.UnitBus[unit], capacity, false);
            }
        }

        SetControls(availability);
        for (int connection = 0; connection < IsIn.Length; connection++)
        {
            IsIn[connection] = availability[grid.Units.Length + connection] > 0;
        }

        for (int device = 0; device < SeriesReactance.Length; device++)
        {
            var (limits, element, _) = grid.SeriesCompensators[device];
            SeriesReactance[device] = (limits.XMinPu * availability[element], limits.XMaxPu * availability[element]);
        }

        for (int feeder = 0; feeder < grid.FeederBus.Length; feeder++)
        {
            _isCutOff[grid.FeederBus[feeder]] = availability[grid.FirstFeeder + feeder] == 0;
        }

        for (int bus = 0; bus < FixedSusceptance.Length; bus++)
        {
            FixedSusceptance[bus] = model.Network.Shunts[bus].Imaginary;
        }
    }

    /// <summary>Each load keeps its power factor. One with no active part follows the system's total.</summary>
    public void SetLoad(int row, double factor)
    {
        model.Demand.BusLoads(row, factor, _loadMw);
        double totalMw = 0;
        foreach (double loadMw in _loadMw)
        {
            totalMw += Math.Max(0, loadMw);
        }

        for (int bus = 0; bus < _loadMw.Length; bus++)
        {
            var own = model.Grid.Buses[bus];
            double scale = own.LoadMw != 0 ? _loadMw[bus] / own.LoadMw : model.OwnLoadMw > 0 ? totalMw / model.OwnLoadMw : 1;
            (LoadP[bus], LoadQ[bus]) = _isCutOff[bus] ? default : (_loadMw[bus] / model.Network.BaseMva, (own.LoadMvar ?? 0) * scale / model.Network.BaseMva);
        }
    }

    private void SetControls(ReadOnlySpan<double> availability)
    {
        Taps.Clear();
        Array.Clear(VoltageRange);
        foreach (var (control, element) in model.Grid.Controls)
        {
            for (int farm = 0; farm < Farms.Length && control.Type == ControlledQuantity.Output; farm++)
            {
                Farms[farm].IsControlled |= availability[element] > 0 && model.Grid.Units[model.Grid.MustTake[farm]].Id == control.Target;
            }

            if (control.Type == ControlledQuantity.Voltage && availability[element] > 0)
            {
                Taps.Add((model.Grid.BusIndex(control.Target), control));
            }
        }
    }

    public (double Forward, double Backward) LimitsOf(int connection) => model.Network.Limits[connection] is var (forward, backward) && SeriesRow is { } row
        ? (forward.At(row) / model.Network.BaseMva, backward.At(row) / model.Network.BaseMva)
        : (forward.Min / model.Network.BaseMva, backward.Min / model.Network.BaseMva);

    public void Disconnect(int bus)
    {
        IsDisconnected[bus] = true;
        for (int connection = 0; connection < IsIn.Length; connection++)
        {
            IsIn[connection] &= model.Network.Ends[connection].From != bus && model.Network.Ends[connection].To != bus;
        }
    }
}
