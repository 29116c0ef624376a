namespace Adequa;

/// <summary>Picks the network model that the data supports, and checks that it has what it needs.</summary>
internal static class NetworkChoice
{
    public static NetworkModel Choose(PowerSystem system, StudySettings settings, ProblemList problems, bool isPowerFlow)
    {
        Branch[] branches = [.. system.Branches.Where(branch => branch.InService)];
        if (settings.Network == NetworkModel.Radial || (settings is { Network: null, Strategy: null, ByArea: not true, Method: not Method.Exact } && system.Branches.Any(branch => (branch.FromDevice ?? branch.ToDevice) is not null || branch.NormallyOpen)))
        {
            RadialChoice.Check(system, settings, problems);
            Choose(system, settings with { Network = settings.FlowCheck ?? NetworkModel.None, FlowCheck = settings.FlowCheck ?? NetworkModel.None, Method = null, Strategy = null }, problems, isPowerFlow);
            return NetworkModel.Radial;
        }

        bool hasLimits = branches.Any(branch => double.IsFinite(branch.LimitMva(settings.Ratings))) || system.DcLines.Count > 0;
        if (settings is { Method: Method.Exact, Network: not (null or NetworkModel.None) })
        {
            problems.Error(default, $"The exact method has no network.", "Use --method sequential to keep the network, or --network none.");
        }

        if (settings is { Strategy: not null } and ({ Method: Method.Exact } or { Network: not (null or NetworkModel.Ac) }))
        {
            problems.Error(default, $"An operator's strategy needs the AC network.", "Use --network ac, or --strategy none.");
        }

        if (settings.Method == Method.Exact && settings.Perfect is not (PerfectEquipment.Events or PerfectEquipment.Branches) && system.Events.FirstOrDefault(cause => cause.InService
            && (cause.Loads.Count > 0 || cause.Members.Any(id => system.Sources.Any(source => source.Id == id || source.QualifiedId == id)))) is { } shared)
        {
            problems.Error(new Site(shared.Origin), $"The exact method needs independent units, and {shared.Label} takes out units or load.", "Use --method enumeration with --network none.");
        }

        if (settings.Method == Method.Exact && (system.DemandResponses.Any(programme => programme is { InService: true, Type: ResponseKind.Interruptible }) || system.Buses.Any(bus => bus.Outages is not null)))
        {
            problems.Error(default, $"The exact method knows neither contracts nor faults on busbars.", "Use --method enumeration with --network none.");
        }

        if (system.WindFarms.FirstOrDefault(farm => farm is { InService: true, MustTake: true }) is { } farm && (settings.Strategy is not null || (settings.Network != NetworkModel.Ac && !isPowerFlow)))
        {
            problems.Warn(new Site(farm.Origin), $"Only the AC optimum must take the output of {farm.Label}; here it is spilled at will.", "Use --network ac, or --flow-check ac.");
        }

        if (settings.Method == Method.Exact && system.Exchanges.Count > 0)
        {
            problems.Error(default, $"The exact method cannot tell exchanges from demand.", "Use --method enumeration with --network none.");
        }

        var network = (settings.Method == Method.Exact ? NetworkModel.None : settings.Strategy is not null ? NetworkModel.Ac : settings.Network)
            ?? (settings.ByArea == true ? NetworkModel.Transport : branches.Any(branch => branch.XPu is not null) ? NetworkModel.Dc : hasLimits ? NetworkModel.Transport : NetworkModel.None);
        if (!system.Sources.Any() && settings.FlowCheck is null && !isPowerFlow && system.Buses.All(bus => bus.LoadMw >= 0) && system.Exchanges.Count == 0)
        {
            problems.Error(default, $"The system has no generators.", "Add generators.csv, or use --network radial with a source marked is_slack.");
        }

        if (settings.ByArea == true && network is not (NetworkModel.None or NetworkModel.Transport))
        {
            problems.Error(default, $"Areas have no voltage angles, so a study by area has a transport network or none.", "Use --network transport.");
        }

        if (settings.SlackBus is { } slack && system.Buses.All(bus => bus.Id != slack))
        {
            problems.Error(new Site(null, Value: slack), $"The slack-bus is not a known bus.", $"Use one of {ProblemList.Some(system.Buses.Select(bus => bus.Id))}.");
        }

        if (network == NetworkModel.Ac)
        {
            if (settings.LossAllowanceMw > 0 && !isPowerFlow)
            {
                problems.Error(default, $"An AC network has losses of its own, so a loss allowance would count them twice.", "Set --loss-allowance-mw 0.");
            }

            AcChecks.Check(system, problems, needsVoltageLimits: !isPowerFlow, needsReactiveLimits: !isPowerFlow || settings.QLimits);
        }
        else if (system.Buses.Where(bus => bus.ShuntMw != 0).Select(bus => bus.Id).ToArray() is [_, ..] lossy)
        {
            problems.Warn(default, $"A lossless network leaves out the shunt conductance at these buses: {ProblemList.Some(lossy)}.");
        }

        if (system.Equipment.Where(device => device is { InService: true } and (SeriesCompensator or ActiveControl or Compensator { Type: CompensatorKind.Svc or CompensatorKind.Statcom })).ToArray() is [_, ..] devices && network != NetworkModel.Ac)
        {
            problems.Warn(default, $"Only an AC network has any use for {ProblemList.Some(devices.Select(device => device.Label))}.", "Use --network ac.");
        }

        if (system.SeriesCompensators.Any(device => device.InService) && (settings.Strategy is not null || isPowerFlow))
        {
            problems.Warn(default, $"Series compensators stay bypassed in a power flow; only the optimum sets them.");
        }

        if (network == NetworkModel.None)
        {
            if (settings is { Network: null, Method: not Method.Exact } && system.Branches.Count > 0)
            {
                problems.Warn(default, $"No branch in service has a reactance or a rating, so the network is ignored.", "Give x_pu or rating_mva.");
            }

            return network;
        }

        if (system.Buses.Count > 1 && !system.Connections.Any() && settings.Shed != ShedRule.Local)
        {
            problems.Error(default, $"A network model needs branches, and the system has none.", "Add branches.csv, or use --network none.");
        }

        foreach (var branch in branches.Where(branch => network == NetworkModel.Dc && branch.XPu is null))
        {
            problems.Error(new Site(branch.Origin, "x_pu"), $"Branch {branch.Id} has no reactance, which the DC network needs.", "Give x_pu, or use --network transport.");
        }

        if (branches.Length > 0 && !hasLimits && !isPowerFlow && settings.FlowCheck != NetworkModel.Ac)
        {
            problems.Warn(default, $"No branch has a rating, so no flow is limited.", "Give ratings to study congestion.");
        }
        else if (settings.Ratings == RatingSet.Emergency && !isPowerFlow && branches.All(branch => branch.EmergencyRatingMva is null))
        {
            problems.Warn(default, $"No branch has an emergency rating, so normal ratings apply.", "Give emergency_rating_mva.");
        }

        return network;
    }
}
