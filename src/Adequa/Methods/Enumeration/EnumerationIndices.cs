namespace Adequa;

/// <summary>The largest value that an enumeration met at one place, and the outage that causes it.</summary>
public sealed record WorstState
{
    internal WorstState(string? bus, string quantity, string unit) => (Bus, Quantity, Unit) = (bus, quantity, unit);

    /// <summary>The bus, or null for the system.</summary>
    public string? Bus { get; }

    /// <summary><c>load</c> curtailed, <c>energy</c> curtailed in one stay, its <c>duration</c>, or reactive <c>support</c>.</summary>
    public string Quantity { get; }

    /// <summary>The value.</summary>
    public double Value { get; internal init; }

    /// <summary>Its unit.</summary>
    public string Unit { get; }

    /// <summary>What is out. Identical units may take each other's place.</summary>
    public IReadOnlyList<string> Outages { get; internal init; } = [];

    /// <summary>The probability of that one state.</summary>
    public double Probability { get; internal init; }

    /// <summary>How often it is entered in 8760 hours, if rates are known.</summary>
    public double? FrequencyPerYr { get; internal init; }
}

/// <summary>How often a bus loses at least some share of its load.</summary>
public sealed record CurtailmentDepth
{
    internal CurtailmentDepth(string bus) => Bus = bus;

    /// <summary>The bus.</summary>
    public string Bus { get; }

    /// <summary>The share, in tenths.</summary>
    public double AtLeastPu { get; internal init; }

    /// <summary>The share of time.</summary>
    public double Probability { get; internal init; }

    /// <summary>The sum of the frequencies of such states, if rates are known.</summary>
    public double? StateFrequency { get; internal init; }
}

/// <summary>Turns enumerated states into indices and bounds.</summary>
/// <param name="space">The states.</param>
/// <param name="places">The places.</param>
/// <param name="tally">Those that were visited.</param>
/// <param name="floor">What capacity alone proves of the rest, if known.</param>
/// <param name="floorIsExact">True if there is no other cause of loss.</param>
internal sealed class EnumerationIndices(StateSpace space, Places places, EnumerationTally tally, ShortageFloor? floor, bool floorIsExact)
{
    // The rounding of long sums.
    private const double Slack = 1e-11;

    /// <summary>The probability of the states that were not visited.</summary>
    public double Uncovered => Math.Max(0, 1 - tally.Probability) + 1e-15;

    /// <summary>The gap that the visited states alone leave on the system's energy, relative to what they prove.</summary>
    public double? PlainGap => tally.Sums[Places.Whole].ProvenEnergyMwh is > 0 and double energy ? Uncovered * places.EnergyMwh[Places.Whole] / energy : null;

    /// <summary>Prices the energy that capacity alone proves of the states not visited.</summary>
    private double LowestCostPerMwh => places.CostPerMwh.Where((_, bus) => places.PeakMw[places.FirstBus + bus] > 0).DefaultIfEmpty().Min();

    public IndexSet Of(int place)
    {
        var sums = tally.Sums[place];
        var (floorHours, floorMwh) = place == Places.Whole && floor is not null
            ? (Math.Max(0, floor.Whole.Hours - tally.Shortage.Hours), Math.Max(0, floor.Whole.EnergyMwh - tally.Shortage.EnergyMwh))
            : default;
        bool isExact = place == Places.Whole && floorIsExact && floor is not null;
        double hours = places.PeakMw[place] > 0 ? places.Hours : 0;
        var lole = Bounded(Total(place, Quantity.Hours, "h"), sums.ProvenHours + floorHours, isExact ? 0 : (Uncovered * hours) - floorHours + tally.Totals[place, Quantity.UnsolvedHours]);
        var eens = Bounded(
            Total(place, Quantity.Energy, "MWh"), sums.ProvenEnergyMwh + floorMwh, isExact ? 0 : (Uncovered * places.EnergyMwh[place]) - floorMwh + tally.Totals[place, Quantity.UnsolvedEnergy]);
        double entries = sums.EntriesByOutages + sums.EntriesByLoad;
        return places.WithDerived(
            new IndexSet
            {
                Lole = lole,
                Eens = eens,
                LoleDays = Total(place, Quantity.DailyPeaks, "d"),
                InterruptionCost = new Estimate(tally.Totals[place, Quantity.Cost] + (Math.Max(0, eens.Value - tally.Totals[place, Quantity.Energy]) * LowestCostPerMwh), places.Rate("currency")),
                Lolf = places.HasRates ? new Estimate(entries, places.Rate("events")) : null,
                MeanDuration = places.HasRates && entries > 0 ? new Estimate(sums.ProvenHours / entries, "h") : null,
                Further = [.. new FurtherIndices(places, (at, quantity, unit) => quantity == Quantity.Energy ? eens : Total(at, quantity, unit)).Of(place), .. OwnIndices(place)],
            },
            place);
    }

