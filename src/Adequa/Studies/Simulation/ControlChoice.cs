using MathNet.Numerics.Statistics;

namespace Adequa;

/// <summary>Which control variate a study takes, and whether it is worth its time.</summary>
internal static class ControlChoice
{
    private const int PilotYearsWithLoss = 10;
    private const int MostPilotYears = 500;

    // A control with this correlation halves the variance.
    private const double LeastCorrelation = 0.7;

    /// <summary>For an AC network it is the same system in DC, with capacity set aside for the losses that it has at its peak. At a constant load, cached AC states cost less than that.</summary>
    public static IControlVariate Of(PreparedStudy study)
    {
        if (!TakesDcForm(study))
        {
            return new CapacityControl(study.Grid, study.Demand);
        }

        var peak = study.IntactAtPeak().Buses;
        double lossesMw = Math.Max(0, peak.Sum(bus => bus.GenerationMw + bus.CurtailmentMw - bus.LoadMw) ?? 0) * Math.Pow(study.Grid.Buses.Sum(bus => Math.Max(0, bus.LoadMw)) / peak.Sum(bus => bus.LoadMw), 2);
        var settings = study.Settings with { Network = NetworkModel.Dc, Strategy = null, Strategies = null, Attribution = false, LossAllowanceMw = lossesMw };
        var linear = new PreparedStudy(study.Source with { Settings = settings }, StudyPurpose.Run);
        return new NetworkControl(linear.Demand, new CapacityControl(linear.Grid, linear.Demand), () => linear.CreateSampler(linear.Grid.Components), () => linear.CreateConsequence());
    }

    /// <summary>
    /// Capacity costs next to nothing. The DC form can cost more than cached AC states do, and sees no loss that voltage causes, so it is tried first on
    /// some years that enter no estimate.
    /// </summary>
    public static bool Pays(PreparedStudy study, CancellationToken cancellation)
    {
        if (!TakesDcForm(study))
        {
            // With no network and no store, the control would be the system itself.
            return study.Radial is null && (study.Settings.Network != NetworkModel.None || study.Grid.Stores.Length > 0);
        }

        var (sampler, consequence, meter, history) = (study.CreateSampler(study.Grid.Components), study.CreateConsequence(), Of(study).CreateMeter(), new OutageHistory());
        var years = new List<(double AcMwh, double DcMwh)>();
        consequence.Cancellation = cancellation;
        while (years.Count < MostPilotYears && years.Count(year => year.AcMwh > 0) < PilotYearsWithLoss)
        {
            cancellation.ThrowIfCancellationRequested();
            var (year, sink) = (YearSimulator.ConditionsOf(study.Demand, study.Settings.Seed, YearSimulator.FirstPilotYear + years.Count), new SystemLoss());
            var changes = history.Draw(sampler, year, year.Demand.Hours);
            YearSimulator.Walk(consequence, year, changes, sink);
            years.Add((sink.Totals.EnergyMwh, meter(year, changes).EnergyMwh));
        }

        return Correlation.Pearson(years.Select(year => year.AcMwh), years.Select(year => year.DcMwh)) >= LeastCorrelation;
    }

    private static bool TakesDcForm(PreparedStudy study) => study.Settings.Network == NetworkModel.Ac && !study.Demand.Years.All(year => year.IsConstant);
}
