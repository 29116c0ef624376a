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

        // With no loss seen, the unseen trials that fail may lose everything. A trial is a year, or an independent hour.
        double trials = tally.Years * (hasIndependentHours ? places.Hours : 1);
        bool isUnseen = tally.Mean(place, Quantity.Hours) == 0 && places.PeakMw[place] > 0;
        double unseenH = isUnseen ? Math.Min(1, MissedAtMost / trials) * places.Hours : 0;
        double unseenDays = hasIndependentHours ? Math.Min(unseenH, Days) : unseenH / places.Hours * Days;
        var lole = Bounded(place, Quantity.Hours, Quantity.UnsolvedHours, unseenH, "h", places.Hours);
        var lolf = isSampling ? null : Sampled(place, Quantity.Entries, "events");
        return places.WithDerived(
            new IndexSet
            {
                Lole = lole,
                LoleDays = Bounded(place, Quantity.DailyPeaks, Quantity.UnsolvedDailyPeaks, unseenDays, "d", Days),
                LossDays = isSampling ? null : Bounded(place, Quantity.LossDays, Quantity.UnsolvedDays, unseenDays, "d", Days),
                Lolf = lolf,
                MeanDuration = lolf is null ? null : MeanDuration(place, lolf),
                Eens = Bounded(place, Quantity.Energy, Quantity.UnsolvedEnergy, unseenH * places.PeakMw[place], "MWh", places.EnergyMwh[place] * places.HighestLoadFactor),
                InterruptionCost = Bounded(place, Quantity.Cost, Quantity.UnsolvedCost, unseenH * places.PeakCostPerH[place], "currency", double.MaxValue),
                Further = [.. new FurtherIndices(places, Sampled) { Ratio = tally.Ratio }.Of(place)],
            },
            place);
    }

    private double Days => Math.Ceiling(places.Hours / Conventions.HoursPerDay);

    // One event has no spread from which to judge the mean length of events.
    private Estimate? MeanDuration(int place, Estimate lolf) =>
        tally.Ratio(place, Quantity.Hours, Quantity.Entries, "h") is { } mean ? mean with { StandardError = lolf.Value * tally.Years > 1.5 ? mean.StandardError : null } : null;

    private Estimate Sampled(int place, Quantity quantity, string unit) =>
        new(tally.Mean(place, quantity), places.Rate(unit)) { StandardError = tally.StandardError(place, quantity), StandardDeviation = places.MeasuresEvents ? tally.StandardDeviation(place, quantity) : null, Source = quantity };

    private Estimate Bounded(int place, Quantity quantity, Quantity unsolved, double unseen, string unit, double most)
    {
        var estimate = Sampled(place, quantity, unit);
        double unknown = unseen + tally.Mean(place, unsolved);
        return unknown > 0 ? estimate with { Lower = estimate.Value, Upper = Math.Max(estimate.Value, Math.Min(most, estimate.Value + unknown)) } : estimate;
    }
}
