namespace Adequa;

/// <summary>The indices beyond the usual ten that any method can form from its totals. docs/results.md defines them.</summary>
/// <param name="places">The places.</param>
/// <param name="total">A place's total, with the given unit per year.</param>
internal sealed class FurtherIndices(Places places, Func<int, Quantity, string, Estimate> total)
{
    /// <summary>Set by a simulation, which knows more: the ratio of two totals, with its error.</summary>
    public Func<int, Quantity, Quantity, string, Estimate?>? Ratio { get; init; }

    public IEnumerable<KeyValuePair<string, Estimate>> Of(int place)
    {
        IEnumerable<(string Key, Estimate? Estimate)> all =
            [.. places.MeasuresEvents ? Customers(place) : [], .. Resources(place), .. Curtailments(place), .. place == Places.Whole ? Bulk() : [], .. Split(place, hasMeanSizes: Ratio is not null && !places.IsWeighted)];
        return all.SelectMany(index => index.Estimate is null ? [] : new[] { KeyValuePair.Create(index.Key, index.Estimate) });
    }

    public IEnumerable<(string, Estimate?)> Customers(int place)
    {
        if (places.Customers[place] == 0)
        {
            yield break;
        }

        Estimate Each(Quantity quantity, string unit) => total(place, quantity, unit).Scaled(1 / places.Customers[place], places.Rate(unit));
        var (saifi, saidi) = (Each(Quantity.CustomerInterruptions, "events"), Each(Quantity.CustomerHours, "h"));
        yield return ("saifi", saifi);
        yield return ("saidi", saidi);
        yield return ("caidi", Ratio?.Invoke(place, Quantity.CustomerHours, Quantity.CustomerInterruptions, "h") ?? (saifi.Value > 0 ? new Estimate(saidi.Value / saifi.Value, "h") : null));
        yield return ("caifi", Ratio?.Invoke(place, Quantity.CustomerInterruptions, Quantity.CustomersAffected, places.Rate("events")));
        yield return ("maifi", Each(Quantity.CustomerMomentaries, "events"));
        yield return ("asai", new Estimate(1 - (saidi.Value / places.Hours), "1") { StandardError = saidi.StandardError / places.Hours, StandardDeviation = saidi.StandardDeviation / places.Hours });
        yield return ("aens", Each(Quantity.Energy, "MWh"));
    }

    private IEnumerable<(string, Estimate?)> Resources(int place)
    {
        if (places.HasStorage)
        {
            yield return ("storage_discharge", total(place, Quantity.Discharged, "MWh"));
            yield return ("storage_charge", total(place, Quantity.Charged, "MWh"));
        }

        if (places.HasDeferrableLoads)
        {
            yield return ("borrowed_energy", total(place, Quantity.Borrowed, "MWh"));
            yield return ("eens_unpaid", total(place, Quantity.Unpaid, "MWh"));
        }

        if (place == Places.Whole && places.MeasuresEvents && places.EventLimits != default)
        {
            yield return ("large_events", total(place, Quantity.LargeEvents, "events"));
        }

        if (places.HasMustTake && Ratio is not null)
        {
            yield return ("wind_accepted", total(place, Quantity.WindAccepted, "MWh"));
            yield return ("wind_curtailed", total(place, Quantity.WindCurtailed, "MWh"));
            yield return ("violation_hours", place == Places.Whole ? total(place, Quantity.FarmTrippedHours, "h") : null);
        }

        if (places.HasContracts)
        {
            var (voluntary, forced) = (total(place, Quantity.VoluntaryEnergy, "MWh"), total(place, Quantity.Energy, "MWh").Value);
            yield return ("voluntary_energy", voluntary);
            yield return ("contract_cost", total(place, Quantity.ContractCost, "currency"));

            // VECL = 1 / (1 + forced / voluntary).
            double vecl = voluntary.Value / (voluntary.Value + forced);
            yield return ("vecl", double.IsNaN(vecl) ? null : new Estimate(vecl, "1") { StandardError = Ratio?.Invoke(place, Quantity.Energy, Quantity.VoluntaryEnergy, "1")?.StandardError * vecl * vecl });
        }
    }

    private Estimate? Counted(int place, Quantity quantity, string unit = "states") => places.HasRates ? total(place, quantity, unit) : null;

    private Estimate Share(int place, Quantity hours) => total(place, hours, "h").Scaled(1 / places.Hours, "1");

    private IEnumerable<(string, Estimate?)> Curtailments(int place)
    {
        yield return ("eens_intact", total(place, Quantity.IntactEnergy, "MWh"));
        yield return ("lole_intact", total(place, Quantity.IntactHours, "h"));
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
