namespace Adequa;

/// <summary>Which load each hour takes.</summary>
public enum LoadModel
{
    /// <summary>Its own.</summary>
    Hourly,

    /// <summary>Its day's peak.</summary>
    Daily,

    /// <summary>Its week's peak.</summary>
    Weekly,

    /// <summary>Its year's peak.</summary>
    Peak,
}

/// <summary>Whether the hours of a load profile follow one another.</summary>
public enum LoadOrder
{
    /// <summary>They do.</summary>
    Chronological,

    /// <summary>They are sorted downwards into a load duration curve, which gives no frequencies.</summary>
    Duration,
}

/// <summary>What curtailment minimises. Ties are settled by making the largest shed fractions least.</summary>
public enum ShedRule
{
    /// <summary>The cost of the load shed.</summary>
    Cost,

    /// <summary>The megawatts shed.</summary>
    Least,

    /// <summary>The same, after each bus has served its own load from its own units, as a region does in PRAS.</summary>
    Local,
}

/// <summary>What happens to a part of the grid that is cut off.</summary>
public enum IslandRule
{
    /// <summary>It serves what it can with its own units.</summary>
    Balance,

    /// <summary>It loses all load and generation unless it is connected to a slack bus.</summary>
    Lost,
}

/// <summary>Which branch ratings limit flows.</summary>
public enum RatingSet
{
    /// <summary>Continuous ratings.</summary>
    Normal,

    /// <summary>Emergency ratings, where a branch has one.</summary>
    Emergency,
}

/// <summary>What storage can give.</summary>
public enum StorageModel
{
    /// <summary>What its state of charge allows. This needs a chronological simulation.</summary>
    Chronological,

    /// <summary>Its full power at any time, which understates the risk.</summary>
    Firm,

    /// <summary>Reactive power alone, which overstates the risk.</summary>
    Empty,
}

/// <summary>When storage recharges. It never causes shedding.</summary>
public enum RechargeRule
{
    /// <summary>Whenever power is to spare and can reach it.</summary>
    Spare,

    /// <summary>Only while no generator or branch is out.</summary>
    Intact,
}

/// <summary>How many of a bus's customers are interrupted when only part of its load is shed.</summary>
public enum CustomerCount
{
    /// <summary>All of them.</summary>
    All,

    /// <summary>As large a share as that of the load.</summary>
    ProRata,
}

/// <summary>How a chronological simulation treats time.</summary>
public enum TimeModel
{
    /// <summary>Outages begin and end at any moment, and the year is cyclic.</summary>
    Continuous,

    /// <summary>As in PRAS: all changes fall between steps, a rate times the step is a probability, and the period has a beginning and an end.</summary>
    Discrete,
}
