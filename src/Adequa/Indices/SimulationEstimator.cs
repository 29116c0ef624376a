namespace Adequa;

/// <summary>Turns simulated years into indices.</summary>
/// <param name="places">The places to report on.</param>
/// <param name="tally">The years.</param>
/// <param name="isSampling">Whether outages are drawn afresh in every hour, so that events and days with loss mean nothing.</param>
/// <param name="hasIndependentHours">Whether nothing else ties the hours of a year together either.</param>
internal sealed class SimulationEstimator(Places places, SimulationTally tally, bool isSampling, bool hasIndependentHours)
{
    // If a trial had a loss with probability p, all n would miss it with probability below exp(−np): 5 % at np = 3.
    private static readonly double MissedAtMost = -Math.Log(0.05);

    public IndexSet IndicesOf(int place)
    {
        if (!tally.HasValues)
        {
            return new IndexSet();
        }

        double unseenH = UnseenH(place, Quantity.Hours);
        double unseenDays = hasIndependentHours ? Math.Min(unseenH / places.Years[0].StepH, Days) : unseenH / places.Hours * Days;
        var lole = Bounded(place, Quantity.Hours, Quantity.UnsolvedHours, unseenH, "h", places.Hours);
        var lolf = isSampling ? null : Sampled(place, Quantity.Entries, "events");
        return places.WithDerived(
            new IndexSet
            {
                Lole = lole,
                LoleDays = Bounded(place, Quantity.DailyPeaks, Quantity.UnsolvedDailyPeaks, unseenDays, "d", Days),
                LossDays = isSampling ? null : Bounded(place, Quantity.LossDays, Quantity.UnsolvedDays, UnseenH(place, Quantity.LossDays) / places.Hours * Days, "d", Days),
                Lolf = lolf,
                MeanDuration = lolf is null ? null : MeanDuration(place, lolf),
                Eens = Bounded(place, Quantity.Energy, Quantity.UnsolvedEnergy, unseenH * places.PeakMw[place], "MWh", places.EnergyMwh[place] * places.HighestLoadFactor),
                InterruptionCost = Bounded(place, Quantity.Cost, Quantity.UnsolvedCost, unseenH * places.PeakCostPerH[place], "currency", double.MaxValue),
                Further = [.. new FurtherIndices(places, Sampled) { Ratio = tally.Ratio }.Of(place), .. place == Places.Whole ? Tails() : []],
            },
            place);
    }

    /// <summary>The share of probability above which a year is in the tail.</summary>
    public double TailLevel { get; init; }

    public SpreadSummary[] Distributions() => !places.MeasuresEvents || !tally.HasValues ? [] : [.. new (Spread Spread, string Key, string Unit)[]
        {
            (Spread.Energy, "eens", places.Rate("MWh")), (Spread.Hours, "lole", places.Rate("h")), (Spread.CustomerHours, "saidi", places.Rate("h")), (Spread.CustomerInterruptions, "saifi", places.Rate("events")),
            (Spread.EventDuration, "event_duration", "h"), (Spread.EventDepth, "event_depth", "MW"), (Spread.EventEnergy, "event_energy", "MWh"),
        }
        .Select(one => new WeightedSpread(tally, one.Spread, one.Spread is Spread.CustomerHours or Spread.CustomerInterruptions ? 1 / places.Customers[Places.Whole] : 1).Describe(one.Key, one.Unit)).OfType<SpreadSummary>()];

    public PlaceIndices[] ByWeatherYear() => places.Years.Length < 2 || !tally.HasValues ? [] : [.. places.Years.Select((year, index) => new PlaceIndices(year.Id ?? "", new IndexSet
    {
        Lole = Sampled((Places.Whole, Quantity.Hours), "h", index),
        Lolf = places.MeasuresEvents ? Sampled((Places.Whole, Quantity.Entries), "events", index) : null,
        Eens = Sampled((Places.Whole, Quantity.Energy), "MWh", index),
    }))];

    /// <summary>For every row of the profile: the probability of a loss, and the mean demand not served. A control scales all alike, so that they sum to the indices.</summary>
    public IEnumerable<(double Lolp, double EdnsMw)> ByStep()
    {
        double Scale(Quantity quantity) => tally.UsesControl ? tally.Mean((Places.Whole, quantity)) / tally.PlainMean((Places.Whole, quantity)) : 1;
        var (ofHours, ofEnergy) = (Scale(Quantity.Hours), Scale(Quantity.Energy));
        return places.Years.Zip(tally.Details, (year, details) => (Year: year, Details: details.Years, Hours: year.StepH * details.Years.Years)).SelectMany(one => Enumerable.Range(0, one.Year.Steps).Select(step =>
            one.Details.BySteps.GetValueOrDefault(step) is var (hours, energyMwh) ? (Math.Min(1, ofHours * hours / one.Hours), ofEnergy * energyMwh / one.Hours) : default));
    }

    public LossAttribution? Attribution(Estimate? eens) => places.Shares?.Describe(eens, slot => Sampled(new Tallied(places.Count, slot), "MWh"), tally.Combinations.Shares);

    /// <summary>With no loss seen, the unseen trials that fail may lose everything. A trial is a year, or an independent hour.</summary>
    private double UnseenH(int place, Quantity seen)
    {
        // Weather years that are simulated equally often count as few as the likeliest of them allows.
        double trials = tally.Years * (hasIndependentHours ? places.Hours / places.Years[0].StepH : 1) / (places.Years.Length * places.Years.Max(year => year.Weight));
        return tally.PlainMean((place, seen)) == 0 && places.PeakMw[place] > 0 ? Math.Min(1, MissedAtMost / trials) * places.Hours : 0;
    }

    private IEnumerable<KeyValuePair<string, Estimate>> Tails()
    {
        foreach (var (spread, key, unit) in places.MeasuresEvents && tally.HasErrors && TailLevel > 0 ? new[] { (Spread.Energy, "eens", "MWh"), (Spread.Hours, "lole", "h") } : [])
        {
            var years = new WeightedSpread(tally, spread);
            yield return new($"{key}_percentile", years.Percentile(TailLevel, places.Rate(unit)));
            yield return new($"{key}_cvar", years.MeanOfWorst(TailLevel, places.Rate(unit)));
        }
    }

    private double Days => Math.Ceiling(places.Hours / Conventions.HoursPerDay);

    // One event has no spread from which to judge the mean length of events.
    private Estimate? MeanDuration(int place, Estimate lolf) =>
        tally.Ratio(place, Quantity.Hours, Quantity.Entries, "h") is { } mean ? mean with { StandardError = lolf.Value * tally.Years > 1.5 || places.IsWeighted ? mean.StandardError : null } : null;

    private Estimate Sampled(int place, Quantity quantity, string unit) =>
        Sampled((place, quantity), unit) with { StandardDeviation = places.MeasuresEvents && !places.IsWeighted ? tally.StandardDeviation((place, quantity)) : null, Source = quantity };

    private Estimate Sampled(Tallied total, string unit, int? weatherYear = null) => new(tally.Mean(total, weatherYear), places.Rate(unit)) { StandardError = tally.StandardError(total, weatherYear) };

    private Estimate Bounded(int place, Quantity quantity, Quantity unsolved, double unseen, string unit, double most)
    {
        var estimate = Sampled(place, quantity, unit);
        double unknown = unseen + tally.PlainMean((place, unsolved));
        return unknown > 0 ? estimate with { Lower = estimate.Value, Upper = Math.Max(estimate.Value, Math.Min(most, estimate.Value + unknown)) } : estimate;
    }
}
