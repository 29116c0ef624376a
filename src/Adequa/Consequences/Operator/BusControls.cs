namespace Adequa;

/// <summary>What the equipment of one bus does and can do in one state, in per unit.</summary>
internal struct BusControls
{
    /// <summary>The reactive range of the units that hold its voltage.</summary>
    public (double Min, double Max) Regulation;

    /// <summary>The reactive output of all others but shunts.</summary>
    public double FixedQ;

    /// <summary>How far idle devices can still move: a susceptance for shunts.</summary>
    public (double Min, double Max) Shunt;
    public (double Min, double Max) Svc;
    public (double Min, double Max) Condenser;

    /// <summary>The capacity of the units that are out, and of those that a contract lets go.</summary>
    public double LostCapacity;
    public double ContractedCapacity;

    /// <summary>The share of the bus's schedule that was on the units which are out.</summary>
    public double LostShare;

    /// <summary>Also switches scheduled shunts in.</summary>
    public static void Fill(BusControls[] buses, AcModel model, BusSchedule[] schedule, AcState state, ReadOnlySpan<double> availability)
    {
        Array.Clear(buses);
        var (grid, baseMva) = (model.Grid, model.Network.BaseMva);
        for (int unit = 0; unit < grid.Units.Length; unit++)
        {
            var (source, index) = (grid.Units[unit], grid.UnitBus[unit]);
            ref var bus = ref buses[index];
            var (minMvar, maxMvar) = grid.ReactiveRange(unit, availability);
            double given = source.HoldsVoltage ? 0 : (source is Generator ? Math.Ceiling(availability[unit]) : availability[unit]) * (source.QMvar ?? 0) / baseMva;
            (double Min, double Max) room = ((minMvar / baseMva) - given, (maxMvar / baseMva) - given);
            var kind = source.HoldsVoltage ? null : (source as Compensator)?.Type;
            if (source.HoldsVoltage || kind is not null)
            {
                ref var range = ref kind is null ? ref bus.Regulation : ref kind == CompensatorKind.Shunt ? ref bus.Shunt : ref kind is CompensatorKind.Svc or CompensatorKind.Statcom ? ref bus.Svc : ref bus.Condenser;
                range = (range.Min + room.Min, range.Max + room.Max);
            }

            (kind == CompensatorKind.Shunt ? ref state.FixedSusceptance[index] : ref bus.FixedQ) += given;
            if (source is Generator generator)
            {
                double lost = (1 - availability[unit]) / baseMva;
                bus.LostCapacity += lost * generator.CapacityMw;
                bus.ContractedCapacity += generator.MayDisconnect ? availability[unit] * generator.CapacityMw / baseMva : 0;
                bus.LostShare += lost == 0 ? 0 : generator.PMw is { } mw && schedule[index].P > 0 ? lost * mw / schedule[index].P : lost * generator.CapacityMw / Math.Max(schedule[index].Capacity, 1e-12);
            }
        }
    }
}
