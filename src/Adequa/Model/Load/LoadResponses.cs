namespace Adequa;

/// <summary>Applies programmes of demand response to a study's load (Ma 2011, chapter 6).</summary>
internal static class LoadResponses
{
    public static void Validate(PowerSystem system, HashSet<string> busIds, ProblemList problems)
    {
        foreach (var programme in system.DemandResponses)
        {
            var check = new FieldCheck(problems, programme.Origin, programme.Label);
            check.Require("cut_pu", programme.CutPu, programme.CutPu is >= 0 and <= 1, "is not a share from 0 to 1", "Give a fraction, such as 0.1 or 10%.");
            check.Require("trigger_pu", programme.TriggerPu, programme.TriggerPu is null or (>= 0 and <= 1), "is not a share from 0 to 1", "Give a share of the peak, such as 0.87.");
            check.Require(
                "trigger_pu", null, new[] { programme.TriggerPu, programme.TriggerPricePerMwh }.Count(trigger => trigger is not null) == (programme.Type == ResponseKind.Interruptible ? 0 : 1),
                "does not fit its kind", "Give shifting and reduction either trigger_pu or trigger_price_per_mwh, and a contract neither.");
            check.Require("trigger_price_per_mwh", programme.TriggerPricePerMwh, programme.TriggerPricePerMwh is null || system.Load?.PricesPerMwh.Count > 0, "has no prices to meet", "Add price_per_mwh to the load table.");
            check.Require("forced_outage_rate", null, programme.Outages is null, "has no use", "A programme does not fail.");
            check.Positive("payback_pu", programme.PaybackPu);
            check.NotNegative("payback_ratio", programme.PaybackRatio);
            check.NotNegative("price_per_mwh", programme.PricePerMwh);
            check.NotNegative("small_load_mw", programme.SmallLoadMw);
            programme.Buses.ToList().ForEach(bus => check.Require("buses", bus, busIds.Contains(bus), "name a bus that is not known", $"Use one of {ProblemList.Some(busIds)}."));
        }

        var contracts = Contracts(system);
        foreach (var bus in system.Buses.Where(bus => contracts.Count(contract => contract.Covers(bus)) > 1).Take(1))
        {
            problems.Error(new Site(contracts[1].Origin), $"Bus {bus.Id} has more than one contract.", "Give each bus one.");
        }
    }

    /// <summary>Gives each bus its contract. What is curtailable is a share of the rest.</summary>
    public static PowerSystem WithContracts(PowerSystem system) => Contracts(system) is not [_, ..] contracts ? system : system with
    {
        Buses = [.. system.Buses.Select(bus => Array.Find(contracts, contract => contract.Covers(bus)) is { } own
            ? bus with { Contract = (bus.LoadMw > 0 && bus.LoadMw < own.SmallLoadMw ? 1 : own.CutPu, own.PricePerMwh) }
            : bus)],
    };

    /// <summary>Changes one year of a series in place, and returns what was taken out of its triggered hours.</summary>
    /// <exception cref="InvalidInputException">What is shifted cannot all be paid back.</exception>
    public static double Apply(DemandResponse programme, Span<double> load, ReadOnlySpan<bool> isTriggered)
    {
        double[] before = [.. load];
        double cut = 0, debt = 0;

        // The year is cyclic: a second pass pays what the last hours left owing.
        for (int step = 0; step < load.Length || (step < 2 * load.Length && debt > 0); step++)
        {
            int hour = step % load.Length;
            if (isTriggered[hour] && step < load.Length && before[hour] > 0)
            {
                load[hour] -= programme.CutPu * before[hour];
                cut += programme.CutPu * before[hour];
                debt += programme.Type == ResponseKind.Shifting ? programme.PaybackRatio * programme.CutPu * before[hour] : 0;
            }
            else if (!isTriggered[hour])
            {
                double paid = Math.Clamp(((1 + (programme.PaybackPu ?? programme.CutPu)) * before[hour]) - load[hour], 0, debt);
                (load[hour], debt) = (load[hour] + paid, debt - paid);
            }
        }

        return debt <= 1e-9 * cut ? cut : throw ProblemList.Refusal(
            new Site(programme.Origin, "payback_pu"), $"The hours that are not triggered cannot take all that {programme.Label} shifts.", "Raise payback_pu or the trigger, and give an hourly load.");
    }

    private static DemandResponse[] Contracts(PowerSystem system) => [.. system.DemandResponses.Where(programme => programme is { InService: true, Type: ResponseKind.Interruptible })];
}
