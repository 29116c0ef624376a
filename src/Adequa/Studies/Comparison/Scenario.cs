namespace Adequa;

/// <summary>One alternative in a comparison. Equipment that keeps its id meets the same outages in all of them.</summary>
public sealed record Scenario
{
    /// <summary>Its name in results.</summary>
    public required string Name { get; init; }

    /// <summary>Its system. Null means the study's.</summary>
    public PowerSystem? System { get; init; }

    /// <summary>Its settings. Null means the study's, whose seed, threads and stopping rule apply in any case.</summary>
    public StudySettings? Settings { get; init; }

    /// <summary>For a stage of a project: the earlier scenario that it follows. Its costs come on top of that one's.</summary>
    public string? From { get; init; }

    /// <summary>What is paid at the start.</summary>
    public double Investment { get; init; }

    /// <summary>What is paid at the end of each of the first <see cref="Instalments"/> years.</summary>
    public double Instalment { get; init; }

    /// <summary>How many instalments there are.</summary>
    public int Instalments { get; init; }

    /// <summary>Operation and maintenance, paid at the end of each year of the economic life.</summary>
    public double UpkeepPerYr { get; init; }

    /// <summary>The capacity that it adds, for its benefit per MW.</summary>
    public double? AddedMw { get; init; }

    /// <summary>If it is one point of a sweep: which.</summary>
    public SweepPoint? Sweep { get; init; }

    /// <summary>Where it was read, for messages.</summary>
    public InputLocation? Origin { get; init; }
}

/// <summary>One point of a sweep.</summary>
public sealed record SweepPoint
{
    /// <summary>The name that all its points share.</summary>
    public required string Name { get; init; }

    /// <summary>The value here of each parameter that is swept.</summary>
    public required IReadOnlyDictionary<string, string> Values { get; init; }
}

/// <summary>Which years' interruption cost is discounted over the economic life.</summary>
public enum RiskBasis
{
    /// <summary>Each year's own: linear between the years of the plan, and level after the last.</summary>
    Yearly,

    /// <summary>The first year's, as if the load did not grow.</summary>
    FirstYear,
}

/// <summary>The years that a comparison covers, and how it values them.</summary>
public sealed record PlanSettings
{
    /// <summary>The years to study, rising from 1.</summary>
    public IReadOnlyList<int> Years { get; init; } = [1];

    /// <summary>The share by which load grows in a year.</summary>
    public double LoadGrowth { get; init; }

    /// <summary>The share by which the generators' limits grow in a year.</summary>
    public double CapacityGrowth { get; init; }

    /// <summary>The interest rate for present values.</summary>
    public double DiscountRate { get; init; } = 0.05;

    /// <summary>The years over which upkeep and risk count.</summary>
    public int LifeYears { get; init; } = 25;

    /// <summary>Which years' risk counts.</summary>
    public RiskBasis RiskBasis { get; init; }

    /// <summary>The indices that LINWRI weighs, by their keys in results. The weights sum to one.</summary>
    public IReadOnlyDictionary<string, double> Weights { get; init; } = new Dictionary<string, double> { ["eens"] = 1 };

    /// <summary>The LINWRI at which reinforcement can wait no longer.</summary>
    public double? UnacceptableLinwri { get; init; }

    /// <summary>For DRICB: what a MWh shifted counts beside one reduced.</summary>
    public double ShiftedWeight { get; init; } = 1;

    /// <summary>What farms that must be taken earn and pay.</summary>
    public WindTerms Wind { get; init; } = new();

    /// <summary>Whether both say the same.</summary>
    public bool Equals(PlanSettings? other) => other is not null && Years.SequenceEqual(other.Years) && Weights.SequenceEqual(other.Weights)
        && (LoadGrowth, CapacityGrowth, DiscountRate, LifeYears, RiskBasis, UnacceptableLinwri, ShiftedWeight, Wind)
        == (other.LoadGrowth, other.CapacityGrowth, other.DiscountRate, other.LifeYears, other.RiskBasis, other.UnacceptableLinwri, other.ShiftedWeight, other.Wind);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Years.Count, LoadGrowth, DiscountRate);
}
