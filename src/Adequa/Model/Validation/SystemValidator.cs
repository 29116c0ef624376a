namespace Adequa;

/// <summary>Finds what makes a system unusable in any study.</summary>
internal static class SystemValidator
{
    public static void Validate(PowerSystem system, ProblemList problems)
    {
        new FieldCheck(problems, null, "the system").Positive("base-mva", system.BaseMva, "Give more than zero.");
        if (system.Buses.Count == 0)
        {
            problems.Error(default, $"The system has no buses.", "Give at least one.");
        }

        if (system.Buses.Count > Conventions.MostBuses || system.Load?.Series is [{ Values.Count: > Conventions.MostSteps }, ..])
        {
            problems.Error(default, $"The system is beyond the limits of {Conventions.MostBuses:N0} buses and {Conventions.MostSteps:N0} steps of load.", "Check that these are the right files.");
            return;
        }

        ValidateRows(system, problems);
    }

    /// <summary>Checks whatever is there, which may be a system that was read only in part.</summary>
    public static void ValidateRows(PowerSystem system, ProblemList problems)
    {
        CheckIds(system.Buses.Select(bus => (bus.Id, bus.Origin)), "bus", problems);
        foreach (var bus in system.Buses)
        {
            CheckBus(bus, new FieldCheck(problems, bus.Origin, $"bus {bus.Id}"));
        }

        DamageFunction.WarnWhereLongerIsCheaper(system.Buses, problems);
        var busIds = system.Buses.Select(bus => bus.Id).ToHashSet();
        foreach (var kind in system.Equipment.GroupBy(equipment => equipment.Kind))
        {
            CheckIds(kind.Select(equipment => (equipment.Id, equipment.Origin)), kind.Key.Replace('_', ' '), problems);
        }

        foreach (var equipment in system.Equipment)
        {
            CheckEquipment(equipment, busIds, problems);
        }

        CommonCauses.Validate(system, busIds, problems);
        DeviceValidator.Validate(system, problems);
        LoadResponses.Validate(system, busIds, problems);
        BusFaults.Of(system).ToList().ForEach(fault => OutageValidator.Validate(fault, problems));
        SeriesTable.Validate(system, problems);
        Exchanges.Validate(system, problems);
        if (system.Load is not null)
        {
            LoadValidator.Validate(system.Load, system.Buses, problems);
        }
    }

    public static void CheckIds(IEnumerable<(string Id, InputLocation? Origin)> rows, string kind, ProblemList problems)
    {
        var seen = new Dictionary<string, InputLocation?>();
        foreach (var (id, origin) in rows)
        {
            if (string.IsNullOrWhiteSpace(id))
            {
                problems.Error(new Site(origin, "id"), $"A {kind} has no id.", "Give each a name or a number.");
            }
            else if (!seen.TryAdd(id, origin))
            {
                string first = seen[id] is { } earlier ? $" (first at {earlier})" : "";
                problems.Error(new Site(origin, "id", id), $"The {kind} id {id} is repeated{first}.", "Give each its own id.");
            }
        }
    }

    private static void CheckBus(Bus bus, FieldCheck check)
    {
        check.Finite("load_mw", bus.LoadMw);
        check.Finite("load_mvar", bus.LoadMvar);
        check.Positive("base_kv", bus.BaseKv);
        check.NotNegative("v_min_pu", bus.VMinPu);
        check.NotNegative("v_max_pu", bus.VMaxPu);
        check.Ordered("v_min_pu", bus.VMinPu, "v_max_pu", bus.VMaxPu);
        check.Finite("shunt_mw", bus.ShuntMw);
        check.Finite("shunt_mvar", bus.ShuntMvar);
        check.Positive("vm_pu", bus.VmPu);
        check.Finite("va_deg", bus.VaDeg);
        check.Require("curtailable_pu", bus.CurtailablePu, bus.CurtailablePu is >= 0 and <= 1, "is not a share from 0 to 1", "Give a fraction, such as 0.2 or 20%.");
        check.NotNegative("cost_per_mwh", bus.CostPerMwh);
        check.Finite("x", bus.X);
        check.Finite("y", bus.Y);
        check.NotNegative("customers", bus.Customers);
        DamageFunction.Validate(bus, check);
    }

