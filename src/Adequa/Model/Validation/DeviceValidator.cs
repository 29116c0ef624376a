namespace Adequa;

/// <summary>Checks what devices have beyond other equipment.</summary>
internal static class DeviceValidator
{
    private const int MostParts = 200;

    public static void Validate(PowerSystem system, ProblemList problems)
    {
        foreach (var device in system.Compensators)
        {
            CheckCompensator(device, new FieldCheck(problems, device.Origin, device.Label));
        }

        foreach (var storage in system.Storage)
        {
            CheckStorage(storage, new FieldCheck(problems, storage.Origin, storage.Label));
        }

        system.DeferrableLoads.ToList().ForEach(load => CheckDeferrable(load, new FieldCheck(problems, load.Origin, load.Label)));
        system.Interfaces.ToList().ForEach(limit => CheckInterface(limit, system, new FieldCheck(problems, limit.Origin, limit.Label)));
        system.Controls.ToList().ForEach(control => CheckControl(control, system, new FieldCheck(problems, control.Origin, control.Label)));
        var taken = new HashSet<string>();
        foreach (var device in system.SeriesCompensators)
        {
            var check = new FieldCheck(problems, device.Origin, device.Label);
            var branch = system.Branches.FirstOrDefault(branch => branch.Id == device.Branch);
            check.Require("branch", device.Branch, branch is not null, "is not a known branch", $"Use one of {ProblemList.Some(system.Branches.Select(known => known.Id))}.");
            check.Require("branch", device.Branch, !device.InService || taken.Add(device.Branch), "has another series compensator", "Join them into one.");
            check.Finite("x_min_pu", device.XMinPu);
            check.Finite("x_max_pu", device.XMaxPu);
            check.Ordered("x_min_pu", device.XMinPu, "x_max_pu", device.XMaxPu);
            check.Require("x_min_pu", device.XMinPu, !((branch?.XPu + device.XMinPu) * (branch?.XPu + device.XMaxPu) <= 0), "could cancel the reactance of its branch", "Give it in per unit, and less than the branch's x_pu.");
        }
    }

    public static void CheckEfficiency(FieldCheck check, string column, double value) =>
        check.Require(column, value, value is > 0 and <= 1, "is not above zero and at most one", "Give a fraction, such as 0.9 or 90%.");

    private static void CheckCompensator(Compensator device, FieldCheck check)
    {
        CheckPartRate(device, check, "partial_failure_rate_per_yr", device.PartialFailureRatePerYr);
        check.NotNegative("second_failure_rate_per_yr", device.SecondFailureRatePerYr);
        check.Require("partial_failure_rate_per_yr", null, device.SecondFailureRatePerYr is null || device.PartialFailureRatePerYr is not null, "is missing", "Give it, or no second_failure_rate_per_yr.");
        CheckCount(check, "modules", device.Modules, MostParts);
        CheckCount(check, "modules_needed", device.ModulesNeeded, device.Modules ?? MostParts);
        CheckCount(check, "phases", device.Phases, MostParts);
        check.Require("modules", null, device.Modules is not null || (device.ModulesNeeded ?? device.Phases) is null, "is missing", "Give the modules in each phase.");
        check.Require(
            "modules", device.Modules, device.Modules is null || (device.PartialFailureRatePerYr is null && device.Outages?.States.Count is null or 0), "cannot go with partial failures or a table of states", "Keep one.");
    }

    private static void CheckDeferrable(DeferrableLoad load, FieldCheck check)
    {
        check.NotNegative("borrow_mw", load.BorrowMw);
        check.NotNegative("payback_mw", load.PaybackMw);
        check.NotNegative("energy_mwh", load.EnergyMwh);
        check.NotNegative("payback_h", load.PaybackH);
        CheckEfficiency(check, "borrow_efficiency", load.BorrowEfficiency);
        CheckEfficiency(check, "payback_efficiency", load.PaybackEfficiency);
        check.Require("interest_pu", load.InterestPu, load.InterestPu is >= -1 and <= 1, "is not between −1 and 1", "Give the growth of the debt in an hour.");
    }

