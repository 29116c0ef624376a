namespace Adequa;

/// <summary>What a branch's rating limits in an AC network.</summary>
public enum BranchLimit
{
    /// <summary>The apparent power at each end.</summary>
    Mva,

    /// <summary>The series current, without charging: the rating is that current at 1 pu.</summary>
    Current,
}

/// <summary>What the cost of shedding applies to in an AC network.</summary>
public enum ShedPrice
{
    /// <summary>The active power.</summary>
    Mw,

    /// <summary>The active and the reactive power alike. That sheds loads of high power factor first, and can shed more megawatts than needed.</summary>
    MwAndMvar,
}

/// <summary>What happens when output that must be taken breaks a limit that nothing else can restore.</summary>
public enum OvervoltageRule
{
    /// <summary>The farm is tripped, and no load is lost.</summary>
    TripFarm,

    /// <summary>The farm's whole area is lost: in a radial network, its feeder.</summary>
    LoseFeeder,
}

/// <summary>How curtailment is split between active and reactive shortage.</summary>
public enum ReactiveSplit
{
    /// <summary>The reactive part is what relaxing the lower voltage limits saves.</summary>
    OrderFree,

    /// <summary>The three steps of Birkeland and Bjørgve (2021), which shed or inject only at the buses that the relaxed solution leaves low.</summary>
    ThreeStep,

    /// <summary>No split.</summary>
    None,
}

/// <summary>
/// A rule of thumb that counts some states as safe without solving them: those with no branch out, few units out, and
/// enough capacity. It drops states that do lose load, and is offered only to repeat published studies.
/// </summary>
public sealed record StateFilter
{
    /// <summary>Capacity must be at least this times the load.</summary>
    public required double LeastCapacityToLoad { get; init; }

    /// <summary>At most this many units and compensators may be out.</summary>
    public required int MostUnitsOut { get; init; }

    internal bool Skips(int unitsOut, int branchesOut, double capacityMw, double loadMw) => branchesOut == 0 && unitsOut <= MostUnitsOut && capacityMw >= LeastCapacityToLoad * loadMw;
}
