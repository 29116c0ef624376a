namespace Adequa;

/// <summary>Something that gives power now and takes it later, with what it remembers of that.</summary>
/// <param name="stepH">The length of a step.</param>
/// <param name="isDiscrete">True keeps its power level through each step, and so within what its energy allows for a whole one.</param>
internal abstract class Store(double stepH, bool isDiscrete)
{
    /// <summary>Less is rounding.</summary>
    protected const double LeastMwh = 1e-9;

    // Longer times count as equal.
    private const double MostSteps = 10_000;

    /// <summary>What it holds, or the negative of what it owes.</summary>
    public abstract double StoredMwh { get; }

    /// <summary>Whether it has anything to give in some step.</summary>
    public abstract bool CanGive { get; }

    /// <summary>Load that it loses throughout the present step, because it was not paid back.</summary>
    public double UnpaidMw { get; protected set; }

    /// <summary>What adds up the energy that it gives, and that it takes.</summary>
    public abstract (Quantity Given, Quantity Taken) Totals { get; }

    protected double StepH => stepH;

    protected bool IsDiscrete => isDiscrete;

    protected double Share { get; set; }

    /// <summary>The row of the profile that the present step is.</summary>
    protected int Row { get; set; }

    /// <summary>More than any two stores differ by within one class of offers, with all links between them.</summary>
    public static double Tier(int busCount) => MostSteps + busCount;

    /// <summary>Whether nothing changes in it while no load is short.</summary>
    public abstract bool IsAtRest(bool mayCharge);

    public abstract void BeginYear(int firstRow);

    public abstract void BeginStep(int row);

    public virtual void SetAvailability(double share) => Share = share;

    /// <summary>Sets the sizes and the costs. From the dearest down, the classes are borrowing, discharging, charging and paying back.</summary>
    public abstract void MakeOffers(ref Offer give, ref Offer take, bool mayCharge, double tier);

    /// <summary>How long some power can last before it meets a limit of energy.</summary>
    public abstract double LastsH(double givenMw, double takenMw);

    public abstract void Exchange(double givenMw, double takenMw, double hours);

    /// <summary>Ends a step of discrete time, or the year's last few hours.</summary>
    public virtual void EndStep(bool isLast, double hours)
    {
    }

    /// <summary>Some power, or less if some energy is all that there is.</summary>
    protected double Within(double mw, double energyMwh) => energyMwh <= LeastMwh ? 0 : Math.Max(0, isDiscrete ? Math.Min(mw, energyMwh / stepH) : mw);

    protected double InSteps(double hours) => Math.Min(isDiscrete ? Math.Round(hours / stepH) : hours / stepH, MostSteps);
}
