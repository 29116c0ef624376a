namespace Adequa;

/// <summary>What a <see cref="WindStudy"/> finds. Energies are per 8760 hours.</summary>
public sealed record WindResult : StudyResult
{
    internal WindResult(WindStudy study, ProblemList problems, IReadOnlyList<FarmReport> farms)
        : base(problems, study.InputFiles) => (DemandMwh, Farms, Provenance) = (study.DemandMwh, farms, study.Provenance);

    /// <summary>The demand that farms were sized for, if any.</summary>
    public double? DemandMwh { get; }

    /// <summary>Each farm by itself.</summary>
    public IReadOnlyList<FarmReport> Farms { get; }
}

/// <summary>One farm's wind, output and energy.</summary>
public sealed record FarmReport
{
    internal FarmReport(WindFarm farm) => Farm = farm;

    /// <summary>The farm as it was given.</summary>
    public WindFarm Farm { get; }

    /// <summary>The Weibull fit to its series of speeds, if it has one.</summary>
    public WindFit? Fit { get; internal init; }

    /// <summary>The share of time that each turbine is out.</summary>
    public double ForcedOutageRate { get; internal init; }

    /// <summary>A working turbine's mean output as a share of its rating.</summary>
    public double CapacityFactor { get; internal init; }

    /// <summary>The farm's expected energy, outages included.</summary>
    public double EnergyMwh { get; internal init; }

    /// <summary>The distribution of its output, rising: every output if there are few, else evenly spaced ones by apportioning.</summary>
    public IReadOnlyList<OutputLevel> Output { get; internal init; } = [];

    /// <summary>True if outputs between the levels were apportioned to them.</summary>
    public bool IsApportioned { get; internal init; }

    /// <summary>The probability of 0, 1, 2, ... turbines being out.</summary>
    public IReadOnlyList<double> TurbinesOut { get; internal init; } = [];

    /// <summary>Energy and size against the outage rate.</summary>
    public IReadOnlyList<FarmEnergy> ByOutageRate { get; internal init; } = [];
}

/// <summary>A Weibull law set against the series that it was fitted to.</summary>
public sealed record WindFit
{
    internal WindFit(WeibullLaw law) => Law = law;

    /// <summary>The law of greatest likelihood, with calms kept.</summary>
    public WeibullLaw Law { get; }

    /// <summary>The length of the series.</summary>
    public int Hours { get; internal init; }

    /// <summary>The series' mean speed in m/s.</summary>
    public double ObservedMeanSpeedMS { get; internal init; }

    /// <summary>What one working turbine yields on the series.</summary>
    public double ObservedEnergyMwh { get; internal init; }

    /// <summary>What it yields on the law.</summary>
    public double FittedEnergyMwh { get; internal init; }

    /// <summary>Both distributions, in bands of 1 m/s.</summary>
    public IReadOnlyList<SpeedBand> Bands { get; internal init; } = [];
}

/// <summary>The share of hours in one band of speeds.</summary>
public sealed record SpeedBand
{
    internal SpeedBand()
    {
    }

    /// <summary>The lowest speed in the band, in m/s.</summary>
    public double FromMS { get; internal init; }

    /// <summary>In the series.</summary>
    public double Observed { get; internal init; }

    /// <summary>Under the fitted law.</summary>
    public double Fitted { get; internal init; }
}

/// <summary>One level of a farm's output.</summary>
public sealed record OutputLevel
{
    internal OutputLevel()
    {
    }

    /// <summary>The output.</summary>
    public double OutputMw { get; internal init; }

    /// <summary>Its probability, with what is apportioned to it from outputs between levels.</summary>
    public double Probability { get; internal init; }

    /// <summary>The probability of this output or less, before any apportioning.</summary>
    public double CumulativeProbability { get; internal init; }
}

/// <summary>A farm at one turbine outage rate.</summary>
public sealed record FarmEnergy
{
    internal FarmEnergy()
    {
    }

    /// <summary>The share of time that each turbine is out.</summary>
    public double ForcedOutageRate { get; internal init; }

    /// <summary>The farm's expected energy.</summary>
    public double EnergyMwh { get; internal init; }

    /// <summary>The demand over one turbine's expected energy. Null without a demand, or without any output.</summary>
    public double? TurbinesUnrounded { get; internal init; }

    /// <summary>The fewest turbines whose expected energy covers the demand. It assumes ideal storage and says nothing of adequacy.</summary>
    public long? Turbines => TurbinesUnrounded is { } count ? (long)Math.Ceiling(count - 1e-9) : null;
}
