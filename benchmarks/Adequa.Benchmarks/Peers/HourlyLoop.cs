namespace Adequa.Benchmarks;

/// <summary>
/// The usual fast way to simulate generation adequacy, as PRAS does it: in every hour each unit takes one step of
/// its chain, by one random draw. It has no network and no buses, and counts only hours and energy.
/// </summary>
internal sealed class HourlyLoop
{
    private readonly Unit[] _units;
    private readonly double[] _loadMw;

    public HourlyLoop(Study study)
    {
        var prepared = new PreparedStudy(study with { Settings = study.Settings with { Network = NetworkModel.None } }, StudyPurpose.Run);
        _loadMw = prepared.Demand.Years[0].NetMw;
        _units = [.. prepared.Grid.Components.Select(component => new Unit
        {
            CapacityMw = prepared.Grid.UnitCapacityMw[component.Elements[0]],
            Leave = Threshold(component.Chain.Transitions[0].RatePerH),
            LeaveOther = Threshold(component.Chain.Transitions[1].RatePerH),
        })];
    }

    /// <summary>The mean energy not served of the last call, to show that the work is real.</summary>
    public double EensMwh { get; private set; }

    public double LoleH { get; private set; }

    public double Simulate(int years)
    {
        Unit[] units = [.. _units];
        var stream = new RandomStream(1, 1);
        double availableMw = units.Sum(unit => unit.CapacityMw);
        double energyMwh = 0;
        long hours = 0;
        for (int year = 0; year < years; year++)
        {
            foreach (double loadMw in _loadMw)
            {
                foreach (ref var unit in units.AsSpan())
                {
                    if (stream.NextBits() < unit.Leave)
                    {
                        availableMw -= unit.CapacityMw;
                        (unit.CapacityMw, unit.Leave, unit.LeaveOther) = (-unit.CapacityMw, unit.LeaveOther, unit.Leave);
                    }
                }

                if (availableMw < loadMw)
                {
                    energyMwh += loadMw - availableMw;
                    hours++;
                }
            }
        }

        (EensMwh, LoleH) = (energyMwh / years, (double)hours / years);
        return years;
    }

    private static ulong Threshold(double probability) => (ulong)(probability * ulong.MaxValue);

    // The capacity is negative while the unit is out, and Leave is the threshold for leaving the present state.
    private struct Unit
    {
        public double CapacityMw;
        public ulong Leave;
        public ulong LeaveOther;
    }
}
