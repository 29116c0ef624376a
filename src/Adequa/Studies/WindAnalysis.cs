namespace Adequa;

/// <summary>Fits, tabulates and sizes wind farms.</summary>
internal static class WindAnalysis
{
    private const int MostListedOutputs = 200;
    private const int ApportionedSteps = 10;

    public static WindResult Run(WindStudy study, CancellationToken cancellation)
    {
        var problems = new ProblemList(study.Warnings);
        foreach (var farm in study.Farms)
        {
            WindValidator.Validate(farm, problems);
            OutageValidator.Validate(farm, problems);
        }

        var check = new FieldCheck(problems, null, "the study");
        if (study.Farms.Count == 0)
        {
            problems.Error(default, $"The study has no wind farms.", "Add wind_farms.csv, or give a file of hourly wind speeds as the source.");
        }

        check.Require("demand-mwh", study.DemandMwh, study.DemandMwh is null or (> 0 and < 1e15), "is out of range", "Give the yearly demand in MWh.");
        foreach (double rate in study.OutageRates)
        {
            check.Require("outage-rates", rate, rate is >= 0 and < 1, "holds a value that is not a share below 1", "Give fractions, such as 0,0.05,0.1.");
        }

        problems.ThrowIfErrors();
        return new WindResult(study, problems, [.. study.Farms.Select(farm => Report(farm, study, cancellation))]);
    }

    private static FarmReport Report(WindFarm farm, WindStudy study, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var model = new FarmModel(farm with { States = null });
        var output = model.Output;
        double turbineMwh = model.Law.Mean * farm.NetTurbineMw * Conventions.HoursPerYear;
        double outageRate = OutageChain.From(farm.Outages)?.Probabilities[1] ?? 0;
        return new FarmReport(farm)
        {
            Fit = Fit(model),
            ForcedOutageRate = outageRate,
            CapacityFactor = model.Law.Mean,
            EnergyMwh = output.MeanMw * Conventions.HoursPerYear,
            Output = [.. Levels(output, farm.States).Select(level =>
                new OutputLevel { OutputMw = level.Mw, Probability = level.Probability, CumulativeProbability = output.ProbabilityOfAtMost(level.Mw) })],
            IsApportioned = farm.States is not null || output.Listed(MostListedOutputs) is null,
            TurbinesOut = model.Turbines?.Probabilities ?? [1],
            ByOutageRate = [.. study.OutageRates.Select(rate => new FarmEnergy
            {
                ForcedOutageRate = rate,
                EnergyMwh = farm.Turbines * (1 - rate) * turbineMwh,
                TurbinesUnrounded = turbineMwh > 0 ? study.DemandMwh / ((1 - rate) * turbineMwh) : null,
            })],
        };
    }

    private static IEnumerable<(double Mw, double Probability)> Levels(FarmOutput output, int? states)
    {
        if (states is null && output.Listed(MostListedOutputs) is { } listed)
        {
            return listed.Values.Zip(listed.Probabilities);
        }

        int steps = (states - 1) ?? ApportionedSteps;
        return output.OnSteps(output.InstalledMw / steps, Rounding.Apportion).Reverse().Select((probability, step) => (output.InstalledMw * step / steps, probability));
    }

    private static WindFit? Fit(FarmModel model)
    {
        var speeds = model.Farm.Wind.SpeedsMS;
        if (model.Curve is not { } curve || model.Farm.Wind.Probabilities.Count > 0 || !WeibullFit.IsPossible(speeds))
        {
            return null;
        }

        var law = WeibullFit.Of(speeds);
        double ratedMwh = model.Farm.NetTurbineMw * Conventions.HoursPerYear;
        double AtLeast(int speedMS) => speedMS == 0 ? 1 : (1 - law.CalmProbability) * Math.Exp(-Math.Pow(speedMS / law.ScaleMS, law.Shape));
        var counts = speeds.CountBy(speed => (int)speed).ToDictionary();
        return new WindFit(law)
        {
            Hours = speeds.Count,
            ObservedMeanSpeedMS = speeds.Average(),
            ObservedEnergyMwh = model.GivenPu.Average() * ratedMwh,
            FittedEnergyMwh = new WeibullOutput(law, curve).Mean * ratedMwh,
            Bands = [.. Enumerable.Range(0, counts.Keys.Max() + 1).Select(band =>
                new SpeedBand { FromMS = band, Observed = (double)counts.GetValueOrDefault(band) / speeds.Count, Fitted = AtLeast(band) - AtLeast(band + 1) })],
        };
    }
}