    private static void CheckInterface(TransferLimit limit, PowerSystem system, FieldCheck check)
    {
        foreach (var (column, id) in new[] { ("from_bus", limit.FromBus), ("to_bus", limit.ToBus) })
        {
            check.Require(column, id, system.Buses.Any(bus => bus.Id == id || bus.Area == id), "is not a known bus or area", $"Use one of {ProblemList.Some(system.Buses.Select(bus => bus.Id))}.");
        }

        check.NotNegative("forward_mw", limit.ForwardMw);
        check.NotNegative("backward_mw", limit.BackwardMw);
        check.Require("forced_outage_rate", null, limit.Outages is null, "has no use", "Let its lines fail.");
    }

    private static void CheckControl(ActiveControl control, PowerSystem system, FieldCheck check)
    {
        if (control.Type == ControlledQuantity.Output)
        {
            check.Require("target", control.Target, system.WindFarms.Any(farm => farm.Id == control.Target && farm.MustTake), "is not a wind farm that must be taken", "Name one, and set its must_take.");
            return;
        }

        var bus = system.Buses.FirstOrDefault(bus => bus.Id == control.Target);
        _ = check.Require("target", control.Target, bus?.VMinPu is { } fixedPu && fixedPu == bus.VMaxPu, "is not a bus with a fixed voltage", "Give the source bus equal v_min_pu and v_max_pu, as the voltage that it has without control.")
            && check.Require("v_min_pu", control.VMinPu, control.VMinPu > 0 && control.VMinPu <= bus?.VMinPu && bus.VMaxPu <= control.VMaxPu, "and its v_max_pu do not hold the bus's own voltage", "Give the range of the tap changer.");
        check.Positive("step_pu", control.StepPu);
    }

    private static void CheckStorage(Storage storage, FieldCheck check)
    {
        check.NotNegative("discharge_mw", storage.DischargeMw);
        check.NotNegative("charge_mw", storage.ChargeMw);
        check.NotNegative("energy_mwh", storage.EnergyMwh);
        CheckEfficiency(check, "charge_efficiency", storage.ChargeEfficiency);
        CheckEfficiency(check, "discharge_efficiency", storage.DischargeEfficiency);
        check.Require("carryover_efficiency", storage.CarryoverEfficiency, storage.CarryoverEfficiency is >= 0 and <= 1, "is not a share from 0 to 1", "Give a fraction, such as 0.999.");
        check.NotNegative("inflow_mw", storage.InflowMw);
        check.NotNegative("injection_mw", storage.InjectionMw);
        check.NotNegative("withdrawal_mw", storage.WithdrawalMw);
        check.Require("initial_charge_pu", storage.InitialChargePu, storage.InitialChargePu is >= 0 and <= 1, "is not a share from 0 to 1", "Give a fraction, such as 0.5 or 50%.");
        CheckCount(check, "banks", storage.Banks, MostParts);
        check.Require("bank_failure_rate_per_yr", null, storage.Banks is null or 1 || storage.BankFailureRatePerYr is not null, "is missing", "Give it, or leave banks empty.");
        CheckPartRate(storage, check, "bank_failure_rate_per_yr", storage.BankFailureRatePerYr);
        CheckPartRate(storage, check, "converter_failure_rate_per_yr", storage.ConverterFailureRatePerYr);
    }

    private static void CheckCount(FieldCheck check, string column, int? count, int most) =>
        check.Require(column, count, count is null || (count >= 1 && count <= most), "is out of range", $"Give a whole number from 1 to {most}.");

    private static void CheckPartRate(Equipment device, FieldCheck check, string column, double? perYr) => _ = check.NotNegative(column, perYr)
        && check.Require(column, perYr, perYr is null || device.Outages is { MttrH: > 0, States.Count: 0 }, "needs a repair time, and no table of states", "Give mttr_h and failure_rate_per_yr, which may be 0.");
}
