namespace Adequa;

/// <summary>Warns of data that is valid but unlikely, as a slip in a unit makes it.</summary>
internal static class Plausibility
{
    // Load and capacity this far apart are more likely in two units than real.
    private const double UnitSlip = 100;

    // No feeder's bus takes this much, and no turbine gives it.
    private const double DistributionKv = 36;
    private const double MostDistributionMw = 500;
    private const double MostTurbineMw = 100;

    // The worst classes of unit are out a fifth of the time, and cables a few percent.
    private const double MostUnitRate = 0.3;
    private const double MostBranchRate = 0.1;

    public static void Warn(PreparedStudy study)
    {
        var (system, grid, problems) = (study.Source.System, study.Grid, study.Problems);
        double peakMw = study.Demand.Years.Max(year => year.NetMw.Max());
        double capacityMw = grid.UnitCapacityMw.Sum() + system.Storage.Sum(store => store.InService ? store.DischargeMw : 0);
        if (!grid.Units.Any(unit => unit is Generator { IsImplied: true }) && study.Radial is null && capacityMw > 0 && peakMw > 0)
        {
            WarnOfBalance(peakMw, capacityMw, system, problems);
        }

        var heavy = grid.Buses.Where((bus, index) => study.Demand.BusPeakMw[index] > MostDistributionMw && (study.Radial is not null || bus.BaseKv is > 1 and <= DistributionKv)).ToArray();
        if (heavy.Length > 0 && (study.Radial is not null || grid.Buses.All(bus => bus.BaseKv is not > 150)))
        {
            problems.Warn(new Site(heavy[0].Origin, "load_mw"), $"These distribution buses take over {MostDistributionMw} MW, so their load may be in kW: {ProblemList.Some(heavy.Select(bus => bus.Id))}.", "Give it in MW.");
        }

        foreach (var farm in system.WindFarms.Where(farm => farm is { Turbines: > 1, TurbineMw: > MostTurbineMw }))
        {
            problems.Warn(new Site(farm.Origin, "turbine_mw", farm.TurbineMw), $"No turbine is this large, so the rating of {farm.Label} may be in kW.", "Give one turbine's, in MW.");
        }

        var unreliable = system.Equipment.Where(equipment => equipment.InService && equipment.Outages?.ForcedOutageRate >= (equipment is PowerSource ? MostUnitRate : MostBranchRate)).ToArray();
        if (unreliable is [{ Outages: { } data } first, ..])
        {
            problems.Warn(
                new Site(data.Origin ?? first.Origin, "forced_outage_rate", data.ForcedOutageRate),
                $"This puts {first.Label} out {100 * data.ForcedOutageRate:G3} % of the time, so it may be {(data.ForcedOutageRate > 0.8 ? "a percentage or an availability" : "a percentage")}{(unreliable.Length > 1 ? $". So may that of {ProblemList.Some(unreliable.Skip(1).Select(other => other.Id))}" : "")}.",
                "Give the share of time out, as in 0.005 or 0.5%.");
        }
    }

    private static void WarnOfBalance(double peakMw, double capacityMw, PowerSystem system, ProblemList problems)
    {
        if (peakMw > capacityMw + Conventions.LossThresholdMw)
        {
            problems.Warn(
                default, $"The peak load of {peakMw:#,0.###} MW is above the installed capacity of {capacityMw:#,0.###} MW.",
                peakMw < 0.2 * UnitSlip * capacityMw ? "Check that no unit or import is missing."
                : system.Load?.Series is [{ Scope: LoadScope.PerUnit } factors] && factors.Values.Max() > 10 ? "load_pu is a factor on each bus's load: check that it is not a percentage, or MW."
                : "The load may be in kW, or the capacity in GW: give both in MW.");
        }
        else if (capacityMw > UnitSlip * peakMw)
        {
            problems.Warn(default, $"The installed capacity of {capacityMw:#,0.###} MW is {capacityMw / peakMw:N0} times the peak load.", "The capacity may be in kW, or the load in GW or per unit: give both in MW.");
        }
    }
}
