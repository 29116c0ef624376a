namespace Adequa;

/// <summary>The indices beyond the usual ten that any method can form from its totals. docs/results.md defines them.</summary>
/// <param name="places">The places.</param>
/// <param name="total">A place's total, with the given unit per year.</param>
internal sealed class FurtherIndices(Places places, Func<int, Quantity, string, Estimate> total)
{
    public IEnumerable<KeyValuePair<string, Estimate>> Of(int place, bool hasMeanSizes)
    {
        IEnumerable<(string Key, Estimate? Estimate)> all = [.. Curtailments(place), .. place == Places.Whole ? Bulk() : [], .. Split(place, hasMeanSizes)];
        return all.SelectMany(index => index.Estimate is null ? [] : new[] { KeyValuePair.Create(index.Key, index.Estimate) });
    }

    private Estimate? Counted(int place, Quantity quantity, string unit = "states") => places.HasRates ? total(place, quantity, unit) : null;

    private Estimate Share(int place, Quantity hours) => total(place, hours, "h").Scaled(1 / places.Hours, "1");

    private IEnumerable<(string, Estimate?)> Curtailments(int place)
    {
        yield return ("eens_intact", total(place, Quantity.IntactEnergy, "MWh"));
        yield return ("lole_intact", total(place, Quantity.IntactHours, "h"));
        if (places.HasStores)
        {
            yield return ("storage_discharge", total(place, Quantity.Discharged, "MWh"));
            yield return ("storage_charge", total(place, Quantity.Charged, "MWh"));
        }

        yield return ("nlc", Counted(place, Quantity.States));
        yield return ("elc", Counted(place, Quantity.LoadCurtailed, "MW"));
        if (places.CurtailablePu.Any(share => share > 0))
        {
            yield return ("firm_lolp", Share(place, Quantity.FirmHours));
            yield return ("firm_nlc", Counted(place, Quantity.FirmStates));
        }

        if (places.Channels == ChannelSet.Operator)
        {
            yield return ("failure_probability", Share(place, Quantity.FailureHours));
            yield return ("failure_states", Counted(place, Quantity.FailureStates));
            yield return ("voltage_violations", Counted(place, Quantity.LowVoltageStates));
            yield return ("voltage_violations_after_support", Counted(place, Quantity.StillLowStates));
        }
    }

    private IEnumerable<(string, Estimate?)> Bulk()
    {
        var energy = total(Places.Whole, Quantity.Energy, "MWh");
        yield return ("bpii", Counted(Places.Whole, Quantity.LoadCurtailed, "MW")?.Scaled(1 / places.SystemPeakMw, places.Rate("MW/MW")));
        yield return ("bpeci", energy.Scaled(1 / places.SystemPeakMw, places.Rate("MWh/MW")));
        yield return ("modified_bpeci", energy.Scaled(1 / places.SystemPeakMw / places.Hours, "1"));
        yield return ("severity", energy.Scaled(60 / places.SystemPeakMw, places.Rate("min")));
    }

    private IEnumerable<(string, Estimate?)> Split(int place, bool hasMeanSizes)
    {
        if (places.Channels != ChannelSet.ReactiveSplit)
        {
            yield break;
        }

        (Channel Channel, string Part, bool IsActive)[] parts =
        [
            (Channel.ActiveCurtailment, "p", true), (Channel.ReactiveCurtailment, "q", true), (Channel.ActiveCurtailmentMvar, "p", false), (Channel.ReactiveCurtailmentMvar, "q", false),
        ];
        foreach (var (channel, part, isActive) in parts)
        {
            string unit = isActive ? "MW" : "Mvar";
            yield return ($"{(isActive ? "eens" : "evns")}_{part}", total(place, Quantities.Of(channel, Measure.Integral), unit + "h"));
            yield return ($"{(isActive ? "elc" : "eqc")}_{part}", Counted(place, Quantities.Of(channel, Measure.PerOccurrence), unit));
            yield return ($"mean_{(isActive ? "lc" : "qc")}_{part}", hasMeanSizes ? total(place, Quantities.Of(channel, Measure.MeanSize), unit) with { Unit = unit } : null);
        }

        yield return ("evars", total(place, Quantities.Of(Channel.VarShortage, Measure.Integral), "Mvarh"));
    }
}