    public IEnumerable<WorstState> Maxima() => Enumerable.Range(places.FirstBus, space.Grid.Buses.Length).Prepend(Places.Whole).SelectMany(place =>
        Enum.GetValues<Extreme>().Zip(["MW", "MWh", "h", "Mvar"]).SelectMany(kind => tally.Largest(place, kind.First) is (var value, { } key)
            ? new[]
            {
                new WorstState(place == Places.Whole ? null : space.Grid.Buses[place - places.FirstBus].Id, kind.First.ToString().ToLowerInvariant(), kind.Second)
                {
                    Value = value,
                    Outages = space.NamesOf(key),
                    Probability = space.ProbabilityOf(key) / space.WaysOf(key),
                    FrequencyPerYr = places.HasRates ? space.ProbabilityOf(key) / space.WaysOf(key) * space.DepartureRatePerH(key) * Conventions.HoursPerYear : null,
                },
            }
            : []));

    public IEnumerable<CurtailmentDepth> Depths() => space.Grid.Buses.SelectMany((bus, index) => Enumerable.Range(0, EnumerationTally.Depths).Select(tenth =>
    {
        var deeper = tally.ByDepth.Skip(((places.FirstBus + index) * EnumerationTally.Depths) + tenth).Take(EnumerationTally.Depths - tenth);
        return new CurtailmentDepth(bus.Id)
        {
            AtLeastPu = (tenth + 1.0) / EnumerationTally.Depths,
            Probability = deeper.Sum(depth => depth.Hours) / places.Hours,
            StateFrequency = places.HasRates ? deeper.Sum(depth => depth.States) : null,
        };
    })).Where(depth => depth.Probability > 0);

    private static Estimate Bounded(Estimate enumerated, double lower, double unknown)
    {
        double upper = (lower + Math.Max(0, unknown)) * (1 + Slack);
        return enumerated with { Value = Math.Clamp(enumerated.Value, lower * (1 - Slack), upper), Lower = lower * (1 - Slack), Upper = upper };
    }

    private Estimate Total(int place, Quantity quantity, string unit) => new(tally.Totals[place, quantity], places.Rate(unit));

    private IEnumerable<KeyValuePair<string, Estimate>> OwnIndices(int place)
    {
        yield return new("lolp_enumerated", new Estimate(tally.Totals[place, Quantity.Hours] / places.Hours, "1"));
        yield return new("eens_enumerated", Total(place, Quantity.Energy, "MWh"));
        if (place == Places.Whole)
        {
            yield return new("severity_enumerated", Total(place, Quantity.Energy, "MWh").Scaled(60 / places.SystemPeakMw, places.Rate("min")));
        }

        if (!places.HasRates)
        {
            yield break;
        }

        yield return new("lolf_by_outages", new Estimate(tally.Sums[place].EntriesByOutages, places.Rate("events")));
        (string Name, Quantity Quantity, string Unit)[] amounts = [("elc", Quantity.LoadCurtailed, "MW"), ("eens", Quantity.Energy, "MWh"), ("lole", Quantity.Hours, "h")];
        foreach (var (name, quantity, unit) in amounts.Where(_ => tally.Totals[place, Quantity.States] > 0))
        {
            yield return new($"{name}_per_state", new Estimate(tally.Totals[place, quantity] / tally.Totals[place, Quantity.States], unit));
        }

        int[] loadPoints = [.. Enumerable.Range(places.FirstBus, space.Grid.Buses.Length).Where(bus => place == Places.Whole && places.PeakMw[bus] > 0)];
        (string, Quantity, string)[] counted = [("nlc", Quantity.States, "states"), .. places.Channels == ChannelSet.Operator ? new[] { ("voltage_violations", Quantity.LowVoltageStates, "states") } : []];
        foreach (var (name, quantity, unit) in amounts.Concat(counted).Where(_ => loadPoints.Length > 0))
        {
            yield return new($"{name}_per_load_point", new Estimate(loadPoints.Average(bus => tally.Totals[bus, quantity]), places.Rate(unit)));
        }
    }
}
