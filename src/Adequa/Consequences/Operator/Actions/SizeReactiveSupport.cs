namespace Adequa;

/// <summary>
/// Finds how much reactive support would restore a solution or the voltages. A load's power factor is raised by a tenth at
/// a time to 0.9; then its net reactive injection is 20 %, 40 % ... 140 % of its active load. The equipment does not exist,
/// so this is a sizing study, and the buses that were low are counted as such.
/// </summary>
internal sealed class SizeReactiveSupport(OperatingGrid grid, double? voltagePu) : OperatorAction(grid)
{
    private const double GoodPowerFactor = 0.9;
    private const double InjectionStep = 0.2;
    private const int MostSteps = 7;

    private readonly int[] _steps = new int[grid.Model.Network.BusCount];

    public override void Begin() => Array.Clear(_steps);

    public override ActionResult Try()
    {
        if (Grid.Status == FlowStatus.DcOnly)
        {
            return ActionResult.NotApplied;
        }

        // Without a solution, or where the low buses have no load, every unregulated load is supported.
        bool hasDiverged = Grid.Status == FlowStatus.Diverged;
        bool anyLow = false, anyLowLoad = false;
        for (int bus = 0; bus < BusCount; bus++)
        {
            bool isLow = hasDiverged ? CanSupport(bus) && Grid.Flow.Vm[bus] < Limit(bus) : IsLow(bus);
            Grid.WasLow[bus] |= isLow;
            (anyLow, anyLowLoad) = (anyLow | isLow, anyLowLoad | (isLow && CanSupport(bus) && _steps[bus] < MostSteps));
        }

        bool hasChanged = false;
        for (int bus = 0; bus < BusCount && (hasDiverged || anyLow); bus++)
        {
            hasChanged |= CanSupport(bus) && (hasDiverged || !anyLowLoad || IsLow(bus)) && Raise(bus);
        }

        if (hasChanged)
        {
            Grid.Log?.Add(new CorrectiveStep(hasDiverged ? "The flow diverges" : "Voltages are too low", $"Assume {Grid.Mw(Grid.Support.Sum())} Mvar of support in all"));
        }

        return hasChanged ? ActionResult.Applied : ActionResult.NotApplied;
    }

    private double Limit(int bus) => voltagePu ?? Grid.Model.Grid.Buses[bus].VMinPu ?? 0;

    private bool IsLow(int bus) => Grid.IsLive(bus) && Grid.Flow.Vm[bus] < Limit(bus) - 1e-6;

    private bool CanSupport(int bus) => Grid.IsLive(bus) && Grid.State.LoadP[bus] > Grid.Shed[bus] && Grid.Controls[bus].Regulation.Min == Grid.Controls[bus].Regulation.Max;

    private bool Raise(int bus)
    {
        double p = Grid.State.LoadP[bus] - Grid.Shed[bus];
        double q = Grid.ServedQ(bus) - Grid.Support[bus];
        double powerFactor = p / double.Hypot(p, q);
        if (q > 0 && powerFactor < GoodPowerFactor)
        {
            Grid.Support[bus] += q - (p * Math.Tan(Math.Acos(Math.Min(1, 1.1 * powerFactor))));
            return true;
        }

        if (_steps[bus] == MostSteps)
        {
            return false;
        }

        Grid.Support[bus] = Math.Max(Grid.Support[bus], Grid.ServedQ(bus) + (++_steps[bus] * InjectionStep * p));
        return true;
    }
}
