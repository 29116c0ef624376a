namespace Adequa;

/// <summary>
/// Guards against an outage that is too rare to have been met, and heavy enough to matter. The likeliest outages of one or two branches, events or
/// units that seldom fail are solved by themselves. One that begins f times a year and loses e each time adds 2 f e² to the variance of a year, whether or not the years show it.
/// </summary>
internal sealed class RareOutages(PreparedStudy study)
{
    // From so many occurrences on, the years' own spread shows an outage.
    private const double WellMet = 10;
    private const double RareForUnitPerYear = 0.1;
    private const int LoadLevels = 8;

    private readonly List<(string Name, double PerYear, double EnergyMwh)> _heavy = [];
    private bool _hasLooked;

    /// <summary>The years after which those not yet well met add less than some standard error.</summary>
    public double YearsFor(double standardErrorMwh)
    {
        double years = 0, variance = 0;
        foreach (var (_, perYear, energyMwh) in Heavy())
        {
            variance += 2 * perYear * energyMwh * energyMwh;
            years = Math.Max(years, Math.Min(WellMet / perYear, variance / (standardErrorMwh * standardErrorMwh)));
        }

        return years;
    }

    /// <summary>Warns if they could add more than the standard error that the years show.</summary>
    public void Warn(long years, Estimate eens, string remedy)
    {
        var unmet = Heavy().Where(outage => outage.PerYear * years < WellMet).ToArray();
        if (unmet.Sum(outage => 2 * outage.PerYear * outage.EnergyMwh * outage.EnergyMwh) / years > Math.Max(2 * Math.Pow(eens.StandardError ?? 0, 2), 1e-6 * eens.Value * eens.Value)
            && unmet.MaxBy(outage => outage.PerYear * outage.EnergyMwh * outage.EnergyMwh) is var (name, perYear, energyMwh) && perYear * energyMwh > 0.2 * eens.StandardError)
        {
            study.Problems.Warn(
                default, $"The outage of {name} is expected {perYear * years:G2} times in these years, too seldom for the error bars to allow for it. It adds about {perYear * energyMwh:G2} {eens.Unit} to the true eens.", remedy);
        }
    }

    /// <summary>The rarest come first.</summary>
    private List<(string Name, double PerYear, double EnergyMwh)> Heavy()
    {
        if (!_hasLooked && study.Radial is null)
        {
            var probe = new Probe(study);
            double intactMw = probe.MeanLossMw([]);
            var lossOf = new Dictionary<int, double>();
            foreach (var (members, probability, lengthH) in Candidates())
            {
                double lossMw = probe.MeanLossMw(members);
                double addedMw = lossMw - members.Max(member => lossOf.GetValueOrDefault(member.Component, intactMw));
                if (members is [var only])
                {
                    lossOf[only.Component] = lossMw;
                }

                if (addedMw > Conventions.LossThresholdMw)
                {
                    _heavy.Add((string.Join(" and ", members.Select(member => study.Grid.Components[member.Component].Owner.Id)), probability * study.Demand.MeanHours / lengthH, addedMw * lengthH));
                }
            }

            _heavy.Sort((one, other) => (one.PerYear, one.Name).CompareTo((other.PerYear, other.Name)));
        }

        _hasLooked = true;
        return _heavy;
    }

    /// <summary>As many as can be solved in a moment, events first and then by what they could add to the variance. Single outages come before pairs.</summary>
    private IEnumerable<((int Component, int State)[] Members, double Probability, double LengthH)> Candidates()
    {
        int most = Math.Max(40, (study.Settings.Flows == NetworkModel.Ac ? 3000 : 100_000) / (study.Grid.Buses.Length + 10));
        var singles = study.Grid.Components.Index().Where(one => one.Item is { IsWeather: false, Timetable: null })
            .SelectMany(one => one.Item.Chain.LikelyStates().Where(state => state.Index != one.Item.Chain.WholeState).Select(state =>
                (Member: (Component: one.Index, State: state.Index), state.Probability, RatePerH: one.Item.Chain.ExitRatesPerH[state.Index], one.Item.Owner)))
            .Where(one => one.Owner is not PowerSource || one.Probability * Conventions.HoursPerYear / LengthH(one.RatePerH) < RareForUnitPerYear)
            .OrderByDescending(one => (one.Owner is OutageEvent, one.Probability * LengthH(one.RatePerH))).Take(most).ToArray();
        var likeliest = singles.Take(200).ToArray();
        var pairs = likeliest.SelectMany((one, index) => likeliest.Take(index).Where(other => other.Member.Component != one.Member.Component).Select(other =>
            (Members: new[] { other.Member, one.Member }, Probability: one.Probability * other.Probability, LengthH: LengthH(one.RatePerH + other.RatePerH))));
        return singles.Select(one => (new[] { one.Member }, one.Probability, LengthH(one.RatePerH))).Concat(pairs.OrderByDescending(pair => pair.Probability * pair.LengthH).Take(most - singles.Length));
    }

    private double LengthH(double ratePerH) => study.Settings.Method == Method.Sampling ? study.Demand.StepH : Math.Min(study.Demand.MeanHours, 1 / ratePerH);

    /// <summary>Solves a state at the peak, and if that loses, at loads spread evenly over the duration curve.</summary>
    private sealed class Probe(PreparedStudy study)
    {
        private readonly Consequence _consequence = study.CreateConsequence(cacheShare: 0.05);
        private readonly DemandYear _year = study.Demand.Years.MaxBy(year => year.GrossMw.Max()) ?? study.Demand.Years[0];
        private int[]? _byLoad;

        public double MeanLossMw((int Component, int State)[] outages)
        {
            _byLoad ??= [.. Enumerable.Range(0, _year.Steps).OrderByDescending(step => _year.GrossMw[step])];
            _consequence.BeginYear(new YearConditions(_year) { HasMeanWind = true });
            Array.ForEach(outages, outage => _consequence.Move(outage.Component, outage.State));
            double[] lossesMw = [.. Enumerable.Range(-1, LoadLevels + 1).Select(level => LossMw(_byLoad[(int)(Math.Max(0, level + 0.5) / LoadLevels * _byLoad.Length)])).TakeWhile(mw => mw > 0)];
            return lossesMw.Skip(1).Sum() / LoadLevels;
        }

        private double LossMw(int step)
        {
            var sink = new SystemLoss();
            _consequence.Advance(_year.StartH(step), _year.StartH(step + 1), sink);
            return sink.Totals.EnergyMwh / _year.StepH;
        }
    }
}
