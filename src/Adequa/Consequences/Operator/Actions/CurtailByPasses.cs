namespace Adequa;

/// <summary>
/// Sheds what overloads a slack, near the outage. Curtailable load goes first, one pass after another up to the chosen
/// one; then firm load above a bus's own generation in that zone; each pro rata. A zone that is too small grows, in the
/// end to the whole island. Where the network has split, the whole island is the zone from the start.
/// </summary>
internal sealed class CurtailByPasses(OperatingGrid grid, int chosenPass) : OperatorAction(grid)
{
    private readonly OutageZones _zones = new(grid);

    public override ActionResult Try()
    {
        bool hasChanged = false;
        for (int island = 0; island < Grid.Slacks.Count; island++)
        {
            hasChanged |= Grid.Slacks[island] >= 0 && Curtail(island, Grid.Slacks[island]);
        }

        return hasChanged ? ActionResult.Applied : ActionResult.NotApplied;
    }

    /// <summary>
    /// The overload is that of the flow with the load still on, or an estimate if that diverged. Shedding changes the losses:
    /// if they rise the total is raised and shared out anew, and if they fall no load is restored.
    /// </summary>
    private bool Curtail(int island, int slack)
    {
        double shed = SumOver(island, bus => Grid.Shed[bus]);
        double total = Math.Clamp(shed + Grid.Generation[slack] - Grid.State.Capacity[slack], 0, SumOver(island, bus => Math.Max(0, Grid.State.LoadP[bus])));
        if (total - shed <= BalanceTolerancePu)
        {
            return false;
        }

        _zones.Measure();
        int pass = Grid.Slacks.Count(other => other >= 0) > 1 ? OutageZones.Everywhere : chosenPass;
        while (pass < OutageZones.Everywhere && SumOver(island, bus => _zones.PassOf(bus) <= pass ? Curtailable(bus) + Firm(bus) : 0) < total)
        {
            pass++;
        }

        bool isEverywhere = pass == OutageZones.Everywhere;
        double remaining = total;
        ForEachBus(island, bus => Grid.Shed[bus] = 0);
        for (int ring = isEverywhere ? pass : 1; ring <= pass; ring++)
        {
            Take(bus => isEverywhere || _zones.PassOf(bus) == ring ? Curtailable(bus) : 0);
        }

        Take(bus => _zones.PassOf(bus) <= pass ? Firm(bus) : 0);
        Take(bus => isEverywhere ? Math.Max(0, Grid.State.LoadP[bus]) - Curtailable(bus) - Firm(bus) : 0);
        Grid.Marks |= isEverywhere && Grid.Islands.Count == 1 ? StateMarks.CurtailedEverywhere : StateMarks.None;
        Grid.Log?.Add(new CorrectiveStep(
            $"Slack bus {Grid.NameOf(slack)} is {Grid.Mw(total - shed)} MW over its capacity",
            $"Shed {Grid.Mw(total)} MW in all, {(isEverywhere ? "throughout the island" : $"within pass {pass}")}"));
        Grid.Generation[slack] -= total - shed;
        return true;

        void Take(Func<int, double> part)
        {
            double available = SumOver(island, part);
            double share = available > 0 ? Math.Min(1, remaining / available) : 0;
            ForEachBus(island, bus => Grid.Shed[bus] += share * part(bus));
            remaining = Math.Max(0, remaining - available);
        }
    }

    private double Curtailable(int bus) => Math.Max(0, Grid.State.LoadP[bus]) * Grid.Model.Grid.Buses[bus].CurtailablePu;

    private double Firm(int bus) => Math.Max(0, Grid.State.LoadP[bus] - Curtailable(bus) - Grid.State.Capacity[bus]);
}