    private static void CheckEquipment(Equipment equipment, HashSet<string> busIds, ProblemList problems)
    {
        var check = new FieldCheck(problems, equipment.Origin, equipment.Label);
        if (equipment is PowerSource source)
        {
            CheckBusExists("bus", source.Bus);
            check.Finite("q_min_mvar", source.QMinMvar);
            check.Finite("q_max_mvar", source.QMaxMvar);
            check.Ordered("q_min_mvar", source.QMinMvar, "q_max_mvar", source.QMaxMvar);
            check.Positive("v_set_pu", source.VSetPu);
            check.Finite("q_mvar", source.QMvar);
        }

        if (equipment is Connection connection)
        {
            CheckBusExists("from_bus", connection.FromBus);
            CheckBusExists("to_bus", connection.ToBus);
            check.Require("to_bus", connection.ToBus, connection.FromBus != connection.ToBus, "is also its from_bus", "Join two different buses.");
        }

        (string Column, double Value)[] extras = equipment switch
        {
            Branch ends => [("g_from_pu", ends.GFromPu), ("b_from_pu", ends.BFromPu), ("g_to_pu", ends.GToPu), ("b_to_pu", ends.BToPu)],
            DcLine link => [("loss_mw", link.LossMw), ("from_mvar", link.FromMvar), ("to_mvar", link.ToMvar)],
            _ => [],
        };
        Array.ForEach(extras, extra => check.Finite(extra.Column, extra.Value));
        check.Positive("length_km", (equipment as Branch)?.LengthKm);
        switch (equipment)
        {
            case Generator generator:
                check.NotNegative("capacity_mw", generator.CapacityMw);
                check.Finite("p_mw", generator.PMw);
                break;
            case WindFarm farm:
                WindValidator.Validate(farm, problems);
                break;
            case Branch branch:
                CheckBranch(branch, check);
                if (branch.TapControl is { } control)
                {
                    CheckBusExists("tap_bus", control.TapBus);
                }

                break;
            case DcLine line:
                check.NotNegative("forward_mw", line.ForwardMw);
                check.Finite("p_mw", line.PMw);
                check.NotNegative("backward_mw", line.BackwardMw);
                break;
        }

        OutageValidator.Validate(equipment, problems);

        // Without any bus, every reference would be reported for one cause.
        void CheckBusExists(string column, string id)
        {
            if (busIds.Count > 0 && !busIds.Contains(id))
            {
                string remedy = busIds.FirstOrDefault(known => known.Equals(id, StringComparison.OrdinalIgnoreCase)) is { } sameLetters
                    ? $"Did you mean \"{sameLetters}\"?"
                    : $"Add that bus, or use one of {ProblemList.Some(busIds)}.";
                check.Require(column, id, false, "is not a known bus", remedy);
            }
        }
    }

    private static void CheckBranch(Branch branch, FieldCheck check)
    {
        check.Finite("r_pu", branch.RPu);
        check.Finite("b_pu", branch.BPu);
        check.Finite("x_pu", branch.XPu);
        check.Require(
            "x_pu", branch.XPu, !branch.InService || branch.XPu is not (> -1e-9 and < 1e-9), "is zero, so the branch has no reactance and its flow is undefined",
            "Give a small reactance such as 0.0001, or merge the two buses.");
        check.Positive("tap", branch.Tap, "Give the ratio, or leave the cell empty for a line.");
        check.NotNegative("switching_h", branch.SwitchingH);
        check.Finite("shift_deg", branch.ShiftDeg);
        check.Positive("rating_mva", branch.RatingMva, "Give the limit, or leave the cell empty for no limit.");
        check.Positive("emergency_rating_mva", branch.EmergencyRatingMva);
    }
}
