namespace Adequa;

/// <summary>
/// Sheds what overloads a slack, near the outage (Kumar 1984, section 5.2). The zone of pass n is the buses that have lost
/// units or are fed by a lost branch, and those up to n branches downstream in the base case. In it, curtailable load goes
/// first, then firm load above a bus's own generation, each pro rata. A zone that is too small grows, after pass 3 to the
/// whole island. Where the network has split, the whole island is the zone from the start.
/// </summary>
internal sealed class CurtailByPasses(OperatingGrid grid, int firstPass) : OperatorAction(grid)
{
    private const int LastPass = 3;

    private readonly int[] _distance = new int[grid.Model.Network.BusCount];

    public override bool Prepares => true;

    public override ActionResult Try()
    {
        bool hasChanged = false;
        for (int island = 0; island < Grid.Slacks.Count && Grid.Status != FlowStatus.Diverged; island++)
        {
            hasChanged |= Grid.Slacks[island] >= 0 && Curtail(island, Grid.Slacks[island]);
        }

        return hasChanged ? ActionResult.Applied : ActionResult.NotApplied;
    }

    /// <summary>Shedding changes the losses, so the total is corrected, up or down, and shared out anew.</summary>
    private bool Curtail(int island, int slack)
    {
        double shed = SumOver(island, bus => Grid.Shed[bus]);
        double total = Math.Clamp(shed + Grid.Generation[slack] - Grid.State.Capacity[slack], 0, SumOver(island, bus => Math.Max(0, Grid.State.LoadP[bus])));
        if (Math.Abs(total - shed) <= BalanceTolerancePu)
        {
            return false;
        }

        MeasureDistances();
        int pass = Grid.Islands.Count > 1 && Grid.Slacks.Count(other => other >= 0) > 1 ? LastPass + 1 : firstPass;
        while (pass <= LastPass && SumOver(island, bus => _distance[bus] <= pass ? Curtailable(bus) + Firm(bus) : 0) < total)
        {
            pass++;
        }

        double remaining = total;
        ForEachBus(island, bus => Grid.Shed[bus] = 0);
        foreach (var part in (ReadOnlySpan<Func<int, double>>)[Curtailable, Firm, bus => Math.Max(0, Grid.State.LoadP[bus]) - Curtailable(bus) - Firm(bus)])
        {
            double available = SumOver(island, bus => _distance[bus] <= pass ? part(bus) : 0);
            double share = available > 0 ? Math.Min(1, remaining / available) : 0;
            ForEachBus(island, bus => Grid.Shed[bus] += _distance[bus] <= pass ? share * part(bus) : 0);
            remaining = share < 1 && available > 0 ? 0 : remaining - available;
        }

        Grid.Marks |= pass > LastPass && Grid.Islands.Count == 1 ? StateMarks.CurtailedEverywhere : StateMarks.None;
        Grid.Log?.Add(new CorrectiveStep(
            $"Slack bus {Grid.NameOf(slack)} is {Grid.Mw(Math.Abs(total - shed))} MW {(total > shed ? "over" : "under")} its capacity",
            $"Shed {Grid.Mw(total)} MW in all, {(pass > LastPass ? "throughout the island" : $"in pass {pass}")}"));
        Grid.Generation[slack] -= total - shed;
        return true;
    }

    private double Curtailable(int bus) => Math.Max(0, Grid.State.LoadP[bus]) * Grid.Model.Grid.Buses[bus].CurtailablePu;

    private double Firm(int bus) => Math.Max(0, Grid.State.LoadP[bus] - Curtailable(bus) - Grid.State.Capacity[bus]);

    private void MeasureDistances()
    {
        var branches = Grid.Model.Network.Branches;
        int[] receiving = Grid.Base.ReceivingBus;
        for (int bus = 0; bus < BusCount; bus++)
        {
            _distance[bus] = Grid.HasLostCapacity[bus] ? 0 : LastPass + 1;
        }

        for (int pass = 0; pass <= LastPass; pass++)
        {
            for (int index = 0; index < branches.Length; index++)
            {
                int sending = branches[index].From + branches[index].To - receiving[index];
                if (Grid.State.IsIn[index] ? _distance[sending] == pass - 1 : pass == 0)
                {
                    _distance[receiving[index]] = Math.Min(_distance[receiving[index]], pass);
                }
            }
        }
    }
}
