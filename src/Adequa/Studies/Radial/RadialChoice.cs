namespace Adequa;

/// <summary>Checks what a radial study needs, and fills in what its data leaves out.</summary>
internal static class RadialChoice
{
    public static void Check(PowerSystem system, StudySettings settings, ProblemList problems)
    {
        if (settings.Method is Method.Sampling or Method.Enumeration or Method.Exact || settings.Strategy is not null)
        {
            problems.Error(default, $"What a radial network loses depends on the time since each fault, which only a chronological simulation and cut sets know, with no operator's strategy.", "Use --method sequential or cut-sets.");
        }

        bool hasFlows = settings.FlowCheck is not (null or NetworkModel.None);
        if (settings.Method == Method.CutSets && hasFlows)
        {
            problems.Error(default, $"Cut sets of a radial network have no power flow.", "Use --method sequential, or --flow-check none.");
        }

        if (settings.Islands == IslandRule.Balance && !hasFlows)
        {
            problems.Error(default, $"Islands of a radial network can balance themselves only with a flow check.", "Add --flow-check transport or ac.");
        }

        if (system.DcLines.Any(line => line.InService) || system.Exchanges.Count > 0 || settings.ByArea == true)
        {
            problems.Error(default, $"A radial network has no DC lines, no exchanges and no merged areas.", "Use --network dc or ac.");
        }

        if (!hasFlows && settings.FlowCheck is null && system.Branches.Any(branch => branch.RatingMva is not null))
        {
            problems.Warn(default, $"Ratings are not checked, so a tie can carry any load.", "Add --flow-check transport or ac.");
        }

        var known = system.Buses.Select(bus => bus.Id).ToHashSet();
        if (known.Count == system.Buses.Count)
        {
            _ = new FeederTree(system.Buses, [.. system.Branches.Where(branch => branch.InService && known.Contains(branch.FromBus) && known.Contains(branch.ToBus) && branch.FromBus != branch.ToBus)], 0, problems);
        }
    }

    public static StudySettings WithDefaults(StudySettings settings, bool isRadial, bool hasCustomers) => settings with
    {
        Islands = settings.Islands ?? (isRadial ? IslandRule.Lost : IslandRule.Balance),
        FlowCheck = isRadial ? settings.FlowCheck ?? NetworkModel.None : null,
        SwitchingH = isRadial ? settings.SwitchingH ?? 1 : null,
        ReclosingMin = isRadial ? settings.ReclosingMin ?? 1 : null,
        MomentaryLimitMin = isRadial || hasCustomers ? settings.MomentaryLimitMin ?? 5 : null,
    };

    /// <summary>Gives each source a unit, each load a customer and each bus its feeder as its area, where the data has none.</summary>
    public static PowerSystem Complete(PowerSystem system, StudySettings settings, ProblemList problems)
    {
        bool hasCustomers = system.Buses.Any(bus => bus.Customers is not null);
        string?[] feeders = system.Buses.Any(bus => bus.Area is not null) ? [] : new FeederTree(system.Buses, [.. system.Branches.Where(branch => branch.InService)], 0, problems).Feeders();
        if (system.Buses.Where(bus => bus.Customers is null && bus.LoadMw > 0).Select(bus => bus.Id).ToArray() is [_, ..] uncounted)
        {
            problems.Warn(default, $"These loads have no count of customers, so each is taken to have {(hasCustomers ? "none" : "one")}: {ProblemList.Some(uncounted)}.", "Give customers.");
        }

        return WithSources(
            system with { Buses = [.. system.Buses.Select((bus, index) => bus with { Area = bus.Area ?? feeders.ElementAtOrDefault(index), Customers = bus.Customers ?? (!hasCustomers && bus.LoadMw > 0 ? 1 : 0) })] }, settings);
    }

    /// <summary>Gives each source that has no unit one that is ample, and never fails.</summary>
    public static PowerSystem WithSources(PowerSystem system, StudySettings settings)
    {
        var peaks = new Demand(system.Buses, system.Load, new DemandView { Scale = settings.LoadScale });
        double ampleMw = 4 * ((peaks.BusPeakMw.Sum() * (1 + (3 * settings.LoadUncertainty))) + system.Sources.Sum(source => source.InstalledMw + ((source as Storage)?.DischargeMw ?? 0)));
        var supplied = system.Generators.Select(unit => unit.Bus).ToHashSet();
        return system.Adding([.. system.Buses.Where(bus => bus.IsSlack && !supplied.Contains(bus.Id)).Select(bus =>
            new Generator { Id = $"source:{bus.Id}", Bus = bus.Id, CapacityMw = ampleMw, QMinMvar = -ampleMw, QMaxMvar = ampleMw, VSetPu = bus.VMaxPu, IsImplied = true })]);
    }

    /// <summary>A repair ends neither before switching has, nor so soon that the interruption is momentary.</summary>
    public static double LeastRepairH(PowerSystem system, StudySettings settings) =>
        Math.Max(system.Branches.Where(branch => branch.InService && (branch.NormallyOpen || branch.FromDevice == SwitchKind.Disconnect || branch.ToDevice == SwitchKind.Disconnect))
            .Max(branch => branch.SwitchingH ?? settings.SwitchingH) ?? 0, (settings.MomentaryLimitMin / 60) + 1e-4 ?? 0);
}
